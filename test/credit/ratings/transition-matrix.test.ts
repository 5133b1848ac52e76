import { expect, test } from "vitest";
import { labelRows, transitionMatrix } from "../../../src/credit/ratings/transition-matrix.js";
import { GRADES, TRANSITIONS } from "../exley-smith-tables.js";

test("rescales a row that is off by rounding, and says so", () => {
  const { grades, oneYear, notes } = transitionMatrix(labelRows(TRANSITIONS, GRADES));
  expect(grades).toEqual(GRADES);
  expect(oneYear[1][1]).toBeCloseTo(91.64 / 100.01, 15);
  expect(notes).toEqual(["Rows off by rounding were rescaled to 100%: AA (100.01%)."]);
});

test("takes percent or decimals, with or without default's row and name", () => {
  const { oneYear } = transitionMatrix(labelRows(TRANSITIONS, [...GRADES, "Default"]));
  const decimals = TRANSITIONS.slice(0, -1).map((row) => row.map((cell) => cell / 100));
  const other = transitionMatrix(labelRows(decimals));
  expect(other.grades).toEqual(["1", "2", "3", "4", "5", "6", "7"]);
  expect(other.oneYear).toEqual(oneYear.map((row) => row.map((cell) => expect.closeTo(cell, 15))));
});

test("shares out the not-rated column, and takes a missing cell for 0", () => {
  const { oneYear, notes } = transitionMatrix({ A: { D: 8, A: 72, NR: 20 }, B: { B: 50, A: 25, D: 25 } });
  expect(oneYear).toEqual([
    [0.9, 0, 0.1],
    [0.25, 0.5, 0.25],
    [0, 0, 1],
  ]);
  expect(notes).toEqual([expect.stringContaining("NR")]);
});

test.each([
  [{ A: { A: 0.9, D: 0.09 } }, ["A"], "sums to 99%"],
  [{ A: { A: 1.1, D: -0.1 } }, ["A", "D"], "0 or more"],
  [{ A: { A: 0.9, B: 0.05, D: 0.05 } }, ["A", "B"], "no row for B"],
  [{ A: { A: 0.9, D: 0.1 }, D: { A: 0.1, D: 0.9 } }, ["D", "A"], "for good"],
  [{ A: { A: 90, D: 10 }, B: { B: 0.9, D: 0.1 } }, ["B"], "sums to 1%"],
  [{ A: { NR: 1, D: 0 } }, ["A"], "not rated"],
  [{ A: { A: 1 } }, [], "no columns for default"],
  [{}, [], "1 to 50 grades"],
])("refuses %j", (table, key, words) => {
  expect(() => transitionMatrix(table)).toThrow(
    expect.objectContaining({ name: "InputError", key, message: expect.stringContaining(words) }),
  );
});

test("refuses rows of the wrong shape, and names that do not fit them", () => {
  expect(() => labelRows([[0.9, 0.1], [1]])).toThrow("has 1 figures");
  expect(() => labelRows([[0.8, 0.1, 0.1]])).toThrow("1 rows of 3");
  expect(() => labelRows(TRANSITIONS, ["A"])).toThrow("grades has 1 names");
  expect(() => labelRows(TRANSITIONS, ["A", ...GRADES.slice(1)])).toThrow("each grade once");
});

test("bare rows keep their order under grades that are numbers", () => {
  const rows = [
    [90, 8, 1, 1],
    [5, 85, 7, 3],
    [1, 9, 80, 10],
  ];
  const { grades, oneYear } = transitionMatrix(labelRows(rows, ["1", "2a", "3"]));
  expect(grades).toEqual(["1", "2a", "3"]);
  expect(oneYear[1]).toEqual([0.05, 0.85, 0.07, 0.03]);
});
