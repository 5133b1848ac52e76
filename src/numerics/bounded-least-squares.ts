import { cholesky, type Matrix, solveWithRoot } from "./cholesky.js";
import { dot } from "./sums.js";

/** The pull towards the start, which settles unknowns that the equations leave free. */
const RIDGE = 1e-12;
const SETTLED = 1e-15;

/**
 * The x between 0 and `limits` that brings `matrix`·x nearest to `target`, from a `start` within those bounds, by
 * the active-set method of Stark & Parker (1995). For a matrix with entries of the order of 1. Undefined if it cycles.
 */
export function boundedLeastSquares(
  matrix: Matrix,
  target: readonly number[],
  limits: readonly number[],
  start: readonly number[],
): number[] | undefined {
  const columns = start.map((_, j) => matrix.map((row) => row[j]));
  const normal = columns.map((one, i) => columns.map((other, j) => dot(one, other) + (i === j ? RIDGE : 0)));
  const pull = columns.map((column, i) => dot(column, target) + RIDGE * start[i]);
  const x = [...start];
  const held = new Set<number>();
  const downhill = (i: number): number => pull[i] - dot(normal[i], x);

  for (let pass = 0; pass < 50 * x.length; pass++) {
    const free = [...x.keys()].filter((i) => !held.has(i));
    const root = cholesky(free.map((i) => free.map((j) => normal[i][j])));
    const move = root && solveWithRoot(root, free.map(downhill));
    if (!move) return undefined;
    const room = free.map((i, k) => (move[k] === 0 ? Infinity : ((move[k] > 0 ? limits[i] : 0) - x[i]) / move[k]));
    const share = Math.min(1, ...room);
    for (const [k, i] of free.entries()) {
      x[i] = Math.min(limits[i], Math.max(0, x[i] + share * move[k]));
      if (room[k] > share) continue;
      x[i] = move[k] > 0 ? limits[i] : 0;
      held.add(i);
    }
    if (share < 1) continue;
    const released = [...held].find((i) => limits[i] > 0 && downhill(i) * (x[i] === 0 ? 1 : -1) > SETTLED);
    if (released === undefined) return x;
    held.delete(released);
  }
  return undefined;
}
