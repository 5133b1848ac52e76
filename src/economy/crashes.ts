import type { Jumps } from "../credit/merton/jump-mixture.js";
import type { RandomStream } from "../numerics/random.js";
import type { Vector, Workspace } from "../numerics/workspace.js";

export interface CrashPaths {
  /** The summed log sizes of the last step's crashes. */
  readonly shock: Vector;
  reset(): void;
  /** Takes in the crashes up to this time. */
  advanceTo(time: number): void;
}

/** Crashes come at exponential gaps, so a scenario has the same ones whatever the step. */
export function simulateCrashes(
  { intensity, mean, volatility }: Jumps,
  workspace: Workspace,
  stream: RandomStream,
): CrashPaths {
  const shock = workspace.vector();
  const next = workspace.vector();
  const gap = (lane: number): number => -Math.log(stream.uniform(lane)) / intensity;
  const due = (lane: number, time: number): number => workspace.firstAtMost(next, lane, time);
  return {
    shock,
    reset(): void {
      if (intensity > 0) for (let lane = 0; lane < next.length; lane++) next[lane] = gap(lane);
    },
    advanceTo(time: number): void {
      if (intensity === 0) return;
      // ΣJ over the step's crashes, each J = m + s·Z
      shock.fill(0);
      for (let lane = due(0, time); lane < next.length; lane = due(lane, time)) {
        shock[lane] += mean + volatility * stream.normal(lane);
        next[lane] += gap(lane);
      }
    },
  };
}
