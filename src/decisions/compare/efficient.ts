import { clearlyDiffer, type Estimate, grouped, isClear, standardError, weighted } from "../estimates.js";
import type { Estimates } from "./figures.js";

/** The figures that efficiency weighs, signed so that more is better, each with its own standard error. */
export type Merits = readonly (Estimate & { readonly error: number })[];

/** The errors of all variants' merits take at most this many numbers for each of the three. */
const ROOM = 1e6;

/** @param variants how many there are in all. The more there are, the more coarsely their errors are kept. */
export function meritsOf({ fundedChance, tailDeficit, netCost }: Estimates, variants: number): Merits {
  return [fundedChance, weighted([-1, tailDeficit]), weighted([-1, netCost])].map((merit) => {
    const kept = grouped(merit, Math.floor(ROOM / variants));
    return { ...kept, error: standardError(kept) };
  });
}

/** Whether one variant is clearly better than another on some figure, and clearly worse on none. */
export function beats(one: Merits, other: Merits): boolean {
  const exceeds = (high: Merits[number], low: Merits[number]): boolean => {
    if (high.value <= low.value) return false;
    // The error of a difference lies between the gap and the sum of the two errors, which settles most pairs quickly.
    if (isClear(high.value, low.value, high.error + low.error)) return true;
    return isClear(high.value, low.value, Math.abs(high.error - low.error)) && clearlyDiffer(high, low);
  };
  return !one.some((merit, at) => exceeds(other[at], merit)) && one.some((merit, at) => exceeds(merit, other[at]));
}
