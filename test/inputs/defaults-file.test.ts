import { join } from "node:path";
import { expect, test } from "vitest";
import { type DefaultsRequest, readDefaultRates } from "../../src/inputs/defaults-file.js";
import { createInputFiles } from "../../src/inputs/files/input-files.js";
import { scratch } from "../support/files.js";

async function read(text: string, request: DefaultsRequest = {}) {
  const books = await createInputFiles().books(join(scratch({ "defaults.csv": text }), "defaults.csv"));
  const { grades, warnings } = await readDefaultRates(books, request);
  const rates = grades.map(({ grade, rates }) => [grade, Object.fromEntries(rates.map((at) => [at.term, at.value]))]);
  return { ...Object.fromEntries(rates), warnings };
}

const RATES = { AAA: { 1: 0, 5: 0.0011, 10: 0.0063 }, BBB: { 1: 0.0027, 5: 0.0226, 10: 0.0535 }, warnings: [] };

test.each([
  ["grades down, from 0", "Rating,0,1,5,10\nAAA,0%,0.00%,0.11%,0.63%\nBBB,0%,0.27%,2.26%,5.35%"],
  ["horizons down", "Horizon,AAA,BBB\n1,0%,0.27%\n5,0.11%,2.26%\n10,0.63%,5.35%"],
  ["a unit in the title", "Cumulative default rates (%)\nRating,Y1,Y5,Y10\nAAA,0,0.11,0.63\nBBB,0.27,2.26,5.35"],
  ["numbers that no decimal could be", "Rating,1,5,10\nAAA,0,0.11,0.63\nBBB,0.27,2.26,5.35"],
  ["decimals that say so", "Rating (decimal),1,5,10\nAAA,0,0.0011,0.0063\nBBB,0.0027,0.0226,0.0535"],
  ["a row for each", "grade,years,rate %\nAAA,1,0\nAAA,5,0.11\nAAA,10,0.63\nBBB,1,0.27\nBBB,5,2.26\nBBB,10,5.35"],
])("reads %s", async (_, text) => {
  expect(await read(text)).toEqual(RATES);
});

test("small numbers with no unit are not guessed", async () => {
  const text = "Rating,1,5,10\nAAA,0,0.0011,0.0063\nBBB,0.0027,0.0226,0.0535";
  await expect(read(text)).rejects.toThrow(/could be percent or decimals/);
  expect(await read(text, { unit: "decimal" })).toEqual(RATES);
});

test.each([
  ["Rating,1,5,10\nAAA,0%,0.11%,0.63%\nBBB,0.27%,2.26%,0.5%", /BBB has 0.5% at 10y, after 2.26%. Give cumulative/],
  ["Rating,1,5,10\nAAA,0%,0.11%,0.63%\nBBB,0.27%,2.26%,535%", /535% at 10y, which is no chance/],
  ["Rating,1,5,10\nBBB,0%,0.11%,0.63%\nBBB,0.27%,2.26%,5.35%", /a grade of their own/],
])("refuses %j", async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});
