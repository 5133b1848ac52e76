import type { RandomStream } from "../numerics/random.js";
import type { Vector, Workspace } from "../numerics/workspace.js";
import { duration } from "./gaussian/decay.js";
import { driftAt, type EconomyModel, type Equity } from "./model.js";

export interface VolatilityPaths {
  /** What scales the coming step's Brownian shock. It is known at the step's start, so the step is exact. */
  readonly multiplier: Vector;
  reset(): void;
  /** Moves on to the end of this step, once the equity's shock is known. */
  advance(step: number): void;
}

/**
 * The multiplier is exp(u - Var(u)/2) for an Ornstein-Uhlenbeck u from 0, so its real-world mean is 1 at every date.
 * @param shock the equity driver's risk-neutral increment over the last step.
 */
export function simulateVolatility(
  model: EconomyModel,
  { stochasticVolatility, driver }: Equity,
  shock: Vector,
  workspace: Workspace,
  stream: RandomStream,
): VolatilityPaths {
  const { grid } = model;
  const { meanReversion, volatility, correlation } = stochasticVolatility ?? {
    meanReversion: 0,
    volatility: 0,
    correlation: 0,
  };
  const [state, own, multiplier] = [workspace.vector(), workspace.vector(), workspace.vector()];
  const scale = volatility * Math.sqrt(duration(2 * meanReversion, grid.dt) / grid.dt);
  // u′ = exp(−aΔ)·u + scale·(ρ·ΔW + √((1 − ρ²)·Δ)·Z), with ΔW less its real-world mean
  const move = workspace.combination([
    [Math.exp(-meanReversion * grid.dt), state],
    [scale * correlation, shock],
    [scale * Math.sqrt((1 - correlation ** 2) * grid.dt), own],
  ]);
  // ln multiplier = u − Var(u)/2
  const level = workspace.combination([[1, state]]);
  return {
    multiplier,
    reset(): void {
      state.fill(0);
      multiplier.fill(1);
    },
    advance(step: number): void {
      if (volatility === 0) return;
      stream.normals(own);
      move(state, -scale * correlation * driftAt(model, driver, step - 1) * grid.dt);
      level(multiplier, (-(volatility ** 2) * duration(2 * meanReversion, step * grid.dt)) / 2);
      workspace.exp(multiplier, multiplier);
    },
  };
}
