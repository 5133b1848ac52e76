import fc from "fast-check";
import { expect, test } from "vitest";
import { labelRows, transitionMatrix } from "../../../src/credit/ratings/transition-matrix.js";
import { annualisedDefault, generator, transitionOver } from "../../../src/credit/ratings/transition-steps.js";
import type { Matrix } from "../../../src/numerics/cholesky.js";
import { matrixExp, matrixLog, matrixPower } from "../../../src/numerics/square-matrix.js";
import { describeShared, readReference } from "../../support/files.js";
import { GRADES, MARKOV_DEFAULTS, TRANSITIONS } from "../exley-smith-tables.js";

const { oneYear } = transitionMatrix(labelRows(TRANSITIONS, GRADES));
const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

/** The largest miss of the table of Exley & Smith 3.7, in percentage points. */
function worstMiss(over: (years: number) => Matrix) {
  const misses = MARKOV_DEFAULTS.flatMap((row, grade) => row.map((cell, t) => 100 * over(t + 1)[grade][7] - cell));
  return Math.max(...misses.map(Math.abs));
}

test("powers give the 15 years of Exley & Smith 3.7 to the last printed digit", () => {
  expect(worstMiss((years) => transitionOver(oneYear, years))).toBeLessThan(0.005);
});

test.each([2, 4, 12, 52, 365])("%d steps a year stay within 0.05 points of that table", (steps) => {
  const step = transitionOver(oneYear, 1 / steps);
  expect(Math.min(...step.flat())).toBe(0);
  expect(step[7]).toEqual([0, 0, 0, 0, 0, 0, 0, 1]);
  expect(worstMiss((years) => matrixPower(step, steps * years))).toBeLessThan(0.05);
});

test("annualises the observed defaults of Exley & Smith 3.3 to the basis points of 3.4", () => {
  const observed = [0.03, 0.11, 0.31, 0.63, 0.09, 0.26, 0.56, 0.99, 0.26, 0.64, 1.08, 1.9, 0.99, 2.26, 3.67, 5.35];
  const rates = observed.map((cell, index) => 1e4 * annualisedDefault(cell / 100, [3, 5, 7, 10][index % 4]));
  expect(rates.map(Math.round)).toEqual([1, 2, 4, 6, 3, 5, 8, 10, 9, 13, 16, 19, 33, 46, 53, 55]);
});

test("one grade survives a fraction of a year as that power of its yearly survival", () => {
  const single = transitionMatrix({ A: { A: 0.3, D: 0.7 } }).oneYear;
  expect(transitionOver(single, 2.25)[0][0]).toBeCloseTo(0.3 ** 2.25, 14);
});

test("finds the generator of any matrix that has one", () => {
  const rates = fc.array(fc.double({ min: 0, max: 0.2, noNaN: true }), { minLength: 4, maxLength: 4 });
  const property = fc.property(fc.tuple(rates, rates, rates), (rows) => {
    const exact = [...rows, [0, 0, 0, 0]].map((row, i) => row.map((rate, j) => (i === j ? rate - sum(row) : rate)));
    expect(largestGap(generator(matrixExp(exact, 1)), exact)).toBeLessThan(1e-12);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test("refuses fractions of a year of a matrix with no logarithm, but not its powers", () => {
  const swap = transitionMatrix({ A: { B: 0.9, D: 0.1 }, B: { A: 0.9, D: 0.1 } }).oneYear;
  expect(transitionOver(swap, 2)[0][2]).toBeCloseTo(0.19, 15);
  expect(() => transitionOver(swap, 0.5)).toThrow("Use whole years");
});

describeShared("published generators", () => {
  const [logarithm, , printed, quasiOptimal] = readReference("jlt");
  const distance = (one: Matrix, other: Matrix) =>
    sum(one.flatMap((row, i) => row.map((cell, j) => Math.abs(cell - other[i][j]))));

  test("the logarithm and the exponential agree with Israel, Rosenthal & Wei (2001)", () => {
    const log = matrixLog(logarithm.inputs.P) ?? [];
    expect(largestGap([log[0]], [logarithm.expected.logRow1])).toBeLessThan(logarithm.tolerance);
    expect(log[6][6]).toBeCloseTo(logarithm.expected.log77, 6);
    expect(distance(matrixExp(printed.inputs.generator, 1), printed.inputs.P)).toBeCloseTo(printed.expected.l1, 6);
  });

  test("the generator agrees with Kreinin & Sidelnikova (2001)", () => {
    const { inputs, expected, tolerance } = quasiOptimal;
    const matrix = (inputs.P as Matrix).map((row, i) => row.map((cell, j) => (i === j ? cell + 1 - sum(row) : cell)));
    const [log, rates] = [matrixLog(matrix) ?? [], generator(matrix)];
    const moved = rates.map((row, i) => Math.hypot(...row.map((rate, j) => rate - log[i][j])));
    expect(largestGap([moved], [expected.rowDistance])).toBeLessThan(tolerance.rowDistance);
    const back = matrixExp(rates, 1);
    expect(Math.abs(largestGap(back, matrix) - expected.maxError)).toBeLessThan(tolerance.maxError);
    expect(Math.abs(distance(back, matrix) / 64 - expected.meanAbsError)).toBeLessThan(tolerance.meanAbsError);
  });
});

function largestGap(one: Matrix, other: Matrix): number {
  return Math.max(...one.flatMap((row, i) => row.map((cell, j) => Math.abs(cell - other[i][j]))));
}
