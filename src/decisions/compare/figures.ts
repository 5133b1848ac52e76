import type { Outcomes } from "../../engine/outcomes/follow.js";
import { type Estimate, meanOf, percentileOf, standardError, valueAtRiskOf } from "../estimates.js";

/** Money is in the unit of the cash flows. */
export interface Figures {
  /** At the horizon, on the liabilities' own basis. */
  readonly medianFundingLevel: number;
  /** The 1-in-20 deficit at the horizon, or at its end for a scheme that has ended. It is negative for a surplus. */
  readonly deficit: number;
  /** The mean surplus after a year, less its 5th percentile. */
  readonly valueAtRisk: number;
  /** Of meeting the fund's target at some row up to the horizon. */
  readonly targetChance: number;
  /** The mean of those paid up to the horizon, discounted at cash. */
  readonly contributions: number;
}

export type Estimates = Readonly<Record<keyof Figures, Estimate>>;

export const TAIL = 0.05;

export function estimateFigures(outcomes: Outcomes, antithetic: boolean): Estimates {
  const size = antithetic ? 2 : 1;
  const surplus = percentileOf(outcomes.surplus, TAIL, size);
  return {
    medianFundingLevel: percentileOf(outcomes.level, 0.5, size),
    deficit: { value: 0 - surplus.value, errors: surplus.errors.map((error) => -error) },
    valueAtRisk: valueAtRiskOf(outcomes.firstSurplus, TAIL, size),
    targetChance: meanOf(outcomes.reached, size),
    contributions: meanOf(outcomes.contributions, size),
  };
}

/** The standard errors of the differences from other figures, matched draw by draw; or with none, of these figures. */
export function pairedErrors(estimates: Estimates, others?: Estimates): Figures {
  return byFigure((name) => standardError(estimates[name], others?.[name]));
}

export function byFigure<T>(find: (name: keyof Figures) => T): Record<keyof Figures, T> {
  return {
    medianFundingLevel: find("medianFundingLevel"),
    deficit: find("deficit"),
    valueAtRisk: find("valueAtRisk"),
    targetChance: find("targetChance"),
    contributions: find("contributions"),
  };
}
