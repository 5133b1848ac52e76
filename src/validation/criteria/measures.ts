import { count } from "../../base/format.js";
import { sum } from "../../numerics/sums.js";
import { combine } from "../../statistics/batches.js";
import { estimateMean, transformed } from "../../statistics/estimate.js";
import type { ExpectedSet } from "../expected-set.js";
import { surprise } from "../judge.js";
import type { Criterion } from "./criterion.js";
import { createRanks } from "./ranks.js";
import { countOf, pairing, shareError, shareSurprise } from "./shares.js";

/** With fewer scenarios beyond it, a quantile is little more than the set's extreme. */
const LEAST_BEYOND = 5;

/** A criterion's figure in a set. */
export interface Measured {
  readonly estimate: number;
  readonly standardError: number;
  /** Why the figure is too rough to pass, if it is. */
  readonly doubt?: string;
  /** The evidence against a limit that the figure misses, as a normal deviate. */
  surprise(side: "min" | "max", limit: number): number;
}

/** It is shown one value for each scenario, a block at a time, and its memory does not grow with them. */
export interface Measure {
  add(values: Float64Array, firstScenario: number): void;
  result(): Measured;
}

export function measureOf(subject: ExpectedSet, criterion: Criterion): Measure {
  const { statistic, below = 0 } = criterion;
  if (statistic === "mean" || statistic === "deviation") return measureMoment(subject, criterion);
  return statistic === "share" ? measureShare(subject, below) : measureQuantile(subject, criterion);
}

function measureMoment({ batches }: ExpectedSet, { statistic, column }: Criterion): Measure {
  const [first, second] = [batches.sums(), batches.sums()];
  // Powers are about the first value, so that little cancels.
  let origin: number | undefined;
  return {
    add(values, firstScenario): void {
      origin ??= values[0];
      for (let at = 0; at < values.length; at++) {
        const [batch, gap] = [batches.of(firstScenario + at), values[at] - origin];
        first[batch] += gap;
        second[batch] += gap * gap;
      }
    },
    result(): Measured {
      const { scenarios, sizes } = batches;
      const shift = sum(first) / scenarios;
      // (x - m)² = x² - 2·m·x + m², and the error of m adds nothing to first order.
      const squares = combine([1, second], [-2 * shift, first], [shift ** 2, sizes]);
      const moment = estimateMean(batches, statistic === "mean" ? first : squares);
      const deviation = Math.sqrt((Math.max(0, moment.mean) * scenarios) / (scenarios - 1));
      const found =
        statistic === "mean"
          ? transformed(moment, (origin ?? 0) + shift, 1)
          : transformed(moment, deviation, deviation > 0 ? 1 / (2 * deviation) : 0);
      return {
        estimate: found.mean,
        standardError: found.standardError,
        surprise: (_, expected) =>
          surprise({ name: "criterion", series: column, found, expected, slack: 0, needed: 0 }),
      };
    },
  };
}

function measureShare({ antithetic }: ExpectedSet, level: number): Measure {
  const below = countOf(antithetic, (value) => value < level);
  return {
    add: below.add,
    result: () => ({
      estimate: below.count.within / below.count.scenarios,
      standardError: shareError(below.count),
      surprise: (_, limit) => Math.abs(shareSurprise(below.count, limit)),
    }),
  };
}

/**
 * The quantile at p is above a limit just when less than p of the scenarios are at or below that limit. So it is judged
 * by a count, which needs no density and holds where many scenarios share a value. Its standard error is the share's,
 * times the slope of the sorted values (Woodruff 1952).
 */
function measureQuantile(
  { antithetic, batches }: ExpectedSet,
  { quantile = 0.5, min = 0, max = 0 }: Criterion,
): Measure {
  const { scenarios, draws } = batches;
  const counts = {
    min: countOf(antithetic, (value) => value < min),
    max: countOf(antithetic, (value) => value <= max),
  };
  const all = createRanks(scenarios);
  // Both of a pair are at or below a level just when the higher is.
  const higher = antithetic ? createRanks(draws) : undefined;
  const pairsOf = pairing();
  return {
    add(values, firstScenario): void {
      for (const each of [counts.min, counts.max]) each.add(values, firstScenario);
      all.add(values);
      higher?.add(Float64Array.from(pairsOf(values, firstScenario), (pair) => Math.max(...pair)));
    },
    result(): Measured {
      const estimate = all.quantile(quantile);
      const within = all.atOrBelow(estimate);
      const split = higher && within - 2 * higher.atOrBelow(estimate);
      const error = shareError({ scenarios, within, split }, quantile);
      const [low, high] = [Math.max(0, quantile - 2 * error), Math.min(1, quantile + 2 * error)];
      const needed = Math.ceil(LEAST_BEYOND / Math.min(quantile, 1 - quantile) - 1e-6);
      return {
        estimate,
        standardError: (error * (all.quantile(high) - all.quantile(low))) / (high - low),
        ...(scenarios < needed && { doubt: `So far into the tail, a quantile takes ${count(needed)} scenarios.` }),
        surprise: (side) => (side === "min" ? 1 : -1) * shareSurprise(counts[side].count, quantile),
      };
    },
  };
}
