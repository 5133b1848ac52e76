import { money } from "../../base/format.js";
import { type Notice, ofLayer } from "../../base/notices.js";
import { needsCollateral } from "../../layers/scheme/fund/collateral.js";
import { fund as fundLayer } from "../../layers/scheme/fund/layer.js";
import type { FundPlan } from "../../layers/scheme/fund/simulate.js";
import { dot } from "../../numerics/sums.js";
import type { Plan } from "../plan.js";
import {
  type FundHedges,
  hedgesIn,
  MOVES,
  type Move,
  type PricedTranches,
  type StageHedge,
} from "../today/hedge-ratios.js";
import { fundPlanOf, openingHoldings } from "../today/holdings.js";

/** The largest hedge ratio that draws no warning, as it is printed: 105.0%. */
export const MOST_HEDGED = 1.0505;

/** A share of the assets that is smaller than this is rounding. */
const ROUNDING = 1e-12;

const RISKS: Readonly<Record<Move, string>> = { rates: "interest rates", inflation: "inflation" };

/**
 * Funds that hedge more than they owe, or that have no collateral. These are not among a plan's own notices, since they
 * price the benefits again, and most uses of a plan show no warning.
 */
export function hedgingWarnings(plan: Plan, known?: PricedTranches): Notice[] {
  const hedgesOf = hedgesIn(plan, known);
  return plan.layers.flatMap((layer) => {
    if (layer.type !== fundLayer.type) return [];
    const own = fundPlanOf(plan, layer.name);
    const stressed = layer.findings.unstressedValue !== undefined;
    const { stage } = openingHoldings(plan, layer.name);
    const notices = [
      ...overHedged(own, hedgesOf(layer.name), stage, stressed),
      ...withoutCollateral(own, stressed),
      ...stagesWithoutCollateral(own, stage),
    ];
    return notices.map((notice) => ofLayer(layer, notice));
  });
}

/** @param reached the stage that the fund is in today. It never holds those before, unless it is still moving from one. */
function overHedged(plan: FundPlan, { firstStep, stages }: FundHedges, reached: number, stressed: boolean): Notice[] {
  const toCome = stages.filter(({ stage }) => stage >= reached && stage !== firstStep.stage);
  return [firstStep, ...toCome].flatMap((found): Notice[] => {
    const { stage, ratio, fundingLevel } = found;
    const moves = MOVES.filter((move) => (ratio[move] ?? 0) >= MOST_HEDGED);
    if (moves.length === 0) return [];
    const ratios = moves.map((move) => `${inPercent(Number(ratio[move]))} for ${RISKS[move]}`).join(" and ");
    const where = stage === 0 ? "" : `in stages.${stage - 1} (stage ${stage}), `;
    const when =
      found === firstStep
        ? `${stressed ? "once it has rebalanced after the stress" : "today"}, its hedge ratio is`
        : `at a funding level of ${inPercent(fundingLevel)} in today's market, its hedge ratio would be`;
    const loses = moves.map((move) => (move === "rates" ? "yields rise" : "inflation falls")).join(" or ");
    return [
      {
        code: "over-hedged",
        key: stage === 0 ? ["hedge"] : ["stages", stage - 1],
        message: `${where}${when} ${ratios}, so its assets lose more than its liabilities if ${loses}`,
        remedy: remedyFor(found, moves, plan.stages[stage].hedge),
      },
    ];
  });
}

function remedyFor({ ratio, ofWholeSwap }: StageHedge, moves: readonly Move[], hedge: Record<Move, number>): string {
  // The ratio is linear in the swap's share.
  const shares = moves.map((move) => ({
    move,
    share: hedge[move] - (Number(ratio[move]) - 1) / Number(ofWholeSwap[move]),
  }));
  const counted = "The ratio counts the bonds held, and is against the liabilities on their own basis.";
  const keys = shares.flatMap(({ move, share }) =>
    hedge[move] > 0 ? `${move}: ${share > 0 ? inPercent(share) : "0%"}` : [],
  );
  const fixes = [
    ...(keys.length > 0 ? [`give hedge: { ${keys.join(", ")} }`] : []),
    ...(shares.some(({ share }) => share < 0) ? ["hold fewer or shorter bonds"] : []),
  ];
  return `${counted} For 100%, ${fixes.join(", and ")}`;
}

function withoutCollateral({ stages, exposures, opening }: FundPlan, stressed: boolean): Notice[] {
  const { heldStage, collateral } = opening;
  if (collateral > 0 || !needsCollateral(stages[heldStage], exposures)) return [];
  const { rates, inflation } = stages[heldStage].hedge;
  const hedged = rates + inflation > 0;
  const counted = `cash and gilts, net of borrowing${stressed && hedged ? " and with the swap's profit or loss" : ""}`;
  return [
    {
      code: "no-collateral",
      key: [],
      message:
        `${stressed ? "after the stress" : "today"} it has no collateral: its ${counted}, come to ${money(collateral)}. ` +
        `The model calls for none and forces no sale, so its figures are those of a fund that keeps its ${hedged ? "hedge" : "borrowing"} at no cost`,
      remedy: `Hold more in cash and gilts, or ${hedged ? "hedge" : "borrow"} less`,
    },
  ];
}

/** @param reached the stage that the fund is in today. */
function stagesWithoutCollateral({ stages, exposures, opening }: FundPlan, reached: number): Notice[] {
  return stages.flatMap((stage, at): Notice[] => {
    const share = dot(
      stage.weights,
      exposures.map(({ posted }) => posted),
    );
    if (at < reached || at === opening.heldStage || share > ROUNDING || !needsCollateral(stage, exposures)) return [];
    return [
      {
        code: "no-collateral",
        key: ["stages", at - 1],
        message: `in stages.${at - 1} (stage ${at}), it has no collateral: its cash and gilts, net of borrowing, are ${inPercent(share)} of its assets`,
        remedy: "Hold more in cash and gilts, or hedge and borrow less",
      },
    ];
  });
}

function inPercent(value: number): string {
  return `${Number((100 * value).toFixed(1))}%`;
}
