import type { Outcomes } from "../../engine/outcomes/follow.js";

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

/** A figure, and each independent draw's share of its error: a scenario's, or an antithetic pair's. They add up to 0. */
interface Estimate {
  readonly value: number;
  readonly errors: Float64Array;
}

export type Estimates = Readonly<Record<keyof Figures, Estimate>>;

export const TAIL = 0.05;

export function estimateFigures(outcomes: Outcomes, antithetic: boolean): Estimates {
  const size = antithetic ? 2 : 1;
  const [mean, low] = [meanOf(outcomes.firstSurplus, size), percentileOf(outcomes.firstSurplus, TAIL, size)];
  const surplus = percentileOf(outcomes.surplus, TAIL, size);
  return {
    medianFundingLevel: percentileOf(outcomes.level, 0.5, size),
    deficit: { value: 0 - surplus.value, errors: surplus.errors.map((error) => -error) },
    valueAtRisk: { value: mean.value - low.value, errors: mean.errors.map((error, at) => error - low.errors[at]) },
    targetChance: meanOf(outcomes.reached, size),
    contributions: meanOf(outcomes.contributions, size),
  };
}

/** The standard errors of the differences from other figures, matched draw by draw; or with none, of these figures. */
export function pairedErrors(estimates: Estimates, others?: Estimates): Figures {
  return byFigure((name) => {
    const [own, other] = [estimates[name].errors, others?.[name].errors ?? new Float64Array()];
    const draws = Math.max(own.length, other.length);
    let squares = 0;
    for (let at = 0; at < draws; at++)
      squares += ((at < own.length ? own[at] : 0) - (at < other.length ? other[at] : 0)) ** 2;
    return Math.sqrt((squares * draws) / (draws - 1));
  });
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

/** @param size the scenarios to a draw. */
function meanOf(values: Float64Array, size: number): Estimate {
  const { length } = values;
  let total = 0;
  for (let at = 0; at < length; at++) total += values[at];
  const value = total / length;
  const errors = new Float64Array(length / size);
  for (let at = 0; at < length; at++) errors[Math.floor(at / size)] += (values[at] - value) / length;
  return { value, errors };
}

/**
 * Linear between the sorted values, as in the report. Its error is that of the share of scenarios above it, over the
 * density there (Bahadur 1966). The density is taken across two standard errors of that share on either side.
 */
function percentileOf(values: Float64Array, share: number, size: number): Estimate {
  const sorted = values.toSorted();
  const at = (level: number): number => {
    const rank = level * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
    return below + (rank - Math.floor(rank)) * (above - below);
  };
  const value = at(share);
  const reach = 2 * Math.sqrt((share * (1 - share)) / values.length);
  const [from, to] = [Math.max(0, share - reach), Math.min(1, share + reach)];
  const slope = (at(to) - at(from)) / (to - from);
  const above = new Float64Array(values.length);
  for (let each = 0; each < values.length; each++) above[each] = values[each] > value ? slope : 0;
  return { value, errors: meanOf(above, size).errors };
}
