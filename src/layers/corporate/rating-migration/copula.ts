import type { Matrix } from "../../../numerics/cholesky.js";
import { tabulate } from "../../../numerics/look-up-table.js";
import { normalCdf, normalQuantile } from "../../../numerics/normal.js";
import { sum } from "../../../numerics/sums.js";
import type { Vector, Workspace } from "../../../numerics/workspace.js";

// A one-factor Gaussian copula (Vasicek 1987). In each step a firm draws a standard normal, which is correlated with
// the equity's shock. The lower it is, the worse the state in which the firm ends. States run from the best grade to
// default.

/** A table of the normal distribution this fine is good to 2e-13, and beyond its reach is 0 or 1 to 1e-19. */
const [CELLS_PER_UNIT, REACH] = [512, 9];

/** For each grade and each state, the draw below which a firm of that grade ends in a worse state. */
export function thresholdsOf(transitions: Matrix): number[][] {
  return transitions.slice(0, -1).map((row) =>
    row.map((_, state) => {
      const [asGood, worse] = [sum(row.slice(0, state + 1)), sum(row.slice(state + 1))];
      // From the nearer tail, so that a move that the matrix rules out stays impossible.
      return worse < 0.5 ? normalQuantile(worse) : -normalQuantile(asGood);
    }),
  );
}

/** A step's transition matrix, on average, in a measure that gives the firms' draws this mean. */
export function tiltedMatrix(thresholds: Matrix, mean: number): number[][] {
  const rows = thresholds.map((row) => {
    const worse = row.map((threshold) => normalCdf(threshold - mean));
    return worse.map((chance, state) => (state === 0 ? 1 : worse[state - 1]) - chance);
  });
  return [...rows, rows[0].map((_, state) => (state === rows.length ? 1 : 0))];
}

/**
 * Gives a function that moves a pool's shares on by a step, when in each scenario its firms' draws have the mean in
 * `mean`, and this deviation. A deviation of 0 moves all the firms of a grade together.
 */
export function migrator(
  workspace: Workspace,
  thresholds: Matrix,
  deviation: number,
): (shares: readonly Vector[], mean: Vector) => void {
  const grades = thresholds.length;
  const after = thresholds[0].map(() => workspace.vector());
  const [scaled, left, worse] = Array.from({ length: 3 }, workspace.vector);
  const cdf = workspace.lookUp(
    tabulate(normalCdf, -REACH, 1 / CELLS_PER_UNIT, 2 * REACH * CELLS_PER_UNIT),
    (x) => +(x > 0),
  );

  /** Moves the firms of `share` that end in this state, and leaves in `left` the fraction that end in a worse one. */
  function settle(share: Vector, row: readonly number[], state: number, mean: Vector): void {
    const threshold = row[state];
    const moved = after[state];
    // The chance of a worse state is Φ((threshold − mean) / deviation).
    if (!Number.isFinite(threshold)) worse.fill(threshold > 0 ? 1 : 0);
    else if (deviation > 0) cdf(worse.fill(0), scaled, threshold / deviation);
    else for (let lane = 0; lane < worse.length; lane++) worse[lane] = mean[lane] < threshold ? 1 : 0;
    for (let lane = 0; lane < worse.length; lane++) {
      const rest = Math.min(worse[lane], left[lane]);
      moved[lane] += share[lane] * (left[lane] - rest);
      left[lane] = rest;
    }
  }

  return (shares, mean) => {
    for (let lane = 0; lane < mean.length; lane++) scaled[lane] = -mean[lane] / deviation;
    for (const moved of after) moved.fill(0);
    after[grades].set(shares[grades]);
    for (let grade = 0; grade < grades; grade++) {
      left.fill(1);
      for (let state = 0; state <= grades; state++) settle(shares[grade], thresholds[grade], state, mean);
    }
    // Rounding can leave a share that holds the whole pool a last digit above 1.
    for (let state = 0; state <= grades; state++) {
      for (let lane = 0; lane < mean.length; lane++) shares[state][lane] = Math.min(1, after[state][lane]);
    }
  };
}
