import { join } from "node:path";
import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { select } from "../../src/report/scope.js";
import { openSet } from "../../src/sets/read.js";
import { describeCorrelations, describePoints, joinPoints, partsOf } from "../../src/statistics/describe.js";
import { chartRows, nearestTimes } from "../../src/statistics/rows.js";
import { scratch } from "../support/files.js";
import { type GivenSet, writeSet } from "../support/write-set.js";

async function described(given: GivenSet) {
  const set = await openSet(await writeSet(join(scratch(), "set"), given));
  const { scope } = select(set);
  const parts = await Promise.all(partsOf(scope).map((part) => describePoints(set, part)));
  return { ...joinPoints(parts), correlation: await describeCorrelations(set, scope) };
}

const grid = (years: number, rowsPerYear: number) =>
  Array.from({ length: years * rowsPerYear + 1 }, (_, row) => row / rowsPerYear);

test("charts are thinned to whole years, and end on the last row", () => {
  const times = grid(200, 12);
  expect(chartRows(times, 200).map((row) => times[row])).toEqual(Array.from({ length: 51 }, (_, at) => 4 * at));
  expect(chartRows(grid(61, 1), 61).slice(-3)).toEqual([58, 60, 61]);
  expect(chartRows(grid(50, 1), 3)).toEqual([0, 1, 2, 3]);
  expect(chartRows([0, 25, 50], 10)).toEqual([0]);
});

test("a table's times are rows of the set", () => {
  expect(nearestTimes([0, 3, 6, 9, 12], [0, 1, 5, 10, 20])).toEqual([0, 3, 6, 9, 12]);
  expect(nearestTimes([0, 0.25, 0.5], [1, 5])).toEqual([0.5]);
});

test("returns are annualised after the first year; inflation and flows are over the year before", async () => {
  const { charts } = await described({
    scenarios: 2,
    years: 2,
    stepsPerYear: 4,
    columns: {
      a_index: (_, row) => 1.1 ** (row / 4),
      price_level: (_, row) => (row > 4 ? 1.02 * 1.05 ** (row / 4 - 1) : 1.02 ** (row / 4)),
      a_paid: (_, row) => row,
    },
  });
  const at = (name: string, time: number) => charts.get(name)?.find((point) => point.time === time)?.median;
  expect(at("a_index", 0.5)).toBeCloseTo(Math.sqrt(1.1) - 1, 14);
  expect(at("a_index", 2)).toBeCloseTo(0.1, 14);
  expect(at("price_level", 0.75)).toBeUndefined();
  expect(at("price_level", 1)).toBeCloseTo(0.02, 14);
  expect(at("price_level", 2)).toBeCloseTo(0.05, 14);
  expect(at("a_paid", 2)).toBe(5 + 6 + 7 + 8);
});

test("with rows five years apart, inflation and flows are still a year", async () => {
  const columns = { price_level: (_: number, row: number) => 1.03 ** (5 * row), a_paid: () => 50 };
  const { charts } = await described({ scenarios: 1, years: 10, every: 5, columns });
  expect(charts.get("price_level")?.[1].median).toBeCloseTo(0.03, 14);
  expect(charts.get("a_paid")?.[1].median).toBe(10);
});

test("a thinned chart misses no flow", async () => {
  const columns = { a_defaults: (_: number, row: number) => (row === 5 ? 8 : 0) };
  const { charts } = await described({ scenarios: 1, years: 100, columns });
  expect(charts.get("a_defaults")?.filter(({ mean }) => mean > 0)).toMatchObject([{ time: 6, mean: 4 }]);
});

test("an index that is wiped out has lost 100% a year", async () => {
  const columns = { a_index: (scenario: number, row: number) => (row === 0 ? 1 : 1 - scenario) };
  const { tables } = await described({ scenarios: 2, years: 5, columns });
  expect(tables.get("a_index")?.at(-1)).toMatchObject({ time: 5, mean: -1, shareNegative: 1 });
});

test("what does not vary correlates with nothing", async () => {
  const random = seedrandom("correlation");
  const { correlation } = await described({
    scenarios: 50,
    years: 3,
    columns: {
      a_index: (scenario, row) => 1 + (row * scenario) / 100,
      cash_index: (_, row) => 1.04 ** row * (1 + 1e-12 * random()),
      spot_1y: (scenario, row) => 0.04 - (row * scenario) / 1000,
    },
  });
  expect(correlation("a_index", "spot_1y").value).toBeCloseTo(-1, 12);
  expect(correlation("a_index", "cash_index").value).toBeNaN();
});
