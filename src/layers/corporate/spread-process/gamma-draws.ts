import type { Workspace } from "../../../numerics/workspace.js";

/** Beyond this shape the test of acceptance has lost its digits, and would turn down under one draw in 1e10. */
const ALWAYS_ACCEPTED = 1e9;

/** One lane's next gamma variate. Its variance is `mean` times `scale`, and either may be 0. */
export type GammaDraw = (lane: number, mean: number, scale: number) => number;

/**
 * Marsaglia & Tsang's (2000) method. Second tries come from a stream of their own, so that a change of parameter, or
 * an antithetic mirror, leaves later draws in step.
 */
export function gammaDraws(workspace: Workspace, name: string): GammaDraw {
  const [first, again] = [workspace.stream(name), workspace.stream(`${name}:again`)];
  return (lane, mean, scale) => {
    let normal = first.normal(lane);
    let uniform = first.uniform(lane);
    const shrink = first.uniform(lane);
    const shape = mean / scale;
    if (mean === 0 || shape === Infinity) return mean;
    const size = (shape < 1 ? shape + 1 : shape) - 1 / 3;
    for (;;) {
      const root = 1 + normal / Math.sqrt(9 * size);
      const cube = root * root * root;
      const square = normal * normal;
      const accepted =
        root > 0 &&
        (uniform < 1 - 0.0331 * square * square ||
          size > ALWAYS_ACCEPTED ||
          Math.log(uniform) < square / 2 + size * (1 - cube + Math.log(cube)));
      if (accepted) return scale * size * cube * (shape < 1 ? shrink ** (1 / shape) : 1);
      normal = again.normal(lane);
      uniform = again.uniform(lane);
    }
  };
}
