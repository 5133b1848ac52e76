import type { Column } from "../base/columns.js";
import type { ScenarioSet } from "../sets/read.js";
import { type Quantity, weightedSum } from "./quantities.js";
import { findingsOf } from "./recorded-calibration.js";

/** What can be told of a fund from the columns that were written. */
interface FundQuantities {
  readonly fundingLevel?: Quantity;
  /** Assets less liabilities. */
  readonly surplus?: Quantity;
  /** Negative where the fund is in deficit. */
  readonly margin?: Quantity;
}

/** The layers that have liabilities to meet. */
export function fundNames(set: ScenarioSet): string[] {
  return Object.keys(set.manifest.calibration).filter((layer) => findingsOf(set, layer).liabilities);
}

/** @param rounding the share of the liabilities by which an exactly matched fund may seem to miss them. */
export function fundQuantities(set: ScenarioSet, fund: string, rounding: number): FundQuantities {
  const find = (layer: string, kind: Column["kind"]): string | undefined =>
    set.columns.find((column) => column.layer === layer && column.kind === kind)?.name;
  const layers = findingsOf(set, fund).liabilities;
  if (!layers) return {};
  const [level, assets] = [find(fund, "ratio"), find(fund, "value")];
  const owed = layers.flatMap((layer) => find(layer, "value") ?? []);
  const surplus = assets && owed.length === layers.length ? surplusOf(assets, owed, rounding) : undefined;
  if (level === undefined) return { surplus, margin: surplus };
  const levelLess = (share: number): Quantity => weightedSum([{ name: level, weight: 1 }], { constant: -share });
  return { fundingLevel: levelLess(0), surplus, margin: levelLess(1) };
}

function surplusOf(assets: string, tranches: readonly string[], rounding: number): Quantity {
  const owed = weightedSum(tranches.map((name) => ({ name, weight: 1 })));
  return {
    columns: [assets, ...tranches],
    firstRow: 0,
    read(block, row, out): void {
      owed.read(block, row, out);
      const values = block.columns[assets];
      for (let each = 0; each < out.length; each++) {
        const surplus = values[each * block.rowsPerScenario + row] - out[each];
        out[each] = Math.abs(surplus) <= rounding * out[each] ? 0 : surplus;
      }
    },
  };
}
