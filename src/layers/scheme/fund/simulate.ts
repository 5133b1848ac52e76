import type { Reader } from "../../../economy/economy.js";
import type { Vector } from "../../../numerics/workspace.js";
import type { LayerPaths, SimulationContext } from "../../layer.js";
import type { Flow } from "../liabilities/cashflows.js";
import { plainIndexing } from "../liabilities/indexing.js";
import { cashGrowth, simulatePayments } from "../liabilities/payments.js";
import { type Holding, MATCHING } from "./allocation.js";
import { simulatePortfolio } from "./portfolio.js";

export interface FundPlan {
  readonly liabilities: readonly string[];
  readonly fundingLevel: number;
  readonly holdings: readonly Holding[];
  readonly contributions: readonly Flow[];
  /** The time of the last benefit of any tranche. */
  readonly lastBenefit: number;
}

/** Assets within this share of what is owed equal it. Rounding would otherwise show a matched fund in deficit. */
const ROUNDING = 1e-10;

/**
 * Assets that run out go below 0, as a debt that grows with cash: stopping at 0 would lose the benefits that are still
 * paid, and understate the deficit. When liabilities run out, the funding level stays at the last payment's cover.
 */
export function simulateFund(plan: FundPlan, context: SimulationContext): LayerPaths {
  const { fundingLevel, lastBenefit } = plan;
  const { economy } = context;
  const { workspace, model } = economy;
  const readOwed = totalOfTranches(context, plan.liabilities, "value");
  const readBenefits = totalOfTranches(context, plan.liabilities, "due");
  const portfolio = simulatePortfolio(context, plan.holdings, readOwed);
  const paidIn = simulatePayments(economy, plan.contributions, plainIndexing(context, plan.contributions, false));
  const readCash = cashGrowth(economy);
  const [assets, owed, benefits, lastCover] = Array.from({ length: 4 }, () => workspace.vector());
  // Only a fund that holds its liabilities has them valued at every step.
  const hedges = plan.holdings.some(({ index }) => index === MATCHING || plan.liabilities.includes(index.layer ?? ""));
  const allPaidBy = (step: number): boolean => lastBenefit <= step / model.grid.stepsPerYear;

  function readAssets(out: Vector): void {
    readOwed(owed);
    for (let lane = 0; lane < out.length; lane++) out[lane] = roundedTo(assets[lane], owed[lane]);
  }

  // A rounding error in the early years would outgrow the last small benefits, so it may not be carried forward.
  function payAndRound(): void {
    readOwed(owed);
    for (let lane = 0; lane < assets.length; lane++) {
      const needed = owed[lane] + benefits[lane];
      assets[lane] = roundedTo(assets[lane], needed) === needed ? owed[lane] : assets[lane] - benefits[lane];
    }
  }

  function noteLastCover(): void {
    for (let lane = 0; lane < assets.length; lane++) {
      assets[lane] = roundedTo(assets[lane], benefits[lane]);
      lastCover[lane] = assets[lane] / benefits[lane];
    }
  }

  return {
    readers: {
      assets: readAssets,
      funding_level(out): void {
        if (economy.step === 0) out.fill(fundingLevel);
        else if (allPaidBy(economy.step)) out.set(lastCover);
        else {
          readAssets(out);
          for (let lane = 0; lane < out.length; lane++) out[lane] /= owed[lane];
        }
      },
    },
    reset(): void {
      portfolio.reset();
      paidIn.reset();
      readOwed(owed);
      for (let lane = 0; lane < assets.length; lane++) assets[lane] = fundingLevel * owed[lane];
    },
    advance(): void {
      paidIn.advance();
      readBenefits(benefits);
      const cash = readCash();
      // assets′ = assets·return + contributions − benefits
      const growth = portfolio.advance(cash, benefits);
      for (let lane = 0; lane < assets.length; lane++) {
        assets[lane] = assets[lane] * (assets[lane] > 0 ? growth[lane] : cash[lane]) + paidIn.due[lane];
      }
      if (allPaidBy(economy.step) && !allPaidBy(economy.step - 1)) noteLastCover();
      if (hedges) payAndRound();
      else for (let lane = 0; lane < assets.length; lane++) assets[lane] -= benefits[lane];
    },
  };
}

function totalOfTranches({ economy, read }: SimulationContext, layers: readonly string[], column: string): Reader {
  const parts = layers.map((layer) => ({ read: read(column, layer), vector: economy.workspace.vector() }));
  const add = economy.workspace.combination(parts.map(({ vector }) => [1, vector]));
  return (out) => {
    for (const { read, vector } of parts) read(vector);
    add(out);
  };
}

function roundedTo(assets: number, owed: number): number {
  return Math.abs(assets - owed) <= ROUNDING * owed ? owed : assets;
}
