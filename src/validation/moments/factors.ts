import { duration, durationIntegral } from "../../economy/gaussian/decay.js";
import { listShocks } from "../../economy/gaussian/step-law.js";
import { driftAt, type EconomyModel, type Factor } from "../../economy/model.js";
import { sum } from "../../numerics/sums.js";
import type { ExpectedSet } from "../expected-set.js";

/** A factor at home or abroad, with the driver that moves it. */
export interface DrivenFactor extends Factor {
  readonly driver: number;
}

/** Those at home first. */
export function everyFactor({ factors, currencies }: EconomyModel): DrivenFactor[] {
  return [
    ...factors.map((factor, driver) => ({ ...factor, driver })),
    ...currencies.flatMap(({ market, exchange }) =>
      market.factors.map((factor, at) => ({ ...factor, driver: exchange.driver - market.factors.length + at })),
    ),
  ];
}

/** For each row, in the set's measure: the means of the factors there, and of the shocks from there to the next. */
export function meansByRow({ model, times, every }: ExpectedSet): { factors: number[]; shocks: number[] }[] {
  const { dt } = model.grid;
  const [factors, shocks] = [everyFactor(model), listShocks(model)];
  const drift = (driver: number, step: number): number =>
    model.measure === "real-world" ? driftAt(model, driver, step) : 0;
  let means = factors.map(() => 0);
  return times.slice(1).map((_, row) => {
    /** Each step's drift, times what is left of its effect at the row's end. */
    const over = (driver: number, effect: (years: number) => number): number => {
      if (!model.views) return drift(driver, 0) * effect(every * dt);
      const parts = Array.from(
        { length: every },
        (_, step) => effect((every - step) * dt) - effect((every - step - 1) * dt),
      );
      return sum(parts.map((part, step) => part * drift(driver, row * every + step)));
    };
    const before = means;
    means = factors.map(
      ({ driver, meanReversion, volatility }, at) =>
        Math.exp(-meanReversion * every * dt) * before[at] +
        volatility * over(driver, (years) => duration(meanReversion, years)),
    );
    return {
      factors: before,
      shocks: shocks.map(({ driver, areaOf }) =>
        over(driver, (years) => (areaOf === undefined ? years : durationIntegral(areaOf, years))),
      ),
    };
  });
}

/** Averaged over these times. */
export function factorCovariance(model: EconomyModel, times: readonly number[]): number[][] {
  const factors = everyFactor(model);
  return factors.map((one) =>
    factors.map((other) => {
      const summed = sum(times.map((time) => duration(one.meanReversion + other.meanReversion, time)));
      return (one.volatility * other.volatility * model.correlation[one.driver][other.driver] * summed) / times.length;
    }),
  );
}
