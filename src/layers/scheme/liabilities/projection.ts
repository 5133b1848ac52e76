import type { Reader } from "../../../economy/economy.js";
import type { Vector } from "../../../numerics/workspace.js";
import type { SimulationContext } from "../../layer.js";
import type { Discount } from "./discount.js";
import type { Witness } from "./indexing.js";
import { createPricer } from "./pricer.js";
import { cacheByStep } from "./step-cache.js";

/** The benefits as they were projected at a step's start: level flows of the same dates and values. */
export interface Projection {
  /** Starts afresh, and gives the witness for this step's valuation. */
  start(): Witness;
  /** What those flows are worth a step later, with any that have been paid. Any spreads move, or are as they were. */
  worth(out: Vector, spreads: "moved" | "fixed"): void;
}

export function simulateProjection(context: SimulationContext, discount: Discount, granted: Reader): Projection {
  const { economy } = context;
  const { workspace, factors, model } = economy;
  const pricer = createPricer(context, discount, false);
  const readSpreads = discount.spreads.map(({ column, layer }) => context.read(column, layer));
  const [now, before] = [0, 1].map(() => readSpreads.map(() => workspace.vector()));
  const [increases, logWorth] = [workspace.vector(), workspace.vector()];
  const times: number[] = [];
  const logValues: Float64Array[] = [];
  // ln worth = ln value + ln P(t+Δ, T) − ln P(t, T). A flow inside the step is carried to its end in the one-step gilt.
  const grow = workspace.combination(
    [logWorth, ...factors.now, ...now, ...factors.before, ...before].map((vector) => [1, vector]),
  );
  const growthsAt = cacheByStep(
    (step) => {
      const [sold, bought] = [pricer.zerosAt(step), pricer.zerosAt(step - 1)];
      return times.map((time) => {
        const flow = { time: Math.max(time, step / model.grid.stepsPerYear), amount: 1 };
        const [after, before] = [sold(flow), bought(flow)];
        return { level: after.level - before.level, weights: [...after.loads, ...before.loads.map((load) => -load)] };
      });
    },
    (growths) => growths.length,
  );
  return {
    start() {
      times.length = 0;
      granted(increases);
      for (const [at, read] of readSpreads.entries()) read(before[at]);
      return (time, logValue) => {
        logValues[times.length] ??= new Float64Array(logValue.length);
        logValues[times.length].set(logValue);
        times.push(time);
      };
    },
    worth(out, spreads): void {
      for (const [at, read] of readSpreads.entries()) {
        if (spreads === "moved") read(now[at]);
        else now[at].set(before[at]);
      }
      out.fill(0);
      for (const [at, { level, weights }] of growthsAt(economy.step).entries()) {
        logWorth.set(logValues[at]);
        grow.weights.set(weights, 1);
        grow(logWorth, level);
        workspace.addExp(out, logWorth);
      }
      for (let lane = 0; lane < out.length; lane++) out[lane] *= increases[lane];
    },
  };
}
