import type { JumpOutcome } from "../../../credit/merton/jump-mixture.js";
import type { Equity } from "../../../economy/model.js";

/** A zero-coupon bond that is held to maturity, and then replaced by one of the same term and spread. */
export interface Bond {
  readonly equity: Equity;
  readonly term: number;
  readonly spread: number;
  /** Its term in steps. */
  readonly life: number;
  /** For the `each-step` option. */
  readonly cap?: { readonly equityWeight: number; readonly minimumSpread: number };
  /** For `formula: mixture`: the priced crashes over the option's term, by age. `variances` are then Brownian only. */
  readonly crashes?: readonly (readonly JumpOutcome[])[];
  /** The state of each generation's new bond. The list repeats. */
  readonly starts: number[];
  /** The implied variance of equity against the gilt, over the option's term, at each step. The list repeats. */
  readonly variances: number[];
}

/** The law of one step's return of equity over the gilt, but for its Brownian variance. */
export interface StepLaw {
  readonly outcomes: readonly JumpOutcome[];
  /** The log of its mean: 0 where it is priced. */
  readonly growth: number;
}

/** How a bond's price over the gilt's follows from one number, its state. `step` is the one at which it has that state. */
export interface BondOption {
  /** The log price at this step of the bond that was held during the step before. At maturity, its payoff. */
  logPrice(state: number, step: number): number;
  /** The state a step later, given the log return of equity over the gilt. */
  move(state: number, step: number, logReturn: number): number;
  /** The coming step's expected gain in price. */
  gain(state: number, step: number, law: StepLaw, variance: number): number;
}

export function varianceAt({ variances }: Bond, step: number): number {
  return variances[step % variances.length];
}

/** The state of the bond that is bought at this step. */
export function startAt({ starts, life }: Bond, step: number): number {
  return starts[Math.floor(step / life) % starts.length];
}

/** The log of a new bond's price over the gilt's. */
export function logCost({ spread, term }: Bond): number {
  return -spread * term;
}
