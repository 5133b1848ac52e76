import { jumpVariance } from "../credit/merton/jump-mixture.js";
import type { CreditCycle } from "../economy/credit-cycle.js";
import { meanShock, turnover } from "../economy/firm.js";
import type { EconomyModel, Measure } from "../economy/model.js";

/** The first four cumulants of the credit cycle c, or of what a step adds to it. */
export interface Cumulants {
  readonly mean: number;
  readonly variance: number;
  readonly third: number;
  readonly fourth: number;
}

/** In one measure, c′ = retained·c + an independent shock. */
export interface CycleLaw {
  /** A step adds −lean·c·Z − (lean·c)²/2 to the log of `deflator`, where Z is the sector's surprise. */
  readonly lean: number;
  readonly retained: number;
  /** The multiple of the firm's common shock that c takes. */
  readonly scale: number;
  readonly today: Cumulants;
  next(now: Cumulants): Cumulants;
}

/** The cycle whose factor is in the set's `deflator`. Without a rebound, or when risk-neutral, there is none. */
export function pricedCycle({ cycle, measure }: EconomyModel): CreditCycle | undefined {
  return measure === "real-world" && cycle?.pricePerMove ? cycle : undefined;
}

export function cycleLaw(model: EconomyModel, cycle: CreditCycle, measure: Measure): CycleLaw {
  const { firm, settings, start, pricePerMove } = cycle;
  const { dt } = model.grid;
  const { retained: kept, scale } = turnover(settings.regearing, dt);
  const { intensity, mean: size, volatility: spread } = firm.crashes[measure];
  const real = measure === "real-world";
  // Risk-neutrally the surprises have means: the sector's is −lean·c, and the others lose their premiums.
  const retained = real ? kept : kept - scale * firm.sectorVolatility * pricePerMove * dt;
  const shock: Cumulants = {
    mean: real ? 0 : scale * (intensity * size * dt - meanShock(model, firm, 0)),
    variance: scale ** 2 * (firm.commonVariance + jumpVariance(firm.crashes[measure])) * dt,
    third: scale ** 3 * intensity * (size ** 3 + 3 * size * spread ** 2) * dt,
    fourth: scale ** 4 * intensity * (size ** 4 + 6 * size ** 2 * spread ** 2 + 3 * spread ** 4) * dt,
  };
  return {
    lean: pricePerMove * Math.sqrt(dt),
    retained,
    scale,
    today: { mean: start, variance: 0, third: 0, fourth: 0 },
    next: ({ mean, variance, third, fourth }) => ({
      mean: retained * mean + shock.mean,
      variance: retained ** 2 * variance + shock.variance,
      third: retained ** 3 * third + shock.third,
      fourth: retained ** 4 * fourth + shock.fourth,
    }),
  };
}

export function meanSquare({ mean, variance }: Cumulants): number {
  return mean ** 2 + variance;
}

/**
 * The risk-neutral mean of the variance that the cycle's factor adds to the log deflator over some years, from a date
 * that is reached in the real world.
 */
export function addedVariance(model: EconomyModel, from: number, years: number): number {
  const cycle = pricedCycle(model);
  if (!cycle) return 0;
  const [real, priced] = [cycleLaw(model, cycle, "real-world"), cycleLaw(model, cycle, "risk-neutral")];
  const stepsIn = (time: number): number => Math.round(time * model.grid.stepsPerYear);
  let [now, sum] = [real.today, 0];
  for (let step = stepsIn(from); step > 0; step--) now = real.next(now);
  for (let step = stepsIn(years); step > 0; step--, now = priced.next(now)) sum += meanSquare(now);
  return real.lean ** 2 * sum;
}
