import { dot } from "../numerics/sums.js";
import { type Batches, combine } from "./batches.js";

/** A mean over scenarios, and how well it is known. */
export interface Estimate {
  readonly mean: number;
  readonly standardError: number;
  /** The standard error's degrees of freedom. */
  readonly freedom: number;
  /** The error's third moment over its second: were it made of rare events, how far each would move the mean. */
  readonly lump: number;
}

export interface Fit extends Estimate {
  /** How much of each control was taken away. */
  readonly slopes: readonly number[];
  /** What is left in each batch. */
  readonly residuals: Float64Array;
}

/** A control this nearly a mix of those before it adds only rounding. */
const REDUNDANT = 1e-7;
/** Fewer batches than this to a control would fit noise. */
const BATCHES_TO_A_CONTROL = 10;

/**
 * The mean of a statistic. `controls` are statistics whose true mean is 0: what they explain is regressed away
 * (Glasserman 2004, 4.1). The error is the jackknife's (MacKinnon & White
 * 1985), as the usual one is too small when a few batches pull the fit towards themselves.
 */
export function estimateMean({ sizes }: Batches, statistic: Float64Array, controls: readonly Float64Array[] = []): Fit {
  // A batch's variance is in proportion to its size. Weighting for that makes the plain mean the mean over scenarios.
  const evened = (each: Float64Array): Float64Array => each.map((sum, at) => sum / Math.sqrt(sizes[at]));
  const sums = evened(statistic);
  const basis = orthonormal([sizes, ...controls].map(evened));
  // The mean and the slopes are linear in the sums: these are the weights of each.
  const weightsOf = (column: number): Float64Array =>
    combine(...basis.map(({ vector, recipe }) => [recipe[column], vector] as const));
  const residuals = combine([1, sums], ...basis.map(({ vector }) => [-dot(vector, sums), vector] as const));
  const weights = weightsOf(0);
  let [second, third] = [0, 0];
  for (let at = 0; at < sums.length; at++) {
    let leverage = 0;
    for (const { vector } of basis) leverage += vector[at] ** 2;
    const influence = (weights[at] * residuals[at]) / Math.max(1e-6, 1 - leverage);
    second += influence ** 2;
    third += influence ** 3;
  }
  const freedom = sums.length - basis.length;
  return {
    mean: dot(weights, sums),
    standardError: freedom > 0 ? Math.sqrt((second * (sums.length - 1)) / sums.length) : Number.NaN,
    freedom,
    lump: second > 0 ? third / second : 0,
    residuals,
    slopes: controls.map((_, at) => dot(weightsOf(at + 1), sums)),
  };
}

export function mostControls({ sizes }: Batches): number {
  return Math.floor(sizes.length / BATCHES_TO_A_CONTROL);
}

/** The estimate of a smooth function of the mean, given the function's value and slope there: the delta method. */
export function transformed({ standardError, freedom, lump }: Estimate, mean: number, slope: number): Estimate {
  return { mean, standardError: Math.abs(slope) * standardError, freedom, lump: slope * lump };
}

/** Gram-Schmidt. Each vector comes with its recipe: how much of each column it is made of. */
function orthonormal(columns: readonly Float64Array[]): { vector: Float64Array; recipe: Float64Array }[] {
  const basis: ReturnType<typeof orthonormal> = [];
  for (const [at, column] of columns.entries()) {
    let vector = column;
    let recipe: Float64Array = Float64Array.from(columns, (_, each) => (each === at ? 1 : 0));
    for (const earlier of [...basis, ...basis]) {
      const overlap = dot(earlier.vector, vector);
      vector = combine([1, vector], [-overlap, earlier.vector]);
      recipe = combine([1, recipe], [-overlap, earlier.recipe]);
    }
    const length = Math.sqrt(dot(vector, vector));
    // A control that is 0 but for rounding is measured against 1, since its own length is no guide.
    const floor = REDUNDANT * Math.max(Math.sqrt(dot(column, column)), Math.sqrt(column.length));
    if (length > floor) basis.push({ vector: combine([1 / length, vector]), recipe: combine([1 / length, recipe]) });
  }
  return basis;
}
