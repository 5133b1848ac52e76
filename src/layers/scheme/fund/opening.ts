import { under } from "../../../base/errors.js";
import type { Notice } from "../../../base/notices.js";
import { sum } from "../../../numerics/sums.js";
import type { CalibrationContext } from "../../layer.js";
import { type Flow, scaled, totalOf } from "../liabilities/cashflows.js";
import { mergeCloseFlows } from "../liabilities/merge-close-flows.js";
import { MATCHING } from "./allocation.js";
import { basisOn, calibrateBases, tranchesOf, type ValuationBasis } from "./bases.js";
import type { Exposure } from "./exposures.js";
import { fixedPrices, isHedged, stressProfit } from "./hedge.js";
import { roundedTo } from "./ledger.js";
import type { FundSettings } from "./schema.js";
import type { FundPlan } from "./simulate.js";
import { stageToday } from "./stages.js";

/** Collateral of less than this share of the assets is rounding. */
const ROUNDING = 1e-12;

/** A fund at row 0. */
export interface Opening {
  readonly fundingLevel: number;
  /** Its assets, where they were given in money. */
  readonly amount?: number;
  /** The stage that it had reached before any stress, which it keeps. */
  readonly stage: number;
  /** The stage whose allocation and hedge it held when any stress came. A move that takes time has yet to begin. */
  readonly heldStage: number;
  /** Its cash, net of borrowing, and its gilts, as any stress left them, with the swap's profit in that stress. */
  readonly collateral: number;
  /** The parts of that collateral, and of the swap, that lose as yields rise: their values today, by time to payment. */
  readonly atRisk: readonly Flow[];
}

/** Sets a fund up in the market as it was, and revalues its holdings and its hedge in any stress. */
export function openFund(
  settings: FundSettings,
  {
    bases,
    gilts,
    holdings,
    exposures,
    stages,
  }: Pick<FundPlan, "bases" | "gilts" | "holdings" | "exposures" | "stages">,
  context: CalibrationContext,
  warn: (notice: Notice) => void,
): { opening: Opening; value: number; unstressedValue?: number } {
  const { stressed, model } = context;
  const basesBefore = stressed ? calibrateBases(settings, stressed.before) : bases;
  const { assets: amount, fundingLevel = Number(amount) / basesBefore[0].today } = settings;
  const before = amount ?? fundingLevel * basesBefore[0].today;
  const stage = stageToday(stages, basesBefore, before);
  const heldStage = stages[stage].over > 0 ? 0 : stage;
  const { weights, hedge } = stages[heldStage];
  /**
   * @param shares each holding's value, over the assets before any stress.
   * @param fixed what the swap's rates leg receives.
   */
  function collateralOf(
    shares: readonly number[],
    profit: number,
    fixed: readonly Flow[],
  ): Pick<Opening, "collateral" | "atRisk"> {
    const left = before * sum(shares.map((share, at) => share * exposures[at].posted)) + profit;
    const atRisk = [
      ...exposures.flatMap((exposure, at) => condensed(postedFlows(exposure, context), before * shares[at])),
      ...condensed(fixed, hedge.rates - hedge.inflation),
      ...condensed(coveredPrices(gilts.layers, context), hedge.inflation),
    ];
    return {
      collateral: Math.abs(left) <= ROUNDING * before ? 0 : left,
      atRisk,
    };
  }
  if (!stressed) {
    const collateral = collateralOf(weights, 0, coveredPrices(gilts.layers, context));
    return { opening: { fundingLevel, amount, stage, heldStage, ...collateral }, value: before };
  }

  const onGilts = (): ValuationBasis => basisOn(bases[0].layers, "gilts", stressed.before);
  const multiples = holdings.map((holding, at) => {
    if (weights[at] === 0) return 0;
    if (holding === MATCHING) return (weights[at] * gilts.covered) / onGilts().today;
    return weights[at] * under(["allocation"], () => stressed.revalue(holding.column, holding.layer, warn));
  });
  const profit = isHedged(stages)
    ? stressProfit(hedge, { before: onGilts(), after: gilts }, stressed.before, model)
    : 0;
  const value = roundedTo(before * sum(multiples) + profit, bases[0].today);
  const collateral = collateralOf(
    multiples,
    profit,
    isHedged(stages) ? fixedPrices(onGilts(), stressed.before, model) : [],
  );
  return {
    opening: { fundingLevel: value / bases[0].today, stage, heldStage, ...collateral },
    value,
    unstressedValue: before,
  };
}

/** The gilts in a holding that is worth 1, by time to payment. */
function postedFlows({ posted, gilt, giltPart, benefits }: Exposure, context: CalibrationContext): readonly Flow[] {
  if (!benefits) return giltPart?.flows ?? (gilt ? [{ time: gilt.term, amount: posted }] : []);
  const prices = coveredPrices(benefits, context);
  return scaled(prices, 1 / totalOf(prices));
}

function coveredPrices(layers: readonly string[], context: CalibrationContext): Flow[] {
  return tranchesOf({ layers }, context).flatMap(({ covered }) => covered);
}

/** A multiple of some flows, with close ones merged, so that a plan of many funds stays small. */
function condensed(flows: readonly Flow[], multiple: number): Flow[] {
  if (multiple === 0) return [];
  const inOrder = flows.filter(({ amount }) => amount > 0).sort((one, other) => one.time - other.time);
  return scaled(mergeCloseFlows(inOrder, 0, []), multiple);
}
