/** @module-tag slow */
import { expect, test } from "vitest";
import type { CycleCalibration } from "../../src/calibration/cycle/cycle.js";
import { calibrateSpreads } from "../../src/calibration/spreads/spreads.js";
import { creditHistories, GRADES, TRUTH } from "../support/credit-history.js";
import { expectMean } from "../support/simulate.js";

test("over histories of 30 years, the estimates centre on the truth, and scatter as their standard errors say", async () => {
  const fits: CycleCalibration[] = [];
  for (const options of await creditHistories(20, 30)) fits.push(await calibrateSpreads(options));
  const fitting = (name: string) => fits.filter(({ held }) => !held.includes(name));
  expect(fitting("rebound").length).toBeGreaterThan(10);
  const keys = (Object.keys(TRUTH) as (keyof typeof TRUTH)[]).map((name) => ({
    name,
    truth: TRUTH[name],
    estimates: fitting(name).map((fit) => fit[name]),
    errors: fitting(name).map((fit) => Number(fit.standardErrors[name])),
  }));
  const levels = GRADES.map(({ grade, spread }, at) => ({
    name: grade,
    truth: spread,
    estimates: fits.map(({ grades }) => grades[at].longRunSpread),
    errors: fits.map(({ grades }) => Number(grades[at].standardError)),
  }));
  for (const { name, truth, estimates, errors } of [...keys, ...levels]) {
    // The rebound is drawn towards 60%, so it is held only to its standard error.
    if (name !== "rebound") expectMean(estimates, truth, name);
    const squares = estimates.reduce((sum, value, at) => sum + ((value - truth) / errors[at]) ** 2, 0);
    // The 99.99% point of χ² with 20 degrees of freedom.
    expect(squares, name).toBeLessThan(52.4);
  }
});
