import { duration } from "../economy/gaussian/decay.js";
import { byDate, driftAt, type EconomyModel, type Equity } from "../economy/model.js";
import { normalDensity } from "../numerics/normal.js";
import { type Tail, tailOf } from "../numerics/tail-mass.js";
import type { ExpectedSet } from "./expected-set.js";

/** The multiplier of an equity's volatility, over the first rows of a set. Where volatility is constant it is 1. */
export interface Multiplier {
  /** How many rows, after time 0, its tail is light enough in for sample moments to be trusted. It may be 0. */
  readonly rows: number;
  readonly mean: number;
  readonly meanSquare: number;
  /** The largest variance of its log in those rows. */
  readonly logVariance: number;
}

export const VARIES_TOO_MUCH = "Its volatility varies too much within a row to tell. Lower output.every.";

/** Beyond this variance of the multiplier's log, most of an equity's variance lies in a few scenarios. */
const MAX_LOG_VARIANCE = 0.5;

/** @param most the rows to average over, if fewer than can be trusted. */
export function multiplierOf(subject: ExpectedSet, equity: Equity, most = subject.times.length - 1): Multiplier {
  const { every } = subject;
  if (!equity.stochasticVolatility) return { rows: most, mean: 1, meanSquare: 1, logVariance: 0 };
  let rows = 0;
  while (rows < most && logLaw(subject, equity, (rows + 1) * every - 1).variance <= MAX_LOG_VARIANCE) rows++;
  const laws = Array.from({ length: Math.max(1, rows) * every }, (_, step) => logLaw(subject, equity, step));
  const moment = (power: number): number =>
    laws.reduce((sum, { mean, variance }) => sum + Math.exp(power * mean + (power ** 2 * variance) / 2), 0) /
    laws.length;
  return { rows, mean: moment(1), meanSquare: moment(2), logVariance: laws[laws.length - 1].variance };
}

/** The tail of an equity's return over one row, taken over all of the set's rows. */
export function equityTail(subject: ExpectedSet, equity: Equity, sample: number): Tail {
  const { steps } = subject.model.grid;
  const varies = equity.stochasticVolatility !== undefined;
  const dates = varies ? [0.1, 0.3, 0.5, 0.7, 0.9].map((share) => Math.floor(share * steps)) : [0];
  const nodes = varies ? Array.from({ length: 41 }, (_, at) => at / 4 - 5) : [0];
  const total = dates.length * nodes.reduce((sum, node) => sum + normalDensity(node), 0);
  const parts = dates.flatMap((step) => {
    const { mean, variance } = logLaw(subject, equity, step);
    return nodes.map((node) => ({
      share: normalDensity(node) / total,
      growth: 0,
      deviation: equity.volatility * Math.sqrt(subject.interval) * Math.exp(mean + node * Math.sqrt(variance)),
    }));
  });
  return tailOf(parts, sample);
}

/** The normal law of the multiplier's log at a step's start. Its mean is 1 in the real world, but not when risk-neutral. */
function logLaw({ model }: ExpectedSet, equity: Equity, step: number): { mean: number; variance: number } {
  const { meanReversion = 0, volatility = 0, correlation = 0 } = equity.stochasticVolatility ?? {};
  const { dt } = model.grid;
  const variance = volatility ** 2 * duration(2 * meanReversion, step * dt);
  // Risk-neutrally each earlier step's surprise lacks that step's premium, whose effect then decays.
  let lacking = 0;
  for (let earlier = 0; model.measure === "risk-neutral" && earlier < step; earlier++) {
    lacking = Math.exp(-meanReversion * dt) * lacking + driftAt(model, equity.driver, earlier);
  }
  const perStep = volatility * correlation * Math.sqrt(duration(2 * meanReversion, dt) * dt);
  return { mean: -variance / 2 - perStep * lacking, variance };
}

/** The largest size that a driver's drift has in any step. */
export function largestDrift(model: EconomyModel, driver: number): number {
  return byDate(model, (step) => Math.abs(driftAt(model, driver, step))).reduce((most, each) => Math.max(most, each));
}
