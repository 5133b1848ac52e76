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
  /** Learns from a scenario, which must not then be tested. Its rows begin at `start`. */
  learn(columns: Block["columns"], start: number): void;
  /** Writes the state at each row but the last. The higher, the wider the spread. */
  read(columns: Block["columns"], start: number, out: Float64Array): void;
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
    return {
      spread,
      learn(): void {},
      read: (columns, start, out) => out.set(columns[spread].subarray(start, start + out.length)),
    };
  }
  const life = asset.gilt?.heldToMaturity ? Math.round(asset.gilt.term * model.grid.stepsPerYear) : undefined;
  const retained = life ? 1 : Math.exp(-(model.cycle?.settings.regearing ?? FADING) * interval);
  const [base, long] = [gilts.at(0), gilts.at(1)];
  const overBase = (gross: number, at: number): number => gross / (base?.latest[at] ?? 1) - 1;
  const excess = (index: Float64Array, at: number): number =>
    index[at - 1] < SMALLEST ? 0 : overBase(index[at] / index[at - 1], at);
  // With no matching gilt, the index's rate risk is taken out by its slope on a long one.
  let [products, squares] = [0, 0];
  return {
    learn({ [asset.column]: index }, start): void {
      for (let at = start + 1; long && at < start + times.length; at++) {
        products += excess(index, at) * overBase(long.latest[at], at);
        squares += overBase(long.latest[at], at) ** 2;
      }
    },
    read({ [asset.column]: index }, start, out): void {
      const slope = products / squares || 0;
      out[0] = 0;
      for (let row = 1, at = start + 1; row < out.length; row++, at++) {
        const loss = (long ? slope * overBase(long.latest[at], at) : 0) - excess(index, at);
        out[row] = life && (row * every) % life < every ? 0 : retained * out[row - 1] + loss;
      }
    },
  };
}
