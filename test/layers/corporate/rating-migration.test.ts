import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { noticeText } from "../../../src/base/notices.js";
import { labelRows } from "../../../src/credit/ratings/transition-matrix.js";
import { bestFirst } from "../../../src/layers/bonds/rating-scale.js";
import { normalCdf, normalQuantile } from "../../../src/numerics/normal.js";
import { GRADES, MARKOV_DEFAULTS, TRANSITIONS } from "../../credit/exley-smith-tables.js";
import { calibrated, ENTANGLED, forwardMeanReturn, PLAIN } from "../../support/approaches.js";
import { correlation, ECONOMY, expectMean, mean, simulate } from "../../support/simulate.js";

const MATRIX = labelRows(TRANSITIONS, GRADES);
const pool = (keys = {}) => ({
  ...{ type: "rating-migration", matrix: MATRIX, grade: "BBB", term: 16, correlation: 0.5, recovery: "40%" },
  ...keys,
});
const TWO_STATES = { matrix: { B: { B: 0.95, D: 0.05 } }, grade: "B" };

describe("mean cumulative defaults give the table of Exley & Smith (2002, 3.7)", () => {
  // The table is printed to 0.01 points, from a matrix that is printed to the same.
  test.each([
    [1, 0.02],
    [12, 0.05],
  ])("at %i steps a year, to %f points", async (stepsPerYear, points) => {
    const layers = Object.fromEntries(GRADES.map((grade) => [grade.toLowerCase(), pool({ grade, correlation: 0 })]));
    const set = await simulate({ ...PLAIN, scenarios: 1, years: 15, stepsPerYear, layers });
    for (const [at, grade] of GRADES.entries()) {
      for (const [year, printed] of MARKOV_DEFAULTS[at].entries()) {
        const [found] = set.at(`${grade.toLowerCase()}_defaulted`, (year + 1) * stepsPerYear);
        expect(Math.abs(100 * found - printed), `${grade} in year ${year + 1}`).toBeLessThanOrEqual(points);
      }
    }
  });

  test.each([0.5, 1, -1])("on average, at a correlation of %f, with crashes and a premium", async (correlation) => {
    const set = await simulate({ ...ECONOMY, scenarios: 6000, years: 15, layers: { p: pool({ correlation }) } });
    for (const year of [1, 5, 15])
      expectMean(set.at("p_defaulted", year), MARKOV_DEFAULTS[3][year - 1] / 100, "", 2e-4);
    for (const [at, grade] of GRADES.entries()) {
      expectMean(set.at(`p_${grade.toLowerCase()}_share`, 1), TRANSITIONS[3][at] / 100, grade, 4e-4 * +(at === 0));
    }
  });
});

test("a year's defaults are Vasicek's (1987) function of the equity's return, so they cluster in bad years", async () => {
  const set = await simulate({ ...PLAIN, scenarios: 500, years: 1, layers: { p: pool(TWO_STATES) } });
  const shocks = set.at("uk_index", 1).map((index) => (Math.log(index) - 0.04 + 0.16 ** 2 / 2) / 0.16);
  const defaulted = set.at("p_defaulted", 1);
  for (const [at, shock] of shocks.entries()) {
    expect(defaulted[at]).toBeCloseTo(normalCdf((normalQuantile(0.05) - 0.5 * shock) / Math.sqrt(0.75)), 12);
  }
  expect(correlation(defaulted, shocks)).toBeLessThan(-0.8);
  expect(mean(defaulted.filter((_, at) => shocks[at] < -1))).toBeGreaterThan(2 * 0.05);
});

test("shares add up to 1, and the row at maturity shows the new pool", async () => {
  const set = await simulate({
    ...ECONOMY,
    scenarios: 10,
    years: 5,
    stepsPerYear: 4,
    layers: { p: pool({ term: 2 }) },
  });
  const parts = Object.keys(set.columns).filter((name) => /_share$|_defaulted$/.test(name));
  for (const at of set.columns.time.keys()) {
    expect(parts.reduce((sum, name) => sum + set.columns[name][at], 0)).toBeCloseTo(1, 13);
    expect(set.columns.p_bbb_share[at] === 1).toBe(set.columns.time[at] % 2 === 0);
  }
});

describe("prices", () => {
  test("use the default rate that the deflator implies", async () => {
    const { findings } = await calibrated({ ...PLAIN, layers: { p: pool({ ...TWO_STATES, term: 5 }) } });
    const yieldAt = (rate: number) => -Math.log(0.4 + 0.6 * (1 - rate) ** 5) / 5;
    expect(findings.bonds?.[0]).toMatchObject({
      spread: expect.closeTo(yieldAt(normalCdf(normalQuantile(0.05) + 0.5 * 0.25)), 12),
      expectedLoss: expect.closeTo(yieldAt(0.05), 12),
      annualisedDefault: expect.closeTo(-Math.log(0.95), 12),
    });
  });

  test("leave the model's spread far short of the market's 202 bp (3.14-3.15)", async () => {
    const { findings } = await calibrated({ ...ECONOMY, layers: { p: pool({ term: 9 }) } });
    const { spread = 0, expectedLoss = 0, annualisedDefault } = findings.bonds?.[0] ?? {};
    expect(annualisedDefault).toBeCloseTo(-Math.log(1 - 0.0681) / 9, 4);
    expect(spread).toBeGreaterThan(expectedLoss);
    expect(spread).toBeLessThan(0.0202 / 2);
  });

  test.each([
    [1, 10, 0.5],
    [1, 1, 0.9],
    [12, 10, -0.7],
    [365, 10, 0.5],
  ])("make a step fair: %i steps a year, term %i, correlation %f", async (stepsPerYear, term, correlation) => {
    const found = await forwardMeanReturn(pool({ grade: "B", term, correlation }), { stepsPerYear, nodes: 201 });
    expect(Math.abs(found - 1) * stepsPerYear).toBeLessThan(1e-9);
  });

  test("come back to cost when deflated, through several pools", async () => {
    const layers = { p: pool({ grade: "CCC", term: 3, correlation: 0.8 }) };
    const config = { ...ENTANGLED, measure: "risk-neutral", scenarios: 30000, years: 7, layers };
    const set = await simulate({ ...config, output: { columns: ["deflator", "p_index", "p_defaulted"] } });
    const deflator = set.at("deflator", -1);
    expectMean(
      set.at("p_index", -1).map((index, at) => index * deflator[at]),
      1,
    );
    const claim = (await calibrated(config)).claims.at(-1);
    expect(claim).toMatchObject({ kind: "averages", column: "defaulted", time: 2 });
    expectMean(set.at("p_defaulted", 2), claim && "value" in claim ? claim.value : Number.NaN);
  });

  test("earn the gilt's return when nothing is correlated", async () => {
    const set = await simulate({ ...PLAIN, scenarios: 2, years: 9, layers: { p: pool({ term: 4, correlation: 0 }) } });
    // Each of the 9 steps may carry the 2e-13 of the copula's table.
    for (const index of set.columns.p_index) expect(Math.abs(index - 1)).toBeLessThan(9 * 2e-13);
  });
});

describe("the matrix", () => {
  const run = (matrix: object) => simulate({ ...PLAIN, scenarios: 4, years: 3, layers: { p: pool({ matrix }) } });

  test("may be a file, or have its rows in any order", async () => {
    const folder = mkdtempSync(join(tmpdir(), "almgen-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const file = join(folder, "matrix.csv");
    const lines = [["from", ...GRADES, "D"], ...GRADES.map((grade, at) => [grade, ...TRANSITIONS[at]])];
    writeFileSync(file, lines.join("\n"));
    const typed = await run(MATRIX);
    for (const other of [await run({ file }), await run(Object.fromEntries(Object.entries(MATRIX).sort()))]) {
      for (const [at, index] of typed.columns.p_index.entries())
        expect(other.columns.p_index[at]).toBeCloseTo(index, 12);
    }
  });

  test("is ranked on the agencies' scales, and otherwise as listed", () => {
    expect(bestFirst(["CCC/C", "A-", "BBB+", "a+", "AA", "CC"])).toEqual(["AA", "a+", "A-", "BBB+", "CCC/C", "CC"]);
    expect(bestFirst(["B1", "Baa3", "Ca-C", "Ba", "Aaa", "Baa1"])).toEqual(["Aaa", "Baa1", "Baa3", "Ba", "B1", "Ca-C"]);
    expect(bestFirst(["prime", "B", "A"])).toEqual(["prime", "B", "A"]);
  });

  test("notes a rescaled row, and grades of the user's own that are out of order", async () => {
    const matrix = { junk: { junk: "89.9%", D: "10%" }, prime: { prime: "99%", junk: "1%" } };
    const { warnings } = await calibrated({ ...PLAIN, layers: { p: pool({ matrix, grade: "junk" }) } });
    expect(warnings.map(noticeText)).toEqual([
      expect.stringMatching(/rescaled.*junk/),
      expect.stringMatching(/prime defaults less/),
    ]);
  });

  test.each([
    [{ matrix: { BBB: { BBB: 0.8, D: 0.1 } } }, /matrix\.BBB: the row sums to 90%/],
    [{ matrix: { BBB: { BBB: 0.9, BB: 0.05, D: 0.05 } } }, /there is no row for BB/],
    [{ matrix: { BBB: { BBB: 1.1, D: -0.1 } } }, /matrix\.BBB\.D: must be at least 0/],
    [{ grade: "BBBB" }, /the matrix has no grade BBBB/],
    [{ matrix: labelRows(TRANSITIONS) }, /no grade BBB. Its rows are numbered from 1 to 7.* matrix\.grades/],
    [{ correlation: 1, recovery: 0 }, /recovery: the whole pool can default at once/],
    [{ recovery: 40 }, /Did you mean 40%/],
  ])("%j is refused", async (keys, message) => {
    await expect(calibrated({ ...PLAIN, layers: { p: pool(keys) } })).rejects.toThrow(message);
  });
});
