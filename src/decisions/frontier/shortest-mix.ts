import { Matrix as DenseMatrix, QrDecomposition } from "ml-matrix";
import type { Matrix } from "../../numerics/cholesky.js";
import { dot, sum } from "../../numerics/sums.js";
import { unsolved } from "./program.js";

/** A corner of the allowed weights, its image under the factors, and its share of the mix. */
interface Corner {
  readonly weights: readonly number[];
  readonly image: readonly number[];
  readonly share: number;
}

/** How far the squared length may lie above the proven least: a part of itself, and a part of the riskiest asset's. */
const GAP = { relative: 1e-6, absolute: 1e-11 };
const MAX_STEPS = 100_000;

/**
 * The allowed weights w for which `factors`·w is shortest, by Wolfe's (1976) algorithm. It keeps a mix of corners, adds
 * the corner that is cheapest along the gradient, and ends at the exact optimum after finitely many steps.
 */
export function shortestMix(factors: Matrix, cheapest: (costs: readonly number[]) => number[]): number[] {
  const cornerFor = (direction: readonly number[], share: number): Corner => {
    const weights = cheapest(combine(factors, direction));
    return { weights, image: factors.map((factor) => dot(factor, weights)), share };
  };
  let mix = [cornerFor(new Array(factors.length).fill(1), 1)];
  for (let step = 0; step < MAX_STEPS; step++) {
    const point = mixed(mix, "image");
    const length = dot(point, point);
    const corner = cornerFor(point, 0);
    const gap = 2 * (length - dot(point, corner.image));
    const next = gap > 0 ? bestMix([...mix, corner]) : mix;
    const moved = mixed(next, "image");
    if (dot(moved, moved) < length) mix = next;
    else if (gap <= GAP.relative * length + GAP.absolute) return mixed(mix, "weights");
    else break;
  }
  throw unsolved("it did not converge");
}

/** Moves toward the shortest point in the corners' plane, dropping each corner whose share runs out on the way. */
function bestMix(mix: readonly Corner[]): Corner[] {
  const goal = shortestInPlane(mix.map((corner) => corner.image));
  if (goal.every((share) => share > 0)) return mix.map((corner, at) => ({ ...corner, share: goal[at] }));
  const reaches = mix.map(({ share }, at) => (goal[at] > 0 ? Infinity : share / (share - goal[at] || 1)));
  const reach = Math.min(...reaches);
  const moved = mix.map((corner, at) => ({ ...corner, share: corner.share + reach * (goal[at] - corner.share) }));
  return bestMix(moved.toSpliced(reaches.indexOf(reach), 1));
}

/** The shares, of either sign and adding up to 1, that make the shortest combination of these points. */
function shortestInPlane([origin, ...others]: Matrix): number[] {
  if (others.length === 0) return [1];
  const edges = origin.map((start, factor) => others.map((point) => point[factor] - start));
  const plane = others.length <= origin.length ? new QrDecomposition(edges) : undefined;
  // The last point adds no direction.
  if (!plane?.isFullRank()) return [...shortestInPlane([origin, ...others.slice(0, -1)]), 0];
  const shares = plane.solve(DenseMatrix.columnVector(origin.map((start) => -start))).to1DArray();
  return [1 - sum(shares), ...shares];
}

function mixed(mix: readonly Corner[], part: "weights" | "image"): number[] {
  const shares = mix.map((corner) => corner.share);
  const rows = mix.map((corner) => corner[part]);
  return combine(rows, shares);
}

function combine(rows: Matrix, shares: readonly number[]): number[] {
  return rows[0].map((_, column) => rows.reduce((sum, row, at) => sum + shares[at] * row[column], 0));
}
