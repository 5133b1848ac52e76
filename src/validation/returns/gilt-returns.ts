import { type Basis, factorLoads, logZeroLevel } from "../../economy/gaussian/bonds.js";
import type { MatchingGilt } from "../../layers/claims.js";
import type { Vector } from "../../numerics/workspace.js";
import { PRICES } from "../assets.js";
import type { ExpectedSet } from "../expected-set.js";
import type { Curves } from "./curves.js";

/** A zero that is bought at each row and sold at the next, priced from the stored yields. */
export interface GiltReturns {
  /** Its gross return to each row of the last block, from the row before. */
  readonly latest: Vector;
  /** The curves must have read the block. */
  update(): void;
}

/** The same gilt gets the same key. */
export function giltKey({ term, heldToMaturity = false, real = false }: MatchingGilt): string {
  return `${term} ${heldToMaturity} ${real}`;
}

/** Undefined where the set's columns do not fix its price. */
export function giltReturns(subject: ExpectedSet, curves: Curves, gilt: MatchingGilt): GiltReturns | undefined {
  const { model, times, interval, panel, vectors } = subject;
  const basis: Basis = gilt.real ? "real" : "nominal";
  const terms = times.slice(1).map((_, row) => termAt(subject, gilt, row));
  const left = (term: number): number => Math.max(0, term - interval);
  const priced = [...new Set(terms)].every((term) => curves.prices(term, basis) && curves.prices(left(term), basis));
  if (!priced || (gilt.real && !subject.has(PRICES))) return undefined;

  const levels = terms.map(
    (term, row) =>
      logZeroLevel(model, times[row + 1], left(term), basis) - logZeroLevel(model, times[row], term, basis),
  );
  const [bought, sold] = [terms, terms.map(left)].map((held) => held.map((term) => factorLoads(model, term, basis)));
  const moving = curves.factors.map((values, at) => ({ values, at })).filter(({ at }) => bought[0][at] !== 0);
  // ln return = its level − Σ B(τ − Δ)·z′ + Σ B(τ)·z
  const logReturn = panel.combination(
    moving.flatMap(({ values, at }) => [
      [[0, ...sold.map((loads) => loads[at])], values],
      [[0, ...bought.map((loads) => -loads[at])], panel.lagged(values)],
    ]),
    [0, ...levels],
  );
  const latest = panel.vector();
  const pricesBefore = gilt.real && panel.lagged(vectors[PRICES]);
  return {
    latest,
    update(): void {
      logReturn(latest);
      panel.exp(latest, latest);
      if (!pricesBefore) return;
      panel.multiply(latest, latest, vectors[PRICES]);
      panel.divide(latest, latest, pricesBefore);
    },
  };
}

/**
 * Between rows a gilt may be rolled or replaced, at prices that are not stored. The one zero that is most like it
 * matures on the mean of the dates on which those that it held do.
 */
function termAt({ model, every, interval }: ExpectedSet, { term, heldToMaturity }: MatchingGilt, row: number): number {
  const { dt, stepsPerYear } = model.grid;
  const life = Math.max(1, Math.round(term * stepsPerYear));
  let sum = 0;
  for (let step = 0; step < every; step++) {
    sum += step * dt + (heldToMaturity ? (life - ((row * every + step) % life)) * dt : term);
  }
  return Math.max(interval, sum / every);
}
