import { dot } from "../../numerics/sums.js";
import { type Offer, type Risk, withProgram } from "./program.js";

/** A weight this near to its limit is there but for the solver's rounding. */
const AT_LIMIT = 1e-9;

/** The weights of efficient portfolios, at equal steps of expected return from the least risk to the highest return. */
export function traceFrontier(offer: Offer, risk: Risk, points: number): Promise<number[][]> {
  return withProgram(offer, (program) => {
    const minimise = risk.minimiser(program);
    const safest = tidy(minimise(), offer);
    const lowest = dot(safest, offer.means);
    const range = dot(tidy(program.boldest, offer), offer.means) - lowest;
    return Array.from({ length: points }, (_, point) => {
      if (point === 0 || range <= 1e-12 * (1 + Math.abs(lowest))) return safest;
      program.requireReturn(lowest + (range * point) / (points - 1));
      return tidy(minimise(), offer);
    });
  });
}

function tidy(weights: readonly number[], { lower, upper }: Offer): number[] {
  return weights.map(
    (weight, at) => [lower[at], upper[at]].find((limit) => Math.abs(weight - limit) < AT_LIMIT) ?? weight,
  );
}
