import type { EconomyModel } from "../../../economy/model.js";
import type { Vector } from "../../../numerics/workspace.js";
import { type GapPaths, type Stack, termLeft } from "./process.js";

/** A log price that is linear in a gap. */
export interface Affine {
  readonly constant: number;
  readonly slope: number;
}

/** The prices of a gap whose value is in `state`. */
export function affinePrices(
  model: EconomyModel,
  { terms }: Stack,
  state: Vector,
  logPrice: (term: number) => Affine,
): Pick<GapPaths, "addBought" | "addSold"> {
  const adder =
    (prices: readonly Affine[]) =>
    (sum: Vector, term: number): void => {
      const { constant, slope } = prices[term];
      // ln(price over the gilt's) = constant + slope·y
      for (let lane = 0; lane < sum.length; lane++) sum[lane] += constant + slope * state[lane];
    };
  return {
    addBought: adder(terms.map((term) => logPrice(term))),
    addSold: adder(terms.map((term) => logPrice(termLeft(model, term)))),
  };
}
