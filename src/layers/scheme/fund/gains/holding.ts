import { zeroExcessReturn } from "../../../../economy/gaussian/zeros.js";
import type { Vector } from "../../../../numerics/workspace.js";
import { ageingTerm } from "../../../bonds/against-gilt.js";
import type { Martingale, MatchingGilt } from "../../../claims.js";
import type { SimulationContext } from "../../../layer.js";
import { lifeInSteps } from "../../../settings.js";
import type { Holding } from "../allocation.js";
import { sharedCash } from "../once-a-step.js";
import { returnOf } from "../portfolio.js";
import type { FundPlan } from "../simulate.js";
import { followBenefits, followGilts, type Revalued } from "./benefits.js";

export const SOURCES = ["rates", "inflation", "equities", "credit", "currencies", "longevity"] as const;
export type Source = (typeof SOURCES)[number];

/** What moves a holding's return away from that of cash. It is like a `gilt`, or like `flows`, or matches `benefits`. */
export interface Exposure extends Pick<Martingale, "gilt" | "flows"> {
  /** Liabilities layers, on gilts. */
  readonly benefits?: readonly string[];
  /** The source of whatever those and its currency do not explain. */
  readonly rest: Source;
  /** The currency that it holds unhedged. */
  readonly currency?: string;
}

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
  const gilts = giltsLike(exposure, context);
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
