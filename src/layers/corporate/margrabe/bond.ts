import type { JumpOutcome } from "../../../credit/merton/jump-mixture.js";
import type { Equity } from "../../../economy/model.js";
import type { Variance } from "../../../numerics/puts.js";
import type { Vector } from "../../../numerics/workspace.js";

/** A zero-coupon bond that is held to maturity, and then replaced by one of the same term and spread. */
export interface Bond {
  readonly equity: Equity;
  readonly term: number;
  readonly spread: number;
  /** Its term in steps. */
  readonly life: number;
  /** For the `each-step` option. */
  readonly cap?: Cap;
  /** For `formula: mixture`: the priced crashes over the option's term, by age. `variances` are then Brownian only. */
  readonly crashes?: readonly (readonly JumpOutcome[])[];
  /** The state of each generation's new bond. The list repeats. */
  readonly starts: number[];
  /** The implied variance of equity against the gilt, over the option's term, at each step. The list repeats. */
  readonly variances: number[];
}

export interface Cap {
  readonly equityWeight: number;
  readonly minimumSpread: number;
}

/** The law of one step's return of equity over the gilt, but for its Brownian variance. */
export interface StepLaw {
  readonly outcomes: readonly JumpOutcome[];
  /** The log of its mean: 0 where it is priced. */
  readonly growth: number;
}

/**
 * How a bond's price over the gilt's follows from one number, its state. It is given each lane's state at a step, and
 * what it returns holds until it is next called.
 */
export type BondOption = (states: Vector, step: number) => HeldBonds;

export interface HeldBonds {
  /** The log price at this step of the bond that was held during the step before. At maturity, its payoff. */
  logPrices(out: Vector): void;
  /** The state a step later, given the log return of equity over the gilt. `out` may be the states. */
  move(out: Vector, logReturn: Vector): void;
  /** The coming step's expected gain in price. */
  gains(out: Vector, law: StepLaw, variance: Variance): void;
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
