import { InputError } from "../../../base/errors.js";
import { findRoot } from "../../../numerics/roots.js";
import type { Bond } from "./bond.js";

/** A calibrated bond, with what sampling may have left wrong in it. */
export interface Fit {
  readonly bond: Bond;
  /** The standard error of each of its variances. */
  readonly errors: readonly number[];
  /** The standard error of its pricing back to cost, a year. */
  readonly pricingError: number;
}

/** Multiples of the guessed deviation within which a root is sought, in turn. */
const REACHES = [1.1, 2, 8, 100];

/** The variance at which a monotonic mispricing is 0, or undefined if there is none. */
export function impliedVariance(mispricing: (variance: number) => number, guess: number): number | undefined {
  // Where the guess is right, an option too far out of the money to matter could not tell it from any other.
  if (Math.abs(mispricing(guess)) < 1e-15) return guess;
  const deviation = Math.sqrt(guess);
  for (const reach of REACHES) {
    const low = reach === REACHES.at(-1) ? 0 : deviation / reach;
    const root = findRoot((each) => mispricing(each * each), low, deviation * reach, 1e-11 * deviation);
    if (root !== undefined) return root * root;
  }
  return undefined;
}

export function noVolatilityFits({ life, term }: Bond, step: number): never {
  const time = Number(((step * term) / life).toFixed(3));
  throw new InputError(
    `no volatility prices this bond back to its cost at year ${time}. Change its spread, or use shadow-merton`,
  );
}

/** The mean of antithetic draws, and its standard error. */
export function pairedMean(values: Float64Array): { mean: number; error: number } {
  const pairs = values.length / 2;
  let sum = 0;
  let squares = 0;
  for (let lane = 0; lane < values.length; lane += 2) {
    const value = (values[lane] + values[lane + 1]) / 2;
    sum += value;
    squares += value * value;
  }
  const mean = sum / pairs;
  return { mean, error: Math.sqrt(Math.max(0, squares / pairs - mean * mean) / (pairs - 1)) };
}
