import { describe, expect, test } from "vitest";
import { jumpOutcomes } from "../../../src/credit/merton/jump-mixture.js";
import { check } from "../../../src/engine/check.js";
import { logPriceOf, tabulatePrice } from "../../../src/layers/firm/pool-prices.js";
import { interpolate } from "../../../src/numerics/look-up-table.js";
import { findRoot } from "../../../src/numerics/roots.js";
import { blackCall, giltPremium, overJumps, PRICED_CRASHES } from "../../support/closed-forms.js";
import { correlation, ECONOMY, estimate, expectMean, FIRM, LIMIT, mean, simulate } from "../../support/simulate.js";

const shadow = (keys: object = {}) => ({
  type: "shadow-merton",
  firm: FIRM,
  regearing: 0.6,
  spreads: { AA: { 10: "90bp" } },
  ...keys,
});
const CONSTANT = { type: "constant-spread", firm: FIRM, term: 10, spread: "90bp" };
const GILT = { type: "gilt", term: 10 };

test("with no re-gearing, spreads are Merton's on the equity's own path", async () => {
  const firm = { volatility: "25%", equityBeta: 1 };
  const config = { ...ECONOMY, scenarios: 30, years: 8, layers: { c: shadow({ firm, regearing: 0 }) } };
  const set = await simulate(config);
  const spreadAt = (cover: number) =>
    -Math.log(
      overJumps(PRICED_CRASHES, 10, (multiple, added) => {
        const forward = Math.exp(cover) * multiple;
        return forward - blackCall(forward, 1, 0.25 ** 2 * 10 + added);
      }),
    ) / 10;
  const start = findRoot((cover) => spreadAt(cover) - 0.009, -2, 5) ?? Number.NaN;
  const meanLogReturn = 0.04 - 0.14 ** 2 / 2 - 0.1 * Math.expm1(-0.2 + 0.005) + 0.1 * -0.2;
  for (const [at, spread] of set.at("c_aa_10y_spread", -1).entries()) {
    const surprise = Math.log(set.at("uk_index", -1)[at] / set.at("cash_index", -1)[at]) - 8 * meanLogReturn;
    expect(Math.abs(spread - spreadAt(start + surprise))).toBeLessThan(1e-8);
  }
});

test.each([
  [0.25, undefined],
  [10, undefined],
  [1, 0.4],
])("a table for %d years holds spreads to 0.01 bp, tails included", (term, recovery) => {
  const price = { variance: 0.25 ** 2 * term, outcomes: jumpOutcomes(PRICED_CRASHES, term), recovery };
  const { table } = tabulatePrice(price, [0.5, 1.5]);
  const exact = logPriceOf(price);
  for (let cover = -8; cover < 10; cover += 0.0037) {
    const found = interpolate(table, exact, cover);
    expect(Math.abs(found - exact(cover)) / term).toBeLessThan(1e-6);
    expect(found).toBeLessThan(0);
  }
});

test("loss is what the quoted spread does not explain", async () => {
  const { columns, rows } = await simulate({
    ...ECONOMY,
    scenarios: 1,
    years: 3,
    stepsPerYear: 4,
    layers: { c: shadow(), k: CONSTANT, g: GILT },
  });
  const logReturn = (name: string, row: number) => Math.log(columns[name][row] / columns[name][row - 1]);
  for (let row = 1; row < rows; row++) {
    const [before, after] = columns.c_aa_10y_spread.subarray(row - 1);
    const gilt = logReturn("g_index", row);
    expect(columns.c_aa_10y_loss[row]).toBeCloseTo(
      before * 10 - after * 9.75 - (logReturn("c_aa_10y_index", row) - gilt),
      12,
    );
    expect(columns.k_loss[row]).toBeCloseTo(0.009 / 4 - (logReturn("k_index", row) - gilt), 12);
  }
});

test("losses add up over the steps of a row", async () => {
  const config = { ...ECONOMY, scenarios: 1, years: 2, stepsPerYear: 12, layers: { c: shadow() } };
  const [monthly, yearly] = await Promise.all([simulate(config), simulate({ ...config, output: { every: 12 } })]);
  expect(yearly.columns.c_aa_10y_loss[2]).toBeCloseTo(12 * mean(monthly.columns.c_aa_10y_loss.subarray(13)), 13);
});

test("spread risk is the same with yearly and monthly steps, and spreads rise as equities fall", async () => {
  const variances = [];
  for (const stepsPerYear of [1, 12]) {
    const set = await simulate({
      ...ECONOMY,
      scenarios: 40_000,
      years: 4,
      stepsPerYear,
      output: { every: stepsPerYear },
      layers: { c: shadow() },
    });
    const spreads = set.at("c_aa_10y_spread", -1);
    const centre = mean(spreads);
    variances.push(estimate(spreads.map((spread) => (spread - centre) ** 2)));
    expect(correlation(set.at("c_aa_10y_spread", 1), set.at("uk_index", 1))).toBeLessThan(-0.4);
  }
  const [yearly, monthly] = variances;
  expect(Math.abs(yearly.mean - monthly.mean)).toBeLessThan(LIMIT * Math.hypot(yearly.error, monthly.error));
});

test("it tends to the constant-spread portfolio as re-gearing grows", async () => {
  const gaps = [];
  for (const regearing of [1, 100, 1e4, 1e8]) {
    const set = await simulate({
      ...ECONOMY,
      scenarios: 100,
      years: 10,
      layers: { c: shadow({ regearing }), k: CONSTANT },
    });
    const constant = set.at("k_index", -1);
    gaps.push(mean(set.at("c_aa_10y_index", -1).map((index, at) => Math.abs(Math.log(index / constant[at])))));
  }
  // The deviation of cover falls as one over the root of the speed.
  expect(gaps[1]).toBeLessThan(gaps[0] / 4);
  expect(gaps[2]).toBeLessThan(gaps[1] / 8);
  expect(gaps[3]).toBeLessThan(gaps[2] / 80);
});

test("with no common shock, spreads go to their long-run level and the bonds earn the gilt's return", async () => {
  const layer = shadow({ firm: { volatility: "25%", equityBeta: 0 }, longRunSpreads: { AA: { 10: "150bp" } } });
  const { columns } = await simulate({ ...ECONOMY, scenarios: 1, years: 60, layers: { c: layer, g: GILT } });
  expect(columns.c_aa_10y_spread[1]).toBeGreaterThan(0.0091);
  expect(columns.c_aa_10y_spread[1]).toBeLessThan(0.0149);
  expect(columns.c_aa_10y_spread[60]).toBeCloseTo(0.015, 12);
  expect(columns.c_aa_10y_index[60] / columns.g_index[60]).toBeCloseTo(1, 7);
});

describe("the recorded findings", () => {
  test("give the premium that the simulation earns", async () => {
    const config = {
      ...ECONOMY,
      scenarios: 200_000,
      years: 1,
      output: { columns: ["*_index"] },
      layers: { k: CONSTANT, g: GILT },
    };
    const [bond] = (await check(config)).calibration.k.bonds ?? [];
    const set = await simulate(config);
    const [cash, gilt] = [set.at("cash_index", 1), set.at("g_index", 1)];
    const excess = set.at("k_index", 1).map((index, at) => (index - gilt[at]) / cash[at]);
    expectMean(excess, Math.exp(giltPremium(1)) * Math.expm1(bond.riskPremium ?? Number.NaN));
    expect((bond.expectedLoss ?? 0) + (bond.riskPremium ?? 0)).toBeCloseTo(0.009, 15);
  });

  test("give Merton's hedge ratio", async () => {
    const [bond] = (await check({ ...ECONOMY, crashes: null, layers: { k: CONSTANT } })).calibration.k.bonds ?? [];
    const price = (forward: number) => forward - blackCall(forward, 1, 0.625);
    const forward = findRoot((each) => price(each) - Math.exp(-0.09), 1, 20) ?? Number.NaN;
    const hedgeRatio = Math.log(price(forward * 1.0001) / price(forward / 1.0001)) / 2 / Math.log(1.0001);
    expect(bond.hedgeRatio).toBeCloseTo(hedgeRatio, 7);
    expect(bond.equityWeight).toBeCloseTo(0.7 * hedgeRatio, 7);
  });
});

test("warns of grades whose spreads are out of order", async () => {
  const { warnings } = await check({
    ...ECONOMY,
    layers: { c: shadow({ spreads: { AA: { 5: "2%" }, BBB: { 5: "1%" } } }) },
  });
  expect(warnings.join()).toMatch(/at 5y, AA has a wider spread than BBB/);
});

test.each([
  [{ firm: { ...FIRM, volatility: "15%" } }, /firm.volatility: must be at least 17.09%/],
  [{ recovery: "95%" }, /spreads.AA.10: with a recovery of 95%/],
  [{ longRunSpreads: { A: "1%" } }, /longRunSpreads.A: spreads has no grade A/],
  [{ longRunSpreads: { AA: { 5: "1%" } } }, /longRunSpreads.AA.5: spreads has no AA at this term/],
  [{ longRunSpreads: { AA: "1%" }, regearing: 0 }, /no long run/],
  [{ spreads: { AA: { 10: "1%" }, A: { 10: "2%" } }, longRunSpreads: { AA: "3%" } }, /AA would cross above A/],
  [{ spreads: { AA: { 0.5: "1%" } } }, /spreads.AA.0.5: a term of 6m is shorter than a step/],
  [{ spreads: { AA: { 5: "1%" }, aa: { 5: "1%" } } }, /c_aa_5y_index clashes/],
])("refuses %j", async (keys, message) => {
  await expect(check({ ...ECONOMY, layers: { c: shadow(keys) } })).rejects.toThrow(message);
});
