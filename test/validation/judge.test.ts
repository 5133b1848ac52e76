import { expect, it } from "vitest";
import { normalCdf, normalQuantile } from "../../src/numerics/normal.js";
import { judge } from "../../src/validation/judge.js";
import { lognormalTail } from "../../src/validation/tails.js";
import type { Trial } from "../../src/validation/trial.js";

const trial = (mean: number, rest: Partial<Trial> = {}, freedom = 1e9): Trial => ({
  name: "free-lunch",
  series: "x",
  found: { mean, standardError: 1, freedom, lump: 0 },
  expected: 0,
  slack: 0,
  needed: 100,
  ...rest,
});
const verdicts = (...trials: Trial[]) => judge(trials, 1000).map(({ verdict }) => verdict);

// Two-sided normal deviates: 3.291 at 0.1%, 3.481 at half of that, and 3.588 at a third.
it("steps down as Holm does", () => {
  expect(verdicts(trial(3.6), trial(-3.5), trial(3.3))).toEqual(["failed", "failed", "failed"]);
  expect(verdicts(trial(3.6), trial(-3.47), trial(3.3))).toEqual(["failed", "passed", "passed"]);
  expect(verdicts(trial(3.58), trial(-3.5), trial(3.3))).toEqual(["passed", "passed", "passed"]);
});

it("follows Student's t, which is 3.850 at 0.1% with 20 degrees of freedom", () => {
  expect(verdicts(trial(3.84, {}, 20))).toEqual(["passed"]);
  expect(verdicts(trial(3.86, {}, 20))).toEqual(["failed"]);
});

it("adds the allowance to the threshold and to what is detectable", () => {
  const [check] = judge([trial(5.2, { allowance: 2 })], 1000);
  expect(check).toMatchObject({ verdict: "passed", allowance: 2, detectable: expect.closeTo(2 + 3.2905 + 1.2816, 3) });
});

it("is inconclusive where it could miss what it needs to find", () => {
  expect(verdicts(trial(0, { needed: 4 }))).toEqual(["inconclusive"]);
});

it("finds the mean that a lognormal hides from a sample, as its closed form has it", () => {
  const { mass } = lognormalTail(4, 1000);
  expect(mass).toBeCloseTo(normalCdf(2 + normalQuantile(0.002)) - 0.002, 9);
});
