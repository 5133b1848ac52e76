import { SOURCES, type Source } from "../../layers/scheme/fund/exposures.js";
import { type Estimate, meanOf, percentileOf, standardError, tailSize, valueAtRiskOf } from "../estimates.js";
import type { FundOutcomes } from "./replay.js";

export const ALL_SOURCES = [...SOURCES, "other"] as const;

interface SourceRisk {
  /** The value at risk of this source's gains and losses by themselves. */
  readonly alone: number;
  /** Its mean loss, against what is expected of it, in scenarios whose total loss is the value at risk. */
  readonly contribution: number;
}

/** Money is in the unit of the cash flows. */
interface Figures {
  /** The mean surplus at the horizon, less its percentile at 100% less the confidence. */
  readonly valueAtRisk: number;
  /** The contributions add up to `valueAtRisk`. */
  readonly sources: Readonly<Record<Source | "other", SourceRisk>>;
}

export interface ValueAtRisk extends Figures {
  readonly scenarios: number;
  /** At the horizon, or at its end for a scheme that has ended, and before anything is released. */
  readonly meanSurplus: number;
  readonly standardErrors: Figures;
}

/** A source whose outcomes span less than this share of the fund shows only rounding. */
const ROUNDING = 1e-10;
/** With more scenarios than this in the tail, the window round the percentile narrows, as their number to the -1/5. */
const WIDE_WINDOW_TAIL = 250;

/**
 * Splits the value at risk by Euler's rule.
 * @param scale the size of the fund and its liabilities.
 */
export function splitValueAtRisk(
  { surplus, gains }: FundOutcomes,
  confidence: number,
  antithetic: boolean,
  scale: number,
): ValueAtRisk {
  const [tail, size] = [tailSize(confidence, 1), antithetic ? 2 : 1];
  const other = surplus.map((total, at) => gains.reduce((left, gain) => left - gain[at], total));
  const settled = (values: Float64Array): Float64Array =>
    values.every((value) => Math.abs(value - values[0]) <= ROUNDING * scale) ? new Float64Array(values.length) : values;
  const total = settled(surplus);
  const contributionOf = smoother(total, tail, size);
  const parts = [...gains, other].map(settled).map((part) => {
    const [alone, contribution] = [valueAtRiskOf(part, tail, size), contributionOf(part)];
    return {
      value: { alone: alone.value, contribution: contribution.value },
      error: { alone: standardError(alone), contribution: standardError(contribution) },
    };
  });
  const sourcesOf = (figure: "value" | "error"): Figures["sources"] =>
    Object.fromEntries(ALL_SOURCES.map((source, at) => [source, parts[at][figure]])) as Figures["sources"];
  const whole = valueAtRiskOf(total, tail, size);
  return {
    scenarios: surplus.length,
    meanSurplus: meanOf(surplus, size).value,
    valueAtRisk: whole.value,
    sources: sourcesOf("value"),
    standardErrors: { valueAtRisk: standardError(whole), sources: sourcesOf("error") },
  };
}

/**
 * Gives a function for a part's mean, less its mean where the total is at its percentile. The second comes from a line
 * through the scenarios nearest in rank. A line fits the total itself exactly, so the parts' figures add up to its own.
 */
function smoother(total: Float64Array, tail: number, size: number): (part: Float64Array) => Estimate {
  const { length } = total;
  const low = percentileOf(total, tail, size);
  const order = Uint32Array.from(total.keys()).sort((one, other) => total[one] - total[other]);
  const [centre, inTail] = [tail * (length - 1), tail * length];
  const reach = Math.max(2, inTail * Math.min(1, (WIDE_WINDOW_TAIL / inTail) ** 0.2));
  const first = Math.max(0, Math.ceil(centre - reach));
  const near = Array.from(order.subarray(first, Math.ceil(centre + reach)), (at, rank) => ({
    at,
    weight: 1 - ((first + rank - centre) / reach) ** 2,
  }));
  const weights = near.reduce((sum, { weight }) => sum + weight, 0);
  const average = (value: (at: number) => number): number =>
    near.reduce((sum, { at, weight }) => sum + weight * value(at), 0) / weights;
  const middle = low.value + average((at) => total[at] - low.value);
  const variance = average((at) => (total[at] - middle) ** 2);
  const lever = (at: number): number => (variance > 0 ? (total[at] - middle) / variance : 0);

  return (part) => {
    const { value: mean, errors } = meanOf(part, size);
    const level = average((at) => part[at]);
    const slope = average((at) => lever(at) * (part[at] - level));
    // error = the mean's − slope·the percentile's − Σ weight in the fit·residual
    for (let draw = 0; draw < errors.length; draw++) errors[draw] -= slope * low.errors[draw];
    for (const { at, weight } of near) {
      const residual = part[at] - level - slope * (total[at] - middle);
      errors[Math.floor(at / size)] -= (weight / weights) * (1 + lever(at) * (low.value - middle)) * residual;
    }
    return { value: mean - level - slope * (low.value - middle), errors };
  };
}
