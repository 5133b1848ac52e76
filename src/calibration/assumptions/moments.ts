import { type Jumps, jumpGrowth } from "../../credit/merton/jump-mixture.js";
import { payoffVariance } from "../../economy/gaussian/bonds.js";
import { duration, durationIntegral } from "../../economy/gaussian/decay.js";
import { crashesFelt, type EconomyModel, rateFactors } from "../../economy/model.js";
import { mean, sum } from "../../numerics/sums.js";

// In year t a class's log return is a constant + C(t) + σ·ΔW + e·ΣJ, where C(t) is cash's. For gross returns R,
//   ln E[R·R′]/(E R·E R′) = Var C(t) + σ·c + σ′·c′ + σ·σ′·ρ + K(e, e′)
// where c = Cov(C(t), ΔW), which is the same in every year, and K is the crashes' part.

/** What every class takes from the base. */
export interface Backdrop {
  readonly crashes: Jumps;
  /** Var C(t), for each year that a view may need. */
  readonly cashVariances: readonly number[];
  /** What stands for Var C(t) in the returns of the matched years, taken together. */
  readonly cashVariance: number;
  /** c, for a driver that is the same as each of the rate factors'. */
  readonly cashLoads: readonly number[];
}

/** A class as the model has it. */
export interface Shocks {
  /** σ. */
  readonly volatility: number;
  /** e. */
  readonly crashExposure: number;
  /** c. */
  readonly withCash: number;
}

export function backdropOf(model: EconomyModel, matchedYears: number, horizon: number): Backdrop {
  const factors = rateFactors(model);
  // Var C(t) = V(1) + Σ B(1)·B′(1)·Cov(z, z′), for the factors z at the year's start
  const ofPast = (time: number): number[] =>
    factors.flatMap((one, i) =>
      factors.map(
        (other, j) =>
          model.correlation[i][j] *
          (one.volatility * duration(one.meanReversion, 1)) *
          (other.volatility * duration(other.meanReversion, 1)) *
          duration(one.meanReversion + other.meanReversion, time),
      ),
    );
  const cashVariances = Array.from({ length: horizon }, (_, time) => payoffVariance(model, 1) + sum(ofPast(time)));
  return {
    crashes: model.crashes["real-world"],
    cashVariances,
    cashVariance: Math.log(mean(cashVariances.slice(0, matchedYears).map(Math.exp))),
    cashLoads: factors.map(({ meanReversion, volatility }) => volatility * durationIntegral(meanReversion, 1)),
  };
}

/** ln E[R·R′]/(E R·E R′), where the two drivers have this correlation. */
export function logCovariance(backdrop: Backdrop, one: Shocks, other: Shocks, correlation: number): number {
  return (
    backdrop.cashVariance +
    one.volatility * one.withCash +
    other.volatility * other.withCash +
    one.volatility * other.volatility * correlation +
    crashCovariance(backdrop, one.crashExposure, other.crashExposure)
  );
}

/** The standard deviation of R, where E R is `growth`. */
export function returnVolatility(backdrop: Backdrop, shocks: Shocks, growth: number): number {
  return growth * Math.sqrt(Math.expm1(logCovariance(backdrop, shocks, shocks, 1)));
}

/** K(e, e′) = λ·E[(exp(e·J) − 1)·(exp(e′·J) − 1)]. */
export function crashCovariance({ crashes }: Backdrop, one: number, other: number): number {
  const growth = (exposure: number): number => jumpGrowth(crashesFelt(crashes, exposure));
  return growth(one + other) - growth(one) - growth(other);
}

/** ln E R − E ln R, in a year in which cash has this variance. */
export function drag(
  { crashes, cashVariance: usual }: Backdrop,
  { volatility, crashExposure, withCash }: Shocks,
  cashVariance = usual,
): number {
  const felt = crashesFelt(crashes, crashExposure);
  return (cashVariance + volatility ** 2) / 2 + volatility * withCash + jumpGrowth(felt) - felt.intensity * felt.mean;
}
