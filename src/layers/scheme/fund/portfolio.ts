import type { Vector } from "../../../numerics/workspace.js";
import type { SimulationContext } from "../../layer.js";
import { type Holding, MATCHING } from "./allocation.js";
import { matchingIncome, totalOn } from "./bases.js";
import type { Ledger } from "./ledger.js";
import { sharedCash, sharedChange } from "./once-a-step.js";
import type { FundPlan } from "./simulate.js";
import type { Strategy } from "./stages.js";

/** A rule that earns a fund something in each step. */
export interface Earner {
  reset(): void;
  /** Adds the last step's earnings to the assets. It must be called once a step. */
  earn(): void;
}

/** Holdings that are rebalanced to the strategy's weights at the start of each step. */
export function simulatePortfolio(
  plan: FundPlan,
  context: SimulationContext,
  { assets, open }: Ledger,
  { weights }: Strategy,
): Earner {
  const growth = context.economy.workspace.vector();
  const readCash = sharedCash(context.economy);
  const held = plan.holdings.map((holding, at) => ({
    weight: weights[at],
    readReturn: returnOf(holding, plan, context),
  }));
  return {
    reset(): void {
      for (const { readReturn } of held) readReturn();
    },
    earn(): void {
      const [lanes, cash] = [open(), readCash()];
      // return = Σ weight·index′ / index
      growth.fill(0);
      for (const { weight, readReturn } of held) {
        const earned = readReturn();
        for (const lane of lanes) growth[lane] += weight[lane] * earned[lane];
      }
      for (const lane of lanes) assets[lane] *= assets[lane] > 0 ? growth[lane] : cash[lane];
    },
  };
}

/** The last step's return, as a multiple. */
export function returnOf(holding: Holding, plan: FundPlan, context: SimulationContext): () => Vector {
  const { economy } = context;
  const readCash = sharedCash(economy);
  const readBenefits = holding === MATCHING ? matchingIncome(context, plan) : undefined;
  const key = ["return", holding, holding === MATCHING && [plan.gilts.layers, plan.bases[0].layers]];
  return sharedChange(economy, key, priceOf(holding, plan, context), (out, now, before) => {
    const [cash, benefits] = [readCash(), readBenefits?.()];
    for (let lane = 0; lane < out.length; lane++) {
      const proceeds = benefits ? now[lane] + benefits[lane] : now[lane];
      // Nothing can be bought of an asset that is worth nothing, so its share stays in cash.
      out[lane] = before[lane] > 0 ? proceeds / before[lane] : cash[lane];
    }
  });
}

function priceOf(holding: Holding, { gilts }: FundPlan, context: SimulationContext): () => Vector {
  if (holding === MATCHING) return totalOn(context, gilts, "value");
  const [read, price] = [context.read(holding.column, holding.layer), context.economy.workspace.vector()];
  return () => {
    read(price);
    return price;
  };
}
