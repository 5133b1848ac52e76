import { type Basis, factorLoads, logZeroLevel } from "../../economy/gaussian/bonds.js";
import type { MatchingGilt } from "../../layers/claims.js";
import type { Block } from "../../sets/block.js";
import { PRICES } from "../assets.js";
import type { ExpectedSet } from "../expected-set.js";
import type { Curves } from "./curves.js";

/** A zero that is bought at each row and sold at the next, priced from the stored yields. */
export interface GiltReturns {
  /** Writes its gross return to each row of a block, from the row before. The curves must have read that block. */
  returns(block: Block, out: Float64Array): void;
}

/** The same gilt gets the same key. */
export function giltKey({ term, heldToMaturity = false, real = false }: MatchingGilt): string {
  return `${term} ${heldToMaturity} ${real}`;
}

/** Undefined where the set's columns do not fix its price. */
export function giltReturns(subject: ExpectedSet, curves: Curves, gilt: MatchingGilt): GiltReturns | undefined {
  const { model, times, interval } = subject;
  const basis: Basis = gilt.real ? "real" : "nominal";
  const terms = times.slice(1).map((_, row) => termAt(subject, gilt, row));
  const left = (term: number): number => Math.max(0, term - interval);
  const priced = [...new Set(terms)].every((term) => curves.prices(term, basis) && curves.prices(left(term), basis));
  if (!priced || (gilt.real && !subject.has(PRICES))) return undefined;

  const levels = Float64Array.from(
    terms,
    (term, row) =>
      logZeroLevel(model, times[row + 1], left(term), basis) - logZeroLevel(model, times[row], term, basis),
  );
  const byFactor = (held: readonly number[]): Float64Array[] => {
    const loads = held.map((term) => factorLoads(model, term, basis));
    return model.factors.map((_, factor) => Float64Array.from(loads, (each) => each[factor]));
  };
  const [bought, sold] = [byFactor(terms), byFactor(terms.map(left))];
  const moving = model.factors.flatMap((_, factor) => (bought[factor][0] === 0 ? [] : [factor]));
  return {
    returns({ columns }, out): void {
      out.fill(0);
      for (const factor of moving) addHolding(out, curves.factors[factor], bought[factor], sold[factor]);
      exponentiate(out, levels);
      if (gilt.real) index(out, columns[PRICES]);
    },
  };
}

function addHolding(out: Float64Array, factor: Float64Array, bought: Float64Array, sold: Float64Array): void {
  for (let start = 0; start < factor.length; start += bought.length + 1) {
    let before = factor[start];
    for (let row = 0, at = start + 1; row < bought.length; row++, at++) {
      const after = factor[at];
      out[at] += sold[row] * after - bought[row] * before;
      before = after;
    }
  }
}

function exponentiate(out: Float64Array, levels: Float64Array): void {
  for (let start = 0; start < out.length; start += levels.length + 1) {
    for (let row = 0, at = start + 1; row < levels.length; row++, at++) out[at] = Math.exp(levels[row] + out[at]);
  }
}

function index(out: Float64Array, prices: Float64Array): void {
  for (let at = 1; at < out.length; at++) out[at] *= prices[at] / prices[at - 1];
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
