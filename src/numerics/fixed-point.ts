import { identity } from "./square-matrix.js";
import { dot } from "./sums.js";

const MAX_ITERATIONS = 60;

/** An x with `map`(x) = x, by Broyden's method in steps no longer than `reach`. Undefined if none is found. */
export function fixedPoint(
  map: (x: readonly number[]) => readonly number[],
  start: readonly number[],
  reach: number,
  tolerance: number,
): readonly number[] | undefined {
  const missAt = (x: readonly number[]): number[] => map(x).map((value, i) => x[i] - value);
  let [x, miss, inverse] = [start, missAt(start), identity(start.length)];
  for (let iteration = 0; iteration < MAX_ITERATIONS && miss.every(Number.isFinite); iteration++) {
    if (Math.hypot(...miss) <= tolerance) return x;
    const full = inverse.map((row) => -dot(row, miss));
    const step = full.map((part) => part * Math.min(1, reach / Math.hypot(...full)));
    x = x.map((value, i) => value + step[i]);
    const next = missAt(x);
    const foreseen = inverse.map((row) => dot(row, next) - dot(row, miss));
    const weights = step.map(
      (_, j) => inverse.reduce((sum, row, i) => sum + step[i] * row[j], 0) / dot(step, foreseen),
    );
    inverse = inverse.map((row, i) => row.map((cell, j) => cell + (step[i] - foreseen[i]) * weights[j]));
    miss = next;
  }
  return undefined;
}
