import type { Economy, Reader } from "../../../economy/economy.js";
import type { PriceIndex } from "../../../economy/inflation/price-indices.js";
import { simulateMortality } from "../../../economy/longevity/paths.js";
import type { Vector } from "../../../numerics/workspace.js";
import type { LayerPaths, SimulationContext } from "../../layer.js";
import { dueBy, type Flow } from "./cashflows.js";
import type { Discount } from "./discount.js";
import { plainIndexing, type Valuer, type Window } from "./indexing.js";
import type { LpiPlan } from "./lpi/calibrate.js";
import { lpiIndexing } from "./lpi/indexing.js";
import { cashGrowth, type Payments, simulatePayments } from "./payments.js";
import { simulateProjection } from "./projection.js";
import { type Lives, multipleNow, type Survival, survivalIn } from "./survival.js";

export interface LiabilitiesPlan {
  /** In order of time, and in today's money if they are indexed. */
  readonly flows: readonly Flow[];
  readonly indexation: "none" | "prices" | LpiPlan;
  /** What `prices` follows, if not the price level. */
  readonly index?: PriceIndex;
  readonly lives?: Lives;
  readonly discount: Discount;
  /** Flows that stand for these, each at its price today. */
  readonly prices: readonly Flow[];
  /** Those prices without any stress on mortality, which no portfolio covers. */
  readonly covered: readonly Flow[];
}

/**
 * Beside its columns it offers `due`, the last step's payments, from which a fund pays whatever the rows. It also
 * offers `projected`: what `value` and `due` would have come to, had inflation and mortality been fixed at that step's
 * start; `unwidened`: the same, with spreads fixed too; and `uncovered`: what that step's news of mortality added to them.
 */
export function simulateLiabilities(
  plan: Omit<LiabilitiesPlan, "covered" | "prices">,
  context: SimulationContext,
): LayerPaths {
  const { flows, indexation, discount } = plan;
  const { economy } = context;
  const { workspace, model } = economy;
  const indexing =
    typeof indexation === "string"
      ? plainIndexing(context, flows, indexation === "prices", plan.index)
      : lpiIndexing(context, flows, indexation);
  const toCome: Window = (step) => [dueBy(flows, step / model.grid.stepsPerYear), flows.length];
  const mortality = plan.lives && simulateMortality(plan.lives.longevity, model.grid, workspace);
  const [survival, expected] = [mortality?.now, mortality?.expected].map(
    (known) => known && plan.lives && survivalIn(known, plan.lives, model.grid),
  );
  const payments = simulatePayments(economy, flows, indexing, survival);
  const revalue = indexing.valuer(discount, toCome, survival);
  const readNews =
    survival &&
    expected &&
    mortalityNews(economy, indexing.valuer(discount, toCome, expected), payments, survival, expected);
  const readCash = cashGrowth(economy);
  const [value, valueBefore, paid, index] = Array.from({ length: 4 }, () => workspace.vector());
  const { due } = payments;
  const projection = simulateProjection(context, discount, indexing.granted);
  const [projected, unwidened, uncovered] = Array.from({ length: 3 }, () => workspace.vector());
  let valued = false;
  // These are kept up at every step, and so only if they are read. A value is needed only when it is asked for.
  const wanted = { payments: false, index: false, projection: false, unwidened: false, news: false };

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
    if (wanted.news) readNews?.(uncovered, valueNow());
    if (!wanted.index) return;
    valueNow();
    // return = (value′ + due − what news of mortality added to them) / value
    for (let lane = 0; lane < index.length; lane++) {
      index[lane] *=
        valueBefore[lane] > 0 ? (value[lane] + due[lane] - uncovered[lane]) / valueBefore[lane] : cash[lane];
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
        return reading(index, "payments", "index", "news");
      },
      get uncovered(): Reader {
        return reading(uncovered, "payments", "news");
      },
      get unwidened(): Reader {
        return discount.spreads.length > 0 ? reading(unwidened, "projection", "unwidened") : this.projected;
      },
      get projected(): Reader {
        if (indexation !== "none") return reading(projected, "projection");
        wanted.payments = wanted.news = true;
        const add = workspace.combination([
          [1, value],
          [1, due],
          [-1, uncovered],
        ]);
        return (out) => {
          valueNow();
          add(out);
        };
      },
    },
    reset(): void {
      valued = false;
      indexing.reset?.();
      mortality?.reset();
      if (wanted.payments) payments.reset();
      paid.fill(0);
      index.fill(1);
      if (wanted.index || wanted.projection) valueBefore.set(valueNow());
    },
    advance(): void {
      valued = false;
      if (wanted.projection) projection.worth(projected, "moved");
      if (wanted.unwidened) projection.worth(unwidened, "fixed");
      indexing.advance?.();
      mortality?.advance();
      if (wanted.payments) pay();
      if (wanted.projection) valueNow();
    },
    afterRow: () => void paid.fill(0),
  };
}

/** Gives a function that writes what the last step's news of mortality added to the value and to the payments. */
function mortalityNews(
  economy: Economy,
  valueExpected: Valuer,
  { onTheStep }: Payments,
  ...survivals: [now: Survival, expected: Survival]
): (out: Vector, value: Vector) => void {
  const [readAlive, readExpected] = survivals.map((survival) => multipleNow(economy, survival));
  const [alive, expected] = [economy.workspace.vector(), economy.workspace.vector()];
  return (out, value) => {
    valueExpected(out);
    for (let lane = 0; lane < out.length; lane++) out[lane] = value[lane] - out[lane];
    if (onTheStep[0] === 0) return;
    readAlive(alive);
    readExpected(expected);
    for (let lane = 0; lane < out.length; lane++) out[lane] += onTheStep[lane] * (alive[lane] - expected[lane]);
  };
}
