import { duration } from "../../../../economy/gaussian/decay.js";
import type { EconomyModel } from "../../../../economy/model.js";
import { type Table, tabulate } from "../../../../numerics/look-up-table.js";
import { inflationFactor, priceGrowth } from "./inflation-law.js";

/** Even cells in the inflation factor, about 0. Its nodes run from one cell below them to one above. */
export interface FactorGrid {
  readonly spacing: number;
  readonly cells: number;
}

const DEVIATIONS = 5;
const CELLS = { least: 16, most: 160 };
/** Interpolation errs the same way each year. At one cell to a deviation, that came to 0.07% of a 40-year flow. */
const CELLS_TO_DEVIATION = 2;
/** With no volatility the factor stays at 0, and any grid will do. */
const LEAST_REACH = 1e-6;

/** Wide enough for the factor until `years`, and finer than a year's noise, which rounds off the floor and the cap. */
export function factorGrid(model: EconomyModel, years: number): FactorGrid {
  const own = inflationFactor(model);
  const { meanReversion, volatility } = model.factors[own];
  // Without any view, which may not move today's value.
  const drift = Math.abs((model.views?.usual ?? model).drifts[own]) * duration(meanReversion, years);
  const reach = Math.max(
    LEAST_REACH,
    volatility * (DEVIATIONS * Math.sqrt(duration(2 * meanReversion, years)) + drift),
  );
  const { deviation, load } = priceGrowth(model, 0, 1);
  const wanted = deviation === 0 ? 0 : 2 * Math.ceil((CELLS_TO_DEVIATION * reach * load) / deviation);
  const cells = Math.min(CELLS.most, Math.max(CELLS.least, wanted));
  return { spacing: (2 * reach) / cells, cells };
}

export function nodesOf({ spacing, cells }: FactorGrid): Float64Array {
  return new Float64Array(cells + 3).map((_, node) => (node - 1 - cells / 2) * spacing);
}

/**
 * The function with these values at the nodes. Far out, each year's increase is either at a bound or follows prices,
 * so a log value goes on in a straight line.
 */
export function throughNodes(
  { spacing, cells }: FactorGrid,
  values: Float64Array,
): { table: Table; beyond(factor: number): number } {
  const reach = (cells / 2) * spacing;
  return {
    table: tabulate((factor) => values[Math.round((factor + reach) / spacing) + 1], -reach, spacing, cells),
    beyond(factor) {
      const [edge, outer] = factor < 0 ? [values[1], values[0]] : [values[cells + 1], values[cells + 2]];
      return edge + ((outer - edge) * (Math.abs(factor) - reach)) / spacing;
    },
  };
}
