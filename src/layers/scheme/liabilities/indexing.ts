import { exponential } from "../../../economy/columns.js";
import type { Reader } from "../../../economy/economy.js";
import type { SimulationContext } from "../../layer.js";
import type { Flow } from "./cashflows.js";
import type { Discount } from "./discount.js";
import { mergeCloseFlows } from "./merge-close-flows.js";
import { createPricer, type Zero } from "./pricer.js";
import { cacheByStep } from "./step-cache.js";

/** Which flows are wanted at a step: from the first of these places, and up to the second. */
export type Window = (step: number) => readonly [from: number, to: number];

/** How a table's flows grow along each scenario, and so what they are worth. */
export interface Indexing {
  /** What 1 of today's money, due at this very step, pays. */
  readonly uplift: Reader;
  /** The present value of the flows in the window, all of which are still to come. */
  valuer(discount: Discount, window: Window): Reader;
  reset?(): void;
  advance?(): void;
}

/** Flows that are level, or that follow prices in full. Each is a zero-coupon gilt, so its price is exact. */
export function plainIndexing(context: SimulationContext, flows: readonly Flow[], linked: boolean): Indexing {
  const { economy } = context;
  const uplift: Reader = linked ? exponential(economy, economy.logPriceLevel) : (out) => void out.fill(1);
  const priceLevel = economy.workspace.vector();
  return {
    uplift,
    valuer(discount, window) {
      const pricer = createPricer(context, discount, linked);
      const weighed = pricer.weigh(flows);
      const kinks = discount.spreads.map(({ term }) => term);
      const zerosOf = (step: number): Zero[] => {
        const due = weighed.slice(...window(step));
        const fewer = step === 0 ? due : mergeCloseFlows(due, step / economy.model.grid.stepsPerYear, kinks);
        return fewer.map(pricer.zerosAt(step));
      };
      const zerosAt = cacheByStep(zerosOf, (zeros) => zeros.length);
      return (out) => {
        pricer.readSpreads();
        // value = Σ amount·P(t, T), times the price level if the flows are linked
        out.fill(0);
        for (const zero of zerosAt(economy.step)) pricer.add(out, zero);
        if (!linked) return;
        uplift(priceLevel);
        for (let lane = 0; lane < out.length; lane++) out[lane] *= priceLevel[lane];
      };
    },
  };
}
