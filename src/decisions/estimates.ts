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
  const [mean, low] = [meanOf(values, size), percentileOf(values, share, size)];
  const { errors } = mean;
  for (let draw = 0; draw < errors.length; draw++) errors[draw] -= low.errors[draw];
  return { value: mean.value - low.value, errors };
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
  let total = 0;
  for (let at = 0; at < length; at++) total += values[at];
  const value = total / length;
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
  // The sorted copy has served, and lends its room.
  const above = sorted;
  for (let each = 0; each < values.length; each++) above[each] = values[each] > value ? slope : 0;
  return { value, errors: meanOf(above, size).errors };
}

/** Linear between values, as the report's, NumPy's and Excel's are. */
export function percentile(sorted: Float64Array, level: number): number {
  const place = level * (sorted.length - 1);
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
}
