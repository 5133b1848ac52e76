import type { Outcome } from "../../engine/outcomes/follow.js";
import { type Estimate, lowTailOf, meanOf, percentileOf, weighted } from "../estimates.js";

/** The share of scenarios that count as bad: 1 in 20. */
export const TAIL = 0.05;

/** The ways to sum up a number over the scenarios. `size` is the scenarios to a draw: 2 where they are antithetic. */
export const STATISTICS = {
  mean: meanOf,
  p5: (values, size) => percentileOf(values, TAIL, size),
  median: (values, size) => percentileOf(values, 0.5, size),
  p95: (values, size) => percentileOf(values, 1 - TAIL, size),
  lowTail: (values, size) => lowTailOf(values, TAIL, size),
} satisfies Record<string, (values: Float64Array, size: number) => Estimate>;

export type Statistic = keyof typeof STATISTICS;

type Term = readonly [weight: 1 | -1, statistic: Statistic, outcome: Outcome];

/** The one definition of each figure of a fund, for every command and page: a sum of statistics of its outcomes. */
const FIGURES = {
  fundedChance: [[1, "mean", "funded"]],
  targetChance: [[1, "mean", "reached"]],
  boughtOutChance: [[1, "mean", "boughtOut"]],
  failureChance: [[1, "mean", "failed"]],
  deficitChance: [[1, "mean", "inDeficit"]],
  ranOutChance: [[1, "mean", "ranOut"]],
  collateralChance: [[1, "mean", "collateralOut"]],
  medianFundingLevel: [[1, "median", "level"]],
  lowFundingLevel: [[1, "p5", "level"]],
  medianDeficit: [[-1, "median", "surplus"]],
  deficit: [[-1, "p5", "surplus"]],
  tailDeficit: [[-1, "lowTail", "surplus"]],
  worstDeficit: [[-1, "p5", "lowestSurplus"]],
  valueAtRisk: [
    [1, "mean", "surplusBeforeRelease"],
    [-1, "p5", "surplusBeforeRelease"],
  ],
  contributions: [[1, "mean", "contributions"]],
  released: [[1, "mean", "released"]],
  netCost: [
    [1, "mean", "contributions"],
    [-1, "mean", "released"],
  ],
  meanPaidIn: [[1, "mean", "paidIn"]],
  highPaidIn: [[1, "p95", "paidIn"]],
  meanPaidOut: [[1, "mean", "paidOut"]],
  meanPaidOutOnFailure: [[1, "mean", "paidOutOnFailure"]],
  meanYearlyPayment: [[1, "mean", "paidInYear"]],
  highYearlyPayment: [[1, "p95", "paidInYear"]],
  largestYearlyPayment: [[1, "p95", "mostInYear"]],
} as const satisfies Record<string, readonly Term[]>;

export type FigureName = keyof typeof FIGURES;

/** The outcomes that a figure is made from. */
export function outcomesFor(name: FigureName): Outcome[] {
  return FIGURES[name].map(([, , outcome]) => outcome);
}

export function figureOf(name: FigureName, find: (outcome: Outcome, statistic: Statistic) => Estimate): Estimate {
  return weighted(...FIGURES[name].map(([weight, statistic, outcome]) => [weight, find(outcome, statistic)] as const));
}
