import type { Column } from "../base/columns.js";
import { raiseAll } from "../numerics/bulk.js";
import type { Block } from "../sets/block.js";
import { rowsInFlow, rowsInYear } from "./rows.js";

/** Something that each scenario has at each row, from `firstRow` on. */
export interface Quantity {
  readonly columns: readonly string[];
  readonly firstRow: number;
  /** Its value in each of a block's scenarios. */
  read(block: Block, row: number, out: Float64Array): void;
}

/**
 * What is shown of a column. Of an index, its return a year since time 0, but not annualised within the first year,
 * which would blow up the first months. Of the price level or a flow, its rate a year over the year or so
 * before. Any other column is shown as it is stored.
 */
export function quantityOf({ name, kind }: Column, times: readonly number[]): Quantity {
  const year = rowsInYear(times);
  if (kind === "index")
    return growth(
      name,
      1,
      () => 0,
      (row) => Math.max(1, times[row]),
    );
  if (kind === "price-level")
    return growth(
      name,
      year,
      (row) => row - year,
      () => times[year],
    );
  if (kind !== "flow") return weightedSum([{ name, weight: 1 }]);
  const rows = rowsInFlow(times);
  const terms = Array.from({ length: rows }, (_, rowsBack) => ({ name, weight: 1 / times[rows], rowsBack }));
  return weightedSum(terms, { firstRow: rows });
}

interface Term {
  readonly name: string;
  readonly weight: number;
  readonly rowsBack?: number;
}

export function weightedSum(terms: readonly Term[], { constant = 0, firstRow = 0 } = {}): Quantity {
  return {
    columns: terms.map(({ name }) => name),
    firstRow,
    read({ columns, rowsPerScenario }, row, out): void {
      out.fill(constant);
      for (const { name, weight, rowsBack = 0 } of terms) {
        const values = columns[name];
        for (let each = 0; each < out.length; each++) {
          out[each] += weight * values[each * rowsPerScenario + row - rowsBack];
        }
      }
    },
  };
}

/** Compound growth a year, from an earlier row. */
function growth(
  name: string,
  firstRow: number,
  from: (row: number) => number,
  years: (row: number) => number,
): Quantity {
  return {
    columns: [name],
    firstRow,
    read({ columns, rowsPerScenario }, row, out): void {
      const [values, start] = [columns[name], from(row)];
      const power = 1 / years(row);
      // No rate compounds to less than nothing, so a geared index that ends below 0 has lost 100% a year.
      const least = power === 1 ? Number.NEGATIVE_INFINITY : 0;
      for (let each = 0, first = 0; each < out.length; each++, first += rowsPerScenario) {
        out[each] = Math.max(least, values[first + row] / values[first + start]);
      }
      if (power !== 1) raiseAll(out, power);
      for (let each = 0; each < out.length; each++) out[each] -= 1;
    },
  };
}
