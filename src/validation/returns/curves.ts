import { Matrix, SingularValueDecomposition } from "ml-matrix";
import type { Column } from "../../base/columns.js";
import { type Basis, factorLoads, logZeroLevel } from "../../economy/gaussian/bonds.js";
import { dot, sum } from "../../numerics/sums.js";
import type { Block } from "../../sets/block.js";
import { faultsOf } from "../every-row.js";
import type { Examiner } from "../examiner.js";
import { columnsOf, type ExpectedSet } from "../expected-set.js";

/** The rate factors, read back from the stored yields. As an examiner, it checks that the yields agree on them. */
export interface Curves extends Examiner {
  /** Each factor in every row of the last block added. */
  readonly factors: readonly Float64Array[];
  /** Whether the stored yields fix the price of a zero of this term. */
  prices(term: number, basis: Basis): boolean;
  /** Whether every row so far has been a curve of the model's. */
  readonly sound: boolean;
}

/** A direction among the factors that moves the yields this little, against the strongest, is not seen in them. */
const UNSEEN = 1e-9;
/** A price that takes more than this multiple of the yields' rounding is not fixed by them. */
const MAX_GEARING = 1000;

export function basisOf({ kind }: Column): Basis {
  return kind === "real-spot" ? "real" : "nominal";
}

/** A yield is a known level plus a known mix of the factors, so least squares gives the factors back in each row. */
export function readCurves(subject: ExpectedSet): Curves {
  const { model, times, rounding, panel, vectors } = subject;
  const liveLoads = (term: number, basis: Basis): number[] =>
    factorLoads(model, term, basis).map((load, at) => (model.factors[at].volatility > 0 ? load : 0));
  const spots = columnsOf(subject, "spot", "real-spot").map((column) => {
    const [term = 0, basis] = [column.term, basisOf(column)];
    return {
      name: column.name,
      loads: liveLoads(term, basis).map((load) => -load / term),
      levels: Float64Array.from(times, (time) => -logZeroLevel(model, time, term, basis) / term),
      faults: faultsOf(subject, { name: "curve-shape", series: column.name }),
    };
  });
  const loads = spots.map((spot) => spot.loads);
  const readers = leastSquares(loads, model.factors.length);
  /** How much of an error in each yield is left over by the fit. At 0, the yield has nothing to be checked against. */
  const freedoms = spots.map((spot, at) => Math.sqrt(Math.max(0, 1 - dot(spot.loads, readers[at]))));
  const checked = spots.flatMap((_, at) => (freedoms[at] > 1e-3 ? [at] : []));

  const factors = model.factors.map(panel.vector);
  // z = Σ weight·(yield − its level)
  const readFactors = factors.map((_, factor) => {
    const used = spots
      .map((spot, at) => ({ ...spot, weight: readers[at][factor] }))
      .filter(({ weight }) => weight !== 0);
    const level = times.map((_, row) => -sum(used.map(({ weight, levels }) => weight * levels[row])));
    return panel.combination(
      used.map(({ weight, name }) => [weight, vectors[name]]),
      level,
    );
  });
  const left = panel.vector();
  // What is left = yield − its level − Σ load·z
  const leaveOver = checked.map((spot) => {
    const { name, levels, loads } = spots[spot];
    const fitted = factors.map((factor, at) => [-loads[at], factor] as const).filter(([load]) => load !== 0);
    return panel.combination(
      [[1, vectors[name]], ...fitted],
      levels.map((level) => -level),
    );
  });

  function misfit(block: Block, spot: number, at: number): number {
    const { name, levels, loads } = spots[spot];
    let left = block.columns[name][at] - levels[at % times.length];
    for (const [factor, load] of loads.entries()) left -= load * factors[factor][at];
    return Math.abs(left) / freedoms[spot];
  }

  /** One wrong yield pulls the fit from all of them, but leaves the largest standardised misfit in itself. */
  function blame(block: Block, at: number): void {
    const misfits = checked.map((spot) => misfit(block, spot, at));
    const size = spots.reduce((most, { name }) => Math.max(most, Math.abs(block.columns[name][at])), 1);
    const worst = Math.max(...misfits);
    if (worst <= rounding * size) return;
    curves.sound = false;
    for (const [place, spot] of checked.entries())
      if (misfits[place] >= 0.999 * worst) spots[spot].faults.note(block, at);
  }

  const curves = {
    factors,
    sound: true,
    prices(term: number, basis: Basis): boolean {
      const wanted = liveLoads(term, basis);
      const weights = readers.map((reader) => dot(reader, wanted));
      const missed = wanted.map(
        (load, at) => load - weights.reduce((sum, weight, spot) => sum + weight * loads[spot][at], 0),
      );
      return Math.hypot(...missed) <= UNSEEN * Math.hypot(...wanted) && Math.hypot(...weights) <= MAX_GEARING;
    },
    add(block: Block): void {
      for (const [at, read] of readFactors.entries()) read(factors[at]);
      const suspects = new Set<number>();
      for (const leave of leaveOver) {
        leave(left);
        if (panel.isBetween(left, -rounding, rounding)) continue;
        for (let at = 0; at < block.scenarios * times.length; at++) if (Math.abs(left[at]) > rounding) suspects.add(at);
      }
      for (const at of Int32Array.from(suspects).sort()) blame(block, at);
    },
    findings: () => checked.flatMap((spot) => spots[spot].faults.findings()),
  };
  return curves;
}

/** For each yield, its weight in each factor: the transposed pseudo-inverse of the loads. */
function leastSquares(loads: readonly number[][], factors: number): number[][] {
  // Rows of 0 change nothing, and keep the matrix at least as tall as it is wide.
  const padding = Array.from({ length: factors }, () => new Array<number>(factors).fill(0));
  const { leftSingularVectors, diagonal, rightSingularVectors } = new SingularValueDecomposition([
    ...loads,
    ...padding,
  ]);
  const inverted = Matrix.diag(diagonal.map((value) => (value > UNSEEN * diagonal[0] ? 1 / value : 0)));
  return leftSingularVectors.mmul(inverted).mmul(rightSingularVectors.transpose()).to2DArray().slice(0, loads.length);
}
