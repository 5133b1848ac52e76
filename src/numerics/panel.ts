import { createArena } from "./kernels.js";
import type { Vector } from "./workspace.js";

/** The same in every row, or a number for each. */
export type ByRow = number | ArrayLike<number>;

/**
 * Arithmetic on whole scenarios, laid end to end as a block's columns are. It is to a stored set what a workspace is to
 * a simulation, and several times as fast as a loop. Only a panel's own vectors may be passed to it.
 */
export interface Panel {
  /** The most scenarios that a vector holds. */
  readonly room: number;
  /** How many of them are worked on. */
  scenarios: number;
  /** 1 in every row. */
  readonly ones: Vector;
  vector(): Vector;
  /** A view in which each row has the value of the row before. A scenario's first row means nothing. */
  lagged(vector: Vector): Vector;
  /** Gives a function that sets a vector, which is none of the terms', to the level plus their weighted sum. */
  combination(terms: readonly (readonly [weight: ByRow, vector: Vector])[], level?: ByRow): (out: Vector) => void;
  add(out: Vector, one: Vector, other: Vector): void;
  multiply(out: Vector, one: Vector, other: Vector): void;
  /** Where the bottom is nearer 0 than `least`, the result is `otherwise`. */
  divide(
    out: Vector,
    top: Vector,
    bottom: Vector,
    guard?: { readonly least: number; readonly otherwise: Vector },
  ): void;
  /** one·other − 1, or 0 where either is `none`. */
  gain(out: Vector, one: Vector, other: Vector, none: number): void;
  exp(out: Vector, x: Vector): void;
  log(out: Vector, x: Vector): void;
  /** Whether every value lies strictly between these, as NaN does not. */
  isBetween(values: Vector, low: number, high: number): boolean;
  /** For each scenario, Σ one·other over so many rows after the first. The next call overwrites it. */
  sumProducts(one: Vector, other: Vector, rows: number): Float64Array;
}

export function createPanel(rows: number, room: number): Panel {
  const { kernels, allocate } = createArena();
  const bytesIn = (scenarios: number): number => Math.ceil((scenarios * rows) / 8) * 64;
  const bytes = (): number => bytesIn(panel.scenarios);
  // Kernels run on to the end of a cache line, and a lagged view starts before its vector. Both find 1 there.
  const vector = (): Vector => {
    const values = allocate(8 + bytesIn(room) / 8).fill(1);
    return values.subarray(8, 8 + room * rows).fill(0);
  };
  const [ones, sums] = [vector().fill(1), allocate(room)];
  const panel: Panel = {
    room,
    scenarios: room,
    ones,
    vector,
    lagged: ({ buffer, byteOffset, length }) => new Float64Array(buffer, byteOffset - 8, length),
    combination(terms, level = 0) {
      const [numbers, addresses] = [allocate((terms.length + 1) * rows), allocate(terms.length)];
      for (const [at, byRow] of [level, ...terms.map(([weight]) => weight)].entries()) {
        if (typeof byRow === "number") numbers.fill(byRow, at * rows, (at + 1) * rows);
        else numbers.set(byRow, at * rows);
      }
      new Uint32Array(addresses.buffer, addresses.byteOffset, terms.length).set(
        terms.map(([, each]) => each.byteOffset),
      );
      return (out) =>
        kernels.combineByRow(
          out.byteOffset,
          numbers.byteOffset,
          addresses.byteOffset,
          terms.length,
          rows * 8,
          panel.scenarios,
        );
    },
    add: (out, one, other) => kernels.add(out.byteOffset, one.byteOffset, other.byteOffset, bytes()),
    multiply: (out, one, other) => kernels.multiply(out.byteOffset, one.byteOffset, other.byteOffset, bytes()),
    divide: (out, top, bottom, { least, otherwise } = { least: 0, otherwise: bottom }) =>
      kernels.divide(out.byteOffset, top.byteOffset, bottom.byteOffset, least, otherwise.byteOffset, bytes()),
    gain: (out, one, other, none) => kernels.gain(out.byteOffset, one.byteOffset, other.byteOffset, none, bytes()),
    exp: (out, x) => kernels.exp(out.byteOffset, x.byteOffset, bytes()),
    log: (out, x) => kernels.log(out.byteOffset, x.byteOffset, bytes()),
    isBetween: (values, low, high) => kernels.allBetween(values.byteOffset, panel.scenarios * rows, low, high) !== 0,
    sumProducts(one, other, count): Float64Array {
      kernels.sumProducts(
        sums.byteOffset,
        one.byteOffset + 8,
        other.byteOffset + 8,
        count * 8,
        rows * 8,
        panel.scenarios,
      );
      return sums;
    },
  };
  return panel;
}
