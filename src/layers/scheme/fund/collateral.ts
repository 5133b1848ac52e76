import type { Vector } from "../../../numerics/workspace.js";
import type { SimulationContext } from "../../layer.js";
import { type Holding, MATCHING } from "./allocation.js";
import { totalOn } from "./bases.js";
import type { Exposure } from "./exposures.js";
import { hedgeLegs, isHedged } from "./hedge.js";
import { allPaidBy, type Ledger } from "./ledger.js";
import { sharedCash, sharedChange } from "./once-a-step.js";
import { type Earner, returnOf } from "./portfolio.js";
import type { FundPlan } from "./simulate.js";
import type { Stage, Strategy } from "./stages.js";

type Index = Exclude<Holding, typeof MATCHING>;

/** A fund needs collateral if it has a hedge, or borrows to hold gilts. */
export function needsCollateral({ weights, hedge }: Stage, held: readonly Exposure[]): boolean {
  const posted = weights.filter((_, at) => held[at].posted > 0);
  const borrowsForGilts = posted.some((weight) => weight < 0) && posted.some((weight) => weight > 0);
  return hedge.rates > 0 || hedge.inflation > 0 || borrowsForGilts;
}

/** It must come before any other earner, since it reads the assets as they were at the step's start. */
export interface Collateral extends Earner {
  /**
   * What the cash, net of borrowing, and the gilts that were held over the last step came to at its end, with their
   * income and the swap's profit, and before the fund's payments. Below 0, the collateral has run out. It is infinite
   * where none was needed, or the scheme had ended. Today, it is what any stress has left.
   */
  readonly left: Vector;
}

/** Follows a fund's collateral. It changes nothing. */
export function simulateCollateral(
  plan: FundPlan,
  context: SimulationContext,
  { assets, open }: Ledger,
  { weights, hedge }: Strategy,
): Collateral {
  const { economy } = context;
  const { holdings, exposures, stages, opening } = plan;
  const left = economy.workspace.vector();
  if (!isHedged(stages) && stages.every((stage) => stage.weights.every((weight) => weight >= 0))) {
    return { left, reset: () => void left.fill(Infinity), earn(): void {} };
  }
  const growth = economy.workspace.vector();
  const readCash = sharedCash(economy);
  const legs = isHedged(stages) ? hedgeLegs(plan, context) : undefined;
  const held = holdings.flatMap((holding, at) => {
    const readPosted = postedReturnOf(holding, exposures[at], plan, context);
    return readPosted ? { weight: weights[at], readPosted } : [];
  });
  const cashWeight = weights.find((_, at) => exposures[at].kind === "cash");
  const gilts = holdings.flatMap((holding, at) => {
    const { kind, posted } = exposures[at];
    if (kind === "cash" || posted === 0) return [];
    const isLadder = kind === "ladder" && holding !== MATCHING;
    return { weight: weights[at], readHeld: isLadder ? ladderGiltsBefore(holding, context) : undefined };
  });

  function borrowsForGilts(lane: number): boolean {
    if (!cashWeight || cashWeight[lane] >= 0 || assets[lane] <= 0) return false;
    return gilts.some(({ weight, readHeld }) => weight[lane] > 0 && (!readHeld || readHeld()[lane] > 0));
  }

  return {
    left,
    reset(): void {
      for (const { readPosted } of held) readPosted();
      for (const { readHeld } of gilts) readHeld?.();
      left.fill(needsCollateral(stages[opening.heldStage], exposures) ? opening.collateral : Infinity);
    },
    earn(): void {
      const [lanes, cash] = [open(), readCash()];
      for (const { readHeld } of gilts) readHeld?.();
      // left = assets·Σ weight·(what can be posted of the holding now, over its price before) + the swap's profit
      growth.fill(0);
      for (const { weight, readPosted } of held) {
        const posted = readPosted();
        for (const lane of lanes) growth[lane] += weight[lane] * posted[lane];
      }
      // Once all the benefits are paid there is nothing to hedge.
      const swap = allPaidBy(plan, economy.model.grid, economy.step - 1) ? undefined : legs;
      const [onRates, onInflation] = [swap?.readRates(), swap?.readInflation()];
      const { rates, inflation } = hedge;
      left.fill(Infinity);
      for (const lane of lanes) {
        const pool = assets[lane] * (assets[lane] > 0 ? growth[lane] : cash[lane]);
        if (onRates && onInflation && rates[lane] + inflation[lane] > 0) {
          left[lane] = pool + rates[lane] * onRates[lane] + inflation[lane] * onInflation[lane];
        } else if (borrowsForGilts(lane)) left[lane] = pool;
      }
    },
  };
}

/** The part of the last step's return on a holding, as a multiple, that can be posted. Undefined if none ever can. */
function postedReturnOf(
  holding: Holding,
  { kind, posted }: Exposure,
  plan: FundPlan,
  context: SimulationContext,
): (() => Vector) | undefined {
  if (holding === MATCHING || posted === 1) return returnOf(holding, plan, context);
  if (kind !== "ladder" && kind !== "corporate bonds") return undefined;
  const { economy } = context;
  const readCash = sharedCash(economy);
  const [readGilts, readDue] = ["gilts", "gilts_due"].map((column) =>
    posted > 0 ? readerOf(holding, column, context) : undefined,
  );
  // A ladder's index carries on in cash, so it is its value that shows when it has run off.
  const readWorth = readerOf(holding, kind === "ladder" ? "value" : holding.column, context);
  return sharedChange(economy, ["posted", holding], readWorth, (out, _, before) => {
    const [cash, gilts, due] = [readCash(), readGilts?.(), readDue?.()];
    for (let lane = 0; lane < out.length; lane++) {
      // A weight in an asset that is worth nothing, such as a ladder that has run off, is held in cash.
      if (before[lane] <= 0) out[lane] = cash[lane];
      else out[lane] = gilts && due ? (gilts[lane] + due[lane]) / before[lane] : 0;
    }
  });
}

/** The value of a ladder's gilts at the start of the last step. It must be asked for today and at every step. */
function ladderGiltsBefore(ladder: Index, context: SimulationContext): () => Vector {
  const readGilts = readerOf(ladder, "gilts", context);
  return sharedChange(context.economy, ["gilts before", ladder], readGilts, (out, _, before) => out.set(before));
}

/** One of the readers of an index's layer, shared among funds. */
function readerOf({ layer }: Index, column: string, context: SimulationContext): () => Vector {
  return totalOn(context, { layers: [String(layer)], multiple: 1 }, column);
}
