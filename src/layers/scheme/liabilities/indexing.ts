import { exponential } from "../../../economy/columns.js";
import type { Reader } from "../../../economy/economy.js";
import { marginOver, type PriceIndex } from "../../../economy/inflation/price-indices.js";
import type { Vector } from "../../../numerics/workspace.js";
import type { SimulationContext } from "../../layer.js";
import type { Flow } from "./cashflows.js";
import type { Discount } from "./discount.js";
import { mergeCloseFlows } from "./merge-close-flows.js";
import { createPricer, type Zero } from "./pricer.js";
import { cacheByStep } from "./step-cache.js";
import type { Survival } from "./survival.js";

/** Which flows are wanted at a step: from the first of these places, and up to the second. */
export type Window = (step: number) => readonly [from: number, to: number];

/** Is shown the log value of each zero that stands for the flows, before the increases that are already `granted`. */
export type Witness = (time: number, logValue: Vector) => void;

/** Writes a present value. What a witness is shown adds up to that value. */
export type Valuer = (out: Vector, witness?: Witness) => void;

/** How a table's flows grow along each scenario, and so what they are worth. */
export interface Indexing {
  /** What 1 of today's money, due at this very step, pays. */
  readonly uplift: Reader;
  /** The increases that every flow still to come has had. */
  readonly granted: Reader;
  /** The present value of the flows in the window, all of which are still to come. */
  valuer(discount: Discount, window: Window, survival?: Survival): Valuer;
  reset?(): void;
  advance?(): void;
}

/** Flows that are level, or that follow prices or another index in full. Each is a zero-coupon gilt, so its price is exact. */
export function plainIndexing(
  context: SimulationContext,
  flows: readonly Flow[],
  linked: boolean,
  index?: PriceIndex,
): Indexing {
  const { economy } = context;
  const uplift: Reader = linked
    ? exponential(economy, index ? economy.logLevel(index) : economy.logPriceLevel)
    : (out) => void out.fill(1);
  // The flows are weighed with all of an index's margin, so the part that has passed is taken out of its level.
  const pastMargin: Reader = (out) =>
    void out.fill(index ? -marginOver(index, 0, economy.step * economy.model.grid.dt) : 0);
  const granted = index ? exponential(economy, economy.logLevel(index), pastMargin) : uplift;
  const [priceLevel, unused] = [economy.workspace.vector(), economy.workspace.vector()];
  return {
    uplift,
    granted,
    valuer(discount, window, survival) {
      const pricer = createPricer(context, discount, linked, survival);
      const weighed = pricer.weigh(withMargins(flows, index));
      const kinks = discount.spreads.map(({ term }) => term);
      const merged = (step: number): Zero[] =>
        mergeCloseFlows(weighed.slice(...window(step)), step / economy.model.grid.stepsPerYear, kinks).map(
          pricer.zerosAt(step),
        );
      const zerosOf = (step: number): Zero[] =>
        step === 0 ? weighed.slice(...window(0)).map(pricer.zerosAt(0)) : merged(step);
      const [zerosAt, mergedAt] = [zerosOf, merged].map((each) => cacheByStep(each, (zeros) => zeros.length));
      const addAll = (sum: Vector, zeros: readonly Zero[], witness?: Witness): void => {
        for (const zero of zeros) {
          pricer.add(sum, zero);
          witness?.(zero.time, pricer.logPrice);
        }
      };
      return (out, witness) => {
        pricer.readSpreads();
        // value = Σ amount·P(t, T), times the price level if the flows are linked
        addAll(out.fill(0), zerosAt(economy.step), economy.step > 0 ? witness : undefined);
        // Today's flows are priced one by one, and may be too many to show.
        if (witness && economy.step === 0) addAll(unused, mergedAt(0), witness);
        if (!linked) return;
        granted(priceLevel);
        for (let lane = 0; lane < out.length; lane++) out[lane] *= priceLevel[lane];
      };
    },
  };
}

/** Flows on an index, as flows on the price level that are worth the same. */
export function withMargins(flows: readonly Flow[], index: PriceIndex | undefined): readonly Flow[] {
  return index
    ? flows.map(({ time, amount }) => ({ time, amount: amount * Math.exp(marginOver(index, 0, time)) }))
    : flows;
}
