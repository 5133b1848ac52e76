import type { Column } from "../base/columns.js";
import type { Block } from "../sets/block.js";
import { momentsOf } from "../sets/moments.js";
import { weightedSum } from "./quantities.js";

/** The correlation of two columns, by name. It is NaN where either does not vary, or was not measured. */
export type Correlation = (one: string, other: string) => { readonly value: number; readonly standardError: number };

export const NO_CORRELATION = { value: Number.NaN, standardError: Number.NaN };

/** Standard errors are worked out from this many of the first scenarios, and scaled to the whole set. */
const SAMPLE = 10_000;

/**
 * Correlations across scenarios, from time 0 to one row: of returns, and of changes in yields and spreads. Pooling
 * later years would mix in the drift that all scenarios share, and correlate things that have no risk at all.
 * @param draws how many of the scenarios are independent: half of them, in antithetic pairs.
 */
export async function correlationsAt(
  blocks: AsyncIterable<Block>,
  columns: readonly Column[],
  row: number,
  { rounding, draws }: { readonly rounding: number; readonly draws: number },
  signal?: AbortSignal,
): Promise<Correlation> {
  const samples = columns.map((): number[] => []);
  async function* sampled(): AsyncIterable<Float64Array[]> {
    for await (const values of valuesAt(blocks, columns, row, signal)) {
      for (const [at, sample] of samples.entries()) sample.push(...values[at].subarray(0, SAMPLE - sample.length));
      yield values;
    }
  }
  const { means, covariances } = await momentsOf(sampled());
  const deviations = covariances.map((each, at) => Math.sqrt(each[at]));
  const places = new Map(columns.flatMap(({ name }, at) => (deviations[at] > rounding ? [[name, at]] : [])));
  return (one, other) => {
    const [i, j] = [places.get(one), places.get(other)];
    if (i === undefined || j === undefined) return NO_CORRELATION;
    const value = covariances[i][j] / (deviations[i] * deviations[j]);
    // By each scenario's influence, since (1 - value²) / √draws is far too small for the heavy tails of credit.
    let squares = 0;
    for (let at = 0; at < samples[i].length; at++) {
      const x = (samples[i][at] - means[i]) / deviations[i];
      const y = (samples[j][at] - means[j]) / deviations[j];
      squares += (x * y - (value * (x * x + y * y)) / 2) ** 2;
    }
    return { value, standardError: Math.sqrt(squares / samples[i].length / draws) };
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
