import type { Column } from "../../base/columns.js";
import { shockCovariance, shockOf } from "../../economy/gaussian/step-law.js";
import { type Equity, riskPricesAt } from "../../economy/model.js";
import { dot, mean as meanOf } from "../../numerics/sums.js";
import type { ExpectedSet } from "../expected-set.js";
import { densityVariance } from "../tails.js";
import type { Multiplier } from "../varying-volatility.js";
import { changeIn } from "./column-changes.js";
import type { CycleFactor } from "./cycle-factor.js";
import { factorCovariance, meansByRow } from "./factors.js";

/** The law of the change from one row to the next in a yield, or in the log of one of the economy's other columns. */
export interface Change {
  /** The part that is not random, is this function's change. */
  level(time: number): number;
  /** Its loads on `everyFactor` at the earlier row, on the Gaussian shocks between the rows, and on the crashes. */
  readonly factors: readonly number[];
  readonly shocks: readonly number[];
  readonly crashes: number;
  readonly equity?: Equity & { readonly multiplier: Multiplier };
  /** What a credit cycle's factor adds, in the one column that has it. */
  readonly cycle?: CycleFactor;
  /** The variance, a year, of a shock that it shares with nothing. */
  readonly ownVariance?: number;
  /** It is the deflator under views: it also takes −Σ price of risk·ΔW, at prices that vary with the date. */
  readonly datedPrices?: boolean;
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
  const shocks = shockCovariance(model, interval);
  const means = meansByRow(subject);
  const { intensity, mean: size, volatility: spread } = model.crashes[model.measure];
  const between = (matrix: readonly number[][], one: readonly number[], other: readonly number[]): number =>
    one.reduce((sum, weight, at) => (weight === 0 ? sum : sum + weight * dot(other, matrix[at])), 0);
  // By Girsanov's theorem, a shock's covariance with Σ price of risk·ΔW is its real-world mean.
  const withPrices = ({ datedPrices }: Change, other: Change, rows: number): number =>
    datedPrices ? -meanOf(means.slice(0, rows).map(({ shocks }) => dot(other.shocks, shocks))) : 0;
  const known = new Map<number, number[][]>();
  return {
    of: (column, rows) => changeIn(subject, column, rows),
    mean(change, row): number {
      const { factors: factorMeans, shocks: shockMeans } = means[row];
      const ofPrices = change.datedPrices ? -densityVariance(model, times[row], interval) / 2 : 0;
      const random =
        dot(change.factors, factorMeans) +
        dot(change.shocks, shockMeans) +
        ofPrices +
        (change.cycle?.rows[row].mean ?? 0);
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
        (varying + (one === other ? (one.ownVariance ?? 0) : 0)) * interval +
        withPrices(one, other, rows) +
        withPrices(other, one, rows) +
        (one.datedPrices && other.datedPrices ? densityVariance(model, 0, times[rows]) / rows : 0) +
        withCycle(subject, one, other, rows) +
        withCycle(subject, other, one, rows) +
        (one.cycle && other.cycle ? meanOf(one.cycle.rows.slice(0, rows).map(({ variance }) => variance)) : 0)
      );
    },
  };
}

/** The covariance of the cycle's factor in one change with the linear part of another, averaged over the first rows. */
function withCycle({ model, every }: ExpectedSet, { cycle }: Change, other: Change, rows: number): number {
  if (!cycle) return 0;
  const { factors, crashes, datedPrices } = other;
  const laws = cycle.rows.slice(0, rows);
  // Prices that vary with the date are taken as they are at each row's start.
  const ofPrices = (shocks: readonly number[], row: number): number =>
    datedPrices
      ? -dot(
          riskPricesAt(model, row * every).riskPrices,
          model.drivers.map((_, driver) => shocks[shockOf(model, driver)]),
        )
      : 0;
  return meanOf(
    laws.map(
      (law, row) =>
        dot(law.factors, factors) + dot(law.shocks, other.shocks) + ofPrices(law.shocks, row) + law.crashes * crashes,
    ),
  );
}
