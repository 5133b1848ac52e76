import { describe, expect, test } from "vitest";
import { report, risk } from "../../src/index.js";
import { almgen } from "../support/cli.js";
import { type Fund, figuresOf, pathsOf, percentile } from "../support/fund-figures.js";
import { MANAGED, PLAN } from "../support/managed-fund.js";
import { deviation, estimate, LIMIT, mean, simulate } from "../support/simulate.js";
import { pageOf, setOf } from "./pages.js";

const WEIGHTS = { uk: 0.88, gilts: 0.06, cash: 0.06 };
const CONTRIBUTIONS = { 0.3: 7, 1: 5, 4.6: 10 };
const CONFIG = {
  ...MANAGED,
  scenarios: 600,
  years: 12,
  layers: {
    ...MANAGED.layers,
    matched: { ...MANAGED.layers.scheme, discount: "gilts" },
    plan: PLAN,
    runs_on: {
      ...{
        type: "fund",
        liabilities: "scheme",
        fundingLevel: "97%",
        allocation: WEIGHTS,
        contributions: CONTRIBUTIONS,
      },
      ...{ hedge: { rates: "90%", inflation: "60%" }, release: { above: "103%" }, recovery: { every: 2, years: 4 } },
    },
  },
};
const FUNDS: Fund[] = [
  {
    ...{ name: "plan", tranches: ["scheme"], target: ["buyout_level", 1], price: "buyout_level" },
    ...{ contributions: PLAN.contributions, recovery: PLAN.recovery },
  },
  {
    ...{ name: "runs_on", tranches: ["scheme"], contributions: CONTRIBUTIONS, recovery: { every: 2, years: 4 } },
    collateral: { weights: WEIGHTS, posted: ["gilts", "cash"] },
  },
];
const figuresFor = async (config, options = {}, runOptions = {}) =>
  (await report(await setOf(config, runOptions), { for: "trustees", threads: 1, ...options })).figures;

describe.each([
  ["yearly steps", {}],
  ["quarterly steps, antithetic draws and a stress", { stepsPerYear: 4, antithetic: true, stress: { rates: "-1%" } }],
])("the figures of --json against a plain loop over the set: %s", async (_, keys: Record<string, unknown>) => {
  const config = { ...CONFIG, ...keys };
  const [set, figures] = [await simulate(config), await figuresFor(config)];
  const perYear = Number(keys.stepsPerYear ?? 1);
  const loop = (fund: Fund, time: number) => figuresOf(set, fund, time * perYear, Boolean(keys.antithetic));

  test.each([0, 1])("fund %d, at each date and at the horizon", (at) => {
    const { dates, atHorizon, afterRecovery } = figures.funds[at];
    expect(dates.map(({ time }) => time)).toEqual([0, 1, 3, 5, 10, 12]);
    for (const { time, ...found } of [...dates, { time: 12, ...atHorizon }, afterRecovery]) {
      const { values, errors } = loop(FUNDS[at], time);
      for (const [name, figure] of Object.entries(found)) {
        // The loop follows the collateral only of a fund that has no stages.
        if (name === "collateralChance" && !FUNDS[at].collateral) continue;
        expect(figure?.value, `${name} at ${time}`).toEqual(
          values[name] === undefined ? undefined : expect.closeTo(values[name], 8),
        );
        if (name in errors) expect(figure.standardError, `error of ${name} at ${time}`).toBeCloseTo(errors[name], 8);
      }
    }
  });

  test("the case is one in which every figure has something to find", () => {
    const [plan, runsOn] = figures.funds.map(({ atHorizon }) => atHorizon);
    for (const { value } of [plan.boughtOutChance, plan.failureChance, runsOn.collateralChance, runsOn.fundedChance]) {
      expect(value).toBeGreaterThan(0.02);
      expect(value).toBeLessThan(0.98);
    }
    expect(runsOn.released.value).toBeGreaterThan(10);
  });

  test("differences have paired errors, and are about the same within two of them", () => {
    const [one, other] = FUNDS.map((fund) => loop(fund, 12));
    for (const name of ["fundedChance", "deficitChance", "netCost", "meanPaidIn", "meanPaidOut"]) {
      const gaps = one.means[name].map((value, at) => value - other.means[name][at]);
      expect(figures.differences[0].atHorizon[name]).toEqual({
        value: expect.closeTo(mean(gaps), 8),
        standardError: expect.closeTo(one.errorOf(gaps), 8),
        aboutTheSame: Math.abs(mean(gaps)) < 2 * one.errorOf(gaps),
      });
    }
  });

  test("premiums, returns, yields and inflation", () => {
    const steps = 12 * perYear;
    expect(figures.investments.map(({ asset }) => asset)).toEqual([
      "matching",
      "uk",
      "gilts",
      "corporate_aa_10y",
      "cash",
    ]);
    for (const { asset, premium, earlyPremium, medianReturn, lowReturn } of figures.investments) {
      const index = (step: number) => set.at(`${asset.replace("matching", "matched")}_index`, step);
      const overCash = Array.from({ length: steps }, (_, step) => {
        const [from, to, cashFrom, cashTo] = [
          index(step),
          index(step + 1),
          set.at("cash_index", step),
          set.at("cash_index", step + 1),
        ];
        return to.map((value, at) => perYear * (((value / from[at]) * cashFrom[at]) / cashTo[at] - 1));
      });
      expect(premium.value, asset).toBeCloseTo(mean(overCash.flat()), 8);
      expect(earlyPremium.value, asset).toBeCloseTo(mean(overCash.slice(0, 10 * perYear).flat()), 8);
      expect(medianReturn.value).toBeCloseTo(
        percentile(
          index(steps).map((value) => value ** (1 / 12) - 1),
          0.5,
        ),
        8,
      );
      expect(lowReturn.value).toBeCloseTo(percentile(index(perYear), 0.05) - 1, 8);
    }
    expect(figures.rates.map(({ column }) => column)).toEqual(["spot_20y", "price_level"]);
    for (const { column, firstMedian, low, median, high } of figures.rates) {
      const after = (years: number) =>
        set.at(column, years * perYear).map((value) => (column === "price_level" ? value ** (1 / years) - 1 : value));
      expect([firstMedian, low, median, high].map(({ value }) => value)).toEqual(
        [percentile(after(1), 0.5), ...[0.05, 0.5, 0.95].map((share) => percentile(after(12), share))].map((value) =>
          expect.closeTo(value, 10),
        ),
      );
    }
  });

  test("today", () => {
    const today = (name: string) => ({ value: expect.closeTo(set.at(name, 0)[0], 9), standardError: 0 });
    expect(figures.funds[0].today).toMatchObject({
      assets: today("plan_assets"),
      liabilities: today("scheme_value"),
      fundingLevel: today("plan_funding_level"),
      levels: { buyout: today("plan_buyout_level"), accounts: today("plan_accounts_level") },
    });
    expect(figures.funds[0].beforeStress?.assets.value).toBe(keys.stress && 800);
    expect(figures.benefits).toMatchObject([{ layer: "scheme", value: today("scheme_value") }]);
  });
});

test("the page and its figures are the same whichever rows and columns the set keeps", async () => {
  const config = { ...CONFIG, scenarios: 200, stepsPerYear: 2 };
  const [whole, thinned] = [
    await pageOf(await setOf(config), undefined, { for: "trustees" }),
    await pageOf(await setOf({ ...config, output: { every: 8, columns: ["cash_index"] } }), undefined, {
      for: "trustees",
    }),
  ];
  expect(thinned.result.figures).toEqual(whole.result.figures);
  const findings = ({ source }) =>
    source.slice(source.indexOf('class="summary"'), source.indexOf("The figures leave out"));
  expect(findings(thinned)).toBe(findings(whole));
});

test("a shard's figures are those of its own scenarios", async () => {
  const [config, shard] = [{ ...CONFIG, scenarios: 120 }, { shard: { index: 2, count: 3 } }];
  const { atHorizon } = (await figuresFor(config, {}, shard)).funds[0];
  expect(atHorizon.tailDeficit.value).toBeCloseTo(
    figuresOf(await simulate(config, shard), FUNDS[0], 12).values.tailDeficit,
    8,
  );
});

test("risk, at any horizon, is taken before anything is released, whichever rows the set keeps", async () => {
  const config = { ...CONFIG, scenarios: 200 };
  const [set, folder] = [await simulate(config), await setOf({ ...config, output: { every: 6 } })];
  for (const fund of FUNDS) {
    const { valueAtRisk } = await risk(folder, { fund: fund.name, horizon: 5, threads: 1 });
    const surpluses = pathsOf(set, fund, 5).map(({ beforeRelease }) => beforeRelease);
    expect(valueAtRisk).toBeCloseTo(mean(surpluses) - percentile(surpluses, 0.05), 8);
  }
});

const SIMPLE = {
  ...MANAGED,
  years: 3,
  layers: {
    gilts: MANAGED.layers.gilts,
    scheme: { type: "liabilities", cashflows: { 10: 1000 } },
    plan: CONFIG.layers.runs_on,
  },
  output: { columns: ["cash_index"] },
};

test("of more scenarios than are kept, means are exact, and the rest far closer than their errors", async () => {
  const config = { ...SIMPLE, scenarios: 50_000 };
  const { values, errors } = figuresOf(
    await simulate({ ...config, output: {} }),
    { ...FUNDS[1], name: "plan", collateral: undefined },
    3,
  );
  const { atHorizon } = (await figuresFor(config)).funds[0];
  for (const name of ["tailDeficit", "worstDeficit", "medianFundingLevel", "highPaidIn"])
    expect(Math.abs(atHorizon[name].value - values[name]), name).toBeLessThan(atHorizon[name].standardError / 5);
  for (const name of ["fundedChance", "netCost"]) {
    expect(atHorizon[name].value).toBeCloseTo(values[name], 8);
    // An error from 2,048 groups is good to 1 part in √4,096.
    expect(Math.abs(atHorizon[name].standardError / errors[name] - 1)).toBeLessThan(LIMIT / 64);
  }
});

test("the errors of percentiles and tails are their spread from seed to seed", { tags: ["slow"] }, async () => {
  const SEEDS = 80;
  const runs = [];
  const plan = { ...SIMPLE.layers.plan, sponsor: PLAN.sponsor };
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { funds, investments } = await figuresFor({
      ...SIMPLE,
      seed,
      scenarios: 2000,
      layers: { ...SIMPLE.layers, plan },
    });
    runs.push({ ...funds[0].atHorizon, ...investments[1] });
  }
  const names = [
    "tailDeficit",
    "worstDeficit",
    "medianDeficit",
    "highPaidIn",
    "largestYearlyPayment",
    "coveredOnFailure",
  ];
  for (const name of [...names, "premium", "medianReturn", "lowReturn"]) {
    const stated = Math.sqrt(estimate(runs.map((run) => run[name].standardError ** 2)).mean);
    const spread = deviation(runs.map((run) => run[name].value));
    // The log of a sample's standard deviation has a standard error of 1 / √(2n).
    expect.soft(Math.abs(Math.log(stated / spread)), name).toBeLessThan(LIMIT / Math.sqrt(2 * SEEDS));
  }
});

test("the command prints them", async () => {
  const folder = await setOf({ ...SIMPLE, scenarios: 40 });
  const { stdout } = almgen(["report", folder, "--for", "trustees", "--json"]);
  expect(JSON.parse(stdout).figures).toEqual((await report(folder, { for: "trustees" })).figures);
});

test("the two legs' premiums are what a fund gains by hedging each alone", async () => {
  const scheme = { ...MANAGED.layers.scheme, discount: "gilts" };
  const fund = (hedge: object) => ({ type: "fund", liabilities: "scheme", allocation: { cash: 1 }, hedge });
  const layers = { scheme, none: fund({}), rates: fund({ rates: 1 }), inflation: fund({ inflation: 1 }) };
  const config = { ...MANAGED, scenarios: 200, years: 1, layers };
  const [set, [matching]] = [await simulate(config), (await figuresFor(config)).investments];
  for (const leg of ["rates", "inflation"]) {
    const gains = set
      .at(`${leg}_assets`, 1)
      .map((assets, at) => (assets - set.at("none_assets", 1)[at]) / set.at("cash_index", 1)[at]);
    const { mean, error } = estimate(gains.map((gain) => gain / set.at("scheme_value", 0)[0]));
    expect(matching[`${leg}Leg`]).toEqual({
      value: expect.closeTo(mean, 10),
      standardError: expect.closeTo(error, 10),
    });
  }
});
