import { logDiscount } from "../../../../curves/curve.js";
import type { Vector } from "../../../../numerics/workspace.js";
import type { SimulationContext } from "../../../layer.js";
import { SOURCES, type Source } from "../exposures.js";
import { isHedged } from "../hedge.js";
import type { Ledger } from "../ledger.js";
import { sharedCash } from "../once-a-step.js";
import type { Earner } from "../portfolio.js";
import type { FundPlan } from "../simulate.js";
import type { Strategy } from "../stages.js";
import { followBenefits, NEWS } from "./benefits.js";
import { followHolding } from "./holding.js";

/** It must come before any other earner, since it reads the assets as they were at the step's start. */
export interface Gains extends Earner {
  /** What a source has added to the surplus so far, rolled on at cash, up to any ending. */
  of(source: Source): Vector;
}

export function gainColumn(source: Source): string {
  return `${source}_gain`;
}

/** Splits each step's change in the surplus, flows aside, by what the fund holds, hedges and owes. It changes nothing. */
export function simulateGains(
  plan: FundPlan,
  context: SimulationContext,
  { assets, open }: Ledger,
  { weights, hedge }: Strategy,
): Gains {
  const { economy } = context;
  const { workspace, model } = economy;
  const totals = SOURCES.map(() => workspace.vector());
  const gainOf = (source: Source): Vector => totals[SOURCES.indexOf(source)];
  const held = plan.holdings.map((holding, at) => followHolding(holding, plan.exposures[at], plan, context));
  const owed = followBenefits(plan.bases[0].layers, context);
  const hedged = isHedged(plan.stages) ? followBenefits(plan.gilts.layers, context) : undefined;
  const parts = [...held, owed, ...(hedged ? [hedged] : [])];
  const [readCash, rates, inflation] = [sharedCash(economy), gainOf("rates"), gainOf("inflation")];
  const [share, funded] = [workspace.vector(), workspace.vector()];

  /** gain += amount·(after − before) */
  function add(gain: Vector, amount: Vector, after: Vector, before: Vector): void {
    for (const lane of open()) gain[lane] += amount[lane] * (after[lane] - before[lane]);
  }

  // gain′ = gain·cash's return. On the rest of the surplus, rates′ += rest·(cash's return − today's forward for the step)
  function earnInterest(cash: Vector): void {
    const [start, end] = [economy.step - 1, economy.step].map((step) => logDiscount(model.curve, step * model.grid.dt));
    const forward = Math.exp(start - end);
    for (const lane of open()) {
      let rest = assets[lane] - owed.before[lane];
      for (const total of totals) {
        rest -= total[lane];
        total[lane] *= cash[lane];
      }
      rates[lane] += rest * (cash[lane] - forward);
    }
  }

  function inCash(value: Vector, cash: Vector): Vector {
    for (let lane = 0; lane < funded.length; lane++) funded[lane] = value[lane] * cash[lane];
    return funded;
  }

  return {
    of: gainOf,
    reset(): void {
      for (const part of parts) part.reset();
      for (const total of totals) total.fill(0);
    },
    earn(): void {
      for (const part of parts) part.advance();
      const cash = readCash();
      earnInterest(cash);
      for (const [at, { bySource }] of held.entries()) {
        for (const lane of open()) share[lane] = Math.max(0, assets[lane]) * weights[at][lane];
        for (const [k, [source, after]] of bySource.entries())
          add(gainOf(source), share, after, bySource[k - 1]?.[1] ?? cash);
      }
      share.fill(-1);
      for (const [k, source] of NEWS.entries()) {
        add(gainOf(source), share, owed.after[source], k > 0 ? owed.after[NEWS[k - 1]] : inCash(owed.before, cash));
      }
      if (!hedged) return;
      add(rates, hedge.rates, hedged.after.rates, inCash(hedged.before, cash));
      add(inflation, hedge.inflation, hedged.after.inflation, hedged.after.rates);
    },
  };
}
