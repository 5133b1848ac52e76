import { describe, expect, it } from "vitest";
import { dealBatches } from "../../src/statistics/batches.js";
import { estimateMean } from "../../src/statistics/estimate.js";
import { runningMoments } from "../../src/statistics/running-moments.js";
import { estimate, mean, pairs } from "../support/simulate.js";

const wobble = (size: number, speed: number) => Array.from({ length: size }, (_, at) => Math.sin(speed * at * at));

describe("batches", () => {
  it("keeps an antithetic pair together, in a shard too", () => {
    const batches = dealBatches(601, 1200, true);
    expect(batches.draws).toBe(600);
    for (let scenario = 601; scenario < 1801; scenario += 2)
      expect(batches.of(scenario + 1)).toBe(batches.of(scenario));
    expect(new Set(batches.sizes)).toEqual(new Set([4, 6]));
  });

  it("gives the mean over scenarios, though the batches differ in size", () => {
    const batches = dealBatches(1, 300, false);
    const sums = batches.sums();
    for (let scenario = 1; scenario <= 300; scenario++) sums[batches.of(scenario)] += scenario;
    expect(estimateMean(batches, sums).mean).toBeCloseTo(150.5, 10);
  });
});

describe("estimateMean", () => {
  const batches = dealBatches(1, 40, false);
  const [noise, control] = [wobble(40, 1), wobble(40, 0.37)];
  const values = noise.map((each, at) => 3 + 2 * control[at] + 0.1 * each);

  it("is the textbook mean and standard error, without controls", () => {
    const found = estimateMean(batches, Float64Array.from(values));
    expect(found.mean).toBeCloseTo(estimate(values).mean, 13);
    expect(found.standardError).toBeCloseTo(estimate(values).error, 13);
  });

  it("is the regression's intercept, with the error of leaving out each batch in turn", () => {
    const intercept = (without: number) => {
      const [xs, ys] = [control, values].map((all) => all.filter((_, at) => at !== without));
      const slope = mean(xs.map((x, at) => (x - mean(xs)) * ys[at])) / mean(xs.map((x) => (x - mean(xs)) ** 2));
      return mean(ys) - slope * mean(xs);
    };
    const found = estimateMean(batches, Float64Array.from(values), [Float64Array.from(control)]);
    expect(found.mean).toBeCloseTo(intercept(-1), 12);
    expect(found.standardError).toBeCloseTo(
      Math.sqrt(39 * mean(values.map((_, at) => (intercept(at) - intercept(-1)) ** 2))),
      12,
    );
    expect(found.slopes[0]).toBeCloseTo(2, 1);
  });

  it("ignores a control that is repeated, or is only rounding", () => {
    const [sums, real] = [Float64Array.from(values), Float64Array.from(control)];
    const found = estimateMean(batches, sums, [real, real, new Float64Array(40).fill(1e-16), batches.sums()]);
    expect(found.mean).toBeCloseTo(estimateMean(batches, sums, [real]).mean, 12);
    expect(found.freedom).toBe(38);
  });
});

it("takes running moments of pairs, far from 0", () => {
  const values = wobble(50, 1).map((value) => 1e6 + value);
  const moments = runningMoments(1, 2);
  for (const value of values) moments.add([value]);
  expect(moments.mean(0)).toBeCloseTo(estimate(pairs(values)).mean, 8);
  expect(moments.standardError(0)).toBeCloseTo(estimate(pairs(values)).error, 8);
});
