import { InputError } from "../../base/errors.js";
import { count } from "../../base/format.js";
import type { Returns } from "../../sets/returns.js";
import { tailSize } from "../estimates.js";

/** Every scenario's returns, from which any portfolio's worst scenarios are found. */
export interface Tails {
  readonly returns: Returns;
  /** How many scenarios a tail holds. The last may count in part. */
  readonly size: number;
  /** Each asset's mean loss in this portfolio's tail. Weighted, they add up to its CVaR, and to at most any other's. */
  losses(weights: readonly number[]): number[];
}

/** 400 MB. */
const MAX_RETURNS = 50e6;

export async function gatherTails(
  stream: AsyncIterable<Returns> | Iterable<Returns>,
  scenarios: number,
  assets: number,
  confidence: number,
): Promise<Tails> {
  if (scenarios * assets > MAX_RETURNS) {
    throw new InputError(
      `CVaR holds every return in memory, and ${count(scenarios)} scenarios of ${count(assets)} assets are over its ` +
        `limit of ${count(MAX_RETURNS)} returns. Offer fewer --columns, or use --risk variance.`,
    );
  }
  const returns = Array.from({ length: assets }, () => new Float64Array(scenarios));
  let filled = 0;
  for await (const some of stream) {
    for (const [asset, values] of some.entries()) returns[asset].set(values, filled);
    filled += some[0].length;
  }
  const size = tailSize(confidence, scenarios);
  const outcomes = new Float64Array(scenarios);
  const order = Uint32Array.from(outcomes.keys());
  const last = Math.ceil(size) - 1;

  function losses(weights: readonly number[]): number[] {
    outcomes.fill(0);
    for (const [asset, weight] of weights.entries()) {
      if (weight === 0) continue;
      const values = returns[asset];
      for (let scenario = 0; scenario < scenarios; scenario++) outcomes[scenario] += weight * values[scenario];
    }
    selectWorst(order, outcomes, last);
    // Rockafellar & Uryasev (2002): the scenario at the value at risk takes the probability that is left.
    return returns.map((values) => {
      let sum = (size - last) * values[order[last]];
      for (let rank = 0; rank < last; rank++) sum += values[order[rank]];
      return -sum / size;
    });
  }
  return { returns, size, losses };
}

/** Hoare's selection: puts the scenario of this rank in its place in `order`, with the worse ones before it. */
function selectWorst(order: Uint32Array, outcomes: Float64Array, rank: number): void {
  for (let left = 0, right = order.length - 1; left < right; ) {
    const pivot = outcomes[order[rank]];
    let low = left;
    let high = right;
    while (low <= high) {
      while (outcomes[order[low]] < pivot) low++;
      while (outcomes[order[high]] > pivot) high--;
      if (low > high) break;
      const held = order[low];
      order[low++] = order[high];
      order[high--] = held;
    }
    if (high < rank) left = low;
    if (rank < low) right = high;
  }
}
