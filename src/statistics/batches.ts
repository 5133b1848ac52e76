/** Enough for a standard error to be known to 5%, and few enough to keep for thousands of statistics. */
const MAX_BATCHES = 256;

/**
 * Deals scenarios into independent batches, an antithetic pair to the same one. A statistic is then a sum for each
 * batch, whatever the set's size, and any two can be combined or regressed once the stream has ended.
 */
export interface Batches {
  readonly scenarios: number;
  /** Independent draws: scenarios, or antithetic pairs. */
  readonly draws: number;
  /** How many scenarios each batch holds. */
  readonly sizes: Float64Array;
  /** The batch of the scenario with this number. */
  of(scenario: number): number;
  /** A new statistic, at 0 in every batch. */
  sums(): Float64Array;
}

export function dealBatches(firstScenario: number, scenarios: number, antithetic: boolean): Batches {
  const drawOf = (scenario: number): number => (antithetic ? (scenario - 1) >> 1 : scenario - 1);
  const draws = drawOf(firstScenario + scenarios - 1) - drawOf(firstScenario) + 1;
  const sizes = new Float64Array(Math.min(draws, MAX_BATCHES));
  const of = (scenario: number): number => drawOf(scenario) % sizes.length;
  for (let at = 0; at < scenarios; at++) sizes[of(firstScenario + at)]++;
  return { scenarios, draws, sizes, of, sums: () => new Float64Array(sizes.length) };
}

/** A weighted sum of statistics. */
export function combine(...terms: readonly (readonly [number, Float64Array])[]): Float64Array {
  const result = new Float64Array(terms[0][1].length);
  for (const [weight, sums] of terms) for (let at = 0; at < result.length; at++) result[at] += weight * sums[at];
  return result;
}
