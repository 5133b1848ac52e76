import type { PlannedLayer, SimulationContext } from "../../layers/layer.js";
import { type Holding, MATCHING } from "../../layers/scheme/fund/allocation.js";
import { totalOn } from "../../layers/scheme/fund/bases.js";
import { sharedCash } from "../../layers/scheme/fund/once-a-step.js";
import { returnOf } from "../../layers/scheme/fund/portfolio.js";
import type { FundPlan } from "../../layers/scheme/fund/simulate.js";
import type { Vector } from "../../numerics/workspace.js";
import type { Follower } from "./follow.js";

/**
 * What a holding has earned in one scenario, by some step. `growth` is the multiple of what was put in. `premium` is the
 * mean over the steps of its return over that of cash, as a rate a year. The premium of a matching portfolio is that of
 * a swap on all of the benefits, and `ratesLeg` and `inflationLeg` are the parts of it that the swap's two legs earn.
 */
export type Return = "growth" | "premium" | "ratesLeg" | "inflationLeg";

/** Follows something that a fund could hold, whether or not it does. */
export function followReturns(
  fund: PlannedLayer,
  holding: Holding,
  { economy, read }: Pick<SimulationContext, "economy" | "read">,
): Follower<Return> {
  const { workspace, model } = economy;
  const [plan, context] = [fund.plan as FundPlan, { name: fund.name, economy, read }];
  // The fund must be simulated, since it is what resets the returns that funds share.
  read("assets", fund.name);
  const [readReturn, readCash] = [returnOf(holding, plan, context), sharedCash(economy)];
  const benefits = holding === MATCHING ? ["value", "projected"].map((name) => totalOn(context, plan.gilts, name)) : [];
  const [growth, premium, ratesLeg, inflationLeg, before] = Array.from({ length: 5 }, workspace.vector);

  /** Takes one more step's return over cash, as a multiple, into a mean. */
  function average(mean: Vector, lane: number, overCash: number): void {
    mean[lane] += ((overCash - 1) / model.grid.dt - mean[lane]) / economy.step;
  }

  function earn(earned: Vector): void {
    const [cash, fixed] = [readCash(), benefits.at(1)?.()];
    for (let lane = 0; lane < growth.length; lane++) {
      growth[lane] *= earned[lane];
      average(premium, lane, earned[lane] / cash[lane]);
      if (!fixed) continue;
      // The rates leg earns what the benefits would have, with their inflation fixed at the step's start.
      average(ratesLeg, lane, before[lane] > 0 ? fixed[lane] / before[lane] / cash[lane] : 1);
      inflationLeg[lane] = premium[lane] - ratesLeg[lane];
    }
  }

  return {
    values: { growth, premium, ratesLeg, inflationLeg },
    update(): void {
      const earned = readReturn();
      if (economy.step > 0) earn(earned);
      else for (const vector of [premium, ratesLeg, inflationLeg, growth]) vector.fill(vector === growth ? 1 : 0);
      if (benefits.length > 0) before.set(benefits[0]());
    },
  };
}
