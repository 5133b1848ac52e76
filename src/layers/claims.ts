import type { Firm } from "../economy/firm.js";
import { largeCrash } from "../economy/model.js";
import type { Flow } from "./scheme/liabilities/cashflows.js";

/** The gilt that an index is most like. Taking its return away leaves far less noise in a test. */
export interface MatchingGilt {
  readonly term: number;
  /** It ages, and is replaced at maturity; otherwise its term is constant. */
  readonly heldToMaturity?: boolean;
  readonly real?: boolean;
}

/** Deflator times this index is a martingale. A fund needs its `gilt` or `flows`, unless it is abroad or matches benefits. */
export interface Martingale {
  readonly kind: "martingale";
  readonly column: string;
  readonly gilt?: MatchingGilt;
  /** It is that gilt mixed with this equity. Its layer's reader `weight` gives the equity's share over the coming step. */
  readonly equity?: {
    readonly name: string;
    /** Its share today. */
    readonly weight: number;
    /** The mix also has a shock of its own. */
    readonly noisy: boolean;
  };
  /** In place of a `gilt`: the flows of the gilts that it is most like, which are worth what it is today. */
  readonly flows?: Readonly<Record<"level" | "linked", readonly Flow[]>>;
  /**
   * The share of today's value of those flows that is gilts itself, and that share split by the time of payment. Its
   * layer's readers `value`, `gilts` and `gilts_due` give the value of all the flows, that of the gilts, and what the
   * gilts paid in the last step.
   */
  readonly giltPart?: { readonly share: number; readonly flows: readonly Flow[] };
  /** The most by which its one-step returns are known to be biased on average, as a decimal a year. */
  readonly allowance?: number;
  /** A bias that is known to vary with the state. With an `allowance` of over 0.1 bp but not this, it is not tested state by state. */
  readonly stateBias?: StateBias;
  /** It was calibrated on this very set, so passing proves little. */
  readonly inSample?: boolean;
  /** It can suffer no default or crash, so a sample that shows none has missed nothing. */
  readonly riskless?: boolean;
  /** The share of it that one rare step can take, if that is more than a quarter. */
  readonly suddenLoss?: number;
  /** It is the gilt itself, so other indices may be measured against it. */
  readonly benchmark?: boolean;
  /** It holds no credit, so `market_deflator` values it and what its layer pays. A `benchmark` need not say so. */
  readonly creditFree?: boolean;
}

/** The share of states, those with the widest spreads, in which credit is tested apart. */
export const WIDE_SHARE = 0.1;

/** The most by which one-step returns are biased in a tenth of states, as decimals a year. */
export interface StateBias {
  /** In the tenth with the widest spreads. */
  readonly widest: number;
  /** In any tenth. */
  readonly worst: number;
  /** Whole sentences: where it comes from, and how to be rid of it. */
  readonly cause: string;
}

/** In each step, the log of this index's return over its gilt's is s·τ - s'·(τ - Δ) - loss, for spreads s and s'. */
export interface Explained {
  readonly kind: "explained";
  readonly column: string;
  readonly gilt: MatchingGilt;
  /** A column, or a constant. Left out, the spread and the loss are 0. */
  readonly spread?: string | number;
  readonly loss?: string;
}

/** A fund makes no money: its deflated flows out less in, plus its deflated assets, average to its assets today. */
export interface SelfFinancing {
  readonly kind: "self-financing";
  readonly column: string;
  readonly value: number;
  readonly paidIn: string;
  readonly paidOut: readonly string[];
  readonly stage: string;
  /** The full names of the indices that it may hold, and the layers that it may hedge. They take out the test's noise. */
  readonly holds: readonly string[];
  readonly liabilities: readonly string[];
  /** Their value today. */
  readonly owed: number;
  /** The most by which the returns of what it holds are known to be biased, as a decimal a year. */
  readonly allowance: number;
}

/** An asset's total return in a foreign currency, from which its indices at home follow. */
export interface Abroad {
  readonly kind: "abroad";
  readonly column: string;
  readonly currency: string;
  readonly unhedged: string;
  readonly hedged: string;
}

/** For the columns that every foreign asset has. */
export function abroadIn(currency: string): Abroad {
  return { kind: "abroad", column: "local", currency, unhedged: "index", hedged: "hedged_index" };
}

/** This value and what is `paid` outrun the matching `index` by news of mortality alone, which averages 0. */
export interface MortalityNews {
  readonly kind: "longevity";
  readonly column: string;
  readonly paid: string;
  readonly index: string;
  /** Of that news in the first step, a year, as a share of the value. It is right to first order. */
  readonly volatility: number;
  /** Whether some flows move too far for the first order to hold, which gives the news a heavy tail. */
  readonly beyondFirstOrder: boolean;
}

/** What a layer says of its own columns, for `validate` to test on the stored numbers. */
export type Claim =
  | Martingale
  | Explained
  | SelfFinancing
  | Abroad
  | MortalityNews
  /** In the real world, ln E[index / cash] is this a year, in every state: by step, or one figure for all. */
  | { readonly kind: "earns"; readonly column: string; readonly premium: readonly number[] }
  /** In the real world, the index's return over the first step has the mean and variance of a lognormal this volatile. */
  | {
      readonly kind: "volatility";
      readonly column: string;
      readonly value: number;
      /** What a large crash takes from it, since a sample may hold none. */
      readonly crash: number;
    }
  | { readonly kind: "starts-at"; readonly column: string; readonly value: number }
  /** In every row. A bound that is left out does not apply. */
  | { readonly kind: "within"; readonly column: string; readonly min?: number; readonly max?: number }
  /** A spread that the model lets go below 0: how often it does is counted, and is no failure. */
  | { readonly kind: "may-be-negative"; readonly column: string }
  /** In every row, it is at least this other column. */
  | { readonly kind: "not-below"; readonly column: string; readonly other: string }
  /** Its mean in the set's own measure at this time; for a flow, the mean of its sum up to this time. */
  | {
      readonly kind: "averages";
      readonly column: string;
      readonly time: number;
      readonly value: number;
      /** The most that it can be in one scenario, if that is more than 1: its mean may rest on a few such. */
      readonly most?: number;
      /** A known error of the method, beyond sampling. */
      readonly allowance?: number;
    }
  /** The deflated flows `paid` so far, plus this value deflated, average to its value today. */
  | {
      readonly kind: "pays-its-value";
      readonly column: string;
      readonly paid: string;
      /** A known error of the method, as a fraction of today's value. */
      readonly allowance?: number;
    };

/**
 * The `suddenLoss` of a firm's bonds: what default costs, and a large crash before it, if the firm takes more of one
 * than its equityBeta gives it.
 */
export function suddenLossOn(firm: Firm, recovery?: number): number {
  if (recovery !== undefined) return 1 - recovery;
  const geared = Math.abs(firm.crashExposure) > Math.abs(firm.equityBeta * firm.equity.crashExposure);
  return 1 - (1 - firm.bankruptcyCost) * Math.exp(geared ? -largeCrash(firm.crashes["real-world"], 1) : 0);
}
