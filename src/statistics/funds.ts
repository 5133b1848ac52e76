import type { Journey } from "../layers/manifest-entry.js";
import type { StoredSet } from "../sets/read.js";
import { type Quantity, weightedSum } from "./quantities.js";
import { findingsOf } from "./recorded-calibration.js";

/** What can be told of a fund from the columns that were written. */
interface FundQuantities {
  readonly fundingLevel?: Quantity;
  /** Assets less liabilities; for a scheme that has ended, at its end. */
  readonly surplus?: Quantity;
  /** Negative where the fund is in deficit. */
  readonly margin?: Quantity;
}

/** The layers that have liabilities to meet. */
export function fundNames(set: StoredSet): string[] {
  return Object.keys(set.manifest.calibration).filter((layer) => findingsOf(set, layer).liabilities);
}

/** @param rounding the share of the liabilities by which an exactly matched fund may seem to miss them. */
export function fundQuantities(set: StoredSet, fund: string, rounding: number): FundQuantities {
  const { liabilities: layers, journey } = findingsOf(set, fund);
  if (!layers) return {};
  const [level, assets] = ["funding_level", "assets"].map((name) => columnOf(set, fund, name));
  const owed = layers.flatMap((layer) => columnOf(set, layer, "value") ?? []);
  let surplus = assets && owed.length === layers.length ? surplusOf(assets, owed, rounding) : undefined;
  const endings = endingsOf(journey).map((name) => columnOf(set, fund, name));
  if (surplus && endings.length > 0) {
    const flags = endings.filter((name) => name !== undefined);
    surplus = level && flags.length === endings.length ? untilItsEnd(surplus, level, owed, flags) : undefined;
  }
  if (level === undefined) return { surplus, margin: surplus };
  const levelLess = (share: number): Quantity => weightedSum([{ name: level, weight: 1 }], { constant: -share });
  return { fundingLevel: levelLess(0), surplus, margin: levelLess(1) };
}

/** The full name of a layer's column, if the set has it. */
export function columnOf(set: StoredSet, layer: string, name: string): string | undefined {
  return set.columns.find((column) => column.layer === layer && column.name === `${layer}_${name}`)?.name;
}

/** The columns that say whether a fund has ended, in the ways in which it can. */
export function endingsOf(journey: Journey | undefined): ("bought_out" | "failed")[] {
  return [...(journey?.buysOut ? ["bought_out" as const] : []), ...(journey?.defaultRate ? ["failed" as const] : [])];
}

/** A scheme that has ended keeps the surplus that it had then: its last level, on that row's liabilities. */
function untilItsEnd(
  surplus: Quantity,
  level: string,
  tranches: readonly string[],
  flags: readonly string[],
): Quantity {
  return {
    columns: [...surplus.columns, level, ...flags],
    firstRow: 0,
    read(block, row, out): void {
      surplus.read(block, row, out);
      const [owed, ended] = [tranches, flags].map((names) => names.map((name) => block.columns[name]));
      const levels = block.columns[level];
      for (let each = 0; each < out.length; each++) {
        const start = each * block.rowsPerScenario;
        for (const flag of ended) {
          if (!flag[start + row]) continue;
          const at = flag.indexOf(1, start);
          out[each] = (levels[at] - 1) * owed.reduce((total, values) => total + values[at], 0);
        }
      }
    },
  };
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
