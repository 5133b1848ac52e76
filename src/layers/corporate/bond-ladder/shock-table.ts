import type { Vector } from "../../../numerics/workspace.js";

/** A price that depends on the common shock. */
export interface ShockPrice {
  /** Adds `gilt` times the price at `shock` to `sum`, lane by lane. */
  add(sum: Vector, gilt: Vector, shock: Vector): void;
  /** The memory that it keeps. */
  readonly bytes: number;
}

/** Amounts at evenly spaced covers. */
export interface Lattice {
  readonly amounts: Float64Array;
  readonly first: number;
  readonly spacing: number;
}

/**
 * Σ amount·price(cover + shock), as a cubic through the nearest four shocks on the covers' own spacing, so that one row
 * of prices serves every cover. A node is worked out when a scenario first needs it. It is kept if it is within `reach`
 * of 0, and is the same number either way.
 */
export function shockTable(price: (cover: number) => number, lattice: Lattice, reach: number): ShockPrice {
  const { amounts, first, spacing } = lattice;
  const middle = Math.ceil(reach / spacing) + 2;
  const totals = new Float64Array(2 * middle + 1).fill(Number.NaN);
  const prices = new Float64Array(totals.length + amounts.length).fill(Number.NaN);

  function priceAt(node: number): number {
    const kept = node >= 0 && node < prices.length;
    if (kept && !Number.isNaN(prices[node])) return prices[node];
    const found = price(first + (node - middle) * spacing);
    if (kept) prices[node] = found;
    return found;
  }

  function totalAt(node: number): number {
    const kept = node >= 0 && node < totals.length;
    if (kept && !Number.isNaN(totals[node])) return totals[node];
    let total = 0;
    for (let at = 0; at < amounts.length; at++) if (amounts[at] !== 0) total += amounts[at] * priceAt(node + at);
    if (kept) totals[node] = total;
    return total;
  }

  return {
    bytes: 1000 + totals.byteLength + prices.byteLength + amounts.byteLength,
    add: (sum, gilt, shock) => addCubics(sum, gilt, shock, 1 / spacing, totals, totalAt),
  };
}

/** Lagrange's weights on nodes at −1, 0, 1 and 2, for a point between the middle two. */
export function cubicShares(u: number, shares: Float64Array): void {
  shares[0] = (-u * (u - 1) * (u - 2)) / 6;
  shares[1] = ((u + 1) * (u - 1) * (u - 2)) / 2;
  shares[2] = (-(u + 1) * u * (u - 2)) / 2;
  shares[3] = ((u + 1) * u * (u - 1)) / 6;
}

function addCubics(
  sum: Vector,
  gilt: Vector,
  shock: Vector,
  scale: number,
  totals: Float64Array,
  totalAt: (node: number) => number,
): void {
  const middle = totals.length >> 1;
  for (let lane = 0; lane < sum.length; lane++) {
    const place = shock[lane] * scale + middle;
    const cell = Math.floor(place) | 0;
    const u = place - cell;
    let total = Number.NaN;
    if (cell >= 1 && cell < totals.length - 2) {
      total = cubic(u, totals[cell - 1], totals[cell], totals[cell + 1], totals[cell + 2]);
    }
    if (Number.isNaN(total)) total = cubic(u, totalAt(cell - 1), totalAt(cell), totalAt(cell + 1), totalAt(cell + 2));
    sum[lane] += gilt[lane] * total;
  }
}

function cubic(u: number, before: number, left: number, right: number, after: number): number {
  const bend = (before + right) * 0.5 - left;
  const twist = (after - before) * (1 / 6) - (right - left) * 0.5;
  return left + u * (right - left + (u - 1) * (bend + (u + 1) * twist));
}
