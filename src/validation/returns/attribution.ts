import type { Explained } from "../../layers/claims.js";
import type { Vector } from "../../numerics/workspace.js";
import { SMALLEST } from "../assets.js";
import { type Faults, faultsOf } from "../every-row.js";
import type { Examiner } from "../examiner.js";
import type { ExpectedSet } from "../expected-set.js";
import { DRAWS_TO_PASS, tooFew } from "../judge.js";
import type { Finding } from "../trial.js";

/** A bond that is rolled between rows is tracked only if its term is this many rows or more. */
const ROWS_TO_TRACK = 3;
/** The share of rows that may stray. A right index strays in a few at most, and one from another scenario in most. */
const MAY_STRAY = 1 / 3;

/**
 * Checks that the log of an index's return over its gilt's is s·τ - s'·(τ - Δ) - loss (Exley & Smith 2002, 5.19), which
 * ties the index, the spread, the loss and the yields to the same scenario. It is exact in every row, unless the bond
 * is rolled at steps that are not stored. Undefined where the set holds too little to tell.
 *
 * @param scratch two vectors that it may overwrite.
 */
export function examineAttribution(
  subject: ExpectedSet,
  claim: Explained,
  giltReturns: Vector,
  scratch: readonly Vector[],
): Examiner | undefined {
  const { column, gilt, spread = 0, loss } = claim;
  const { model, every, interval, rounding, times, panel, vectors } = subject;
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
  const [logs, gaps] = scratch;
  const [index, before] = [vectors[column], panel.lagged(vectors[column])];
  const spreads = typeof spread === "string" ? vectors[spread] : undefined;
  const byRow = (weight: (term: number) => number): number[] => [0, ...terms.map((term) => term && weight(term))];
  // The carry is at the later spread, or, where the steps between are not stored, at the mean of the two.
  const earlier = exact ? 0 : interval / 2;
  // gap = ln(return / the gilt's) − carry − (s − s′)·τ + loss
  const findGaps = panel.combination(
    [
      [byRow(() => 1), logs],
      ...(loss ? [[byRow(() => 1), vectors[loss]] as const] : []),
      ...(spreads ? [[byRow((term) => -term - earlier), panel.lagged(spreads)] as const] : []),
      ...(spreads ? [[byRow((term) => term - interval + earlier), spreads] as const] : []),
    ],
    byRow(() => -interval * constant),
  );
  const least = 100 * rounding + wander;
  return {
    findings,
    add(block): void {
      panel.multiply(logs, before, giltReturns);
      panel.divide(logs, index, logs);
      panel.log(logs, logs);
      findGaps(gaps);
      if (panel.isBetween(gaps, -least, least)) return;
      for (let start = 0; start < block.scenarios * times.length; start += times.length) {
        for (let row = 0, at = start + 1; row < terms.length; row++, at++) {
          if (!(Math.abs(gaps[at]) > least) || index[at] < SMALLEST || index[at - 1] < SMALLEST) continue;
          const [was, is] = spreads ? [spreads[at - 1], spreads[at]] : [constant, constant];
          const rounded = rounding * (Math.abs(was) + Math.abs(is)) * terms[row];
          if (Math.abs(gaps[at]) > least + rounded + earlier * Math.abs(was + is)) note(block, at);
        }
      }
    },
  };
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
