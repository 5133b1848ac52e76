import type { Economy } from "../../economy/economy.js";
import { covariance, driverShock, zeroShock } from "../../economy/gaussian/step-law.js";
import { type TermByStep, zeroExcessReturn } from "../../economy/gaussian/zeros.js";
import type { EconomyModel, Equity } from "../../economy/model.js";
import type { Vector } from "../../numerics/workspace.js";

/** An equity against a gilt over the last step. */
export interface AgainstGilt {
  /** The gilt's log return over cash. */
  readonly giltReturn: Vector;
  /** The equity's log return over the gilt's. */
  readonly logReturn: Vector;
  advance(): void;
}

export function simulateAgainstGilt(economy: Economy, equity: Equity, term: TermByStep): AgainstGilt {
  const { workspace } = economy;
  const [giltReturn, logReturn] = [workspace.vector(), workspace.vector()];
  const readGilt = zeroExcessReturn(economy, term);
  // ln(equity's return / gilt's) = ln(equity's / cash's) − ln(gilt's / cash's)
  const difference = workspace.combination([
    [1, economy.equity(equity).excessReturn],
    [-1, giltReturn],
  ]);
  return {
    giltReturn,
    logReturn,
    advance(): void {
      readGilt(giltReturn);
      difference(logReturn);
    },
  };
}

/** The term at each step of a gilt that is held for `life` steps and then replaced. */
export function ageingTerm({ model }: Economy, life: number): (step: number) => number {
  return (step) => (life - (step % life)) / model.grid.stepsPerYear;
}

/** The mean of an equity's Brownian shock over a step, in the forward measure of the zero that has this term. */
export function forwardMean(model: EconomyModel, equity: Equity, term: number): number {
  return covariance(model, driverShock(model, equity.driver), zeroShock(model, term));
}
