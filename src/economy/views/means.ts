import { sum } from "../../numerics/sums.js";
import type { Currency } from "../currencies/calibrate.js";
import { logCashAtHome, logPricesAtHome } from "../gaussian/bonds.js";
import { duration, durationIntegral } from "../gaussian/decay.js";
import type { EconomyModel, Equity, Factor } from "../model.js";
import { pricedGrowth, quantoDrift } from "../premiums.js";

/** The real-world means of the factors at home, a step at a time. */
export interface Means {
  readonly factors: readonly number[];
  /** The mean log return of cash in the coming step, if it has these drifts. */
  logCashOverStep(drifts: readonly number[]): number;
  /** The same for the price level. */
  logPricesOverStep(drifts: readonly number[]): number;
  advance(drifts: readonly number[]): void;
}

export function followMeans(model: EconomyModel): Means {
  const { dt } = model.grid;
  const factors = model.factors.map(() => 0);
  let step = 0;
  // E ∫z = B(Δ)·E z + σ·drift·∫B
  const area = (drives: Factor["drives"], drifts: readonly number[]): number =>
    sum(
      model.factors.map((factor, i) =>
        factor.drives === drives
          ? duration(factor.meanReversion, dt) * factors[i] +
            factor.volatility * drifts[i] * durationIntegral(factor.meanReversion, dt)
          : 0,
      ),
    );
  const change = (level: typeof logCashAtHome): number => level(model, (step + 1) * dt) - level(model, step * dt);
  return {
    factors,
    logCashOverStep: (drifts) => change(logCashAtHome) + area("rates", drifts),
    logPricesOverStep: (drifts) =>
      change(logPricesAtHome) + area("inflation", drifts) + model.priceVolatility * drifts[factors.length] * dt,
    advance(drifts): void {
      for (const [i, { meanReversion, volatility }] of model.factors.entries()) {
        factors[i] = Math.exp(-meanReversion * dt) * factors[i] + volatility * drifts[i] * duration(meanReversion, dt);
      }
      step++;
    },
  };
}

/** An equity's mean log return over its cash, in the step that starts at this one, if its driver has this drift. */
export function meanLogOverCash(
  model: EconomyModel,
  equity: Equity,
  step: number,
  drift: number,
  currency?: Currency,
): number {
  const { dt } = model.grid;
  const { volatility, crashExposure, stochasticVolatility: varying } = equity;
  const { intensity, mean } = model.crashes["real-world"];
  // The multiplier of volatility has a mean of 1, and this mean square.
  const meanSquare = varying ? Math.exp(varying.volatility ** 2 * duration(2 * varying.meanReversion, step * dt)) : 1;
  const ofShock =
    volatility * (drift - quantoDrift(model, currency, equity.driver)) - (volatility ** 2 * meanSquare) / 2;
  return (ofShock + crashExposure * intensity * mean - pricedGrowth(model.crashes, equity, currency)) * dt;
}
