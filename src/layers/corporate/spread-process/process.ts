import type { Economy } from "../../../economy/economy.js";
import { duration } from "../../../economy/gaussian/decay.js";
import type { EconomyModel, Equity } from "../../../economy/model.js";
import type { Vector } from "../../../numerics/workspace.js";
import { forwardMean } from "../../bonds/against-gilt.js";

/** What a grade's short spread adds to that of the grade above it (Exley & Smith 2002, 5.27). Risk-neutral. */
export interface Gap {
  readonly grade: string;
  readonly start: number;
  readonly level: number;
  readonly meanReversion: number;
  readonly volatility: number;
}

/** Gaps, best grade first. Their shocks are independent but for what each takes of the equity's. */
export interface Stack {
  readonly gaps: readonly Gap[];
  readonly terms: readonly number[];
  readonly correlation: number;
  /** Left out where the correlation is 0. */
  readonly equity?: Equity;
}

/** What a gap adds to a bond's log price over the gilt's today, and to that log price's load on the gap's shock. */
export interface Quote {
  readonly logPrice: number;
  readonly exposure: number;
}

/** A law for the gaps. `Prices` is plain data, which a worker can be sent. */
export interface Process<Prices = unknown> {
  /** The least that a gap may be. One that has no such bound can take spreads below 0. */
  readonly bound?: "at least 0" | "above 0";
  /** Log prices are linear in the gaps, and the gaps' means revert at their `meanReversion`. */
  readonly affine: boolean;
  /** The quotes are by gap, and then by term. */
  calibrate(model: EconomyModel, stack: Stack): { prices: Prices; quotes: Quote[][] };
  simulate(prices: Prices, stack: Stack, context: StackContext): StackPaths;
}

export interface StackContext {
  readonly economy: Economy;
  /** The last step's shock to the equity: a standard normal under the risk-neutral measure. */
  readonly market: Vector;
  /** What the names of a gap's streams begin with. */
  streamOf(gap: Gap): string;
}

/** A term is given by its place in the stack's list. */
export interface GapPaths {
  /** The gap's integral over the last step. */
  readonly integral: Vector;
  /** Adds its part of the log price over the gilt's of a bond of this term. */
  addBought(sum: Vector, term: number): void;
  /** The same for a bond that had this term a step ago. */
  addSold(sum: Vector, term: number): void;
  reset(): void;
  advance(): void;
}

export interface StackPaths {
  readonly gaps: readonly GapPaths[];
  /**
   * Writes, for each grade, the log of what the last step's return over the gilt must be divided by, if it is to
   * average 1 in that gilt's forward measure. The return is the change in price, less the gaps' integrals.
   */
  excess(term: number, byGrade: readonly Vector[]): void;
}

/** The mean of `market` in the forward measure of the gilt of this term. */
export function marketMean(model: EconomyModel, { equity }: Stack, term: number): number {
  return equity ? forwardMean(model, equity, term) / Math.sqrt(model.grid.dt) : 0;
}

/** The term that a bond has left when it is sold. */
export function termLeft({ grid }: EconomyModel, term: number): number {
  return term - grid.dt < 1e-9 ? 0 : term - grid.dt;
}

/** The correlation of a reverting process's move over a step with its Brownian motion's: 1 for a short step. */
export function tracking(meanReversion: number, dt: number): number {
  return duration(meanReversion, dt) / Math.sqrt(dt * duration(2 * meanReversion, dt));
}
