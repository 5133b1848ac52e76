import type { Vector } from "../../../numerics/workspace.js";
import type { SimulationContext } from "../../layer.js";
import type { Holding } from "./allocation.js";
import { MATCHING } from "./allocation.js";
import { matchingIncome, totalOn } from "./bases.js";
import type { Ledger } from "./ledger.js";
import type { FundPlan } from "./simulate.js";
import type { Strategy } from "./stages.js";

/** A rule that earns a fund something in each step. */
export interface Earner {
  reset(): void;
  /** Adds the last step's earnings to the assets. It must be called once a step. */
  earn(cash: Vector, benefits: Vector): void;
}

/** Holdings that are rebalanced to the strategy's weights at the start of each step. */
export function simulatePortfolio(
  plan: FundPlan,
  context: SimulationContext,
  { assets }: Ledger,
  { weights }: Strategy,
): Earner {
  const { workspace } = context.economy;
  const growth = workspace.vector();
  const held = plan.holdings.map((holding, at) => ({
    weight: weights[at],
    incomeOf: holding === MATCHING ? matchingIncome(context, plan.gilts) : undefined,
    readPrice: priceOf(holding, plan, context),
    before: workspace.vector(),
  }));
  return {
    reset(): void {
      for (const { readPrice, before } of held) before.set(readPrice());
    },
    earn(cash, benefits): void {
      // return = Σ weight·index′ / index
      growth.fill(0);
      for (const { weight, incomeOf, readPrice, before } of held) {
        const [now, income] = [readPrice(), incomeOf?.(benefits)];
        for (let lane = 0; lane < growth.length; lane++) {
          const proceeds = income ? now[lane] + income[lane] : now[lane];
          // Nothing can be bought of an asset that is worth nothing, so its share stays in cash.
          growth[lane] += weight[lane] * (before[lane] > 0 ? proceeds / before[lane] : cash[lane]);
        }
        before.set(now);
      }
      for (let lane = 0; lane < assets.length; lane++) assets[lane] *= assets[lane] > 0 ? growth[lane] : cash[lane];
    },
  };
}

function priceOf(holding: Holding, { gilts }: FundPlan, context: SimulationContext): () => Vector {
  if (holding === MATCHING) return totalOn(context, gilts, "value");
  const [read, price] = [context.read(holding.column, holding.layer), context.economy.workspace.vector()];
  return () => {
    read(price);
    return price;
  };
}
