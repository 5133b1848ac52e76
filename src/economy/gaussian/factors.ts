import type { Combination, Term, Vector, Workspace } from "../../numerics/workspace.js";
import type { Factor, Market } from "../model.js";
import { duration } from "./decay.js";
import { shockOf } from "./step-law.js";

export interface FactorPaths {
  readonly now: readonly Vector[];
  /** At the last step's start. */
  readonly before: readonly Vector[];
  /** Summed over every earlier step's start. */
  readonly summed: readonly Vector[];
  /** The rate factors' integral over the last step: the random part of the log return of cash. */
  readonly stepArea: Vector;
  /** The random part of the log of cash. */
  readonly cashArea: Vector;
  /** The random part of the log price level. */
  readonly priceArea: Vector;
  reset(): void;
  advance(): void;
}

/** Moves the factors and their integrals by their exact laws, given each step's `shocks`. */
export function simulateFactors(model: Market, shocks: readonly Vector[], workspace: Workspace): FactorPaths {
  const { factors, grid } = model;
  const perFactor = (): Vector[] => factors.map(() => workspace.vector());
  const [now, before, summed] = [perFactor(), perFactor(), perFactor()];
  const [stepArea, cashArea, priceArea] = [workspace.vector(), workspace.vector(), workspace.vector()];

  // Over a step, ∫z = B(Δ)·z + σ·A, where A is the factor's area shock.
  const area = (drives: Factor["drives"]): Term[] =>
    factors.flatMap((factor, i): Term[] =>
      factor.drives === drives
        ? [
            [duration(factor.meanReversion, grid.dt), now[i]],
            [factor.volatility, shocks[2 * i + 1]],
          ]
        : [],
    );
  const updates: [Vector, Combination][] = [];
  const set = (out: Vector, terms: Term[]): void => void updates.push([out, workspace.combination(terms)]);

  set(stepArea, area("rates"));
  // Σ ∫z since today
  set(cashArea, [
    [1, cashArea],
    [1, stepArea],
  ]);
  if (model.realCurve) {
    // ∫z + σ·W since today, for expected inflation and the price shock
    set(priceArea, [
      [1, priceArea],
      ...area("inflation"),
      [model.priceVolatility, shocks[shockOf(model, factors.length)]],
    ]);
  }
  for (const [i, { meanReversion, volatility }] of factors.entries()) {
    // Σ z over the steps' starts
    set(summed[i], [
      [1, summed[i]],
      [1, now[i]],
    ]);
    set(before[i], [[1, now[i]]]);
    // z′ = exp(−aΔ)·z + σ·(ΔW − a·A)
    set(now[i], [
      [Math.exp(-meanReversion * grid.dt), now[i]],
      [volatility, shocks[2 * i]],
      [-volatility * meanReversion, shocks[2 * i + 1]],
    ]);
  }
  return {
    now,
    before,
    summed,
    stepArea,
    cashArea,
    priceArea,
    reset(): void {
      for (const vector of [...now, ...summed, cashArea, priceArea]) vector.fill(0);
    },
    advance(): void {
      for (const [out, update] of updates) update(out);
    },
  };
}
