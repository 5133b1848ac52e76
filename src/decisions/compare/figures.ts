import { byName } from "../../base/tables.js";
import type { Outcome } from "../../engine/outcomes/follow.js";
import type { Reading } from "../../engine/outcomes/maker.js";
import { type Estimate, standardError } from "../estimates.js";
import { figureOf, outcomesFor, STATISTICS } from "../figures/definitions.js";

/**
 * Money is in the unit of the cash flows. A deficit is on the liabilities' own basis, and is negative for a surplus. A
 * scheme that has ended keeps the level and the deficit that it had then.
 */
export interface Figures {
  /** At the horizon, on the liabilities' own basis. */
  readonly medianFundingLevel: number;
  /** The 1-in-20 deficit at the horizon. */
  readonly deficit: number;
  /** The mean surplus after a year, less its 5th percentile, before anything is released. */
  readonly valueAtRisk: number;
  /** Of meeting the fund's target at some step up to the horizon. */
  readonly targetChance: number;
  /** The mean of those paid up to the horizon, discounted at cash. */
  readonly contributions: number;
  /** The mean of the worst 5% of deficits at the horizon. */
  readonly tailDeficit: number;
  /** The 1-in-20 of each scenario's own largest deficit up to the horizon. */
  readonly worstDeficit: number;
  /** Of being at the target at the horizon, or bought out by then. */
  readonly fundedChance: number;
  /** The mean surplus released up to the horizon, discounted at cash. */
  readonly released: number;
  /** That the collateral has run out by the horizon. */
  readonly collateralChance: number;
  /** `contributions` less `released`. */
  readonly netCost: number;
}

export type Estimates = Readonly<Record<keyof Figures, Estimate>>;

export const COMPARED: readonly (keyof Figures)[] = [
  "medianFundingLevel",
  "deficit",
  "valueAtRisk",
  "targetChance",
  "contributions",
  "tailDeficit",
  "worstDeficit",
  "fundedChance",
  "released",
  "collateralChance",
  "netCost",
];

const NEEDED: readonly Outcome[] = [...new Set(COMPARED.flatMap(outcomesFor))];

/** How many readings a variant takes. */
export const READINGS = NEEDED.length;

/** What to read of a fund: value at risk is after a year, and all else is at the horizon. */
export function readingsFor(fund: string, steps: { horizon: number; year: number }): Reading[] {
  return NEEDED.map((outcome) => ({
    series: { fund, outcome },
    step: outcomesFor("valueAtRisk").includes(outcome) ? steps.year : steps.horizon,
  }));
}

/** @param readings those of `readingsFor`, in every scenario. */
export function estimateFigures(readings: readonly Float64Array[], antithetic: boolean): Estimates {
  return byName(COMPARED, (name) =>
    figureOf(name, (outcome, statistic) =>
      STATISTICS[statistic](readings[NEEDED.indexOf(outcome)], antithetic ? 2 : 1),
    ),
  );
}

/** The standard errors of the differences from other figures, matched draw by draw; or with none, of these figures. */
export function pairedErrors(estimates: Estimates, others?: Estimates): Figures {
  return byName(COMPARED, (name) => standardError(estimates[name], others?.[name]));
}
