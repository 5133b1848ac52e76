import type { EconomyModel } from "../../../economy/model.js";
import { zeroMultiple } from "../../../economy/stress.js";
import { sum } from "../../../numerics/sums.js";
import type { CalibrationContext, SimulationContext } from "../../layer.js";
import type { ValuationBasis } from "./bases.js";
import { matchingIncome, totalOn, tranchesOf } from "./bases.js";
import type { Ledger } from "./ledger.js";
import type { Earner } from "./portfolio.js";
import type { FundPlan } from "./simulate.js";
import type { Stage, Strategy } from "./stages.js";

// With G the liabilities' value on gilts at a step's start, M what they come to at its end with the benefits paid, and
// F what they would have come to with inflation fixed at the start:
//   profit = rates·(F − G·cash's return) + inflation·(M − F)
// Both leave out news of mortality. Each leg is a trade at the model's prices, so it costs nothing and adds no free lunch.

export function isHedged(stages: readonly Stage[]): boolean {
  return stages.some(({ hedge }) => hedge.rates > 0 || hedge.inflation > 0);
}

export function simulateHedge(plan: FundPlan, context: SimulationContext, ledger: Ledger, { hedge }: Strategy): Earner {
  const { assets, open } = ledger;
  const { rates, inflation } = hedge;
  const readValue = totalOn(context, plan.gilts, "value");
  // Where the two shares are equal, F cancels.
  const split = plan.stages.some(({ hedge }) => hedge.rates !== hedge.inflation);
  const readProjected = split ? totalOn(context, plan.gilts, "projected") : undefined;
  const incomeOf = matchingIncome(context, plan.gilts);
  const before = context.economy.workspace.vector();
  return {
    reset: () => before.set(readValue()),
    earn(cash, benefits): void {
      const [value, projected, income] = [readValue(), readProjected?.(), incomeOf(benefits)];
      for (let lane = 0; lane < assets.length; lane++) {
        const matched = value[lane] + income[lane];
        const fixed = projected ? projected[lane] : matched;
        assets[lane] +=
          open[lane] * (rates[lane] * (fixed - before[lane] * cash[lane]) + inflation[lane] * (matched - fixed));
      }
      before.set(value);
    },
  };
}

/** The profit of a hedge that was set before a stress, which takes no time. */
export function stressProfit(
  { rates, inflation }: Stage["hedge"],
  gilts: { readonly before: ValuationBasis; readonly after: ValuationBasis },
  before: CalibrationContext,
  after: EconomyModel,
): number {
  const prices = tranchesOf(gilts.before, before).flatMap((tranche) => tranche.prices);
  const fixed = sum(prices.map(({ time, amount }) => amount * zeroMultiple(before.model, after, time, "nominal")));
  return rates * (fixed - gilts.before.today) + inflation * (gilts.after.covered - fixed);
}
