import { addPowers, type Powers } from "../numerics/bulk.js";
import { createHistogram, type Histogram, type Tally } from "./histogram.js";

/** A quantity over all scenarios. A figure that does not exist is NaN, as all are if any value is not finite. */
interface Measures {
  readonly mean: number;
  /** Divided by n - 1. */
  readonly deviation: number;
  /** The third central moment over the second to the power 3/2, both divided by n. */
  readonly skew: number;
  /** Percentiles, linear between the sorted values, as Excel's PERCENTILE and NumPy's. */
  readonly p5: number;
  readonly p25: number;
  readonly median: number;
  readonly p75: number;
  readonly p95: number;
  /** The mean of the lowest 5%, with a part of the value at the edge. */
  readonly lowTail: number;
  readonly shareNegative: number;
}

export interface Figures extends Measures {
  /** The standard error of each. Where the values come in antithetic pairs, it is the most that each can be. */
  readonly errors: Measures;
}

/**
 * Percentiles are exact up to `exactUpTo` values. Beyond, the error in a percentile x is under (|x - m| + s) / 2^bits,
 * where m is the median of those first values and s is their inter-quartile range (their range, if that is 0).
 */
export interface Accuracy {
  readonly exactUpTo: number;
  readonly bits: number;
  /** For a chart that looks closely at one level of a wide spread: m is this level, and s is 64 times smaller. */
  readonly focus?: number;
}

export const FOR_TABLES: Accuracy = { exactUpTo: 20_000, bits: 10 };
/** About a pixel. */
export const FOR_CHARTS: Accuracy = { exactUpTo: 256, bits: 7 };

export interface Distribution {
  add(values: Float64Array): void;
  figures(): Figures;
}

const ZOOM = 64;
const TAIL = 0.05;
/** The scale of first values that are all alike, against their size. */
const LEAST_SCALE = 1e-9;

/**
 * Summarises any number of values in memory that does not grow with them.
 * @param rounding a standard deviation or a negative value no larger than this is taken for 0.
 * @param pooled how many values come from one independent draw: 2 for antithetic pairs.
 */
export function createDistribution(accuracy: Accuracy, rounding: number, pooled = 1): Distribution {
  const { exactUpTo } = accuracy;
  let first = new Float64Array(exactUpTo);
  let histogram: Histogram | undefined;
  const sums: Sums = { count: 0, origin: 0, first: 0, second: 0, third: 0, under: 0 };
  return {
    add(values): void {
      const room = Math.max(0, exactUpTo - sums.count);
      if (room > 0) first.set(values.subarray(0, room), sums.count);
      if (sums.count === 0) sums.origin = values[0];
      addPowers(sums, values, sums.origin, -rounding);
      sums.count += values.length;
      if (values.length <= room) return;
      if (!histogram) {
        histogram = histogramOf(first.sort(), accuracy);
        first = new Float64Array(0);
      }
      histogram.add(room > 0 ? values.subarray(room) : values);
    },
    figures(): Figures {
      const tally = histogram?.tally() ?? exactTally(first.subarray(0, sums.count));
      const measures = measuresOf(sums, tally, rounding);
      return { ...measures, errors: errorsOf(measures, tally, sums.count, sums.count / pooled) };
    },
  };
}

/** Powers about the first value, so that little cancels. */
interface Sums extends Powers {
  count: number;
  origin: number;
}

function exactTally(values: Float64Array): Tally {
  return { values: values.sort(), counts: new Float64Array(values.length).fill(1) };
}

function histogramOf(sorted: Float64Array, { bits, focus }: Accuracy): Histogram {
  const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))];
  const centre = at(0.5);
  const scale = at(0.75) - at(0.25) || at(1) - at(0) || LEAST_SCALE * (Math.abs(centre) || 1);
  const histogram =
    focus === undefined ? createHistogram(centre, scale, bits) : createHistogram(focus, scale / ZOOM, bits);
  histogram.add(sorted);
  return histogram;
}

function measuresOf(sums: Sums, tally: Tally, rounding: number): Measures {
  const { count, origin, first, second, third, under } = sums;
  const ifFinite = (figure: number): number => (Number.isFinite(first) ? figure : Number.NaN);
  const shift = first / count;
  const variance = Math.max(0, second / count - shift * shift);
  const varies = variance > rounding * rounding;
  const percentile = (share: number): number => ifFinite(valueAt(tally, share * (count - 1)));
  return {
    mean: ifFinite(origin + shift),
    deviation: ifFinite(Math.sqrt(((varies ? variance : 0) * count) / (count - 1))),
    skew: varies && count > 2 ? (third / count - 3 * shift * variance - shift ** 3) / variance ** 1.5 : Number.NaN,
    p5: percentile(0.05),
    p25: percentile(0.25),
    median: percentile(0.5),
    p75: percentile(0.75),
    p95: percentile(0.95),
    lowTail: ifFinite(meanOfLowest(tally, TAIL * count)),
    shareNegative: ifFinite(under / count),
  };
}

/** Each is the spread of the values' influence on the figure, over the root of the number of draws: the delta method. */
function errorsOf(measures: Measures, tally: Tally, count: number, draws: number): Measures {
  const { mean, deviation, skew, p5, shareNegative } = measures;
  const varies = deviation !== 0;
  function errorOf(influence: (value: number) => number): number {
    if (!varies) return 0;
    let [total, squares] = [0, 0];
    for (let at = 0; at < tally.values.length; at++) {
      const each = influence(tally.values[at]);
      total += tally.counts[at] * each;
      squares += tally.counts[at] * each * each;
    }
    return Math.sqrt(Math.max(0, squares / count - (total / count) ** 2) / (draws - 1));
  }
  /** The error of the share of values below a percentile, times the slope of the percentiles across two such errors. */
  function ofPercentile(share: number): number {
    if (!(deviation > 0)) return deviation;
    const error = Math.sqrt((share * (1 - share)) / draws);
    const [from, to] = [Math.max(0, share - 2 * error), Math.min(1, share + 2 * error)];
    return (error * (valueAt(tally, to * (count - 1)) - valueAt(tally, from * (count - 1)))) / (to - from);
  }
  const score = (value: number): number => (value - mean) / deviation;
  return {
    mean: deviation / Math.sqrt(draws),
    deviation: errorOf((value) => (deviation * score(value) ** 2) / 2),
    skew: errorOf((value) => {
      const z = score(value);
      return z * (z * z - 3 - 1.5 * skew * z);
    }),
    p5: ofPercentile(0.05),
    p25: ofPercentile(0.25),
    median: ofPercentile(0.5),
    p75: ofPercentile(0.75),
    p95: ofPercentile(0.95),
    lowTail: errorOf((value) => Math.min(0, value - p5) / TAIL),
    // What no draw has shown may still happen about once in as many.
    shareNegative: varies ? Math.sqrt(Math.max(shareNegative * (1 - shareNegative), 1 / draws) / draws) : 0,
  };
}

/** The value of a rank from 0, which may lie between two. */
function valueAt({ values, counts }: Tally, rank: number): number {
  for (let at = 0, passed = 0; at < values.length; at++) {
    passed += counts[at];
    if (rank <= passed - 1) return values[at];
    if (rank < passed) return values[at] + (rank - passed + 1) * (values[at + 1] - values[at]);
  }
  return Number.NaN;
}

function meanOfLowest({ values, counts }: Tally, wanted: number): number {
  let sum = 0;
  for (let at = 0, left = wanted; left > 0; left -= counts[at++]) sum += Math.min(left, counts[at]) * values[at];
  return sum / wanted;
}
