import type { PlannedLayer, SimulationContext } from "../../layers/layer.js";
import type { Holding } from "../../layers/scheme/fund/allocation.js";
import { sharedCash } from "../../layers/scheme/fund/once-a-step.js";
import { returnOf } from "../../layers/scheme/fund/portfolio.js";
import type { FundPlan } from "../../layers/scheme/fund/simulate.js";
import type { Follower } from "./follow.js";

/**
 * What a holding has earned in one scenario, by some step. `growth` is the multiple of what was put in. `premium` is the
 * mean over the steps of its return over that of cash, as a rate a year.
 */
export type Return = "growth" | "premium";

/** Follows something that a fund could hold, whether or not it does. */
export function followReturns(
  fund: PlannedLayer,
  holding: Holding,
  { economy, read }: Pick<SimulationContext, "economy" | "read">,
): Follower<Return> {
  const { workspace, model } = economy;
  // The fund must be simulated, since it is what resets the returns that funds share.
  read("assets", fund.name);
  const readReturn = returnOf(holding, fund.plan as FundPlan, { name: fund.name, economy, read });
  const readCash = sharedCash(economy);
  const [growth, premium] = [workspace.vector(), workspace.vector()];
  return {
    values: { growth, premium },
    update(): void {
      const [earned, { step }] = [readReturn(), economy];
      if (step === 0) {
        growth.fill(1);
        premium.fill(0);
        return;
      }
      const cash = readCash();
      for (let lane = 0; lane < growth.length; lane++) {
        growth[lane] *= earned[lane];
        premium[lane] += ((earned[lane] / cash[lane] - 1) / model.grid.dt - premium[lane]) / step;
      }
    },
  };
}
