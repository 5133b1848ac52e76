import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findFrontier } from "../../src/decisions/frontier/frontier.js";
import { exportSet, openSet } from "../../src/index.js";
import { CYCLE } from "../support/cycle.js";
import { root, scratch } from "../support/files.js";
import { correlation, deviation, simulate } from "../support/simulate.js";
import { pageOf, readFigure, setOf } from "./pages.js";

const corporate = { type: "shadow-merton", spreads: { AA: { 20: "90bp" }, Baa: { 2: "120bp", 8.5: "167bp" } } };
const layers = {
  corporate,
  constant: { type: "constant-spread", term: 7, spread: "110bp" },
  mix: { type: "equity-gilt-mix", term: 5, equityWeight: "20%" },
};
const SHORT = { ...CYCLE, scenarios: 50, years: 2, measure: "risk-neutral", stress: { spreads: 2 }, layers };
const folder = await setOf(SHORT);
const page = await pageOf(folder);

test("a short, yearly, stressed, risk-neutral set is judged on paths like history's", async () => {
  const like = { scenarios: 1000, years: 30, stepsPerYear: 12, output: { columns: ["uk_index", "*baa_8y6m_spread"] } };
  const { columns, rows } = await simulate({ ...CYCLE, ...like, layers: { corporate } });
  const below = [0, 0, 0];
  for (let start = 0; start < 1000 * rows; start += rows) {
    const [spread, equity] = ["corporate_baa_8y6m_spread", "uk_index"].map((name) => [
      ...columns[name].subarray(start, start + rows),
    ]);
    const change = (path: number[], lag: number) => path.slice(lag).map((value, at) => value - path[at]);
    below[0] += Number(Math.max(...spread) < 0.0784);
    below[1] += Number(deviation(change(spread, 12)) < 0.0117);
    below[2] += Number(correlation(change(spread, 1), change(equity.map(Math.log), 1)) < -0.57);
  }
  const table = page.table("History's figures among the model's paths");
  expect(Object.keys(table)).toEqual(["corporate_baa_8y6m_spread against BBB"]);
  for (const [at, cell] of Object.values(Object.values(table)[0]).entries()) {
    const [, seen, share] = /^(\S+) above (\S+) of paths$/.exec(cell) ?? [];
    const { value, within } = readFigure(share);
    expect(seen).toBe(["784bp", "117bp", "−0.57"][at]);
    expect(Math.abs(value - below[at] / 1000)).toBeLessThan(within);
  }
  expect(page.all("#history svg")).toHaveLength(3);
});

test("every credit asset has its defaults beside the published rate, or a reason", () => {
  const table = page.table("Defaults beside the spread");
  expect(Object.values(table).map((row) => row.Published)).toEqual([
    "1.72% AA, in 15y",
    "0.62% BBB",
    expect.stringMatching(/^4.5[12]% BBB$/),
    "1.08% A, by spread",
  ]);
  expect(page.text("#credit")).toContain("no chance of default: Mix, 5-year (equity-gilt-mix)");
});

test("a second deflator is no asset, and is exported like any column", async () => {
  const { portfolios } = await findFrontier(folder, { horizon: 1 });
  expect(JSON.stringify(portfolios)).not.toContain("deflator");
  expect(page.text("figcaption b, figcaption code, tbody th")).not.toContain("market_deflator");
  const out = join(scratch(), "set.csv");
  await exportSet(folder, { to: "csv", out, columns: ["*deflator"] });
  expect(readFileSync(out, "utf8")).toMatch(/^scenario,.*deflator,market_deflator\r?\n/);
});

test("a set from before default rates were recorded gets them, its warnings and its history", async () => {
  const old = scratch();
  cpSync(join(root, "test/fixtures/format-1"), old, { recursive: true });
  const { calibration } = (await openSet(old)).manifest;
  const bond = Object.values(calibration).find(({ type }) => type === "shadow-merton")?.bonds?.[0];
  expect(bond).not.toHaveProperty("defaultProbability");
  const { table, result, text } = await pageOf(old);
  expect(readFigure(table("Defaults beside the spread")[`${bond?.asset}`]["Chance of default"]).value).toBeGreaterThan(
    0.05,
  );
  expect(result.warnings.join()).toContain("published default rate");
  expect(text("#history")).toContain("outside");
});

test.each([
  [{ AA: { 5: "80bp" } }, 1, "no column for a spread of those grades"],
  [{ A: { 5: "20bp" } }, 4, "cannot be run unstressed"],
])("spreads of %j times %i have no picture, and the page says why", async (spreads, spreadMultiple, reason) => {
  const set = await setOf({
    ...CYCLE,
    scenarios: 4,
    years: 1,
    spreadMultiple,
    layers: { x: { ...corporate, spreads, longRunSpreads: { [Object.keys(spreads)[0]]: "80bp" } } },
  });
  expect((await pageOf(set)).text("#history")).toContain(reason);
});
