import { InputError } from "../base/errors.js";
import { termKey } from "../base/terms.js";
import { findRoot } from "../numerics/roots.js";
import type { Curve } from "./curve.js";
import { type Instrument, mispricing, REPRICING_TOLERANCE } from "./instruments.js";

/** Makes the curve through log prices at the first so many terms. */
export type Interpolator = (terms: readonly number[], logPrices: readonly number[]) => Curve;

const MAX_PASSES = 200;
const SETTLED = 1e-14;

/**
 * The interpolated curve on which every par bond is worth 1. One pass from short to long is not enough, as each new
 * point bends the curve before it, so the passes go on until nothing moves.
 */
export function bootstrap(bonds: readonly Instrument[], interpolate: Interpolator): Curve {
  const terms = bonds.map((bond) => bond.term);
  const logPrices: number[] = [];
  for (let pass = 0, moved = Infinity; pass < MAX_PASSES && moved > SETTLED; pass++) {
    moved = 0;
    for (const [i, bond] of bonds.entries()) {
      const known = terms.slice(0, Math.max(i + 1, logPrices.length));
      const error = (logPrice: number): number => {
        logPrices[i] = logPrice;
        return mispricing(interpolate(known, logPrices), bond);
      };
      const start = logPrices[i] ?? logPrices[i - 1] ?? 0;
      const solved = rootNear(error, start);
      if (solved === undefined) throw noCurveFits(bond);
      logPrices[i] = solved;
      moved = Math.max(moved, Math.abs(solved - start));
    }
  }
  const curve = interpolate(terms, logPrices);
  const missed = bonds.find((bond) => !(Math.abs(mispricing(curve, bond)) <= REPRICING_TOLERANCE));
  if (missed) throw noCurveFits(missed);
  return curve;
}

function rootNear(error: (logPrice: number) => number, start: number): number | undefined {
  for (const reach of [1e-3, 0.1, 2, 40]) {
    const root = findRoot(error, start - reach, start + reach);
    if (root !== undefined) return root;
  }
  return undefined;
}

function noCurveFits({ term }: Instrument): InputError {
  const message = "no curve with positive discount factors prices this quote at par. Check it against the shorter ones";
  return new InputError(message, ["par", termKey(term)]);
}
