import type { Reader } from "../../../economy/economy.js";
import type { Vector } from "../../../numerics/workspace.js";
import type { LayerPaths, SimulationContext } from "../../layer.js";
import { dueBy, type Flow } from "./cashflows.js";
import type { Discount } from "./discount.js";
import { plainIndexing } from "./indexing.js";
import type { LpiPlan } from "./lpi/calibrate.js";
import { lpiIndexing } from "./lpi/indexing.js";
import { cashGrowth, simulatePayments } from "./payments.js";

export interface LiabilitiesPlan {
  /** In order of time, and in today's money if they are indexed. */
  readonly flows: readonly Flow[];
  readonly indexation: "none" | "prices" | LpiPlan;
  readonly discount: Discount;
}

/** Beside its columns it offers `due`, the last step's payments, from which a fund pays whatever the rows. */
export function simulateLiabilities(plan: LiabilitiesPlan, context: SimulationContext): LayerPaths {
  const { flows, indexation, discount } = plan;
  const { economy } = context;
  const { workspace, model } = economy;
  const indexing =
    typeof indexation === "string"
      ? plainIndexing(context, flows, indexation === "prices")
      : lpiIndexing(context, flows, indexation);
  const payments = simulatePayments(economy, flows, indexing);
  const revalue = indexing.valuer(discount, (step) => [dueBy(flows, step / model.grid.stepsPerYear), flows.length]);
  const readCash = cashGrowth(economy);
  const [value, valueBefore, paid, index] = Array.from({ length: 4 }, () => workspace.vector());
  const { due } = payments;
  let valued = false;
  // The index needs a valuation at every step, where the other columns need one only at a row.
  let indexWanted = false;

  function valueNow(): Vector {
    if (!valued) revalue(value);
    valued = true;
    return value;
  }

  function earn(cash: Vector): void {
    valueNow();
    // return = (value′ + due) / value
    for (let lane = 0; lane < index.length; lane++) {
      index[lane] *= valueBefore[lane] > 0 ? (value[lane] + due[lane]) / valueBefore[lane] : cash[lane];
    }
    valueBefore.set(value);
  }

  return {
    readers: {
      value: (out) => out.set(valueNow()),
      paid: (out) => out.set(paid),
      due: (out) => out.set(due),
      get index(): Reader {
        indexWanted = true;
        return (out) => out.set(index);
      },
    },
    reset(): void {
      valued = false;
      indexing.reset?.();
      payments.reset();
      paid.fill(0);
      index.fill(1);
      if (indexWanted) valueBefore.set(valueNow());
    },
    advance(): void {
      valued = false;
      indexing.advance?.();
      payments.advance();
      const cash = readCash();
      // paid′ = paid·cash's return + due
      for (let lane = 0; lane < paid.length; lane++) paid[lane] = paid[lane] * cash[lane] + due[lane];
      if (indexWanted) earn(cash);
    },
    afterRow: () => void paid.fill(0),
  };
}
