import type { Reader } from "../../../economy/economy.js";
import { commonShock } from "../../../economy/firm.js";
import type { Vector } from "../../../numerics/workspace.js";
import type { Issuer } from "../../firm/calibrate-pools.js";
import type { LayerPaths, SimulationContext } from "../../layer.js";
import { dueBy, type Flow } from "../../scheme/liabilities/cashflows.js";
import { GILTS } from "../../scheme/liabilities/discount.js";
import { type Indexing, plainIndexing } from "../../scheme/liabilities/indexing.js";
import { cashGrowth, type Payments, simulatePayments } from "../../scheme/liabilities/payments.js";
import type { RiskyFlow } from "./gather.js";
import { riskyIndexing } from "./risky-indexing.js";

/** The level or the linked flows, in order of time. */
export interface Book {
  readonly linked: boolean;
  readonly gilts: readonly Flow[];
  /** After their trading cost. */
  readonly risky: readonly RiskyFlow[];
}

export interface LadderPlan {
  readonly books: readonly Book[];
  /** A ladder of gilts has none. */
  readonly issuer?: Issuer;
  /** Today's. */
  readonly value: number;
}

/** Some of a ladder's flows: what they pay, what they would with no defaults, and what the rest are worth. */
interface Part {
  readonly paid: Payments;
  readonly promised: Payments;
  readonly worth: Reader;
  readonly isGilts: boolean;
}

/** Beside its columns it offers `gilts`, the value of its gilts and linkers, and `gilts_due`, their last step's payments. */
export function simulateLadder(plan: LadderPlan, context: SimulationContext): LayerPaths {
  const { economy } = context;
  const { workspace } = economy;
  const [shock, scratch, value, bought, paid, index, lost, promised] = Array.from({ length: 8 }, workspace.vector);
  // shock′ = shock + the step's common shock. Nothing is sold, so no turnover pulls it back.
  const move = plan.issuer && workspace.combination([[1, shock], ...commonShock(economy, plan.issuer.firm)]);
  const parts = partsOf(plan, context, shock);
  const payments = [...new Set(parts.flatMap((part) => [part.paid, part.promised]))];
  const sumDue = workspace.combination(parts.map((part) => [1, part.paid.due]));
  const due = workspace.vector();
  const readCash = cashGrowth(economy);
  let valuedAt = 0;
  let indexWanted = false;

  function valueNow(): Vector {
    if (valuedAt === economy.step) return value;
    valuedAt = economy.step;
    value.fill(0);
    for (const { worth } of parts) {
      worth(scratch);
      for (let lane = 0; lane < value.length; lane++) value[lane] += scratch[lane];
    }
    return value;
  }

  function addGilts(out: Vector, find: (part: Part) => Vector): void {
    out.fill(0);
    for (const part of parts) {
      if (!part.isGilts) continue;
      const found = find(part);
      for (let lane = 0; lane < out.length; lane++) out[lane] += found[lane];
    }
  }

  function worthOf({ worth }: Part): Vector {
    worth(scratch);
    return scratch;
  }

  return {
    readers: {
      gilts: (out) => addGilts(out, worthOf),
      gilts_due: (out) => addGilts(out, (part) => part.paid.due),
      value: (out) => out.set(valueNow()),
      paid: (out) => out.set(paid),
      defaulted(out): void {
        for (let lane = 0; lane < out.length; lane++) out[lane] = lost[lane] > 0 ? lost[lane] / promised[lane] : 0;
      },
      get index(): Reader {
        indexWanted = true;
        return (out) => out.set(index);
      },
    },
    reset(): void {
      for (const sum of [shock, paid, lost, promised]) sum.fill(0);
      for (const each of payments) each.reset();
      valuedAt = 0;
      value.fill(plan.value);
      index.fill(1);
    },
    advance(): void {
      move?.(shock);
      for (const each of payments) each.advance();
      sumDue(due);
      for (const part of parts) {
        const [owed, got] = [part.promised.due, part.paid.due];
        for (let lane = 0; lane < owed.length; lane++) {
          promised[lane] += owed[lane];
          lost[lane] += Math.max(0, owed[lane] - got[lane]);
        }
      }
      const cash = readCash();
      // paid′ = paid·cash's return + due
      for (let lane = 0; lane < paid.length; lane++) paid[lane] = paid[lane] * cash[lane] + due[lane];
      if (!indexWanted) return;
      bought.set(value);
      valueNow();
      // return = (value′ + due) / value, or cash's once nothing is left
      for (let lane = 0; lane < index.length; lane++) {
        index[lane] *= bought[lane] > 0 ? (value[lane] + due[lane]) / bought[lane] : cash[lane];
      }
    },
    afterRow: () => void paid.fill(0),
  };
}

function partsOf({ books, issuer }: LadderPlan, context: SimulationContext, shock: Vector): Part[] {
  const { economy } = context;
  const held = (
    flows: readonly Flow[],
    indexing: Pick<Indexing, "uplift" | "valuer">,
  ): Pick<Part, "paid" | "worth"> => ({
    paid: simulatePayments(economy, flows, indexing),
    worth: indexing.valuer(GILTS, (step) => [dueBy(flows, step / economy.model.grid.stepsPerYear), flows.length]),
  });
  return books.flatMap(({ linked, gilts, risky }) => {
    const parts: Part[] = [];
    if (gilts.length > 0) {
      const part = held(gilts, plainIndexing(context, gilts, linked));
      parts.push({ ...part, promised: part.paid, isGilts: true });
    }
    if (issuer && risky.length > 0) {
      const promised = simulatePayments(economy, risky, plainIndexing(context, risky, linked));
      parts.push({ ...held(risky, riskyIndexing(context, risky, linked, issuer, shock)), promised, isGilts: false });
    }
    return parts;
  });
}
