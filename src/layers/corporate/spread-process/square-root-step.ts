import { duration, durationProductIntegral } from "../../../economy/gaussian/decay.js";
import type { Vector } from "../../../numerics/workspace.js";
import { gammaDraws } from "./gamma-draws.js";
import { type Gap, type StackContext, tracking } from "./process.js";

/** The constants of a square-root process's step from y to y′. */
export interface StepLaw {
  /** E[y′] = retained·y + inflow. */
  readonly retained: number;
  readonly inflow: number;
  /** y′ is this times a non-central chi-square with inflow / scale degrees of freedom. */
  readonly scale: number;
  /** Given both ends, the integral is a gamma variate with mean endWeight·(y + y′) + fromLevel, and this scale. */
  readonly endWeight: number;
  readonly fromLevel: number;
  readonly integralScale: number;
}

/** The last step of a gap. The market reaches y′ only through its part (centre + width·ξ)², for a standard normal ξ. */
export interface SquareRootPaths {
  readonly law: StepLaw;
  readonly before: Vector;
  readonly state: Vector;
  readonly integral: Vector;
  readonly centre: Vector;
  readonly width: Vector;
  /** The correlation of ξ with the market. */
  readonly link: Vector;
  advance(): void;
}

/**
 * Draws from the exact law (Cox, Ingersoll & Ross 1985, 18), so nothing is floored. With a degree of freedom or more,
 * a non-central chi-square is a shifted normal squared plus a central one. With fewer, take it as a Poisson mixture and
 * wait for the first event: if that comes in time it brings two more degrees, and otherwise only the central part is left.
 */
export function simulateSquareRoot(gap: Gap, correlation: number, context: StackContext): SquareRootPaths {
  const { market, economy } = context;
  const { workspace, model } = economy;
  const law = stepLaw(gap, model.grid.dt);
  const { retained, inflow, scale, endWeight, fromLevel, integralScale } = law;
  const name = context.streamOf(gap);
  const [stream, waits] = [workspace.stream(name), workspace.stream(`${name}:wait`)];
  const gamma = gammaDraws(workspace, `${name}:gamma`);
  const [before, state, integral, centre, width, link, own, second] = Array.from({ length: 8 }, workspace.vector);
  const target = correlation * tracking(gap.meanReversion, model.grid.dt);
  const few = inflow < scale;

  function advance(): void {
    before.set(state);
    stream.normals(own);
    stream.normals(second);
    // y′ = a gamma variate + (centre + width·ξ)², and ∫y is a gamma variate of mean endWeight·(y + y′) + fromLevel
    for (let lane = 0; lane < state.length; lane++) {
      const kept = retained * before[lane];
      const shifted = few ? kept + 2 * scale * Math.log(waits.uniform(lane)) : kept;
      let next = gamma(lane, few ? inflow : inflow - scale, 2 * scale);
      // The central part ignores the market, so ξ makes up for it, as far as a correlation can.
      const wanted = kept > 0 ? target * Math.sqrt((kept + inflow / 2) / Math.max(kept, 1e-300)) : 0;
      link[lane] = Math.max(-1, Math.min(1, wanted));
      centre[lane] = shifted < 0 ? 0 : Math.sqrt(shifted);
      width[lane] = shifted < 0 ? 0 : Math.sqrt(scale);
      const normal = link[lane] * market[lane] + Math.sqrt(1 - link[lane] ** 2) * own[lane];
      next += (centre[lane] + width[lane] * normal) ** 2;
      if (few) next += (width[lane] * second[lane]) ** 2;
      state[lane] = next;
      integral[lane] = gamma(lane, endWeight * (before[lane] + next) + fromLevel, integralScale);
    }
  }
  return { law, before, state, integral, centre, width, link, advance };
}

/** The integral's mean is exact. Its weights and its variance given both ends are those of a Gaussian bridge. */
function stepLaw({ level, meanReversion, volatility }: Gap, dt: number): StepLaw {
  const [retained, loading] = [Math.exp(-meanReversion * dt), duration(meanReversion, dt)];
  const endWeight = loading / (1 + retained);
  const bridge = durationProductIntegral(meanReversion, meanReversion, dt) - (endWeight * loading ** 2) / 2;
  return {
    retained,
    inflow: level * meanReversion * loading,
    scale: (volatility ** 2 * loading) / 4,
    endWeight,
    fromLevel: level * Math.max(0, dt - 2 * endWeight),
    integralScale: (volatility ** 2 * bridge) / dt,
  };
}
