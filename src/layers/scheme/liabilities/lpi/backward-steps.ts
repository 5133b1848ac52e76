import type { EconomyModel } from "../../../../economy/model.js";
import { interpolate, tabulate } from "../../../../numerics/look-up-table.js";
import { type FactorGrid, nodesOf, throughNodes } from "./grid.js";
import { expectedIncrease, increaseOver, type Lpi } from "./increase.js";
import { inflationMove, priceGrowth } from "./inflation-law.js";

/** Means over a year's shock to the inflation factor, of log uplifts at the grid's nodes. */
export interface BackwardSteps {
  /** The uplifts at the start of `year`, from those at its end, for a flow due at `time`. */
  yearBefore(uplifts: Float64Array, year: number, time: number): Float64Array;
  /** What the shock adds to them on average. */
  blur(uplifts: Float64Array): Float64Array;
}

/** Black's formula is wanted a million times, so it is tabulated about ordinary rates of inflation. */
const BLACK_TABLE = { middle: 0.03, cells: 4000, cellsToDeviation: 5, widestCell: 4e-4 };

/** Given the factor's shock, a year's increase has Black's value. That leaves one integral, over the shock. */
export function backwardSteps(model: EconomyModel, lpi: Lpi, grid: FactorGrid, years: number): BackwardSteps {
  const nodes = nodesOf(grid);
  const growths = Array.from({ length: years }, (_, year) => priceGrowth(model, year, 1, lpi.index));
  const { retained, variance, covariance, drifts } = inflationMove(model, 1);
  const noise = Math.sqrt(variance);
  // The deviation of the year's log growth of prices, in two parts: with the factor's shock, and apart from it.
  const explained = noise === 0 ? 0 : covariance / noise;
  const unexplained = Math.sqrt(Math.max(0, growths[0].deviation ** 2 - explained ** 2));
  const { shocks, weights } = normalRule(explained === 0 ? 1 : (1.5 * unexplained) / Math.abs(explained));
  const increase = increaseOver(lpi, 1);
  const black = (logForward: number): number => expectedIncrease(increase, logForward, unexplained);
  const { middle, cells, cellsToDeviation, widestCell } = BLACK_TABLE;
  const spacing = Math.min(widestCell, unexplained / cellsToDeviation);
  const blackTable = tabulate(black, middle - (cells / 2) * spacing, spacing, unexplained === 0 ? 0 : cells);
  return {
    yearBefore(uplifts, year, time) {
      const { table, beyond } = throughNodes(grid, uplifts);
      const { level, load } = growths[year];
      const drift = drifts(time - year - 1);
      return nodes.map((factor, at) => {
        const logForward = level + load * factor + drift.prices - explained ** 2 / 2;
        const next = retained * factor + drift.factor;
        let sum = 0;
        for (let k = 0; k < shocks.length; k++) {
          const later = Math.exp(interpolate(table, beyond, next + noise * shocks[k]) - uplifts[at]);
          sum += weights[k] * later * interpolate(blackTable, black, logForward + explained * shocks[k]);
        }
        return uplifts[at] + Math.log(sum);
      });
    },
    blur(uplifts) {
      const { table, beyond } = throughNodes(grid, uplifts);
      return nodes.map((factor, at) => {
        let sum = 0;
        for (let k = 0; k < shocks.length; k++) {
          sum += weights[k] * Math.exp(interpolate(table, beyond, factor + noise * shocks[k]) - uplifts[at]);
        }
        return Math.log(sum);
      });
    },
  };
}

/** The trapezium rule for a standard normal. It converges geometrically once the spacing resolves the integrand. */
function normalRule(wanted: number): { shocks: Float64Array; weights: Float64Array } {
  const spacing = Math.min(0.9, Math.max(0.1, wanted));
  const half = Math.ceil(6 / spacing);
  const shocks = new Float64Array(2 * half + 1).map((_, k) => (k - half) * spacing);
  const densities = shocks.map((shock) => Math.exp(-(shock * shock) / 2));
  const total = densities.reduce((sum, density) => sum + density, 0);
  return { shocks, weights: densities.map((density) => density / total) };
}
