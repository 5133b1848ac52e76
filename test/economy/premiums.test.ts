import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check, report, run } from "../../src/index.js";
import rated from "../layers/examples/rating-migration.js";
import processes from "../layers/examples/spread-process.js";
import { examine } from "../support/examine.js";
import { scratch } from "../support/files.js";
import { ECONOMY, estimate, expectMean, FIRM, LIMIT, mean, simulate } from "../support/simulate.js";

const views = {
  spot_1y: { 4: "0.5%" },
  spot_20y: { 8: "2%" },
  inflation: { 1: "2.4%", 5: "2%" },
  uk: { 3: "3%", 6: "6%" },
};
const ABROAD = {
  currencies: { usd: { curve: "4%", factors: [{ meanReversion: 0.1, volatility: "1%" }], volatility: "9%" } },
  equities: { ...ECONOMY.equities, us: { currency: "usd", volatility: "16%", riskPremium: "4%" } },
  correlations: { ...ECONOMY.correlations, usd_rates1: { rates1: 0.3 }, usd: { uk: -0.2 }, us: { uk: 0.6 } },
};
const owed = { type: "liabilities", cashflows: { 20: 100 } };
const CREDIT = {
  pools: { type: "shadow-merton", spreads: { A: { 5: "100bp" } } },
  rated: { type: "rating-migration", ...rated.rated, term: 3 },
  mix: { type: "equity-gilt-mix", term: 10, riskPremium: "0.5%" },
  owed,
  plan: { type: "fund", liabilities: "owed", allocation: { cash: 1 }, sponsor: { defaultRate: "10%" } },
};
const creditCycle = { firm: FIRM, regearing: 0.3, rebound: "50%" };

describe("a stress changes prices, and not premiums", () => {
  const config = {
    ...ECONOMY,
    ...ABROAD,
    creditCycle,
    views: { ...views, us: { 5: "6%" } },
    layers: CREDIT,
    years: 8,
    scenarios: 50,
  };

  test.each([
    { rates: "-1%" },
    { rates: { 2: "1%", 20: "-0.5%" } },
    { inflation: { 1: "2%", 10: "0.5%" } },
    { rates: "0.5%", inflation: "1.5%" },
    { spreads: 2 },
    { equities: "-30%", currencies: "10%" },
  ])("%j", async (stress) => {
    const [base, stressed] = [await simulate(config), await simulate({ ...config, stress })];
    // In each scenario, the density of the risk-neutral measure and each return over cash are as they were.
    const premiums = ({ at }: typeof base) => {
      const cash = at("cash_index", -1);
      const overCash = ["uk_index", "us_index", "usd_cash_index", "rated_index", "mix_index"].flatMap((name) =>
        at(name, -1).map((index, each) => index / cash[each]),
      );
      return [
        ...overCash,
        ...at("market_deflator", -1).map((deflator, each) => deflator * cash[each]),
        ...at("plan_failed", -1),
      ];
    };
    expect(premiums(stressed)).toEqual(premiums(base).map((value) => expect.closeTo(value, 10)));
    const implied = async (keys: object) => (await check({ ...config, ...keys })).market.views;
    expect(await implied({ stress })).toEqual(
      (await implied({})).map((row) => ({
        ...row,
        premium: expect.closeTo(row.premium, 12),
        sharpeRatio: expect.closeTo(row.sharpeRatio, 12),
      })),
    );
  });

  // With no crashes, an antithetic pair's mean of anything linear in the shocks is the exact mean.
  const exact = { ...ECONOMY, crashes: undefined, views, years: 8, antithetic: true, scenarios: 2 };

  test("so each view moves by the stress, for good", async () => {
    const { at } = await simulate({ ...exact, stress: { rates: "-1%", inflation: "0.5%" } });
    const logAt = (name: string, year: number) => mean(at(name, year).map(Math.log));
    expect([
      mean(at("spot_1y", 8)),
      mean(at("spot_20y", 8)),
      logAt("price_level", 8) - logAt("price_level", 7),
      logAt("uk_index", 6) / 6,
    ]).toEqual([-0.005, 0.01, Math.log(1.02) + 0.005, Math.log(1.06) - 0.01].map((value) => expect.closeTo(value, 11)));
  });

  test("validate expects the moved views, and fails a set that keeps the unmoved ones", async () => {
    const stress = { rates: { 2: "1%", 20: "-0.5%" }, inflation: { 1: "2%", 10: "0.5%" } };
    const keys = { ...exact, scenarios: 100, stepsPerYear: 2, stress };
    const met = (await examine(keys, await simulate(keys))).checks.filter(({ name }) => name === "view");
    expect(met).toHaveLength(9);
    for (const { series, estimate, expected } of met) expect(estimate, series).toBeCloseTo(Number(expected), 11);
    const shifted = await simulate({ ...keys, stress: undefined, rates: { ...ECONOMY.rates, shift: "-1%" } });
    expect((await examine({ ...keys, stress: { rates: "-1%" } }, shifted)).failed).toContain("view spot_1y");
  });

  test("the reviewer's page says that the views have moved", async () => {
    const out = join(scratch(), "set");
    await run({ ...exact, scenarios: 4, stress: { rates: "-1%" } }, { out, threads: 1 });
    const [page] =
      /<section[^>]*id="views".*?<\/section>/s.exec(readFileSync((await report(out, { threads: 1 })).file, "utf8")) ??
      [];
    expect(page).toContain("plus what the stress adds");
    expect(page?.replace(/<[^>]*>/g, " ")).toMatch(/1y, in 4 years\s+[-−]0.50%\s+[-−]0.50%/);
  });
});

describe("a foreign premium that is left out", () => {
  const config = { ...ECONOMY, ...ABROAD, years: 8, scenarios: 20 };

  test.each([undefined, { rates: "-1%" }])("follows no view at home, under the stress %j", async (stress) => {
    const [plain, viewed] = [await simulate(config), await simulate({ ...config, views, stress })];
    const abroad = ({ at }: typeof plain) => [
      ...at("usd_spot_1y", -1),
      ...at("us_local", -1),
      ...at("usd_cash_index", -1).map((index, each) => index / at("cash_index", -1)[each]),
    ];
    expect(abroad(viewed)).toEqual(abroad(plain).map((value) => expect.closeTo(value, 11)));
  });

  test("still follows the premiums at home, and leaves no free lunch", async () => {
    const premium = async (termPremium: string) =>
      (await check({ ...config, views, rates: { ...ECONOMY.rates, termPremium } })).market.currencies[0].termPremium;
    expect(await premium("1.2%")).toBeGreaterThan((await premium("0%")) + 0.002);
    const keys = { ...config, views, scenarios: 3000, layers: { ust: { type: "gilt", term: 10, currency: "usd" } } };
    expect((await examine(keys, await simulate(keys))).failed).toEqual([]);
  });

  test("must follow a view where it has no risk of its own", async () => {
    const rates = { curve: "4%", factors: ABROAD.currencies.usd.factors };
    const pegged = {
      seed: 1,
      years: 4,
      scenarios: 2,
      rates,
      currencies: ABROAD.currencies,
      correlations: { rates1: { usd_rates1: 1 } },
    };
    const { at } = await simulate({ ...pegged, views: { spot_1y: { 4: "3%" } } });
    expect(at("usd_spot_1y", -1)).toEqual(at("spot_1y", -1).map((value) => expect.closeTo(value, 11)));
  });
});

describe("under views, a risk-neutral set prices what the real-world set holds", () => {
  const stochasticVolatility = { meanReversion: 0.5, volatility: "40%", correlation: -0.7 };
  const config = {
    ...ECONOMY,
    ...{ creditCycle, layers: CREDIT, years: 4, views: { uk: { 2: "1%", 4: "3%" } } },
    equities: { uk: { volatility: "14%", riskPremium: "9%", stochasticVolatility } },
  };
  const priced = { ...config, measure: "risk-neutral" };

  test("its calibration is the same", async () => {
    const layers = {
      ...CREDIT,
      loans: { type: "bond-portfolio", term: 4, spread: "200bp", issuers: 5 },
      gaps: { type: "spread-process", ...processes.reverting },
    };
    const keys = { layers, views: { ...config.views, spot_1y: { 4: "0.5%" } } };
    expect((await check({ ...priced, ...keys })).calibration).toEqual(
      (await check({ ...config, ...keys })).calibration,
    );
  });

  test("a sponsor's priced chance of failure has its closed form", async () => {
    const keys = {
      ...{ seed: "sponsor", years: 1, scenarios: 100_000, output: { columns: ["deflator", "plan_failed"] } },
      rates: { curve: 0, factors: [{ meanReversion: 0, volatility: 0 }] },
      equities: { uk: { volatility: "20%", riskPremium: "10%" } },
      // A premium of 2% + 20%²/2, so the price of risk is 0.2, and 0.16 of the firm's own deviations.
      views: { uk: { 1: Math.expm1(0.02) } },
      layers: {
        owed,
        plan: { ...CREDIT.plan, sponsor: { defaultRate: "50%", firm: { volatility: "25%", equityBeta: 1 } } },
      },
    };
    for (const measure of ["real-world", "risk-neutral"]) {
      const { at } = await simulate({ ...keys, measure });
      const failed = at("plan_failed", 1);
      // Φ(0.16)
      expectMean(
        at("deflator", 1).map((deflator, each) => deflator * failed[each]),
        0.563559,
        measure,
      );
    }
  });

  test("failures, spreads, ratings and options have one price, and validate passes the set", async () => {
    const size = { scenarios: 20_000 };
    const sets = [await simulate({ ...config, ...size }), await simulate({ ...priced, ...size, seed: "priced" })];
    const payoffs: [string, number, (value: number) => number][] = [
      ["plan_failed", 4, (value) => value],
      ["pools_a_5y_spread", 4, (value) => value],
      ["rated_defaulted", 2, (value) => value],
      ["uk_index", 4, (value) => Math.max(0, 0.7 - value)],
    ];
    for (const [name, row, payoff] of payoffs) {
      const [one, other] = sets.map(({ at }) => {
        const deflators = at("deflator", row);
        return estimate(at(name, row).map((value, each) => payoff(value) * deflators[each]));
      });
      expect(Math.abs(one.mean - other.mean), name).toBeLessThan(LIMIT * Math.hypot(one.error, other.error));
    }
    const { failed, checks } = await examine({ ...priced, ...size, seed: "priced" }, sets[1]);
    expect([failed, checks.filter(({ name }) => name === "view")]).toEqual([[], []]);
  });
});
