import { describe, expect, test } from "vitest";
import { assetOf } from "../../../src/base/names.js";
import { loadConfig } from "../../../src/config/load.js";
import { replayFunds } from "../../../src/decisions/risk/replay.js";
import { valuesAtRisk } from "../../../src/decisions/risk/risk.js";
import { splitValueAtRisk } from "../../../src/decisions/risk/sources.js";
import { recipeOf } from "../../../src/engine/recipe.js";
import { openSet } from "../../../src/sets/read.js";
import { EXAMPLES } from "../../layers/examples.js";
import { setOf } from "../../report/pages.js";
import { deviation, FIRM, LIMIT, mean, simulate } from "../../support/simulate.js";
import { cashflows, exposedTo, risksIn, valueAtRisk, WORLD } from "./support.js";

/** The value at risk of each of these funds, from one replay. */
async function split(layers: object, funds: string[], keys: object = {}, horizon = 1) {
  const set = await openSet(await setOf({ ...WORLD, output: { columns: ["cash_index"] }, layers, ...keys }));
  return valuesAtRisk(
    await replayFunds(set, await recipeOf(set), { funds, horizon, most: Infinity, threads: 1 }),
    funds,
    0.95,
  );
}

/** Fully funded and hedged, so that its only risk is that of what it holds. */
const holding = (asset: string) => ({
  ...{ type: "fund", liabilities: "owed", allocation: { [asset]: 1 } },
  hedge: { rates: 1, inflation: 1 },
});
const owed = { type: "liabilities", cashflows };
const corporate = { type: "shadow-merton", firm: FIRM, regearing: 0.6, spreads: { AA: { 5: "70bp", 15: "100bp" } } };

test.each(EXAMPLES.filter(({ type }) => type !== "fund"))("$type leaves nothing to other", async ({ type, layers }) => {
  const { columns } = await loadConfig({ ...WORLD, layers });
  const assets = columns.all.flatMap(({ name, kind, layer }) =>
    kind === "index" && layer && layers[layer].type === type ? assetOf(name) : [],
  );
  const funds = Object.fromEntries(assets.map((asset) => [`in_${asset}`, holding(asset)]));
  const found = await split({ ...layers, owed, ...funds }, Object.keys(funds), { stepsPerYear: 2, scenarios: 60 }, 2);
  const riskless = ["gilt", "index-linked-gilt", "fixed-spread", "liabilities"].includes(type);
  expect(found.length).toBeGreaterThan(0);
  for (const [at, each] of found.entries()) {
    const ofMix = ["equities", ...(layers[assets[at]]?.noise ? ["credit"] : [])];
    const others = type === "equity-gilt-mix" ? ofMix : riskless ? [] : ["credit"];
    expect(exposedTo(each).filter((source) => source !== "inflation")).toEqual(["rates", ...others]);
    expect(each.sources.rates.alone).toBeGreaterThan(1);
  }
});

describe("where yields move in parallel, a holding's rates risk is what its PV01 says", () => {
  const stepsPerYear = 12;
  // So calm that every price is linear in the yield, and with nothing else to move one.
  const keys = {
    ...{ scenarios: 40, years: 1, stepsPerYear, correlations: {} },
    rates: { curve: "3%", factors: [{ meanReversion: 1e-6, volatility: "0.01%" }] },
    output: { columns: ["cash_index"] },
  };

  test.each(EXAMPLES.filter(({ type }) => type !== "fund"))("$type", async ({ type, layers }) => {
    const { columns } = await loadConfig({ ...WORLD, layers });
    const assets = columns.all.flatMap(({ name, kind, layer }) =>
      kind === "index" && layer && layers[layer].type === type && !layers[layer].currency ? assetOf(name) : [],
    );
    const funds = Object.fromEntries(["ruler", ...assets].map((asset) => [`in_${asset}`, holding(asset)]));
    const riskOf = await risksIn({ ...layers, owed, ruler: { type: "gilt", term: 10 }, ...funds }, keys);
    const ruler = await riskOf("in_ruler", { horizon: 1 / stepsPerYear });
    expect(assets.length).toBeGreaterThan(0);
    for (const asset of assets) {
      const { sources, pv01, today } = await riskOf(`in_${asset}`, { horizon: 1 / stepsPerYear });
      const byPv01 = (pv01.assets - pv01.liabilities) / today.assets / 1e-4;
      const byRisk = ((10 - 0.5 / stepsPerYear) * sources.rates.alone) / ruler.sources.rates.alone;
      // A bond is on average half a step shorter during the step, and a move of 1bp has a convexity of 1bp·term² / 2.
      expect(Math.abs(byRisk - byPv01), asset).toBeLessThan(0.5 / stepsPerYear + 1e-4 * 30 * byPv01);
    }
  });
});

test.each([
  ["fixed", { equityWeight: "60%" }],
  ["noisy", { equityWeight: "60%", noise: "3%" }],
  ["dynamic", { dynamic: { spread: "2%" } }],
  ["dynamic and noisy", { dynamic: { spread: "2%" }, noise: "3%" }],
])("a %s mix is split into its gilt, its equity and its noise, as a plain loop finds", async (_, keys) => {
  const layers = {
    ...{ owed, ten: { type: "gilt", term: 10 }, mix: { type: "equity-gilt-mix", term: 10, ...keys } },
    fund: holding("mix"),
  };
  const [{ sources }] = await split(layers, ["fund"], {}, 3);
  const { columns, rows, scenarios } = await simulate({ ...WORLD, layers });
  const gains = { equities: [], credit: [] };
  for (let first = 0; first < rows * scenarios; first += rows) {
    let [equities, credit] = [0, 0];
    for (let at = first; at < first + 3; at++) {
      const [cash, gilt, equity, mix] = ["cash", "ten", "uk", "mix"].map(
        (asset) => columns[`${asset}_index`][at + 1] / columns[`${asset}_index`][at],
      );
      const [assets, weight] = [Math.max(0, columns.fund_assets[at]), columns.mix_weight?.[at] ?? 0.6];
      equities = equities * cash + assets * weight * (equity - cash);
      credit = credit * cash + assets * (mix - weight * equity - (1 - weight) * gilt);
    }
    gains.equities.push(equities);
    gains.credit.push(credit);
  }
  expect(sources.equities.alone).toBeCloseTo(valueAtRisk(gains.equities), 7);
  expect(sources.credit.alone).toBeCloseTo(valueAtRisk(gains.credit), 7);
  expect([sources.credit.alone > 0, sources.other.alone]).toEqual(["noise" in keys, 0]);
});

describe("a holding's risk goes to what it is exposed to", async () => {
  const ladder = (keys: object) => ({
    type: "bond-ladder",
    holdings: [{ maturity: 10, coupon: 0, nominal: 1, ...keys }],
  });
  const layers = {
    ...{ owed, corporate },
    gilts: { type: "gilt", term: 15 },
    linkers: { type: "index-linked-gilt", term: 15 },
    treasuries: { type: "gilt", currency: "usd", term: 10 },
    ten: { type: "gilt", term: 10 },
    real: { type: "index-linked-gilt", term: 10 },
    pool: { type: "bond-portfolio", firm: FIRM, term: 10, spread: "90bp", issuers: 5 },
    strips: ladder({}),
    indexed: ladder({ linked: true }),
    loans: { ...ladder({ linked: true, spread: "1%" }), firm: FIRM },
  };
  const expected = {
    cash: [],
    uk: ["equities"],
    us: ["equities", "currencies"],
    us_hedged: ["equities"],
    usd_cash: ["currencies"],
    treasuries: ["rates", "currencies"],
    treasuries_hedged: ["rates"],
    gilts: ["rates"],
    ten: ["rates"],
    strips: ["rates"],
    matching: ["rates"],
    linkers: ["rates", "inflation"],
    real: ["rates", "inflation"],
    indexed: ["rates", "inflation"],
    pool: ["rates", "credit"],
    corporate_aa_15y: ["rates", "credit"],
    loans: ["rates", "inflation", "credit"],
  };
  const assets = Object.keys(expected);
  const funds = Object.fromEntries(assets.map((asset) => [`in_${asset}`, holding(asset)]));
  const found = await split({ ...layers, ...funds }, Object.keys(funds));
  const of = (asset: string) => found[assets.indexOf(asset)];

  test.each(Object.entries(expected))("%s", (asset, sources) => expect(exposedTo(of(asset))).toEqual(sources));

  test.each([
    ["corporate_aa_15y", "rates", "gilts"],
    ["linkers", "rates", "gilts"],
    ...["pool", "strips", "indexed", "loans"].map((asset) => [asset, "rates", "ten"]),
    ...["indexed", "loans"].map((asset) => [asset, "inflation", "real"]),
  ])("%s has the %s risk of %s", (asset, source, like) => {
    expect(of(asset).sources[source].alone / of(like).sources[source].alone).toBeCloseTo(1, 9);
  });

  test("and is what the columns give", async () => {
    const { at } = await simulate({ ...WORLD, layers });
    const over = (one: string, other: string) => {
      const less = at(other, 1);
      return valueAtRisk(at(one, 1).map((value, each) => at("owed_value", 0)[0] * (value - less[each])));
    };
    expect(of("corporate_aa_15y").sources.credit.alone).toBeCloseTo(over("corporate_aa_15y_index", "gilts_index"), 8);
    expect(of("linkers").sources.inflation.alone).toBeCloseTo(over("linkers_index", "gilts_index"), 8);
    expect(of("uk").sources.equities.alone).toBeCloseTo(over("uk_index", "cash_index"), 8);
    expect(of("usd_cash").sources.currencies.alone).toBeCloseTo(over("usd_cash_index", "cash_index"), 8);
  });
});

describe.each([1, 4])("liabilities, at %s steps a year", (stepsPerYear) => {
  const keys = { stepsPerYear, scenarios: 100 };
  const inCash = { type: "fund", liabilities: "owed", allocation: { cash: 1 } };
  const longevity = { age: 65, ageSpread: 5 };

  test.each(["none", "prices", { floor: 0, cap: "3%" }, { index: "cpi" }])(
    "a hedge or a match leaves only longevity, with indexation %j",
    async (indexation) => {
      const funds = { bare: inCash, hedged: holding("cash"), matched: { ...inCash, allocation: { matching: 1 } } };
      const half = { ...inCash, hedge: { rates: 1 } };
      const found = await split(
        { owed: { ...owed, indexation, longevity }, ...funds, half },
        [...Object.keys(funds), "half"],
        keys,
      );
      const inflation = indexation === "none" ? [] : ["inflation"];
      expect(exposedTo(found[0])).toEqual(["rates", ...inflation, "longevity"]);
      expect(exposedTo(found[1])).toEqual(["longevity"]);
      // After a step, news of mortality has moved the liabilities away from the assets that matched them.
      expect(found[2].sources.rates.alone).toBeLessThan(0.01 * found[0].sources.rates.alone);
      expect(exposedTo(found[3])).toEqual([...inflation, "longevity"]);
    },
  );

  test.each(["none", "prices", { cap: "5%" }])(
    "only a corporate yield adds credit, with indexation %j",
    async (indexation) => {
      const discounts = [
        { margin: "0.8%" },
        { credit: "corporate", grade: "AA" },
        { rate: "1%", compounding: "annual" },
      ];
      const layers = discounts.flatMap((discount, at) => [
        [`owed${at}`, { ...owed, indexation, discount }],
        [`fund${at}`, { ...inCash, liabilities: `owed${at}` }],
      ]);
      const [margin, credit, fixed] = await split(
        { corporate, ...Object.fromEntries(layers) },
        ["fund0", "fund1", "fund2"],
        keys,
      );
      const inflation = indexation === "none" ? [] : ["inflation"];
      expect(exposedTo(margin)).toEqual(["rates", ...inflation]);
      expect(exposedTo(credit)).toEqual(["rates", ...inflation, "credit"]);
      // The spreads average about the margin, so the other risks are much the same.
      expect(credit.sources.rates.alone / margin.sources.rates.alone).toBeCloseTo(1, 1);
      if (stepsPerYear > 1) return;
      // A fixed rate leaves only the risk of a step's interest on the assets.
      const { at } = await simulate({ ...WORLD, ...keys, layers: { owed: layers[4][1] } });
      expect(fixed.sources.rates.alone).toBeCloseTo(at("owed_value", 0)[0] * valueAtRisk(at("cash_index", 1)), 8);
    },
  );
});

test("a fund that is matched has no risk at all", async () => {
  const riskOf = await risksIn({ owed: { ...owed, indexation: "prices" }, fund: holding("cash") });
  const found = await riskOf("fund", { horizon: 3 });
  expect([found.valueAtRisk, exposedTo(found)]).toEqual([0, []]);
  expect(found.hedgeRatio).toEqual({ rates: expect.closeTo(1, 9), inflation: expect.closeTo(1, 9) });
});

test("contributions are those of normal sources in closed form, and vary as their standard errors say", async () => {
  const [samples, size] = [60, 1000];
  const { at } = await simulate({
    ...{
      seed: "normals",
      scenarios: samples * size,
      years: 1,
      rates: { curve: 0, factors: [{ meanReversion: 0.1, volatility: 0 }] },
    },
    equities: { a: { volatility: "30%", riskPremium: 0 }, b: { volatility: "20%", riskPremium: 0 } },
    correlations: { a: { b: -0.4 } },
  });
  const [a, b] = ["a_index", "b_index"].map((name) => Float64Array.from(at(name, 1), Math.log));
  const found = Array.from({ length: samples }, (_, sample) => {
    const [one, other] = [a, b].map((values) => values.subarray(sample * size, (sample + 1) * size));
    const gains = [one, other, ...Array(4).fill(new Float64Array(size))];
    return splitValueAtRisk({ surplus: one.map((value, each) => value + other[each]), gains }, 0.95, false, 1);
  });
  // contribution = 1.645·cov(source, total) / the total's deviation
  for (const [source, covariance] of [
    ["rates", 0.09 - 0.024],
    ["inflation", 0.04 - 0.024],
  ] as const) {
    const values = found.map(({ sources }) => sources[source].contribution);
    const error = mean(found.map(({ standardErrors }) => standardErrors.sources[source].contribution));
    expect(Math.abs(mean(values) - (1.644854 * covariance) / Math.sqrt(0.082))).toBeLessThan(
      (LIMIT * error) / Math.sqrt(samples),
    );
    expect(Math.abs(deviation(values) / error - 1)).toBeLessThan(LIMIT / Math.sqrt(2 * samples));
  }
});
