import type { Block } from "../../sets/block.js";
import type { Batches } from "../../statistics/batches.js";
import { SMALLEST } from "../assets.js";

// Each adds to a scenario's batch the mean over its rows of a deflated return, less 1.

/** Each row over the one before; -1 once the value has been wiped out, and has no return. */
export function growth(values: Float64Array, out: Float64Array): void {
  for (let at = 1; at < out.length; at++)
    out[at] = Math.abs(values[at - 1]) < SMALLEST ? -1 : values[at] / values[at - 1];
}

/** @param deflation the deflator's `growth`. */
export function addReturns(
  batches: Batches,
  { scenarios, rowsPerScenario, firstScenario }: Block,
  returns: Float64Array,
  deflation: Float64Array,
  sums: Float64Array,
): void {
  for (let scenario = 0; scenario < scenarios; scenario++) {
    let sum = 0;
    for (let at = scenario * rowsPerScenario + 1, end = at + rowsPerScenario - 1; at < end; at++) {
      if (deflation[at] !== -1) sum += deflation[at] * returns[at] - 1;
    }
    sums[batches.of(firstScenario + scenario)] += sum / (rowsPerScenario - 1);
  }
}

/** @param timed gets the same for an investor who holds `positions` in the index. */
export function addIndex(
  batches: Batches,
  { scenarios, rowsPerScenario, firstScenario }: Block,
  { index, positions }: { readonly index: Float64Array; readonly positions: Int8Array },
  deflation: Float64Array,
  sums: Float64Array,
  timed?: Float64Array,
): void {
  const smallest = SMALLEST;
  for (let scenario = 0; scenario < scenarios; scenario++) {
    let held = 0;
    let traded = 0;
    for (let at = scenario * rowsPerScenario + 1, end = at + rowsPerScenario - 1; at < end; at++) {
      const before = index[at - 1];
      if (deflation[at] === -1 || Math.abs(before) < smallest) continue;
      const gain = deflation[at] * (index[at] / before) - 1;
      held += gain;
      traded += positions[at] * gain;
    }
    const batch = batches.of(firstScenario + scenario);
    sums[batch] += held / (rowsPerScenario - 1);
    if (timed) timed[batch] += traded / (rowsPerScenario - 1);
  }
}
