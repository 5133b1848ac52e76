import { InputError, type KeyPath } from "../../base/errors.js";
import { basisPoints } from "../../base/quantities.js";
import { termLabel } from "../../base/terms.js";
import { debtRatio, defaultPut } from "../../credit/merton/debt-ratio.js";
import { findRootNear } from "../../numerics/roots.js";

const SPREAD_TOLERANCE = 1e-11;

/** The cover (the log of forward firm value over debt) at which a bond has this spread, given its log price. */
export function coverFor(logPrice: (cover: number) => number, spread: number, term: number, key: KeyPath): number {
  const gap = (cover: number): number => logPrice(cover) / term + spread;
  const cover = findRootNear(gap, 0, 0.5);
  if (cover !== undefined && Math.abs(gap(cover)) < SPREAD_TOLERANCE) return cover;
  throw new InputError(
    `no level of debt gives a spread of ${basisPoints(spread)} for ${termLabel(term)}. Change the spread, or the volatility`,
    key,
  );
}

/** The log of `debtRatio`, accurate however safe the debt. */
export function logDebtRatio(cover: number, variance: number): number {
  const put = defaultPut(cover, variance);
  return put < 0.5 ? Math.log1p(-put) : Math.log(debtRatio(cover, variance));
}
