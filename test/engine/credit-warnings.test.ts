import { join } from "node:path";
import { expect, test } from "vitest";
import { STARTER } from "../../src/config/starter.js";
import { findFrontier } from "../../src/decisions/frontier/frontier.js";
import { check } from "../../src/engine/check.js";
import { highestDefaultRate, publishedDefaults, publishedGrade } from "../../src/layers/bonds/market-history.js";
import { setOf } from "../report/pages.js";
import { CYCLE, withCycle } from "../support/cycle.js";
import { root, scratch } from "../support/files.js";
import { ECONOMY, estimate, FIRM, LIMIT, simulate } from "../support/simulate.js";

const pool = (spreads: object, keys = {}) => ({ type: "shadow-merton", spreads, ...keys });
const warningsOf = async (base: object, layer: object) => (await check({ ...base, layers: { x: layer } })).warnings;
const RISKY = { volatility: "25%", equityBeta: 1.5 };

test("the published table gives back Exley & Smith's own yearly rates (3.4)", () => {
  const points = (grade: string) =>
    [3, 5, 7, 10].map((term) => Math.round((-1e4 * Math.log1p(-publishedDefaults(grade, term).probability)) / term));
  expect(["AAA", "AA", "A", "BBB"].map(points)).toEqual([
    [1, 2, 4, 6],
    [3, 5, 8, 10],
    [9, 13, 16, 19],
    [33, 46, 53, 55],
  ]);
  expect(publishedDefaults("BBB", 8.5).probability).toBeCloseTo(0.04515, 12);
  expect(publishedDefaults("AA", 20)).toEqual({ term: 15, probability: expect.closeTo(0.0172, 12) });
  expect(["Baa3", "aa+", "C", "junk"].map(publishedGrade)).toEqual(["BBB", "AA", undefined, undefined]);
  expect(highestDefaultRate("BBB-")).toBeGreaterThan(1.5 * Number(highestDefaultRate("BBB")));
});

test.each([
  [ECONOMY, pool({ AAA: { 10: "20bp" } }, { firm: RISKY, regearing: 0.6 }), /Lower layers.x.firm.equityBeta/],
  [
    withCycle({ firm: RISKY, rebound: 0, tradingCost: 0 }),
    { type: "constant-spread", term: 30, spread: "10bp" },
    /Lower creditCycle.firm.equityBeta/,
  ],
  [ECONOMY, { type: "equity-gilt-mix", term: 10, dynamic: { spread: "20bp" } }, /raise layers.x.dynamic/],
  [
    ECONOMY,
    {
      type: "spread-process",
      process: "random-walk",
      correlation: -0.9,
      terms: [10],
      grades: { A: { spread: "60bp", volatility: "60bp" } },
    },
    /Move layers.x.correlation towards 0/,
  ],
])("an expected loss below zero names its key: %#", async (base, layer, remedy) => {
  expect((await warningsOf(base, layer)).find((text) => /expected loss below zero, of -\d/.test(text))).toMatch(remedy);
});

test("a loss that is above zero only by its trading cost is warned of, by check and by frontier", async () => {
  const spreads = { AA: { 7: "80bp" }, B: { 7: "450bp" } };
  const config = (riskAversion: number) => ({
    ...CYCLE,
    ...{ scenarios: 40_000, years: 1, crashes: { ...CYCLE.crashes, riskAversion } },
    layers: { gilts: { type: "gilt", term: 7 }, x: pool(spreads) },
  });
  const { calibration, notices } = await check(config(2.5));
  const [{ expectedLoss, tradingCost }] = calibration.x.bonds;
  expect(expectedLoss).toBeGreaterThan(0);
  const loss = Number((1e4 * (expectedLoss - tradingCost)).toPrecision(2));
  expect(notices).toMatchObject([
    { code: "negative-loss", text: expect.stringContaining(`x_aa_7y has a credit loss below zero, of ${loss}bp`) },
  ]);
  expect((await check(config(0.8))).warnings).toEqual([]);

  // The bond does earn more over the gilt than all that is left of its spread.
  const { at } = await simulate(config(2.5));
  const gilts = at("gilts_index", 1);
  const earned = estimate(at("x_aa_7y_index", 1).map((index, each) => index / gilts[each] - 1));
  expect(earned.mean - LIMIT * earned.error).toBeGreaterThan(Math.expm1(0.008 - tradingCost));

  const set = await setOf({ ...config(2.5), scenarios: 200 });
  const said = async (...columns: string[]) =>
    (await findFrontier(set, { horizon: 1, columns })).warnings.filter((text) => text.includes("below zero"));
  expect(await said("gilts", "x_aa_7y", "x_b_7y")).toEqual([
    expect.stringContaining(`x_aa_7y has a credit loss below zero, of ${loss}bp`),
  ]);
  expect(await said("gilts", "x_b_7y")).toEqual([]);
});

test("defaults at several times the published rate are warned of once, by the worst", async () => {
  const layer = pool(
    { AAA: { 8.5: "71bp" }, BBB: { 8.5: "202bp" }, junk: { 4: "500bp" } },
    { firm: FIRM, regearing: 0.6 },
  );
  expect(await warningsOf(ECONOMY, layer)).toEqual([
    expect.stringMatching(/of x_aaa_8y6m default within 8y6m.*AAA is 0.52%.*worst of 2 .*layers.x.firm.bankruptcyCost/),
  ]);
  const matrix = { A: { A: 0.95, D: 0.05 } };
  const rated = { type: "rating-migration", matrix, grade: "A", term: 2, correlation: 0, recovery: "50%" };
  expect(await warningsOf(ECONOMY, rated)).toEqual([expect.stringMatching(/9.8% of x default.*layers.x.matrix/)]);
});

test("a crisis may raise defaults, but a wide spread in an ordinary year may not", async () => {
  expect(await warningsOf({ ...CYCLE, stress: { spreads: 5 } }, pool({ AAA: { 7: "64bp" } }))).toEqual([]);
  expect(await warningsOf(CYCLE, pool({ AAA: { 7: "320bp" } }))).toEqual([expect.stringContaining("creditCycle.firm")]);
});

test("the examples and the starter get no warning", async () => {
  const starter = join(scratch({ "almgen.yaml": STARTER }), "almgen.yaml");
  const cycle = join(root, "configs/credit-cycle.yaml");
  const crisis = { extends: [cycle, join(root, "scenarios/credit-crisis.yaml")] };
  for (const config of [starter, cycle, crisis]) expect((await check(config)).warnings).toEqual([]);
});
