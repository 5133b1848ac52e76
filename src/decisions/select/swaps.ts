import { letSignalsIn } from "../../sets/publish/signals.js";
import type { Features } from "./features.js";

/** The members that may be swapped at one time. Each needs its product with every candidate. */
const GROUP = 500;
/** The rest of a large subset stay as they were drawn, and these make up for them. */
const MAX_GROUPS = 4;
const MAX_SWEEPS = 30;
/** A smaller gain may be rounding, on which two scenarios could be swapped for ever. */
const LEAST_GAIN = 1e-3;

/**
 * Swaps members of a subset for other candidates while that brings its excess r nearer to 0. Putting j in place of i
 * changes |r|² by
 *
 *     2·f(j)·r + |f(j)|² − 2·f(i)·f(j) − (2·f(i)·r − |f(i)|²)
 */
export async function improveBySwaps(features: Features, start: Int32Array, signal?: AbortSignal): Promise<Int32Array> {
  const { candidates, lengths } = features;
  const subset = start.slice();
  const pulls = features.againstExcess(subset);
  /** |f(j)|² / 2, or infinity for a member, which cannot come in twice. */
  const tolls = lengths.map((length) => length / 2);
  for (const member of subset) tolls[member] = Number.POSITIVE_INFINITY;
  const products = Array.from({ length: Math.min(GROUP, subset.length) }, () => new Float32Array(candidates));
  const pause = async (): Promise<void> => {
    await letSignalsIn();
    signal?.throwIfAborted();
  };

  function swap(group: Int32Array, at: number): boolean {
    const [leaving, row] = [group[at], products[at]];
    let [best, least] = [-1, pulls[leaving] - lengths[leaving] / 2 - LEAST_GAIN];
    for (let other = 0; other < candidates; other++) {
      const cost = pulls[other] + tolls[other] - row[other];
      if (cost >= least) continue;
      best = other;
      least = cost;
    }
    if (best < 0) return false;
    for (let other = 0; other < candidates; other++) pulls[other] -= row[other];
    features.against(best, row);
    for (let other = 0; other < candidates; other++) pulls[other] += row[other];
    [group[at], tolls[leaving], tolls[best]] = [best, lengths[leaving] / 2, Number.POSITIVE_INFINITY];
    return true;
  }

  for (let first = 0; first < Math.min(subset.length, MAX_GROUPS * GROUP); first += GROUP) {
    const group = subset.subarray(first, first + GROUP);
    for (const [at, member] of group.entries()) {
      features.against(member, products[at]);
      await pause();
    }
    for (let sweep = 0, swaps = 1; sweep < MAX_SWEEPS && swaps > 0; sweep++) {
      swaps = 0;
      for (let at = 0; at < group.length; at++) {
        if (!swap(group, at)) continue;
        swaps++;
        await pause();
      }
    }
  }
  return subset;
}
