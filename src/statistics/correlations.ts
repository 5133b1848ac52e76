import type { Column } from "../base/columns.js";
import type { Block } from "../sets/block.js";
import { momentsOf } from "../sets/moments.js";
import { weightedSum } from "./quantities.js";

/** The correlation of two columns, by name. It is NaN where either does not vary, or was not measured. */
export type Correlation = (one: string, other: string) => number;

/**
 * Correlations across scenarios, from time 0 to one row: of returns, and of changes in yields and spreads. Pooling
 * later years would mix in the drift that all scenarios share, and correlate things that have no risk at all.
 */
export async function correlationsAt(
  blocks: AsyncIterable<Block>,
  columns: readonly Column[],
  row: number,
  rounding: number,
  signal?: AbortSignal,
): Promise<Correlation> {
  const { covariances } = await momentsOf(valuesAt(blocks, columns, row, signal));
  const deviations = covariances.map((each, at) => Math.sqrt(each[at]));
  const places = new Map(columns.flatMap(({ name }, at) => (deviations[at] > rounding ? [[name, at]] : [])));
  return (one, other) => {
    const [i, j] = [places.get(one), places.get(other)];
    return i === undefined || j === undefined ? Number.NaN : covariances[i][j] / (deviations[i] * deviations[j]);
  };
}

/** Every scenario starts from the same number, so a column's level correlates as its return or its change does. */
async function* valuesAt(
  blocks: AsyncIterable<Block>,
  columns: readonly Column[],
  row: number,
  signal?: AbortSignal,
): AsyncIterable<Float64Array[]> {
  for await (const block of blocks) {
    signal?.throwIfAborted();
    yield columns.map(({ name }) => {
      const values = new Float64Array(block.scenarios);
      weightedSum([{ name, weight: 1 }]).read(block, row, values);
      return values;
    });
  }
}
