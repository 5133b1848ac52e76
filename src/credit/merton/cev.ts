import { InputError } from "../../base/errors.js";
import { finite, requireFinite, requirePositive, requireWithin } from "../checks.js";

export interface CevInputs {
  readonly sharePrice: number;
  /** At today's price. It goes as one over the root of the price. */
  readonly volatility: number;
  readonly term: number;
  readonly rate: number;
  /** The dividend yield. 0 by default. */
  readonly payout?: number;
  /** The real-world expected return, before payout. `rate` by default. */
  readonly drift?: number;
  /** Without it there is no `call`. */
  readonly strike?: number;
}

export interface CevResult {
  /** The real-world chance that the price reaches 0 by `term`. */
  readonly bankruptcyProbability: number;
  readonly call?: number;
}

const MAX_POISSON_MEAN = 1e10;

/**
 * The share whose variance is in proportion to its price, dS = μS dt + ω√S dW (lecture, III; Cox & Ross 1976). Its
 * price at `term` is the sum of a Poisson number of exponentials, and is 0 if that number is.
 */
export function cev(inputs: CevInputs): CevResult {
  const { sharePrice, volatility, term, rate, payout = 0, drift = rate, strike } = inputs;
  requirePositive({ sharePrice, volatility, term });
  requireFinite({ rate, drift });
  requireWithin({ payout, strike: strike ?? 0 }, 0);
  const poissonMean = (growth: number): number =>
    (2 / volatility ** 2) * (growth === 0 ? 1 / term : -growth / Math.expm1(-growth * term));
  const bankruptcyProbability = Math.exp(-poissonMean(drift - payout));
  if (strike === undefined) return finite({ bankruptcyProbability });
  const mean = poissonMean(rate - payout);
  if (!(mean <= MAX_POISSON_MEAN)) throw new InputError("volatility and term are too small to price a call. Raise one");
  const prepaid = sharePrice * Math.exp(-payout * term);
  // In units of one exponential, the strike is the mean of a second Poisson count, and the call pays the difference.
  const excess = expectedExcess(mean, (mean * strike * Math.exp(-rate * term)) / prepaid);
  return finite({ bankruptcyProbability, call: (prepaid * excess) / mean });
}

/** E[max(N - M, 0)] for independent Poisson counts with these means. */
function expectedExcess(mean: number, otherMean: number): number {
  if (!(otherMean - reach(otherMean) < mean + reach(mean))) return 0;
  const [one, other] = [poisson(mean), poisson(otherMean)];
  let [sum, next, chanceBelow, meanBelow] = [0, 0, 0, 0];
  for (const [index, probability] of one.probabilities.entries()) {
    const count = one.first + index - other.first;
    for (; next < count && next < other.probabilities.length; next++) {
      chanceBelow += other.probabilities[next];
      meanBelow += next * other.probabilities[next];
    }
    sum += probability * (count * chanceBelow - meanBelow);
  }
  return sum;
}

/** Built outwards from the mode, as exp(-mean) underflows. */
function poisson(mean: number): { first: number; probabilities: Float64Array } {
  const first = Math.max(0, Math.floor(mean - reach(mean)));
  const weights = new Float64Array(Math.ceil(mean + reach(mean)) - first);
  const mode = Math.floor(mean) - first;
  weights[mode] = 1;
  for (let i = mode + 1; i < weights.length; i++) weights[i] = (weights[i - 1] * mean) / (first + i);
  for (let i = mode; i > 0; i--) weights[i - 1] = (weights[i] * (first + i)) / mean;
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return { first, probabilities: weights.map((weight) => weight / total) };
}

function reach(mean: number): number {
  return 12 * Math.sqrt(mean) + 40;
}
