import { WIDE_SHARE } from "../../layers/claims.js";
import type { Block } from "../../sets/block.js";
import type { ExpectedSet } from "../expected-set.js";
import type { Returns } from "./credit-state.js";

// What a test in one pass must learn before it starts. A scenario is tested only on what earlier ones taught, which
// leaves the test unbiased however rough the lesson.

/** The first scenarios, which are learnt from and not tested. */
export const PILOT = 32;
/** The edge is found again each time the scenarios double, up to this many. */
const LAST_LESSON = 2048;
const ROWS_KEPT = 8;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

interface Edge {
  /** A tenth of the states so far lie above it. */
  readonly level: number;
  /** One scenario's states, which begin at `start`, and how many scenarios came before it. */
  learn(states: Float64Array, start: number, earlier: number): void;
}

/** @param rows how many states a scenario has. */
export function edgeOfWidest(rows: number): Edge {
  let kept: number[] = [];
  const edge = {
    level: Number.POSITIVE_INFINITY,
    learn(states: Float64Array, start: number, earlier: number): void {
      if (earlier >= LAST_LESSON) return;
      // Rows a golden section apart fall evenly on all dates, and on all ages of a bond.
      for (let row = 0; row < ROWS_KEPT; row++)
        kept.push(states[start + Math.floor(((kept.length * GOLDEN) % 1) * rows)]);
      const seen = earlier + 1;
      if (seen < PILOT || !Number.isInteger(Math.log2(seen))) return;
      edge.level = Float64Array.from(kept).sort()[Math.floor((1 - WIDE_SHARE) * kept.length)];
      if (seen === LAST_LESSON) kept = [];
    },
  };
  return edge;
}

interface Closest {
  learn(columns: Block["columns"], start: number): void;
  column(): string | undefined;
}

/** The stored equity whose return over a gilt is most like an index's. */
export function closestEquity({ model, times, has }: ExpectedSet, index: string, gilt?: Returns): Closest {
  const equities = model.equities
    .map(({ name }) => ({ column: `${name}_index`, products: 0, squares: 0 }))
    .filter(({ column }) => has(column));
  const fit = ({ products, squares }: (typeof equities)[number]): number => products ** 2 / squares || 0;
  let best = equities.at(0);
  return {
    learn(columns, start): void {
      if (equities.length < 2) return;
      const excess = (values: Float64Array, at: number): number =>
        values[at] / values[at - 1] - (gilt?.latest[at] ?? 1);
      for (const each of equities) {
        const [own, other] = [columns[index], columns[each.column]];
        for (let at = start + 1; at < start + times.length; at++) {
          each.products += excess(own, at) * excess(other, at);
          each.squares += excess(other, at) ** 2;
        }
      }
      best = equities.reduce((one, other) => (fit(other) > fit(one) ? other : one));
    },
    column: () => best?.column,
  };
}
