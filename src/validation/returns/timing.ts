import { logZeroLevel } from "../../economy/bonds.js";
import type { Block } from "../../sets/block.js";
import { columnsOf, type Subject } from "../expected-set.js";

/**
 * The position, in each row of a block, of an investor who buys when the shortest yield was high at the row before,
 * and sells short when it was low. No such rule can profit from a martingale. An index that belongs to another scenario
 * fails it, though its mean may be right, since it earns that scenario's interest. Undefined if no stored yield moves.
 */
export function timingRule(subject: Subject): ((block: Block) => Int8Array) | undefined {
  const [shortest] = columnsOf(subject, "spot").sort((one, other) => (one.term ?? 0) - (other.term ?? 0));
  const term = shortest?.term;
  const moves = subject.model.factors.some(({ drives, volatility }) => drives === "rates" && volatility > 0);
  if (term === undefined || !moves || subject.times.length < 3) return undefined;
  const levels = subject.times.map((time) => -logZeroLevel(subject.model, time, term) / term);
  return ({ columns }) => {
    const yields = columns[shortest.name];
    const positions = new Int8Array(yields.length);
    for (let start = 0; start < yields.length; start += levels.length) {
      for (let row = 1; row < levels.length - 1; row++)
        positions[start + row + 1] = yields[start + row] > levels[row] ? 1 : -1;
    }
    return positions;
  };
}
