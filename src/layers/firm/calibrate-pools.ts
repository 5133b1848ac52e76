import { InputError, type KeyPath } from "../../base/errors.js";
import { basisPoints, percent } from "../../base/quantities.js";
import { termLabel } from "../../base/terms.js";
import { jumpOutcomes } from "../../credit/merton/jump-mixture.js";
import type { Firm } from "../../economy/firm.js";
import type { EconomyModel } from "../../economy/model.js";
import { interpolate } from "../../numerics/look-up-table.js";
import { assetName, type BondName } from "../bonds/columns.js";
import { coverFor } from "../bonds/cover.js";
import { defaultFindings, slopeOf } from "../bonds/findings.js";
import type { BondFindings } from "../manifest-entry.js";
import { outcomeAtMaturity } from "./at-maturity.js";
import { firmPremium, firmRebound, forwardDrift, keptSpread } from "./firm.js";
import { logPriceOf, poolPrice, type TabulatedPrice, tabulatePrice } from "./pool-prices.js";

/** A spread, and the key that gave it. */
export interface Quote {
  readonly spread: number;
  readonly key: KeyPath;
}

export interface PoolRequest {
  readonly bond: BondName;
  readonly today: Quote;
  readonly longRun?: Quote;
}

/** A large pool of bonds of one grade and term, turned over each step. */
export interface Pool {
  readonly bond: BondName;
  readonly spread: number;
  /** Its level of cover today, and the level to which that drifts. */
  readonly level: number;
  readonly longRunLevel: number;
}

/** The pools of one term, which share their prices. */
export interface PoolsOfTerm {
  readonly term: number;
  readonly bought: TabulatedPrice;
  readonly sold: TabulatedPrice;
  readonly drift: number;
  readonly pools: readonly Pool[];
}

export interface PoolsPlan {
  readonly firm: Firm;
  /** How fast turnover pulls cover back to its level. Infinite for a constant spread. */
  readonly regearing: number;
  /** A part of each quoted spread that the holder does not keep. */
  readonly tradingCost: number;
  readonly terms: readonly PoolsOfTerm[];
}

/** All that turns a spread into a level of cover. */
export interface Issuer extends Pick<PoolsPlan, "firm" | "tradingCost"> {
  readonly recovery?: number;
}

/** Solves each pool's level of cover from its spread (Exley & Smith 2002, 5.39). */
export function calibratePools(
  model: EconomyModel,
  { firm, tradingCost, recovery }: Issuer,
  requests: readonly PoolRequest[],
): PoolsOfTerm[] {
  const kept = ({ spread, key }: Quote): number => keptSpread(spread, tradingCost, key);
  return [...new Set(requests.map(({ bond }) => bond.term))].map((term) => {
    const wanted = requests.filter(({ bond }) => bond.term === term);
    const quotes = wanted.flatMap(({ today, longRun }) => (longRun ? [today, longRun] : [today]));
    for (const quote of quotes) checkRecovery({ ...quote, spread: kept(quote) }, term, recovery);
    const price = poolPrice(firm, term, 0, recovery);
    const exact = logPriceOf(price);
    const covers = quotes.map((quote) => coverFor(exact, kept(quote), term, quote.key));
    const bought = tabulatePrice(price, covers);
    // Solved again on the table that the scenarios use, so that today's spread comes back to the last digit.
    const levelOf = (quote: Quote): number =>
      coverFor((cover) => interpolate(bought.table, exact, cover), kept(quote), term, quote.key);
    return {
      term,
      bought,
      sold: tabulatePrice(poolPrice(firm, term, model.grid.dt, recovery), covers),
      drift: forwardDrift(model, firm, term),
      pools: wanted.map(({ bond, today, longRun = today }) => ({
        bond,
        spread: today.spread,
        level: levelOf(today),
        longRunLevel: levelOf(longRun),
      })),
    };
  });
}

/** Each pool's hedge, how its spread splits over the first step, and how often its bonds would default if held. */
export function poolFindings(
  model: EconomyModel,
  layer: string,
  { firm, tradingCost, terms }: PoolsPlan,
): BondFindings[] {
  const { dt } = model.grid;
  const stepOutcomes = jumpOutcomes(firm.crashes["real-world"], dt);
  const [growth, ofCycle] = [firmPremium(model, firm) * dt, firmRebound(model, firm) * dt];
  return terms.flatMap(({ term, bought, sold, pools }) =>
    pools.map(({ bond, spread, level }) => {
      const logPrice = logPriceOf(bought);
      const earned = (move: number): number => {
        const expectedSale = stepOutcomes.reduce((sum, { probability, shift, variance }) => {
          const given = logPriceOf({ ...sold, variance: bought.variance + variance });
          return sum + probability * Math.exp(given(level + move + shift));
        }, 0);
        return (Math.log(expectedSale) - logPrice(level)) / dt;
      };
      const riskPremium = earned(growth);
      const hedgeRatio = slopeOf(logPrice, level);
      return {
        asset: assetName(layer, bond),
        term,
        grade: bond.grade,
        spread,
        expectedLoss: spread - riskPremium,
        riskPremium,
        tradingCost: tradingCost || undefined,
        rebound: ofCycle === 0 ? undefined : earned(growth + ofCycle) - riskPremium,
        ...defaultFindings(
          outcomeAtMaturity(model, { firm, term, cover: level, recovery: bought.recovery }, "real-world")
            .defaultProbability,
          term,
        ),
        hedgeRatio,
        equityWeight: hedgeRatio * firm.equityBeta,
      };
    }),
  );
}

function checkRecovery({ spread, key }: Quote, term: number, recovery = 0): void {
  if (Math.exp(-spread * term) > recovery) return;
  throw new InputError(
    `with a recovery of ${percent(recovery)}, even certain default gives a spread of only ` +
      `${basisPoints(-Math.log(recovery) / term)} for ${termLabel(term)}. Lower the spread, or the recovery`,
    key,
  );
}
