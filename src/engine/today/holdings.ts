import { assetOf } from "../../base/names.js";
import { type Holding, MATCHING } from "../../layers/scheme/fund/allocation.js";
import type { HoldingKind } from "../../layers/scheme/fund/exposures.js";
import type { FundPlan } from "../../layers/scheme/fund/simulate.js";
import { type Stage, stageToday } from "../../layers/scheme/fund/stages.js";
import type { Plan } from "../plan.js";

export interface BalanceSheet {
  readonly assets: number;
  readonly liabilities: number;
}

export interface Position {
  /** As an allocation names it. */
  readonly asset: string;
  /** Its share of the assets. Cash that is borrowed is negative. */
  readonly weight: number;
  readonly kind: HoldingKind;
  /** The layer that it belongs to, if any. */
  readonly layer?: string;
  /** Of a ladder: the share of its value today that is in gilts and linkers. The rest is in corporate bonds. */
  readonly giltShare?: number;
  /** Of a mix: its share in equity today. */
  readonly equityShare?: number;
  /** Of a foreign asset that is not hedged: its currency. */
  readonly currency?: string;
}

/** An allocation and a hedge. */
export interface Holdings {
  /** The largest first. None has a weight of 0. */
  readonly holdings: readonly Position[];
  /** The swap, as shares of the liabilities' value on gilts. They are not the hedge ratios. */
  readonly hedge: Stage["hedge"];
}

export interface OpeningHoldings extends Holdings {
  /** The stage that the fund is in today, after any stress. Its own settings are stage 0. */
  readonly stage: number;
  /** The stage whose allocation and hedge these are. It is an earlier one if the move to `stage` takes time. */
  readonly heldStage: number;
}

/** What a fund holds over the first step, once it has met any stage's condition that holds today, and has rebalanced. */
export function openingHoldings(plan: Plan, fund: string): OpeningHoldings {
  const { stages, bases, opening } = fundPlanOf(plan, fund);
  const stage = Math.max(opening.stage, stageToday(stages, bases, balanceSheetOf(plan, fund).assets));
  const heldStage = stages[stage].over > 0 ? opening.heldStage : stage;
  return { stage, heldStage, ...stageHoldings(plan, fund, heldStage) };
}

/** What a fund holds once it has moved to a stage in full. Its own settings are stage 0. */
export function stageHoldings(plan: Plan, fund: string, stage: number): Holdings {
  const { holdings, exposures, stages } = fundPlanOf(plan, fund);
  const { weights, hedge } = stages[stage];
  const positions = holdings.map((holding, at): Position => {
    const { kind, posted, equity, currency } = exposures[at];
    return {
      ...{ asset: nameOf(holding), weight: weights[at], kind },
      layer: holding === MATCHING ? undefined : holding.layer,
      giltShare: kind === "ladder" ? posted : undefined,
      equityShare: equity?.weight,
      currency,
    };
  });
  return { holdings: positions.filter(({ weight }) => weight !== 0).sort((a, b) => b.weight - a.weight), hedge };
}

/** After any stress. The liabilities are on their own basis. */
export function balanceSheetOf({ layers }: Plan, fund: string): BalanceSheet {
  const [{ plan, findings }] = layers.filter(({ name }) => name === fund);
  return { assets: Number(findings.value), liabilities: (plan as FundPlan).bases[0].today };
}

export function fundPlanOf({ layers }: Plan, fund: string): FundPlan {
  return layers.filter(({ name }) => name === fund)[0].plan as FundPlan;
}

/** What an allocation calls a holding. */
export function nameOf(holding: Holding): string {
  if (holding === MATCHING) return MATCHING;
  return assetOf(holding.layer === undefined ? holding.column : `${holding.layer}_${holding.column}`);
}
