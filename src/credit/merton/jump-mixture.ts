import { debtRatio, defaultPut } from "./debt-ratio.js";

/** Compound Poisson jumps with a normal log size (Merton 1976). */
export interface Jumps {
  /** Jumps a year. */
  readonly intensity: number;
  readonly mean: number;
  readonly volatility: number;
}

/** Given the number of jumps, a value is still lognormal: its log mean moves by `shift`, and its variance grows. */
export interface JumpOutcome {
  readonly probability: number;
  readonly shift: number;
  readonly variance: number;
}

export const NO_JUMPS: readonly JumpOutcome[] = [{ probability: 1, shift: 0, variance: 0 }];

/** The growth that jumps add to a value's mean, a year. A martingale gives it back in its drift. */
export function jumpGrowth({ intensity, mean, volatility }: Jumps): number {
  return intensity * Math.expm1(mean + volatility ** 2 / 2);
}

/** The variance that jumps add to a value's log, a year. */
export function jumpVariance({ intensity, mean, volatility }: Jumps): number {
  return intensity * (mean ** 2 + volatility ** 2);
}

/** The outcomes of `years` of compensated jumps, but for counts less likely than `negligible`. */
export function jumpOutcomes(jumps: Jumps, years: number, negligible = 1e-16): JumpOutcome[] {
  const expected = jumps.intensity * years;
  if (expected === 0) return [...NO_JUMPS];
  const outcomes: JumpOutcome[] = [];
  const logGrowth = jumps.mean + jumps.volatility ** 2 / 2;
  const compensation = jumpGrowth(jumps) * years;
  // In logs, as exp(-expected) underflows when jumps are many.
  for (let count = 0, logProbability = -expected; ; count++, logProbability += Math.log(expected / count)) {
    const probability = Math.exp(logProbability);
    if (probability >= negligible) {
      outcomes.push({ probability, shift: count * logGrowth - compensation, variance: count * jumps.volatility ** 2 });
    } else if (count > expected) break;
  }
  const total = outcomes.reduce((sum, { probability }) => sum + probability, 0);
  return outcomes.map((outcome) => ({ ...outcome, probability: outcome.probability / total }));
}

/** The log of `debtRatio` for a firm that also jumps: minus the spread times the term, accurate in both tails. */
export function logJumpDebtRatio(
  logCover: number,
  variance: number,
  outcomes: readonly JumpOutcome[],
  recovery?: number,
  cost = 0,
): number {
  const mix = (price: typeof debtRatio): number =>
    outcomes.reduce(
      (sum, each) => sum + each.probability * price(logCover + each.shift, variance + each.variance, recovery, cost),
      0,
    );
  const put = mix(defaultPut);
  return put < 0.5 ? Math.log1p(-put) : Math.log(mix(debtRatio));
}
