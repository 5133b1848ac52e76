import type { Column } from "../../base/columns.js";
import { jumpGrowth } from "../../credit/merton/jump-mixture.js";
import { logDiscount } from "../../curves/curve.js";
import { factorLoads, logZeroLevel, payoffVariance } from "../../economy/bonds.js";
import { duration } from "../../economy/decay.js";
import { crashesFelt, type EconomyModel, type Equity } from "../../economy/model.js";
import { driverShock, realWorldMeans, shockCovariance, sumOfShocks } from "../../economy/step-law.js";
import { dot } from "../../numerics/cholesky.js";
import { mean as meanOf } from "../../numerics/sums.js";
import { CASH, DEFLATOR } from "../assets.js";
import { pricedCycle } from "../cycle-law.js";
import type { ExpectedSet } from "../expected-set.js";
import { basisOf } from "../returns/curves.js";
import { type Multiplier, multiplierOf } from "../varying-volatility.js";
import { type CycleFactor, cycleFactor } from "./cycle-factor.js";

/** The law of the change from one row to the next in a yield, or in the log of one of the economy's other columns. */
export interface Change {
  /** The part that is not random, is this function's change. */
  level(time: number): number;
  /** Its loads on the factors at the earlier row, on the Gaussian shocks between the rows, and on the crashes. */
  readonly factors: readonly number[];
  readonly shocks: readonly number[];
  readonly crashes: number;
  readonly equity?: Equity & { readonly multiplier: Multiplier };
  /** What a credit cycle's factor adds, in the one column that has it. */
  readonly cycle?: CycleFactor;
}

export interface ChangeLaws {
  /** An equity's law is averaged over its first `rows`, or all that can be trusted. */
  of(column: Column, rows?: number): Change;
  /** Of the change that begins at this row. */
  mean(change: Change, row: number): number;
  /** Averaged over the first rows. */
  covariance(one: Change, other: Change, rows: number): number;
}

/** But for a cycle's factor, every such change is linear in Gaussian shocks and crashes. Its moments are exact. */
export function changeLaws(subject: ExpectedSet): ChangeLaws {
  const { model, interval, times } = subject;
  const real = model.measure === "real-world";
  const shocks = shockCovariance(model, interval);
  const shockMeans = realWorldMeans({ ...model, grid: { ...model.grid, dt: interval } }).map((mean) =>
    real ? mean : 0,
  );
  const { intensity, mean: size, volatility: spread } = model.crashes[model.measure];
  const between = (matrix: readonly number[][], one: readonly number[], other: readonly number[]): number =>
    one.reduce((sum, weight, at) => (weight === 0 ? sum : sum + weight * dot(matrix[at], other)), 0);
  const known = new Map<number, number[][]>();
  return {
    of: (column, rows) => changeIn(subject, column, rows),
    mean(change, row): number {
      const factorMeans = model.factors.map(({ volatility, meanReversion }, at) =>
        real ? volatility * model.drifts[at] * duration(meanReversion, times[row]) : 0,
      );
      const random =
        dot(change.factors, factorMeans) + dot(change.shocks, shockMeans) + (change.cycle?.rows[row].mean ?? 0);
      return (
        change.level(times[row + 1]) - change.level(times[row]) + random + change.crashes * intensity * size * interval
      );
    },
    covariance(one, other, rows): number {
      const factors = known.get(rows) ?? factorCovariance(model, times.slice(0, rows));
      known.set(rows, factors);
      const crashes = one.crashes * other.crashes * intensity * (size ** 2 + spread ** 2) * interval;
      const { equity } = one;
      const varying =
        equity && one === other
          ? equity.volatility ** 2 * (equity.multiplier.meanSquare - equity.multiplier.mean ** 2)
          : 0;
      return (
        between(factors, one.factors, other.factors) +
        between(shocks, one.shocks, other.shocks) +
        crashes +
        varying * interval +
        withCycle(one, other, rows) +
        withCycle(other, one, rows) +
        (one.cycle && other.cycle ? meanOf(one.cycle.rows.slice(0, rows).map(({ variance }) => variance)) : 0)
      );
    },
  };
}

/** The covariance of the cycle's factor in one change with the linear part of another, averaged over the first rows. */
function withCycle({ cycle }: Change, { factors, shocks, crashes }: Change, rows: number): number {
  if (!cycle) return 0;
  const laws = cycle.rows.slice(0, rows);
  return meanOf(laws.map((law) => dot(law.factors, factors) + dot(law.shocks, shocks) + law.crashes * crashes));
}

function changeIn(subject: ExpectedSet, column: Column, rows?: number): Change {
  const { model, interval } = subject;
  const { curve, realCurve = curve, crashes } = model;
  const cash: Change = {
    ...area(model, "rates", interval),
    level: (time) => payoffVariance(model, time) / 2 - logDiscount(curve, time),
  };
  if (column.name === CASH) return cash;
  if (column.kind === "price-level") {
    const inflation = area(model, "inflation", interval);
    return {
      ...inflation,
      shocks: sumOfShocks([1, inflation.shocks], [model.priceVolatility, driverShock(model, model.factors.length)]),
      level: (time) => cash.level(time) + logDiscount(realCurve, time) - payoffVariance(model, time, "real") / 2,
    };
  }
  if (column.kind === "deflator") {
    const real = model.measure === "real-world" ? 1 : 0;
    const drift =
      dot(model.riskPrices, model.drifts) / 2 + crashes["real-world"].intensity - crashes["risk-neutral"].intensity;
    const priced = model.riskPrices.map((price, driver) => [-real * price, driverShock(model, driver)] as const);
    const cycle = column.name === DEFLATOR ? pricedCycle(model) : undefined;
    return {
      cycle: cycle && cycleFactor(subject, cycle),
      factors: cash.factors.map((load) => -load),
      shocks: sumOfShocks([-1, cash.shocks], ...priced),
      crashes: -real * crashes.riskAversion,
      level: (time) => real * drift * time - cash.level(time),
    };
  }
  const equity = model.equities.find(({ name }) => `${name}_index` === column.name);
  if (!equity) return yieldChange(subject, column);
  const { volatility, crashExposure, driver } = equity;
  const multiplier = multiplierOf(subject, equity, rows);
  const drag =
    jumpGrowth(crashesFelt(crashes["risk-neutral"], crashExposure)) + (volatility ** 2 * multiplier.meanSquare) / 2;
  return {
    factors: cash.factors,
    shocks: sumOfShocks([1, cash.shocks], [volatility * multiplier.mean, driverShock(model, driver)]),
    crashes: crashExposure,
    level: (time) => cash.level(time) - drag * time,
    equity: { ...equity, multiplier },
  };
}

/** The integral, between rows, of the factors that drive rates or inflation. */
function area(model: EconomyModel, drives: "rates" | "inflation", interval: number): Omit<Change, "level"> {
  const shocks = model.shockRoot.map(() => 0);
  const factors = model.factors.map((factor, at) => {
    if (factor.drives !== drives) return 0;
    shocks[2 * at + 1] = factor.volatility;
    return duration(factor.meanReversion, interval);
  });
  return { factors, shocks, crashes: 0 };
}

function yieldChange({ model, interval }: ExpectedSet, column: Column): Change {
  const [term = 0, basis] = [column.term, basisOf(column)];
  const shocks = model.shockRoot.map(() => 0);
  const factors = factorLoads(model, term, basis).map((load, at) => {
    const { volatility, meanReversion } = model.factors[at];
    shocks[2 * at] = (-load / term) * volatility;
    shocks[2 * at + 1] = (load / term) * volatility * meanReversion;
    return (-load / term) * Math.expm1(-meanReversion * interval);
  });
  return { factors, shocks, crashes: 0, level: (time) => -logZeroLevel(model, time, term, basis) / term };
}

function factorCovariance({ factors, correlation }: EconomyModel, times: readonly number[]): number[][] {
  return factors.map((one, i) =>
    factors.map((other, j) => {
      const summed = times.reduce((sum, time) => sum + duration(one.meanReversion + other.meanReversion, time), 0);
      return (one.volatility * other.volatility * correlation[i][j] * summed) / times.length;
    }),
  );
}
