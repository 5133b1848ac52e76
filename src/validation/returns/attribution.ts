import type { Explained } from "../../layers/claims.js";
import type { Block } from "../../sets/block.js";
import { SMALLEST } from "../assets.js";
import { type Faults, faultsOf } from "../every-row.js";
import type { ExpectedSet } from "../expected-set.js";
import { DRAWS_TO_PASS, tooFew } from "../judge.js";
import type { Finding } from "../trial.js";

interface Attribution {
  add(block: Block, giltReturns: Float64Array): void;
  findings(): Finding[];
}

interface Tolerance extends Pick<ExpectedSet, "interval" | "rounding"> {
  /** The bond's, at each row. */
  readonly terms: Float64Array;
  readonly exact: boolean;
  readonly wander: number;
}

/** A bond that is rolled between rows is tracked only if its term is this many rows or more. */
const ROWS_TO_TRACK = 3;
/** The share of rows that may stray. A right index strays in a few at most, and one from another scenario in most. */
const MAY_STRAY = 1 / 3;

/**
 * Checks that the log of an index's return over its gilt's is s·τ - s'·(τ - Δ) - loss (Exley & Smith 2002, 5.19), which
 * ties the index, the spread, the loss and the yields to the same scenario. It is exact in every row, unless the bond
 * is rolled at steps that are not stored. Undefined where the set holds too little to tell.
 */
export function examineAttribution(subject: ExpectedSet, claim: Explained): Attribution | undefined {
  const { column, gilt, spread = 0, loss } = claim;
  const { model, every, interval, rounding, times } = subject;
  const exact = every === 1 || gilt.heldToMaturity === true;
  const needs = [column, spread, loss].filter((name) => typeof name === "string");
  const terms = Float64Array.from(times.slice(1), (_, row) => termHeld(subject, claim, row));
  if (!needs.every(subject.has) || !terms.some(Boolean)) return undefined;
  if (!exact && gilt.term < ROWS_TO_TRACK * interval) return undefined;

  const { note, findings } = exact
    ? faultsOf(subject, { name: "attribution", series: column })
    : strays(subject, column);
  const constant = typeof spread === "number" ? spread : 0;
  // Between rows the factors wander, by σ·√(Δ³/12) in their integral. This is twice that, if they all move together.
  const wander = exact
    ? 0
    : model.factors.reduce((sum, { volatility }) => sum + volatility, 0) * Math.sqrt(interval ** 3 / 3);
  const tolerance = { terms, exact, interval, rounding, wander };
  // They stand in for the columns of a bond whose spread is fixed, or that has no losses.
  let [steady, lossless] = [new Float64Array(0), new Float64Array(0)];
  return {
    findings,
    add(block, giltReturns): void {
      const { length } = giltReturns;
      if (steady.length !== length)
        [steady, lossless] = [new Float64Array(length).fill(constant), new Float64Array(length)];
      const { columns } = block;
      const spreads = typeof spread === "string" ? columns[spread] : steady;
      const paths = { index: columns[column], giltReturns, spreads, losses: loss ? columns[loss] : lossless };
      findUnexplained(paths, tolerance, (at) => note(block, at));
    },
  };
}

function findUnexplained(
  { index, giltReturns, spreads, losses }: Record<"index" | "giltReturns" | "spreads" | "losses", Float64Array>,
  { terms, exact, interval, rounding, wander }: Tolerance,
  note: (at: number) => void,
): void {
  const least = 100 * rounding;
  for (let start = 0; start < index.length; start += terms.length + 1) {
    for (let row = 0, at = start + 1; row < terms.length; row++, at++) {
      const term = terms[row];
      const before = spreads[at - 1];
      const after = spreads[at];
      const carry = interval * (exact ? after : (before + after) / 2);
      const explained = carry + (before - after) * term - losses[at];
      const value = index[at];
      const matched = index[at - 1] * giltReturns[at];
      if (term === 0 || isLogRatio(explained, value, matched, least)) continue;
      if (value < SMALLEST || index[at - 1] < SMALLEST) continue;
      const rounded = least + rounding * (Math.abs(before) + Math.abs(after)) * term;
      if (Math.abs(Math.log(value / matched) - explained) > rounded + (exact ? 0 : wander + Math.abs(carry))) note(at);
    }
  }
}

/**
 * True only if log(a / b) is within `tolerance` of `guess`, which spares most rows a logarithm. That is 2·artanh z,
 * whose series is left after z⁷ with less than z⁸ to come, while z² is under a quarter.
 */
function isLogRatio(guess: number, a: number, b: number, tolerance: number): boolean {
  const z = (a - b) / (a + b);
  const z2 = z * z;
  const z4 = z2 * z2;
  return Math.abs(z * (2 + z2 * (2 / 3) + z4 * (2 / 5 + z2 * (2 / 7))) - guess) + z4 * z4 < tolerance;
}

/** The bond's term at this row; 0 if it matures by the next, which then shows the spread of another bond. */
function termHeld({ model, every }: ExpectedSet, { gilt }: Explained, row: number): number {
  if (!gilt.heldToMaturity) return gilt.term;
  const life = Math.round(gilt.term * model.grid.stepsPerYear);
  const left = life - ((row * every) % life);
  return left > every ? left * model.grid.dt : 0;
}

function strays({ batches, times }: ExpectedSet, series: string): Faults {
  let rows = 0;
  return {
    note: () => void rows++,
    findings(): Finding[] {
      const estimate = rows / batches.scenarios / (times.length - 1);
      const figures = { estimate, expected: 0, standardError: 0, detectable: MAY_STRAY, allowance: MAY_STRAY };
      const topic = { name: "tracking", series } as const;
      if (batches.draws < DRAWS_TO_PASS)
        return [{ ...topic, verdict: "inconclusive", ...figures, note: tooFew(batches.draws) }];
      return [{ ...topic, verdict: estimate > MAY_STRAY ? "failed" : "passed", ...figures }];
    },
  };
}
