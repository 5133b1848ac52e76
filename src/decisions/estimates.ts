import { combine } from "../statistics/batches.js";

/** A figure, and each independent draw's share of its error: a scenario's, or an antithetic pair's. They add up to 0. */
export interface Estimate {
  readonly value: number;
  readonly errors: Float64Array;
}

/** A tail of fewer scenarios than this is mostly luck. */
export const THIN_TAIL = 20;

/** How many of these scenarios lie beyond a level of confidence. It is rounded, since 1 - 0.95 is not quite 0.05. */
export function tailSize(confidence: number, scenarios: number): number {
  return Number(((1 - confidence) * scenarios).toPrecision(12));
}

/** The mean, less the percentile at this share. */
export function valueAtRiskOf(values: Float64Array, share: number, size: number): Estimate {
  return weighted([1, meanOf(values, size)], [-1, percentileOf(values, share, size)]);
}

/** A weighted sum of figures from the same draws. */
export function weighted(...terms: readonly (readonly [weight: number, estimate: Estimate])[]): Estimate {
  return {
    value: terms.reduce((total, [weight, { value }]) => total + weight * value, 0),
    errors: combine(...terms.map(([weight, { errors }]) => [weight, errors] as const)),
  };
}

/** One figure over another from the same draws, with its error by the delta method. */
export function ratioOf(above: Estimate, below: Estimate): Estimate {
  const value = above.value / below.value;
  return { value, errors: weighted([1 / below.value, above], [-value / below.value, below]).errors };
}

/**
 * The same figure in less room: its draws' errors are dealt in turn into at most so many groups, which are independent
 * too. A standard error from n groups is itself good to 1 part in √(2n).
 */
export function grouped({ value, errors }: Estimate, most: number): Estimate {
  const groups = new Float64Array(Math.min(most, errors.length));
  for (let draw = 0; draw < errors.length; draw++) groups[draw % most] += errors[draw];
  return { value, errors: groups };
}

/** Two figures differ only if they are more than this many standard errors of their difference apart. */
const CLEAR = 2;
/** Figures that agree to this share of their size differ only by rounding. */
const ROUNDING = 1e-9;

/** Whether two figures from the same draws differ by more than luck would explain. */
export function clearlyDiffer(one: Estimate, other: Estimate): boolean {
  return isClear(one.value, other.value, standardError(one, other));
}

/** Whether two figures differ by more than luck would explain, given the standard error of their difference. */
export function isClear(one: number, other: number, error: number): boolean {
  return Math.abs(one - other) > Math.max(CLEAR * error, ROUNDING * Math.abs(one));
}

/** Of a figure, or of its difference from another, matched draw by draw. */
export function standardError({ errors: own }: Estimate, less?: Estimate): number {
  const other = less?.errors ?? new Float64Array();
  const draws = Math.max(own.length, other.length);
  let squares = 0;
  for (let at = 0; at < draws; at++)
    squares += ((at < own.length ? own[at] : 0) - (at < other.length ? other[at] : 0)) ** 2;
  return Math.sqrt((squares * draws) / (draws - 1));
}

/** @param size the scenarios to a draw. */
export function meanOf(values: Float64Array, size: number): Estimate {
  const { length } = values;
  // Summed from the first value, so that a number that is the same in every scenario comes back exactly, with no error.
  let total = 0;
  for (let at = 0; at < length; at++) total += values[at] - values[0];
  const value = values[0] + total / length;
  const errors = new Float64Array(length / size);
  for (let at = 0; at < length; at++) errors[Math.floor(at / size)] += (values[at] - value) / length;
  return { value, errors };
}

/**
 * Its error is that of the share of scenarios above it, over the density there (Bahadur 1966). The density is taken
 * across two standard errors of that share on either side.
 */
export function percentileOf(values: Float64Array, share: number, size: number): Estimate {
  const sorted = values.toSorted();
  const value = percentile(sorted, share);
  const reach = 2 * Math.sqrt((share * (1 - share)) / values.length);
  const [from, to] = [Math.max(0, share - reach), Math.min(1, share + reach)];
  const slope = (percentile(sorted, to) - percentile(sorted, from)) / (to - from);
  // Reuse the sorted copy as scratch space.
  const above = sorted;
  for (let each = 0; each < values.length; each++) above[each] = values[each] > value ? slope : 0;
  return { value, errors: meanOf(above, size).errors };
}

/**
 * The mean of the lowest share of the values, with a part of the value at the edge. Its error is that of the mean
 * shortfall below that edge, over the share.
 */
export function lowTailOf(values: Float64Array, share: number, size: number): Estimate {
  const sorted = values.toSorted();
  const shortfallBelow = (edge: number): Estimate =>
    meanOf(
      values.map((value) => Math.min(0, value - edge) / share),
      size,
    );
  const rank = Math.floor(tailSize(1 - share, values.length));
  const { value, errors } = shortfallBelow(sorted[rank]);
  // A tail of less than one value has nothing below its edge, but is no surer for that.
  return { value: sorted[rank] + value, errors: rank > 0 ? errors : shortfallBelow(sorted.at(1) ?? sorted[0]).errors };
}

/** Linear between values, as the report's, NumPy's and Excel's are. */
export function percentile(sorted: Float64Array, level: number): number {
  const place = level * (sorted.length - 1);
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
}
