import type { Block } from "../../sets/block.js";
import { type Asset, SMALLEST } from "../assets.js";
import type { ExpectedSet } from "../expected-set.js";

/** Gross returns to each row of the last block, from the row before. */
export interface Returns {
  readonly latest: Float64Array;
}

/** How stressed a credit index is at each row of a scenario, from nothing that comes after that row. */
export interface CreditState {
  /** The spread column that it is, if the set has the index's own. */
  readonly spread?: string;
  /**
   * The state at each row of a block but a scenario's last. The higher, the wider the spread.
   * @param pilots it learns from so many of the first scenarios, which must not then be tested.
   */
  read(block: Block, pilots: number): Float64Array;
}

/** How fast a loss is forgotten, a year, where no cycle says. Spreads have a half-life of about two years. */
const FADING = 0.35;

/**
 * An index's own spread, or else what it has lost against gilts, since that is what a wider spread does to a price. A
 * pool that is held to maturity counts its losses since it was bought. Any other forgets them as spreads revert.
 *
 * @param gilts the matching one alone, or a deposit and the zeros from which one is to be made.
 */
export function creditState(subject: ExpectedSet, asset: Asset, gilts: readonly Returns[]): CreditState {
  const { model, interval, every, times } = subject;
  const spread = asset.column.replace(/index$/, "spread");
  if (subject.columns.some(({ name, kind }) => name === spread && kind === "spread")) {
    return { spread, read: ({ columns }) => columns[spread] };
  }
  const life = asset.gilt?.heldToMaturity ? Math.round(asset.gilt.term * model.grid.stepsPerYear) : undefined;
  const retained = life ? 1 : Math.exp(-(model.cycle?.settings.regearing ?? FADING) * interval);
  const kept = Float64Array.from(times, (_, row) => (life && (row * every) % life < every ? 0 : 1));
  // With no matching gilt, the index's rate risk is taken out by its slope on a long one.
  let [products, squares] = [0, 0];
  let states = new Float64Array(0);
  return {
    read({ columns: { [asset.column]: index } }, pilots): Float64Array {
      if (states.length !== index.length) states = new Float64Array(index.length);
      const [base, long] = [gilts.at(0)?.latest, gilts.at(1)?.latest];
      for (let start = 0; start < index.length; start += times.length) {
        for (let at = start + 1; long && start < pilots * times.length && at < start + times.length; at++) {
          products += excessOf(index, base, at) * over(long[at], base, at);
          squares += over(long[at], base, at) ** 2;
        }
        const slope = products / squares || 0;
        for (let row = 1, at = start + 1, state = 0; row < times.length - 1; row++, at++) {
          const loss = (long ? slope * over(long[at], base, at) : 0) - excessOf(index, base, at);
          state = kept[row] === 0 ? 0 : retained * state + loss;
          states[at] = state;
        }
      }
      return states;
    },
  };
}

function over(gross: number, base: Float64Array | undefined, at: number): number {
  return (base ? gross / base[at] : gross) - 1;
}

function excessOf(index: Float64Array, base: Float64Array | undefined, at: number): number {
  return index[at - 1] < SMALLEST ? 0 : over(index[at] / index[at - 1], base, at);
}
