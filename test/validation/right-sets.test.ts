import { describe, expect, it } from "vitest";
import { failedSeries, rewritten } from "../../scripts/planted-faults.js";
import { ECONOMY, estimate, FIRM, pairs, simulate } from "../support/simulate.js";
import { BASE, checkOf, GILTS, GRADED, MIX, notPassed, validated } from "./sets.js";

const STILL = {
  rates: { curve: "3%", factors: [{ meanReversion: 0, volatility: 0 }] },
  inflation: { realCurve: "1%", meanReversion: 0, volatility: 0 },
  equities: { uk: { volatility: 0, riskPremium: 0 } },
  crashes: null,
  correlations: null,
};
const varying = (volatility: string, meanReversion: number) => ({
  equities: { uk: { ...ECONOMY.equities.uk, stochasticVolatility: { meanReversion, volatility, correlation: -0.7 } } },
});
const LAYERS = {
  ...GILTS,
  ...MIX,
  ...GRADED,
  linkers: { type: "index-linked-gilt", term: 12 },
  scheme: { type: "liabilities", cashflows: { 0.3: 20, 4.6: 40, 12: 60 }, indexation: "prices" },
};

describe("a right set passes", () => {
  it.each(
    Object.entries({
      "in the real world": { layers: LAYERS },
      "when risk-neutral": { layers: LAYERS, measure: "risk-neutral" },
      "in single precision and pairs": { layers: LAYERS, antithetic: true, output: { precision: "float32" } },
      "with several steps to a row": { layers: LAYERS, stepsPerYear: 4, years: 6, output: { every: 4 } },
      "with no volatility at all": STILL,
      "with no volatility, in single precision": { ...STILL, output: { precision: "float32" } },
      "with two factors that cancel": {
        ...STILL,
        rates: { curve: "-1%", factors: [0, 1].map(() => ({ meanReversion: 0.1, volatility: "1%" })) },
        correlations: { rates1: { rates2: -1 } },
        output: { precision: "float32" },
        years: 3,
      },
      "with stochastic volatility": varying("60%", 1),
      "with stochastic volatility, risk-neutral": { ...varying("60%", 1), measure: "risk-neutral" },
      "with too few yields to fix the factors": { rates: { ...ECONOMY.rates, tenors: [10] } },
      "over 120 years": { years: 120, scenarios: 300, layers: GILTS },
      "with bonds that default or may have negative spreads": {
        years: 5,
        layers: {
          loans: { type: "bond-portfolio", firm: FIRM, term: 3, spread: "90bp", issuers: 5 },
          walk: {
            type: "spread-process",
            process: "random-walk",
            correlation: -0.5,
            terms: [5],
            grades: { A: { spread: "30bp", volatility: "20bp" } },
          },
        },
      },
    }),
  )("%s", async (_, keys) => expect(notPassed(await validated(keys))).toEqual([]));
});

describe("a right set that cannot be judged is inconclusive", () => {
  it.each(
    Object.entries({
      "with one scenario": { scenarios: 1 },
      "with one pair": { scenarios: 2, antithetic: true },
      "with 100 scenarios": { scenarios: 100 },
      "without the deflator": { output: { columns: ["*_index", "*spot_*"] } },
      "without the yields": { output: { columns: ["*_index", "deflator"] } },
      "without its spreads": { layers: GRADED, output: { columns: ["*_index", "*spot_*", "deflator"] } },
      "with crashes that take most of the deflator's mean out of sight": {
        crashes: { intensity: 0.5, mean: "-40%", volatility: "20%", riskAversion: 4 },
      },
    }),
  )("%s", async (_, keys) => {
    const validation = await validated(keys);
    expect(validation.verdict).toBe("inconclusive");
    for (const { note } of notPassed(validation)) expect(note).toMatch(/\.$/);
  });
});

it("does not take a bond for a free lunch because the sample holds none of its defaults", async () => {
  const layers = { loan: { type: "bond-portfolio", firm: FIRM, term: 1, spread: "1bp", issuers: 1 } };
  const keys = { layers, years: 1, scenarios: 300 };
  expect(Math.max(...(await simulate({ ...BASE, ...keys })).columns.loan_defaults)).toBe(0);
  const validation = await validated(keys);
  expect(checkOf(validation, "free-lunch", "loan_index").estimate).toBeCloseTo(1e-4, 10);
  expect(failedSeries(validation)).toEqual([]);
});

it("does not fail a sample for having no defaults, where they come all together once in thousands", async () => {
  const firm = { volatility: "20%", equityBeta: 1, sectorVolatility: "13%" };
  const layers = { loans: { type: "bond-portfolio", firm, term: 1, spread: "2bp", issuers: 300 } };
  const validation = await validated(
    { layers, years: 1, scenarios: 300 },
    rewritten("loans_defaults", () => 0),
  );
  const { expected, verdict } = checkOf(validation, "average", "loans_defaults");
  expect(expected).toBeGreaterThan(0.1);
  expect(verdict).not.toBe("failed");
});

it.each(
  Object.entries({
    "with its yields": {},
    "without them": { output: { columns: ["deflator", "*_index"] } },
  }),
)("does not fail the deflator because the sample holds no crash: %s", async (_, keys) => {
  // 250 pairs expect 3 crashes, so one seed in 20 has none. Pairs leave little other noise to hide that in.
  const crashes = { intensity: 0.012, mean: "-40%", volatility: "5%", riskAversion: 3 };
  let calm = 0;
  for (let seed = 0; seed < 80; seed++) {
    const set = { ...keys, seed: String(seed), crashes, antithetic: true, scenarios: 500, years: 1 };
    const validation = await validated(set);
    const { estimate, expected, standardError } = checkOf(validation, "discount", "deflator");
    if (Number(expected) - Number(estimate) > 5 * Number(standardError)) calm++;
    expect(failedSeries(validation)).toEqual([]);
  }
  expect(calm).toBeGreaterThan(0);
});

it("shows the classic test at every horizon, with a pair as one draw", async () => {
  const keys = { antithetic: true, layers: GILTS };
  const [{ horizons }, set] = [await validated(keys), await simulate({ ...BASE, ...keys })];
  const assets = ["cash_index", "uk_index", "gilts_index"];
  expect(horizons.map(({ series }) => series)).toEqual([...assets, "rebalanced"]);

  const rebalanced = set.at("deflator", 10).map((deflator, scenario) => {
    let value = deflator;
    for (let at = scenario * 11 + 1; at < (scenario + 1) * 11; at++) {
      value *= assets.reduce((sum, name) => sum + set.columns[name][at] / set.columns[name][at - 1], 0) / 3;
    }
    return value;
  });
  const equity = set.at("deflator", 10).map((deflator, at) => deflator * set.columns.uk_index[11 * at + 10]);
  for (const [{ points }, values] of [
    [horizons[1], equity],
    [horizons[3], rebalanced],
  ] as const) {
    const { mean, error } = estimate(pairs(values));
    expect(points[0]).toEqual({ time: 0, mean: 1, standardError: 0 });
    expect(points[10]).toEqual({ time: 10, mean: expect.closeTo(mean, 12), standardError: expect.closeTo(error, 12) });
  }
});

it("expects the config's own figures, where nothing dilutes them", async () => {
  const validation = await validated({
    ...STILL,
    equities: { uk: { volatility: "20%", riskPremium: "4%" }, us: { volatility: "10%", riskPremium: "2%" } },
    correlations: { uk: { us: 0.6 } },
    layers: { mix: { type: "equity-gilt-mix", equity: "uk", term: 10, volatility: "5%" } },
  });
  expect(checkOf(validation, "premium", "us_index").expected).toBe(0.02);
  expect(checkOf(validation, "volatility", "uk_index").expected).toBeCloseTo(0.2, 12);
  expect(checkOf(validation, "volatility", "mix_index").expected).toBeCloseTo(0.05, 9);
  expect(checkOf(validation, "correlation", "uk_index", "us_index").expected).toBeCloseTo(0.6, 12);
  expect(checkOf(validation, "discount", "deflator").expected).toBeCloseTo(Math.exp(-0.03), 12);
  expect(validation.verdict).toBe("passed");
});
