import { describe, expect, test } from "vitest";
import { check } from "../../../src/engine/check.js";
import { findRoot } from "../../../src/numerics/roots.js";
import { blackCall, simpson, zeroVolatilities } from "../../support/closed-forms.js";
import { ECONOMY, estimate, expectMean, LIMIT, mean, pairs, type Simulated, simulate } from "../../support/simulate.js";

const HELD = { type: "margrabe", spreads: { 10: "90bp" } };
const CAPPED = { ...HELD, option: "each-step", equityWeight: "20%", minimumSpread: "10bp" };
const TENORS = { ...ECONOMY.rates, tenors: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10] };
const withVolatility = (volatility: number) => ({
  uk: { ...ECONOMY.equities.uk, stochasticVolatility: { meanReversion: 0.5, volatility, correlation: -0.7 } },
});

const findings = async (layer: object, rest: object = {}) =>
  (await check({ ...ECONOMY, ...rest, layers: { b: layer } })).calibration.b.bonds?.[0] ?? expect.unreachable();

/** The variance of the test economy's equity against a zero, while its term falls from `from` to `to`. */
function variance(from: number, to: number) {
  return simpson(
    (term) => {
      const [one, other] = zeroVolatilities(term);
      return 0.14 ** 2 + one ** 2 + other ** 2 - one * other - 2 * 0.4 * 0.14 * one;
    },
    to,
    from,
  );
}

/** The price of the gilt that matures in year 10. */
const giltPrice = (set: Simulated, year: number) =>
  year === 10
    ? set.at("time", year).map(() => 1)
    : set.at(`spot_${10 - year}y`, year).map((spot) => Math.exp(-spot * (10 - year)));

/** Deflated values at a year, less those of the gilt bought for the same money, whose mean is 1. */
function overGilt(set: Simulated, year: number, values: number[]) {
  const [deflator, gilt] = [set.at("deflator", year), giltPrice(set, year)];
  return pairs(values.map((value, at) => deflator[at] * (value - gilt[at] / Math.exp(-0.05))));
}

describe("with no crashes, the calibrated volatilities are the analytic ones", () => {
  test.each([
    ["to-maturity", HELD, (time: number) => variance(10 - time, 0) / (10 - time)],
    ["each-step", CAPPED, (time: number) => variance(10 - time, 9.75 - time) * 4],
  ])("%s", async (_, layer, expected) => {
    const { impliedVolatilities = [], allowance } = await findings(layer, { crashes: null, stepsPerYear: 4 });
    expect(impliedVolatilities).toHaveLength(40);
    for (const { time, volatility, analytic } of impliedVolatilities) {
      expect(volatility).toBeCloseTo(Math.sqrt(expected(time)), 9);
      expect(analytic).toBeCloseTo(volatility, 9);
    }
    expect(allowance).toBeLessThan(1e-10);
  });
});

test("a bond is Margrabe's formula, pays min(1, S/K), and is replaced at maturity", async () => {
  const set = await simulate({
    ...ECONOMY,
    crashes: null,
    rates: TENORS,
    scenarios: 200,
    years: 11,
    layers: { b: HELD },
  });
  const ratio = (forward: number, year: number) => forward - blackCall(forward, 1, variance(10 - year, 0));
  const cover = findRoot((forward) => ratio(forward, 0) - Math.exp(-0.09), 0.5, 5) ?? Number.NaN;
  const [strike, cost] = [Math.exp(0.05) / cover, Math.exp(-0.14)];
  const [gilt, index, spread] = [giltPrice(set, 4), set.at("b_10y_index", 4), set.at("b_10y_spread", 4)];
  for (const [at, equity] of set.at("uk_index", 4).entries()) {
    const price = ratio(equity / strike / gilt[at], 4);
    expect(index[at]).toBeCloseTo((gilt[at] * price) / cost, 8);
    expect(spread[at]).toBeCloseTo(-Math.log(price) / 6, 8);
  }
  const paid = set.at("b_10y_index", 10);
  for (const [at, equity] of set.at("uk_index", 10).entries())
    expect(paid[at]).toBeCloseTo(Math.min(1, equity / strike) / cost, 8);
  expect(Math.min(...paid)).toBeLessThan(0.9 / cost);
  for (const renewed of set.at("b_10y_spread", 10)) expect(renewed).toBeCloseTo(0.009, 15);
});

test("each-step is a mix that has sold a call, and its spread stops at the minimum", async () => {
  const set = await simulate({
    ...ECONOMY,
    crashes: null,
    rates: TENORS,
    scenarios: 500,
    years: 10,
    layers: { b: { ...CAPPED, minimumSpread: "70bp" } },
  });
  const call = (strike: number) => blackCall(1, strike, variance(10, 9));
  const strike =
    findRoot((k) => (Math.exp(-0.09) * (0.8 + 0.2 * k)) / (1 - 0.2 * call(k)) - Math.exp(-0.007 * 9), 0.5, 3) ??
    Number.NaN;
  const [gilt, index] = [giltPrice(set, 1).map((price) => price * Math.exp(0.05)), set.at("b_10y_index", 1)];
  for (const [at, equity] of set.at("uk_index", 1).entries()) {
    expect(index[at]).toBeCloseTo(
      (0.8 * gilt[at] + 0.2 * Math.min(equity, strike * gilt[at])) / (1 - 0.2 * call(strike)),
      9,
    );
  }
  expect(Math.min(...set.columns.b_10y_spread)).toBeCloseTo(0.007, 14);
});

describe.each([
  ["crashes", {}, []],
  ["crashes and stochastic volatility", { equities: withVolatility(0.5) }, ["slow"]],
])("with %s", (_, world, tags) => {
  const config = {
    ...ECONOMY,
    ...world,
    rates: TENORS,
    scenarios: 100_000,
    years: 10,
    antithetic: true,
    measure: "risk-neutral",
  };

  test.each([
    ["to-maturity", HELD],
    ["each-step", CAPPED],
  ])("%s prices back to cost at every date", { tags }, async (_, layer) => {
    const { pricingError = 1 } = await findings(layer, config);
    expect(pricingError).toBeLessThan(1e-4);
    const set = await simulate({ ...config, layers: { b: layer } });
    for (let year = 1; year <= 10; year++) {
      expectMean(overGilt(set, year, set.at("b_10y_index", year)), 0, `year ${year}`, LIMIT * pricingError * 10);
    }
  });
});

test("under stochastic volatility the naive volatility misprices a bond, and calibration removes the bias (5.37)", async () => {
  const set = await simulate({
    ...{ ...ECONOMY, crashes: null, rates: TENORS, equities: withVolatility(0.5) },
    ...{ scenarios: 60_000, years: 10, antithetic: true, measure: "risk-neutral", layers: { b: HELD } },
  });
  const cover =
    findRoot((forward) => forward - blackCall(forward, 1, variance(10, 0)) - Math.exp(-0.09), 0.5, 5) ?? Number.NaN;
  const naive = set.at("uk_index", 10).map((equity) => Math.min(1, equity * cover * Math.exp(-0.05)) / Math.exp(-0.14));
  const bias = estimate(overGilt(set, 10, naive));
  expect(bias.mean).toBeLessThan(-5 * LIMIT * bias.error);
  expectMean(overGilt(set, 10, set.at("b_10y_index", 10)), 0, "calibrated", LIMIT * 5e-5 * 10);
});

test("a strike is found where the smile is steep, and the bond prices back to cost", async () => {
  const layers = { b: { ...HELD, spreads: { 1: "30bp" } } };
  const config = { ...ECONOMY, crashes: null, equities: withVolatility(0.8), years: 2, layers };
  const set = await simulate({
    ...config,
    rates: TENORS,
    scenarios: 100_000,
    antithetic: true,
    measure: "risk-neutral",
  });
  const [bought, paid, yields] = [set.at("b_1y_index", 1), set.at("b_1y_index", 2), set.at("spot_1y", 1)];
  const [before, after] = [set.at("deflator", 1), set.at("deflator", 2)];
  const gains = paid.map((index, at) => (after[at] / before[at]) * (index / bought[at] - Math.exp(yields[at])));
  expectMean(pairs(gains), 0, "the second bond", LIMIT * 1e-4);
  for (const spread of set.at("b_1y_spread", 1).slice(0, 5)) expect(spread).toBeCloseTo(0.003, 12);
});

test("calibration on a sample agrees with the closed form, within its own standard errors", async () => {
  const [exact, sampled] = await Promise.all([
    findings(HELD, { years: 10 }),
    findings(HELD, { years: 10, equities: withVolatility(1e-9) }),
  ]);
  for (const [step, { volatility, standardError }] of (sampled.impliedVolatilities ?? []).entries()) {
    const expected = exact.impliedVolatilities?.[step].volatility ?? Number.NaN;
    expect(Math.abs(volatility - expected), `step ${step}`).toBeLessThan(LIMIT * standardError);
  }
});

test.each([
  ["to-maturity", HELD],
  ["each-step", CAPPED],
])("%s splits its spread over its whole life, whatever the horizon", async (_, layer) => {
  const [short, long] = await Promise.all([findings(layer, { years: 1 }), findings(layer, { years: 25 })]);
  expect(short.riskPremium).toBe(long.riskPremium);
  expect(short.impliedVolatilities?.[0]).toEqual(long.impliedVolatilities?.[0]);
});

describe("this-set", () => {
  async function pricesBack(layer: object) {
    const config = {
      ...ECONOMY,
      scenarios: 20_000,
      years: 12,
      antithetic: true,
      layers: { b: { ...layer, calibrateOn: "this-set" } },
    };
    const set = await simulate(config);
    const missed = Array.from({ length: 12 }, (_, row) => row + 1).filter((year) => {
      const deflator = set.at("deflator", year);
      return Math.abs(mean(set.at("b_10y_index", year).map((index, at) => index * deflator[at])) - 1) > 1e-9;
    });
    const warned = /no volatility fits .* at (\d+) of its dates/.exec((await check(config)).warnings.join());
    expect(missed).toHaveLength(Number(warned?.[1] ?? 0));
    expect(missed.length).toBeLessThan(12);
    expect(set.columns.b_10y_spread[0]).toBeCloseTo(0.009, 15);
  }

  test("to-maturity prices back on the set's own deflators, or says where not", () => pricesBack(HELD));

  test("each-step prices back on the set's own deflators, or says where not", { tags: ["slow"] }, () =>
    pricesBack(CAPPED),
  );

  test("says so when no volatility fits a small set", async () => {
    const { warnings } = await check({ ...ECONOMY, scenarios: 3, layers: { b: { ...HELD, calibrateOn: "this-set" } } });
    expect(warnings.join()).toMatch(/no volatility fits the 10y bond/);
  });
});

test.each([
  [{ ...CAPPED, minimumSpread: null }, /minimumSpread: is missing/],
  [{ ...CAPPED, minimumSpread: "90bp" }, /minimumSpread: must be below the 10y spread of 90bp/],
  [{ ...CAPPED, minimumSpread: 0 }, /minimumSpread: must be above 0/],
  [{ ...HELD, equityWeight: "20%" }, /equityWeight: only option each-step uses this/],
  [{ ...HELD, spreads: { 8.5: "1%" } }, /spreads.8.5: .*between steps/],
])("refuses %j", async (layer, message) => {
  await expect(findings(layer)).rejects.toThrow(message);
});
