import type { EconomyModel } from "../../../economy/model.js";
import { zeroMultiple } from "../../../economy/stress.js";
import type { Vector } from "../../../numerics/workspace.js";
import type { CalibrationContext, SimulationContext } from "../../layer.js";
import { type Flow, totalOf } from "../liabilities/cashflows.js";
import { matchingIncome, totalOn, tranchesOf, type ValuationBasis } from "./bases.js";
import type { Ledger } from "./ledger.js";
import { sharedCash, sharedChange } from "./once-a-step.js";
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
  const { readRates, readInflation } = hedgeLegs(plan, context);
  return {
    reset(): void {
      readRates();
      readInflation();
    },
    earn(): void {
      const [onRates, onInflation] = [readRates(), readInflation()];
      for (const lane of open()) assets[lane] += rates[lane] * onRates[lane] + inflation[lane] * onInflation[lane];
    },
  };
}

/** The last step's profit on each leg of a swap on all of the liabilities. */
export function hedgeLegs(
  plan: FundPlan,
  context: SimulationContext,
): Record<"readRates" | "readInflation", () => Vector> {
  const { economy } = context;
  const readValue = totalOn(context, plan.gilts, "value");
  // Where the two shares are equal, F cancels.
  const split = plan.stages.some(({ hedge }) => hedge.rates !== hedge.inflation);
  const readProjected = split ? totalOn(context, plan.gilts, "projected") : undefined;
  const [readCash, readBenefits] = [sharedCash(economy), matchingIncome(context, plan)];
  const leg = (name: string, profit: (matched: number, fixed: number, funded: number) => number): (() => Vector) =>
    sharedChange(economy, [name, plan.gilts.layers, plan.bases[0].layers, split], readValue, (out, value, before) => {
      const [cash, benefits, projected] = [readCash(), readBenefits(), readProjected?.()];
      for (let lane = 0; lane < out.length; lane++) {
        const matched = value[lane] + benefits[lane];
        out[lane] = profit(matched, projected ? projected[lane] : matched, before[lane] * cash[lane]);
      }
    });
  return {
    readRates: leg("rates leg", (_, fixed, funded) => fixed - funded),
    readInflation: leg("inflation leg", (matched, fixed) => matched - fixed),
  };
}

/** The profit of a hedge that was set before a stress, which takes no time. */
export function stressProfit(
  { rates, inflation }: Stage["hedge"],
  gilts: { readonly before: ValuationBasis; readonly after: ValuationBasis },
  before: CalibrationContext,
  after: EconomyModel,
): number {
  const fixed = totalOf(fixedPrices(gilts.before, before, after));
  return rates * (fixed - gilts.before.today) + inflation * (gilts.after.covered - fixed);
}

/** The prices after a stress of the benefits on gilts, with their inflation fixed as it was before: what the rates leg receives. */
export function fixedPrices(gilts: ValuationBasis, before: CalibrationContext, after: EconomyModel): Flow[] {
  return tranchesOf(gilts, before)
    .flatMap((tranche) => tranche.prices)
    .map(({ time, amount }) => ({ time, amount: amount * zeroMultiple(before.model, after, time, "nominal") }));
}
