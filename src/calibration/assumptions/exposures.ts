import { findRoot } from "../../numerics/roots.js";
import { dot } from "../../numerics/sums.js";
import type { CorrelationTable } from "./correlation-table.js";
import { type Backdrop, crashCovariance } from "./moments.js";
import type { ClassRow } from "./returns-table.js";

/** The market that crashes, and each class's beta to it. */
export interface Betas {
  /** By the classes' places in the table. */
  readonly betas: readonly number[];
  readonly variance: number;
}

const LISTED = /equit|shares|stocks|(large|mid|small).cap/i;
const UNLISTED = /private|unlisted|venture|fund|short|neutral|convertible/i;

/**
 * The market is an equal mix of the table's listed equities or, if it names none, of the third that returns most.
 * Exposures in proportion to beta take a part of the covariance that the table does have, so what is left for the
 * Brownian shocks is still a covariance. An exposure of 1 for all would make gilts crash with equities.
 * @param chosen the places of the classes to be fitted. The market is of the whole table, as far as that is complete.
 * @param anchor the place of a class that replaces the base's equity, which is then the market.
 */
export function marketBetas(
  classes: readonly ClassRow[],
  matrix: CorrelationTable["matrix"],
  chosen: readonly number[],
  anchor?: number,
): Betas {
  const usable = [...chosen];
  for (const [at, { mean, volatility }] of classes.entries()) {
    const isWhole =
      mean !== undefined && volatility !== undefined && usable.every((each) => matrix[at][each] !== undefined);
    if (isWhole && !usable.includes(at)) usable.push(at);
  }
  const best = usable
    .toSorted((one, other) => (classes[other].mean ?? 0) - (classes[one].mean ?? 0) || one - other)
    .slice(0, Math.ceil(usable.length / 3));
  const listed = usable.filter((at) => LISTED.test(classes[at].label) && !UNLISTED.test(classes[at].label));
  const market = anchor === undefined ? (listed.length > 0 ? listed : best) : [anchor];
  const volatilities = classes.map(({ volatility = 0 }) => volatility);
  const weights = classes.map((_, at) => (market.includes(at) ? 1 / market.length : 0));
  const covariances = matrix.map((row, i) =>
    dot(
      weights,
      row.map((correlation = 0, j) => correlation * volatilities[i] * volatilities[j]),
    ),
  );
  const variance = dot(weights, covariances);
  return { betas: covariances.map((covariance) => (variance > 0 ? covariance / variance : 0)), variance };
}

/** The exposure that is wanted, or as much of it as gives the crashes this variance. */
export function exposureWithin(backdrop: Backdrop, wanted: number, room: number): number {
  const over = (share: number): number => Math.min(1, crashCovariance(backdrop, share * wanted, share * wanted) - room);
  if (room <= 0) return 0;
  return over(1) <= 0 ? wanted : wanted * (findRoot(over, 0, 1, 1e-9) ?? 0);
}
