import type { Economy } from "../../../economy/economy.js";
import { logZero } from "../../../economy/gaussian/zeros.js";
import type { Vector } from "../../../numerics/workspace.js";
import { dueBy, type Flow, totalOf } from "./cashflows.js";
import { GILTS } from "./discount.js";
import type { Indexing, Window } from "./indexing.js";
import { multipleNow, type Survival } from "./survival.js";

export interface Payments {
  /** What the last step's flows came to at its end. */
  readonly due: Vector;
  /** The part of that which fell on the step itself, before any change in the members alive. */
  readonly onTheStep: Vector;
  reset(): void;
  advance(): void;
}

/**
 * A flow on a step is paid as it stands. One inside a step is priced on the gilt curve at the step's start, and carried
 * to its end in the one-step gilt: a trade that could be made, so it keeps its value whatever the step's size.
 */
export function simulatePayments(
  economy: Economy,
  flows: readonly Flow[],
  indexing: Pick<Indexing, "uplift" | "valuer">,
  survival?: Survival,
): Payments {
  const { workspace, model } = economy;
  const { stepsPerYear, steps, dt } = model.grid;
  const [due, carried, scratch, onTheStep] = Array.from({ length: 4 }, () => workspace.vector());
  const inside: Window = (step) => {
    const [from, end] = [dueBy(flows, step / stepsPerYear), (step + 1) / stepsPerYear];
    let to = dueBy(flows, end);
    while (to > from && flows[to - 1].time === end) to--;
    return [from, to];
  };
  const priceInside = indexing.valuer(GILTS, inside, survival);
  const readAlive = survival && multipleNow(economy, survival);
  const logOneStepGilt = logZero(economy, dt);

  function carryNextStep(): void {
    const [from, to] = inside(economy.step);
    if (from === to || economy.step === steps) return void carried.fill(0);
    // carried = Σ amount·P(t, T) / P(t, t+Δ), over the flows inside the step
    priceInside(carried);
    logOneStepGilt(scratch);
    workspace.exp(scratch, scratch);
    for (let lane = 0; lane < carried.length; lane++) carried[lane] /= scratch[lane];
  }

  return {
    due,
    onTheStep,
    reset(): void {
      due.fill(0);
      carryNextStep();
    },
    advance(): void {
      // due = carried + the amount on the step·its increases·its multiple for longevity
      due.set(carried);
      const onStep = totalOf(flows.slice(inside(economy.step - 1)[1], dueBy(flows, economy.step / stepsPerYear)));
      onTheStep.fill(0);
      if (onStep !== 0) {
        indexing.uplift(scratch);
        for (let lane = 0; lane < due.length; lane++) onTheStep[lane] = onStep * scratch[lane];
        if (readAlive) readAlive(scratch);
        else scratch.fill(1);
        for (let lane = 0; lane < due.length; lane++) due[lane] += onTheStep[lane] * scratch[lane];
      }
      carryNextStep();
    },
  };
}

/** Gives a function that works out the last step's return on cash, as a multiple. */
export function cashGrowth(economy: Economy): () => Vector {
  const { workspace, factors, cashLevels } = economy;
  const growth = workspace.vector();
  // ln(cash's return) = Σ ∫z + the change in its level
  const logGrowth = workspace.combination([[1, factors.stepArea]]);
  return () => {
    logGrowth(growth, cashLevels[economy.step] - cashLevels[economy.step - 1]);
    workspace.exp(growth, growth);
    return growth;
  };
}
