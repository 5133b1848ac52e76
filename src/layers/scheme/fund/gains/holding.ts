import { zeroExcessReturn } from "../../../../economy/gaussian/zeros.js";
import type { Vector } from "../../../../numerics/workspace.js";
import { ageingTerm } from "../../../bonds/against-gilt.js";
import type { MatchingGilt } from "../../../claims.js";
import type { SimulationContext } from "../../../layer.js";
import { lifeInSteps } from "../../../settings.js";
import { type Holding, MATCHING } from "../allocation.js";
import type { Exposure, Source } from "../exposures.js";
import { sharedCash } from "../once-a-step.js";
import { returnOf } from "../portfolio.js";
import type { FundPlan } from "../simulate.js";
import { followBenefits, followGilts, type Revalued } from "./benefits.js";

/**
 * A holding's return in the last step, as a multiple, built up from cash's a source at a time. Each source earns the
 * difference between its return and the one before, and the last return is the holding's own.
 */
export interface Returns {
  readonly bySource: readonly (readonly [Source, Vector])[];
  reset(): void;
  advance(): void;
}

export function followHolding(
  holding: Holding,
  exposure: Exposure,
  plan: FundPlan,
  context: SimulationContext,
): Returns {
  const { rest, currency } = exposure;
  const { economy } = context;
  const [readCash, readOwn] = [sharedCash(economy), returnOf(holding, plan, context)];
  const readAbroad = currency === undefined ? undefined : returnOf({ column: `${currency}_cash_index` }, plan, context);
  const like = giltsLike(exposure, context);
  const gilts = like && exposure.equity ? mixReturns(like, holding, exposure.equity.name, plan, context) : like;
  const [local, own] = [economy.workspace.vector(), economy.workspace.vector()];
  // A holding that is the gilts themselves stands for them, since it would differ from them only by rounding.
  const last = gilts?.bySource.findIndex(([source]) => source === rest) ?? -1;
  const explained = gilts?.bySource.slice(0, last < 0 ? undefined : last) ?? [];
  return {
    bySource: [...explained, [rest, local], ["currencies", own]],
    reset(): void {
      gilts?.reset();
      readOwn();
      readAbroad?.();
    },
    advance(): void {
      gilts?.advance();
      own.set(readOwn());
      if (!readAbroad) return void local.set(own);
      const [cash, abroad] = [readCash(), readAbroad()];
      // return with no currency = return · cash's / that of foreign cash in home money
      for (let lane = 0; lane < own.length; lane++) local[lane] = (own[lane] / abroad[lane]) * cash[lane];
    },
  };
}

function giltsLike({ gilt, flows, benefits }: Exposure, context: SimulationContext): Returns | undefined {
  if (gilt) return zeroReturns(gilt, context);
  const revalued = flows ? followGilts(flows, context) : benefits && followBenefits(benefits, context);
  return revalued && flowReturns(revalued, context);
}

/** The nominal zero of the gilt's term. */
function zeroReturns({ term, heldToMaturity }: MatchingGilt, { economy }: SimulationContext): Returns {
  const { workspace, model } = economy;
  const readExcess = zeroExcessReturn(economy, heldToMaturity ? ageingTerm(economy, lifeInSteps(model, term)) : term);
  const [readCash, zero] = [sharedCash(economy), workspace.vector()];
  return {
    bySource: [["rates", zero]],
    reset(): void {},
    advance(): void {
      readExcess(zero);
      workspace.exp(zero, zero);
      const cash = readCash();
      for (let lane = 0; lane < zero.length; lane++) zero[lane] *= cash[lane];
    },
  };
}

/** A gilt, mixed with an equity at the weight that the holding's layer had at the step's start. */
function mixReturns(gilt: Returns, mix: Holding, equity: string, plan: FundPlan, context: SimulationContext): Returns {
  const { economy } = context;
  const [weight, withGilt, withBoth] = Array.from({ length: 3 }, economy.workspace.vector);
  const readWeight = context.read("weight", mix === MATCHING ? undefined : mix.layer);
  const [readCash, readEquity] = [sharedCash(economy), returnOf({ column: `${equity}_index` }, plan, context)];
  const [[, ofGilt]] = gilt.bySource;
  return {
    bySource: [
      ["rates", withGilt],
      ["equities", withBoth],
    ],
    reset(): void {
      gilt.reset();
      readEquity();
      readWeight(weight);
    },
    advance(): void {
      gilt.advance();
      const [cash, ofEquity] = [readCash(), readEquity()];
      // return = (1 − w)·gilt's + w·equity's, first with cash in place of the equity
      for (let lane = 0; lane < cash.length; lane++) {
        const inGilt = (1 - weight[lane]) * ofGilt[lane];
        withGilt[lane] = inGilt + weight[lane] * cash[lane];
        withBoth[lane] = inGilt + weight[lane] * ofEquity[lane];
      }
      readWeight(weight);
    },
  };
}

/** Once the flows are all paid, the holding earns cash. */
function flowReturns(revalued: Revalued, { economy }: SimulationContext): Returns {
  const { before, after } = revalued;
  const [readCash, level, linked] = [sharedCash(economy), economy.workspace.vector(), economy.workspace.vector()];
  return {
    bySource: [
      ["rates", level],
      ["inflation", linked],
    ],
    reset: revalued.reset,
    advance(): void {
      revalued.advance();
      const cash = readCash();
      for (let lane = 0; lane < cash.length; lane++) {
        level[lane] = before[lane] > 0 ? after.rates[lane] / before[lane] : cash[lane];
        linked[lane] = before[lane] > 0 ? after.inflation[lane] / before[lane] : cash[lane];
      }
    },
  };
}
