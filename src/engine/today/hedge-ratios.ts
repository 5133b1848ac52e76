import type { EconomyModel } from "../../economy/model.js";
import { moved } from "../../economy/stress.js";
import type { Exposure } from "../../layers/scheme/fund/exposures.js";
import { type Flow, totalOf } from "../../layers/scheme/liabilities/cashflows.js";
import { GILTS } from "../../layers/scheme/liabilities/discount.js";
import { pricesIn } from "../../layers/scheme/liabilities/indexation.js";
import { priceToday } from "../../layers/scheme/liabilities/pricer.js";
import type { LiabilitiesPlan } from "../../layers/scheme/liabilities/simulate.js";
import { sum } from "../../numerics/sums.js";
import type { Plan } from "../plan.js";
import { balanceSheetOf, fundPlanOf, openingHoldings } from "./holdings.js";

export const BASIS_POINT = 1e-4;
/** A change of less than this share of a value is rounding. */
const ROUNDING = 1e-12;

/** A fall in nominal and real yields, and a rise in the inflation priced in. */
export const MOVES = ["rates", "inflation"] as const;
export type Move = (typeof MOVES)[number];

/** What the assets and the swap gain from each move, over what the liabilities gain. Null where those gain nothing. */
export type HedgeRatio = Readonly<Record<Move, number | null>>;

/** One stage's allocation and swap, set in today's market. */
export interface StageHedge {
  /** The fund's own settings are stage 0. */
  readonly stage: number;
  /** The funding level at which it is set, on the liabilities' own basis. */
  readonly fundingLevel: number;
  readonly ratio: HedgeRatio;
  /** The part of each ratio that comes from a swap on all of the liabilities. */
  readonly ofWholeSwap: HedgeRatio;
}

export interface FundHedges {
  /** What the fund holds over the first step, after any stress and the rebalancing that follows it. */
  readonly firstStep: StageHedge;
  /**
   * For each of its `stages`, once the move to it is complete. It is at the funding level that triggers the stage, or at
   * today's if the stage has only a year, or has been reached or passed.
   */
  readonly stages: readonly StageHedge[];
}

/** A value today, and what it gains from each move of 1bp. */
type Priced = Readonly<Record<"value" | Move, number>>;

/** Tranches that have been priced. Plans whose markets differ only in what does not price the benefits can share these. */
export type PricedTranches = Map<string, Priced>;

/**
 * Gives a function for a fund's hedge ratios. It works from the gilts that each holding is like, so it calibrates no
 * layer again, and it prices each tranche and ladder once, however many funds it is asked about.
 */
export function hedgesIn(plan: Plan, known: PricedTranches = new Map()): (fund: string) => FundHedges {
  const { model } = plan;
  const ofTranche = remembered((name: string) => {
    const tranche = plan.layers.filter((layer) => layer.name === name)[0].plan as LiabilitiesPlan;
    return lookUp(known, signatureOf(tranche), () => priceTranche(tranche, model));
  });
  const ofLadder = remembered((flows: NonNullable<Exposure["flows"]>) =>
    added([priceGilts(flows.level, false, model), priceGilts(flows.linked, true, model)]),
  );
  const ofBenefits = (layers: readonly string[]): Priced => added(layers.map(ofTranche));

  /** What 1 in a holding gains. */
  function gainOn({ gilt, equity, flows, benefits }: Exposure, move: Move): number {
    if (gilt) return move === "rates" || gilt.real ? (1 - (equity?.weight ?? 0)) * zeroGain(gilt.term) : 0;
    const priced = flows ? ofLadder(flows) : benefits && ofBenefits(benefits);
    return priced && priced.value > 0 ? priced[move] / priced.value : 0;
  }

  return (fund) => {
    const { exposures, stages, bases, gilts } = fundPlanOf(plan, fund);
    const today = balanceSheetOf(plan, fund);
    const opening = openingHoldings(plan, fund);
    const owed = ofBenefits(bases[0].layers);
    const overOwed = (gain: (move: Move) => number): HedgeRatio => {
      const [rates, inflation] = MOVES.map((move) =>
        beyondRounding(owed[move], owed.value) === 0 ? null : gain(move) / owed[move],
      );
      return { rates, inflation };
    };
    const swap = ofBenefits(gilts.layers);
    function hedgeIn(stage: number, assets: number): StageHedge {
      const { weights, hedge } = stages[stage];
      const ofAssets = (move: Move): number => sum(weights.map((weight, at) => weight * gainOn(exposures[at], move)));
      // A fund in debt holds nothing.
      const ratio = overOwed((move) => Math.max(0, assets) * ofAssets(move) + hedge[move] * swap[move]);
      return { stage, fundingLevel: assets / today.liabilities, ratio, ofWholeSwap: overOwed((move) => swap[move]) };
    }
    return {
      firstStep: hedgeIn(opening.heldStage, today.assets),
      stages: stages.slice(1).map(({ fromLevel, basis }, at) => {
        const awaitsLevel = at + 1 > opening.stage && fromLevel < Infinity;
        return hedgeIn(at + 1, awaitsLevel ? fromLevel * bases[basis].today : today.assets);
      }),
    };
  };
}

export function beyondRounding(amount: number, size: number): number {
  return Math.abs(amount) <= ROUNDING * Math.abs(size) ? 0 : amount;
}

/** Tranches that are indexed and discounted alike, and whose flows have the very same prices, gain alike. */
function signatureOf({ flows, prices, indexation, discount }: LiabilitiesPlan): string {
  return JSON.stringify([flows, prices, typeof indexation === "string" ? indexation : indexation.lpi, discount]);
}

/** Caps and floors make the gain from inflation an option's, so those benefits are priced again. */
function priceTranche(tranche: LiabilitiesPlan, model: EconomyModel): Priced {
  const { prices, discount, indexation } = tranche;
  const value = totalOf(prices);
  const realCurve = model.realCurve && moved(model.realCurve, BASIS_POINT, -1);
  return {
    value,
    rates: discount.gilts ? gainOnPrices(prices) : 0,
    inflation: indexation === "none" ? 0 : totalOf(pricesIn({ ...model, realCurve }, tranche)) - value,
  };
}

function priceGilts(flows: readonly Flow[], linked: boolean, model: EconomyModel): Priced {
  const prices = priceToday(model, flows, GILTS, linked);
  const gain = gainOnPrices(prices);
  return { value: totalOf(prices), rates: gain, inflation: linked ? gain : 0 };
}

function gainOnPrices(prices: readonly Flow[]): number {
  return sum(prices.map(({ time, amount }) => amount * zeroGain(time)));
}

/** What 1 in a zero gains if its yield falls by 1bp. */
function zeroGain(term: number): number {
  return Math.expm1(BASIS_POINT * term);
}

function added(parts: readonly Priced[]): Priced {
  const total = (key: keyof Priced): number => sum(parts.map((part) => part[key]));
  return { value: total("value"), rates: total("rates"), inflation: total("inflation") };
}

function remembered<Key, Value>(find: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => lookUp(known, key, find);
}

function lookUp<Key, Value>(known: Map<Key, Value>, key: Key, find: (key: Key) => Value): Value {
  const value = known.get(key) ?? find(key);
  known.set(key, value);
  return value;
}
