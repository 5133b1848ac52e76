import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import type { CycleCalibration } from "../../src/calibration/cycle/cycle.js";
import { calibrateSpreads } from "../../src/calibration/spreads/spreads.js";
import { check } from "../../src/engine/check.js";
import { almgen } from "../support/cli.js";
import { BASE, creditHistories, GRADES, TRUTH } from "../support/credit-history.js";
import { scratch } from "../support/files.js";
import { LIMIT, simulate } from "../support/simulate.js";

const history = creditHistories(1, 60).then(([options]) => options);
const fitted = history.then((options) => calibrateSpreads(options));
const file = (name: string, text: string) => join(scratch({ [name]: text }), name);
/** Leaves few unknowns, for speed. */
const HELD = { rebound: "35%", crashExposure: 3, tradingCost: "30bp" };

/** One column of the history, dated, in the months that are kept. */
async function part(source: string, keep: (month: number) => boolean) {
  const [path, column] = source.split("#");
  const [header, ...rows] = readFileSync(path, "utf8")
    .split("\n")
    .map((line) => line.split(","));
  const date = (month: number) => new Date(Date.UTC(2001, month, 0)).toISOString().slice(0, 10);
  const lines = rows.flatMap((cells, month) => (keep(month) ? `${date(month)},${cells[header.indexOf(column)]}` : []));
  return file("part.csv", [`date,${column}`, ...lines].join("\n"));
}

test("a simulated cycle comes back, with grades and terms from the headings", async () => {
  const fit = await fitted;
  expect(fit.held).toEqual(["volatility", "bankruptcyCost"]);
  for (const name of Object.keys(TRUTH) as (keyof typeof TRUTH)[]) {
    const error = Number(fit.standardErrors[name]);
    expect(Math.abs(fit[name] - TRUTH[name]), name).toBeLessThan(LIMIT * error);
    expect(error, name).toBeLessThan(TRUTH[name] / 2);
  }
  expect(fit.grades).toMatchObject(GRADES.map(({ grade, term }) => ({ grade, term })));
  for (const [at, { longRunSpread, standardError }] of fit.grades.entries())
    expect(Math.abs(longRunSpread - GRADES[at].spread)).toBeLessThan(LIMIT * Number(standardError));
});

test("its position moves today's spreads back to the long-run ones", async () => {
  const [{ config }, { yaml, grades }] = await Promise.all([history, fitted]);
  const pasted = parse(yaml);
  pasted.creditCycle.regearing = 1e6;
  pasted.creditCycle.rebound = 0;
  delete pasted.layers.corporate.longRunSpreads;
  // So fast a cycle is at its level after a step.
  const { at } = await simulate({ extends: config, ...pasted, scenarios: 2, years: 1 });
  expect(at("corporate_bbb_7y_spread", 0)[0]).toBeCloseTo(grades[1].latestSpread, 5);
  const error = Number(grades[1].standardError);
  expect(Math.abs(at("corporate_bbb_7y_spread", -1)[0] - grades[1].longRunSpread)).toBeLessThan(error / 4);
});

test("grades may differ in span and in pace, and the config's own layer is put on the cycle", async () => {
  const options = await history;
  const own = { firm: { volatility: "25%", equityBeta: 0.7 }, regearing: 1, recovery: "40%" };
  const layers = { corporate: { type: "shadow-merton", ...own, spreads: { AAA: { 7: "50bp" } } } };
  const config = file("base.yaml", JSON.stringify({ ...BASE, layers }));
  const spreads = [
    await part(options.spreads[0], (month) => month <= 360 && month !== 100),
    await part(options.spreads[1], (month) => month >= 120 && month % 3 === 0),
  ];
  const equity = await part(options.equity, (month) => month <= 600);
  const fit = await calibrateSpreads({ ...options, ...HELD, spreads, equity, config });
  expect(fit.grades.map(({ from, to }) => [from, to])).toEqual([
    ["2000-12-31", "2030-12-31"],
    ["2010-12-31", "2060-12-31"],
  ]);
  for (const name of ["equityBeta", "sectorVolatility", "regearing"] as const)
    expect(Math.abs(fit[name] - TRUTH[name]), name).toBeLessThan(LIMIT * Number(fit.standardErrors[name]));
  // AAA's history stops 30 years early, and the cycle knows where it went.
  const { layers: printed } = parse(fit.yaml);
  const today = Number.parseFloat(printed.corporate.spreads.AAA[7]) / 1e4;
  const [aaa] = (await fitted).grades;
  expect(Math.abs(today - aaa.latestSpread)).toBeLessThan(LIMIT * Number(fit.grades[0].standardError));
  expect(printed.corporate).toMatchObject({ firm: null, regearing: null, recovery: null });
  expect((await check({ extends: config, ...parse(fit.yaml) })).config).not.toMatch(/recovery/);
});

test("the command holds what one grade cannot show, prints a config, and repeats itself", async () => {
  const { spreads, equity } = await history;
  const args = ["calibrate", "spreads", "--cycle", "--spreads", spreads[1], "--equity", equity, "--to", "2020"];
  const [words, json] = [almgen(args), almgen([...args, "--json"])];
  const fit: CycleCalibration = JSON.parse(json.stdout);
  expect(words.stdout.startsWith(fit.yaml)).toBe(true);
  expect(fit.held).toEqual(["volatility", "bankruptcyCost", "rebound", "tradingCost"]);
  expect(words.stderr).toMatch(/rebound is not fitted, as only --defaults can show it/);
  expect(words.stdout).toMatch(/observed +fitted[\s\S]*# BBB 7y +worst spread +\d+bp +\d+bp/);
  await check({ extends: ["scenarios/uk-2025.yaml", file("fit.yaml", words.stdout)], seed: 1 });
});

test.each([
  [{ term: [7, 4] }, /--term: 2 given, for 3 of --spreads/],
  [{ grade: "A" }, /--grade: 1 given, for 3/],
  [{ grade: ["A", "A", "B"] }, /two histories are of A at 7y/],
  [{ grade: ["x", "y", "z"] }, /the table has AAA, BBB, B, and none of x, y, z/],
  [{ to: "2003" }, /has under 5 years/],
  [{ tradingCost: "90bp" }, /--trading-cost: must be below AAA's narrowest spread/],
  [{ recovery: "40%" }, /--recovery: .* Give --bankruptcy-cost/],
  [{ cycle: undefined }, /--defaults is for a credit cycle. Add --cycle/],
])("refuses %j", async (change, message) => {
  await expect(calibrateSpreads(Object.assign({}, await history, change) as never)).rejects.toThrow(message);
});

test("a layer that is fitted alone does not take the trading cost of the config's cycle", async () => {
  const { spreads, equity } = await history;
  const config = file("base.yaml", JSON.stringify({ ...BASE, creditCycle: parse((await fitted).yaml).creditCycle }));
  const { yaml, warnings } = await calibrateSpreads({ spreads: spreads[1], equity, term: 7, config });
  expect(warnings.join()).toMatch(/has a creditCycle.* Add --cycle/);
  const resolved = parse((await check({ extends: config, ...parse(yaml) })).config);
  expect(Number.parseFloat(resolved.layers.corporate.tradingCost)).toBe(0);
});
