import { InputError } from "../../base/errors.js";
import { type PlaneEquation, planeStepper } from "../../numerics/plane-diffusion.js";
import { rateLoading, type Vasicek, vasicekZero } from "./vasicek.js";

export interface TwoFactorFirm extends Vasicek {
  /** The log of the assets over the barrier. */
  readonly distance: number;
  readonly assetVolatility: number;
  readonly payout: number;
  readonly correlation: number;
}

// The coarsest grid.
const DISTANCE_STEP = 0.06;
const MAX_DISTANCE_NODES = 400;
const RATE_NODES = 16;
const STEPS = 30;
const DEVIATIONS = 5;

/**
 * For each of the rising `times`: the forward-measure chance of default by then (`when-due`), or the value of 1 paid
 * at such a default (`at-default`). The grid holds a claim's value over that of the riskless zero. No coefficient
 * depends on the calendar, so one pass in the time left serves every maturity.
 */
export function passageOnGrid(
  firm: TwoFactorFirm,
  times: readonly number[],
  paid: "when-due" | "at-default",
  refinement: number,
): number[] {
  const { assetVolatility, payout, correlation, meanReversion, longRunRate, rateVolatility } = firm;
  const term = times[times.length - 1];
  const [distances, rates] = [distanceAxis(firm, term, refinement), rateAxis(firm, term, refinement)];
  const covariance = correlation * assetVolatility * rateVolatility;
  const equation = (left: number): PlaneEquation => {
    const loading = rateLoading(meanReversion, left);
    return {
      xDiffusion: assetVolatility ** 2 / 2,
      yDiffusion: rateVolatility ** 2 / 2,
      covariance,
      xDrift: (rate) => rate - payout - assetVolatility ** 2 / 2 - covariance * loading,
      yDrift: (rate) => meanReversion * (longRunRate - rate) - rateVolatility ** 2 * loading,
    };
  };
  const atBarrier = (left: number): number[] => {
    if (paid === "when-due") return rates.nodes.map(() => 1);
    const [zero, loading] = [vasicekZero(firm, left), rateLoading(meanReversion, left)];
    return rates.nodes.map((rate) => Math.exp((rate - firm.rate) * loading) / zero);
  };
  const { values, step } = planeStepper(distances.nodes, rates.nodes, atBarrier(0));

  return times.map((time, index) => {
    // Even steps in the root of time, which are short while the jump at the barrier is still sharp.
    const [from, to] = [Math.sqrt(times[index - 1] ?? 0), Math.sqrt(time)];
    const steps = refinement * Math.ceil((STEPS * (to - from)) / Math.sqrt(term));
    for (let k = 0; k < steps; k++) {
      const [start, end] = [k, k + 1].map((each) => (from + ((to - from) * each) / steps) ** 2);
      step(equation((start + end) / 2), end - start, atBarrier(end));
    }
    const ratio = values[rates.today * distances.nodes.length + distances.today];
    return paid === "when-due" ? ratio : ratio * vasicekZero(firm, time);
  });
}

interface Axis {
  readonly nodes: number[];
  /** The index of today's value. */
  readonly today: number;
}

/** Closest at the barrier, and out to where default is out of reach. */
function distanceAxis(firm: TwoFactorFirm, term: number, refinement: number): Axis {
  const { distance, assetVolatility, payout, rate, longRunRate, meanReversion, rateVolatility } = firm;
  const deviation = (assetVolatility + rateVolatility * rateLoading(meanReversion, term)) * Math.sqrt(term);
  const fall = Math.max(0, payout + assetVolatility ** 2 / 2 - Math.min(rate, longRunRate)) * term;
  const scale = Math.min(distance, assetVolatility * Math.sqrt(term));
  const today = Math.ceil(Math.asinh(distance / scale) / DISTANCE_STEP);
  const step = Math.asinh(distance / scale) / today;
  const count = Math.ceil(Math.asinh((distance + fall + DEVIATIONS * deviation) / scale) / step);
  if (!(count <= MAX_DISTANCE_NODES)) {
    throw new InputError("assetVolatility, or the gap between assetValue and barrier, is too small for the grid");
  }
  const node = (_: unknown, i: number): number => scale * Math.sinh((i * step) / refinement);
  return { nodes: Array.from({ length: (count + 1) * refinement + 1 }, node), today: today * refinement };
}

/** Even steps around the short rate's expected path, which the forward measure pulls down. */
function rateAxis(
  { rate, meanReversion, longRunRate, rateVolatility }: Vasicek,
  term: number,
  refinement: number,
): Axis {
  const loading = rateLoading(meanReversion, term);
  const move = (longRunRate - rate) * meanReversion * loading;
  const margin = Math.max(DEVIATIONS * rateVolatility * Math.sqrt(rateLoading(2 * meanReversion, term)), 0.002);
  const down = margin + Math.max(0, -move) * 1.5 + (rateVolatility * loading) ** 2;
  const up = margin + Math.max(0, move) * 1.5;
  const step = (down + up) / RATE_NODES;
  const [below, above] = [down, up].map((reach) => (Math.ceil(reach / step) + 1) * refinement);
  return {
    nodes: Array.from({ length: below + above + 1 }, (_, j) => rate + ((j - below) * step) / refinement),
    today: below,
  };
}
