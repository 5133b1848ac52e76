import { jumpOutcomes } from "../credit/merton/jump-mixture.js";
import { crashesFelt, type EconomyModel, riskPricesAt } from "../economy/model.js";
import { normalDensity } from "../numerics/normal.js";
import { dot, normalised, sum } from "../numerics/sums.js";
import { NO_TAIL, type Tail, tailOf } from "../numerics/tail-mass.js";
import { DEFLATOR, type Deflator } from "./assets.js";
import { addedVariance } from "./cycle-law.js";

/** A mean far ahead is trusted only if scenarios too rare to be sampled hold at most this share of it. */
export const IN_SIGHT = 0.025;
export const HEAVY_TAILS = "The values are too heavy-tailed for this many scenarios to tell.";

/** The tail of a deflator times cash over some years from a date, in a sample of this size. */
export function deflatorTail(model: EconomyModel, deflator: Deflator, years: number, sample: number, from = 0): Tail {
  if (model.measure === "risk-neutral") return NO_TAIL;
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
  return logVariance > 0 ? tailOf([{ share: 1, growth: 0, deviation: Math.sqrt(logVariance) }], sample) : NO_TAIL;
}

export function heavier(one: Tail, other: Tail): Tail {
  return { mass: Math.max(one.mass, other.mass), errors: Math.max(one.errors, other.errors) };
}
