import { cholesky, type Matrix } from "../../numerics/cholesky.js";
import { integrate } from "../../numerics/quadrature.js";
import { dot } from "../../numerics/sums.js";
import type { Term, Vector, Workspace } from "../../numerics/workspace.js";
import { duration, durationIntegral } from "../gaussian/decay.js";
import type { Grid } from "../model.js";
import { type Longevity, SCALE } from "./cohorts.js";

// Log mortality has moved by k at all ages, and its trend by θ. With A = ∫exp(−(t−u)/b)·k(u)du, those who are alive τ
// years on, with a mean force of mortality μ then, have met an extra hazard of μ·X in all, where
//   X = θ·∫B(τ) + k·B(τ) + A·exp(−τ/b),   B(τ) = b·(1 − exp(−τ/b)).
// X is a Gaussian martingale for a fixed date, so a flow's multiple exp(−μ·X − μ²·Var(X)/2) is a martingale of mean 1.

/** What is known of mortality at a step. */
export interface MortalityState {
  /** θ, k and A. */
  readonly state: readonly Vector[];
  /** Their covariance at each step. */
  readonly covariances: readonly Matrix[];
}

export interface MortalityPaths {
  readonly now: MortalityState;
  /** As it would be, had the last step brought no news. */
  readonly expected: MortalityState;
  reset(): void;
  advance(): void;
}

/** The loads of X on the state, for a flow this far off. */
export function hazardLoads(term: number): number[] {
  return [durationIntegral(1 / SCALE, term), duration(1 / SCALE, term), Math.exp(-term / SCALE)];
}

/** Its draws are the same for whoever calls it, so all tranches share their shocks. */
export function simulateMortality(
  { volatility, trendVolatility }: Longevity,
  { steps, dt }: Grid,
  workspace: Workspace,
): MortalityPaths {
  const [now, expected, normals] = [0, 1, 2].map(() => [0, 1, 2].map(() => workspace.vector()));
  const stream = workspace.stream("mortality:shocks");
  const carry = (years: number): number[][] => [[1, 0, 0], [years, 1, 0], hazardLoads(years)];
  const carried = carry(dt);
  const news = square((i, j) =>
    integrate(
      (left) => {
        const [one, other] = [carry(left)[i], carry(left)[j]];
        return trendVolatility ** 2 * one[0] * other[0] + volatility ** 2 * one[1] * other[1];
      },
      0,
      dt,
    ),
  );
  const root = cholesky(news);
  if (!root) throw new Error("a covariance has no root");
  const known: Record<"now" | "expected", Matrix[]> = { now: [square(() => 0)], expected: [square(() => 0)] };
  for (let step = 0; step < steps; step++) {
    const before = square((i, j) =>
      dot(
        carried[i],
        known.now[step].map((row) => dot(row, carried[j])),
      ),
    );
    known.expected.push(before);
    known.now.push(square((i, j) => before[i][j] + news[i][j]));
  }
  // θ′ = θ, k′ = k + θ·Δ and A′ = X at τ = Δ; then each takes its part of the step's news.
  const drifts = carried.map((row) => workspace.combination(row.map((weight, k): Term => [weight, now[k]])));
  const shocks = root.map((row, i) =>
    workspace.combination([[1, expected[i]], ...row.map((weight, k): Term => [weight, normals[k]])]),
  );
  return {
    now: { state: now, covariances: known.now },
    expected: { state: expected, covariances: known.expected },
    reset(): void {
      for (const vector of [...now, ...expected]) vector.fill(0);
    },
    advance(): void {
      for (const [i, drift] of drifts.entries()) drift(expected[i]);
      for (const normal of normals) stream.normals(normal);
      for (const [i, shock] of shocks.entries()) shock(now[i]);
    },
  };
}

function square(entry: (i: number, j: number) => number): number[][] {
  return [0, 1, 2].map((i) => [0, 1, 2].map((j) => entry(i, j)));
}
