import { InputError } from "../../base/errors.js";
import { someOf } from "../../base/format.js";
import { isDate } from "../cells/dates.js";
import { isMissing, isNumber } from "../cells/numbers.js";
import type { Cell } from "../files/grid.js";
import type { KeyedTable, TableColumn } from "./keyed-table.js";
import { isNamed } from "./select.js";

/**
 * In a long table a column says which series each row is of. If `wanted` is one of those, and no heading, this gives
 * its rows. It also gives what is left of `wanted` to choose a column by.
 */
export function narrow(table: KeyedTable, wanted?: string | number): { table: KeyedTable; column?: string | number } {
  if (table.byTitle) return { table };
  if (typeof wanted !== "string" || table.columns.some(({ name }) => isNamed(name, wanted)))
    return { table, column: wanted };
  const isWanted = (cell: Cell): boolean => String(cell).toLowerCase() === wanted.toLowerCase();
  const labels = labelColumns(table).find(({ cells }) => cells.some(isWanted));
  if (!labels) return { table, column: wanted };
  const others = valuesIn(labels).filter((value) => !isWanted(value));
  const kept = onlyRows(table, (row) => isWanted(labels.cells[row]));
  return { table: { ...kept, others: [...table.others, ...others.map((value) => `"${value}"`)] } };
}

export function onlyRows(table: KeyedTable, keep: (row: number) => boolean): KeyedTable {
  const rows = table.keys.flatMap((_, row) => (keep(row) ? row : []));
  return {
    ...table,
    keys: rows.map((row) => table.keys[row]),
    columns: table.columns.map((column) => ({ ...column, cells: rows.map((row) => column.cells[row]) })),
    where: (row, column) => table.where(rows[row], column),
  };
}

/** The columns of text. */
export function labelColumns({ columns }: KeyedTable): TableColumn[] {
  return columns.filter(
    ({ cells }) => !cells.some(isNumber) && !cells.every((cell) => isMissing(cell) || isDate(cell)),
  );
}

export function valuesIn({ cells }: TableColumn): string[] {
  return [...new Set(cells.map(String))].filter(Boolean);
}

/** The refusal of two rows with one key, if a column of text tells them apart. */
export function severalSeries(table: KeyedTable, one: number, other: number): InputError | undefined {
  const [labels] = labelColumns(table)
    .filter(({ cells }) => cells[one] !== cells[other])
    .sort((left, right) => valuesIn(left).length - valuesIn(right).length);
  if (!labels) return undefined;
  const values = valuesIn(labels);
  const filter = `or set where: { ${labels.name || labels.position}: ${values[0]} }`;
  return new InputError(
    `${table.place} has ${values.length} series in its rows. Set column to one of: ${someOf(values)}; ${filter}`,
    ["column"],
  );
}

/** A warning where rows that were read as one series have several names. */
export function mixedSeries(table: KeyedTable, rows: readonly number[]): string[] {
  return labelColumns(table).flatMap(({ name, cells }) => {
    const values = [...new Set(rows.map((row) => String(cells[row])))];
    const isName = /curve|series|name|currency|country|ticker|symbol|type|instrument/i.test(name);
    if (!isName || values.length < 2 || values.length === rows.length) return [];
    return `${table.place}: rows of ${someOf(values)} were read as one series. Set where to keep some only.`;
  });
}
