import { jumpOutcomes } from "../credit/merton/jump-mixture.js";
import { crashesFelt, type EconomyModel, riskPricesAt } from "../economy/model.js";
import { normalCdf, normalDensity } from "../numerics/normal.js";
import { findRoot } from "../numerics/roots.js";
import { dot, normalised, sum } from "../numerics/sums.js";
import { DEFLATOR, type Deflator } from "./assets.js";
import { addedVariance } from "./cycle-law.js";

/** The part of a positive variable's mean, which is 1, that lies in outcomes too rare for a sample to hold. */
export interface Tail {
  readonly mass: number;
  /** The same, in standard errors of the mean of the rest. */
  readonly errors: number;
}

/** With more of the mean than this out of sight, a test of that mean says nothing. */
export const MAX_TAIL = 0.1;
/** A mean far ahead is trusted only if scenarios too rare to be sampled hold at most this share of it. */
export const IN_SIGHT = 0.025;
export const HEAVY_TAILS = "The values are too heavy-tailed for this many scenarios to tell.";

/** Outcomes are too rare if a sample expects no more of them than this. */
const RARE = 2;
const NONE: Tail = { mass: 0, errors: 0 };

/** A normal law for the variable's log, with the share of the variable's mean that it carries. */
interface Part {
  readonly share: number;
  /** The log of the variable's mean, given this part. */
  readonly growth: number;
  readonly deviation: number;
}

/** The tail of a deflator times cash over some years from a date, in a sample of this size. */
export function deflatorTail(model: EconomyModel, deflator: Deflator, years: number, sample: number, from = 0): Tail {
  if (model.measure === "risk-neutral") return NONE;
  const diffusion = Math.max(0, densityVariance(model, from, years));
  // Its reciprocal is a risk-neutral martingale that takes riskAversion times each crash.
  const jumps = crashesFelt(model.crashes["risk-neutral"], model.crashes.riskAversion);
  // A cycle's price of risk varies by state. It is taken as one normal draw that lasts throughout, which errs on the
  // heavy side.
  const ofCycle = deflator === DEFLATOR ? addedVariance(model, from, years) : 0;
  const prices = ofCycle > 0 ? Array.from({ length: 12 }, (_, node) => (node + 0.5) / 2) : [0];
  const shares = normalised(prices.map((price) => normalDensity(price)));
  const parts = jumpOutcomes(jumps, years, 1e-12).flatMap(({ probability, shift, variance }) =>
    prices.map((price, at) => ({
      share: probability * shares[at],
      growth: -shift,
      deviation: Math.sqrt(diffusion + variance + ofCycle * price ** 2),
    })),
  );
  return tailOf(parts, sample);
}

/** The variance that the drivers' prices of risk give the log deflator, over some years from a date. */
export function densityVariance(model: EconomyModel, from: number, years: number): number {
  const { dt, stepsPerYear } = model.grid;
  if (!model.views) return dot(model.riskPrices, model.drifts) * years;
  const steps = Array.from({ length: Math.round(years * stepsPerYear) }, (_, at) =>
    riskPricesAt(model, Math.round(from * stepsPerYear) + at),
  );
  return sum(steps.map(({ riskPrices, drifts }) => dot(riskPrices, drifts))) * dt;
}

export function lognormalTail(logVariance: number, sample: number): Tail {
  return logVariance > 0 ? tailOf([{ share: 1, growth: 0, deviation: Math.sqrt(logVariance) }], sample) : NONE;
}

export function heavier(one: Tail, other: Tail): Tail {
  return { mass: Math.max(one.mass, other.mass), errors: Math.max(one.errors, other.errors) };
}

export function tailOf(parts: readonly Part[], sample: number): Tail {
  /** The mean of the variable to a power, where its log is above (side 1) or below (side -1) a level. */
  const moment = (power: number, level: number, side: number): number =>
    parts.reduce((sum, { share, growth, deviation }) => {
      const beyond = normalCdf((side * (growth + (power - 0.5) * deviation ** 2 - level)) / Math.max(deviation, 1e-9));
      return sum + share * Math.exp((power - 1) * (growth + (power * deviation ** 2) / 2) + Math.log(beyond));
    }, 0);
  if (parts.every(({ growth, deviation }) => growth === 0 && deviation < 1e-4)) return NONE;
  const rare = Math.min(0.5, RARE / sample);
  const level = findRoot((at) => moment(0, at, 1) - rare, -50, 50, 1e-11);
  if (level === undefined) return { mass: 1, errors: 0 };
  const mass = Math.max(0, moment(1, level, 1) - moment(0, level, 1));
  const variance = moment(2, level, -1) - 2 * moment(1, level, -1) + moment(0, level, -1);
  return { mass, errors: variance > 1e-12 ? mass / Math.sqrt(variance / sample) : 0 };
}
