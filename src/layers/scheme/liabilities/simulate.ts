import type { Reader } from "../../../economy/economy.js";
import type { Vector } from "../../../numerics/workspace.js";
import type { LayerPaths, SimulationContext } from "../../layer.js";
import { dueBy, type Flow } from "./cashflows.js";
import type { Discount } from "./discount.js";
import { plainIndexing } from "./indexing.js";
import type { LpiPlan } from "./lpi/calibrate.js";
import { lpiIndexing } from "./lpi/indexing.js";
import { cashGrowth, simulatePayments } from "./payments.js";
import { simulateProjection } from "./projection.js";

export interface LiabilitiesPlan {
  /** In order of time, and in today's money if they are indexed. */
  readonly flows: readonly Flow[];
  readonly indexation: "none" | "prices" | LpiPlan;
  readonly discount: Discount;
  /** Flows that stand for these, each at its price today. */
  readonly prices: readonly Flow[];
}

/**
 * Beside its columns it offers `due`, the last step's payments, from which a fund pays whatever the rows. On gilts it
 * also offers `projected`: what `value` and `due` would have come to, had inflation been fixed at that step's start.
 */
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
  const projection = simulateProjection(context, indexing.granted);
  const projected = workspace.vector();
  let valued = false;
  // These are kept up at every step, and so only if they are read. A value is needed only when it is asked for.
  const wanted = { payments: false, index: false, projection: false };

  function valueNow(): Vector {
    if (!valued) revalue(value, wanted.projection ? projection.start() : undefined);
    valued = true;
    return value;
  }

  function pay(): void {
    payments.advance();
    const cash = readCash();
    // paid′ = paid·cash's return + due
    for (let lane = 0; lane < paid.length; lane++) paid[lane] = paid[lane] * cash[lane] + due[lane];
    if (!wanted.index) return;
    valueNow();
    // return = (value′ + due) / value
    for (let lane = 0; lane < index.length; lane++) {
      index[lane] *= valueBefore[lane] > 0 ? (value[lane] + due[lane]) / valueBefore[lane] : cash[lane];
    }
    valueBefore.set(value);
  }

  function reading(vector: Vector, ...needs: (keyof typeof wanted)[]): Reader {
    for (const need of needs) wanted[need] = true;
    return (out) => out.set(vector);
  }

  return {
    readers: {
      value: (out) => out.set(valueNow()),
      get paid(): Reader {
        return reading(paid, "payments");
      },
      get due(): Reader {
        return reading(due, "payments");
      },
      get index(): Reader {
        return reading(index, "payments", "index");
      },
      get projected(): Reader {
        if (indexation !== "none") return reading(projected, "projection");
        wanted.payments = true;
        const add = workspace.combination([value, due].map((vector) => [1, vector]));
        return (out) => {
          valueNow();
          add(out);
        };
      },
    },
    reset(): void {
      valued = false;
      indexing.reset?.();
      if (wanted.payments) payments.reset();
      paid.fill(0);
      index.fill(1);
      if (wanted.index || wanted.projection) valueBefore.set(valueNow());
    },
    advance(): void {
      valued = false;
      if (wanted.projection) projection.worth(projected);
      indexing.advance?.();
      if (wanted.payments) pay();
      if (wanted.projection) valueNow();
    },
    afterRow: () => void paid.fill(0),
  };
}
