import type { Arena } from "./kernels.js";

/** A smooth function as a cubic on each cell of an even grid. Plain data. */
export interface Table {
  readonly low: number;
  /** Cells to a unit of the argument. */
  readonly scale: number;
  readonly cells: number;
  /** Four for each cell, in rising powers of the place within it, with a cell of zeros at either end. */
  readonly coefficients: Float64Array;
}

/** Adds the function at `x + shift` to `sum`, lane by lane. */
export type LookUp = (sum: Float64Array, x: Float64Array, shift: number) => void;

/** Each cell's cubic passes through the four nearest nodes, so the error is at most 3/128 · spacing⁴ · max|f⁗|. */
export function tabulate(f: (x: number) => number, low: number, spacing: number, cells: number): Table {
  const coefficients = new Float64Array(4 * (cells + 2));
  if (cells === 0) return { low, scale: 1, cells, coefficients };
  const nodes = Array.from({ length: cells + 3 }, (_, node) => f(low + (node - 1) * spacing));
  for (let cell = 0; cell < cells; cell++) {
    const before = nodes[cell];
    const left = nodes[cell + 1];
    const right = nodes[cell + 2];
    const after = nodes[cell + 3];
    const square = (before + right) / 2 - left;
    const cube = (after - before) / 6 - (right - left) / 2;
    coefficients[4 * cell + 4] = left;
    coefficients[4 * cell + 5] = right - left - square - cube;
    coefficients[4 * cell + 6] = square;
    coefficients[4 * cell + 7] = cube;
  }
  return { low, scale: 1 / spacing, cells, coefficients };
}

/** One value from the table, or from `exact` beyond it: the plain form of a `LookUp`. */
export function interpolate(
  { low, scale, cells, coefficients }: Table,
  exact: (x: number) => number,
  x: number,
): number {
  const position = (x - low) * scale + 1;
  if (!(position >= 1 && position < cells + 1)) return exact(x);
  const at = 4 * Math.floor(position);
  const within = position - Math.floor(position);
  return (
    coefficients[at] + within * (coefficients[at + 1] + within * (coefficients[at + 2] + within * coefficients[at + 3]))
  );
}

export function loadTable({ kernels, allocate }: Arena, table: Table, exact: (x: number) => number): LookUp {
  const { low, scale, cells } = table;
  const coefficients = allocate(table.coefficients.length);
  coefficients.set(table.coefficients);
  const address = coefficients.byteOffset;
  return (sum, x, shift) => {
    const offset = (shift - low) * scale + 1;
    if (!kernels.addLookUp(sum.byteOffset, x.byteOffset, scale, offset, address, cells, x.length * 8)) return;
    for (let lane = 0; lane < x.length; lane++) {
      const position = x[lane] * scale + offset;
      if (!(position >= 1 && position < cells + 1)) sum[lane] += exact(x[lane] + shift);
    }
  };
}
