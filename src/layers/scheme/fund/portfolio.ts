import type { Reader } from "../../../economy/economy.js";
import type { Vector } from "../../../numerics/workspace.js";
import type { SimulationContext } from "../../layer.js";
import { type Holding, MATCHING } from "./allocation.js";

export interface Portfolio {
  reset(): void;
  /** Gives the last step's return, as a multiple. It must be called once a step. */
  advance(cash: Vector, benefits: Vector): Vector;
}

/** Holdings that are rebalanced to their weights at the start of each step. */
export function simulatePortfolio(
  { economy: { workspace }, read }: SimulationContext,
  holdings: readonly Holding[],
  readOwed: Reader,
): Portfolio {
  const [growth, now] = [workspace.vector(), workspace.vector()];
  const held = holdings.map(({ weight, index }) => ({
    weight,
    matching: index === MATCHING,
    readPrice: index === MATCHING ? readOwed : read(index.column, index.layer),
    before: workspace.vector(),
  }));
  return {
    reset(): void {
      for (const { readPrice, before } of held) readPrice(before);
    },
    advance(cash, benefits) {
      // return = Σ weight·index′ / index
      growth.fill(0);
      for (const { weight, matching, readPrice, before } of held) {
        readPrice(now);
        for (let lane = 0; lane < growth.length; lane++) {
          const proceeds = matching ? now[lane] + benefits[lane] : now[lane];
          // Nothing can be bought of an asset that is worth nothing, so its share stays in cash.
          growth[lane] += weight * (before[lane] > 0 ? proceeds / before[lane] : cash[lane]);
        }
        before.set(now);
      }
      return growth;
    },
  };
}
