import { columnLetters, someOf } from "../../base/format.js";
import { isNumber } from "../cells/numbers.js";
import { filledCells, type Grid, indentOf, type Row } from "../files/grid.js";
import type { KeyedTable, TableColumn } from "./keyed-table.js";

/** A grid with only these rows, which remembers those of the others that hold numbers. */
export function keeping(grid: Grid, rows: readonly Row[]): Grid {
  const kept = new Set(rows.map(({ line }) => line));
  const dropped = grid.rows.filter(({ line, cells }) => !kept.has(line) && cells.some(isNumber));
  return { ...grid, rows, unused: [...(grid.unused ?? []), ...dropped.map(({ line }) => line)] };
}

/** `; not used: "High", "Low", rows 3-9`: whatever holds numbers, beside the columns that were read. */
export function notUsed(table: KeyedTable, used: readonly (TableColumn | undefined)[]): string {
  const read = new Set(used);
  const others = table.columns.filter((column) => !read.has(column) && column.cells.some(isNumber));
  const names = others.map(({ name, position }) =>
    name ? `"${name}"` : `${table.across ? "row" : "column"} ${position}`,
  );
  return unusedText(table.unused, [...table.others, ...names]);
}

export function unusedText(lines: readonly number[] = [], names: readonly string[] = []): string {
  const parts = [someOf(names), lines.length > 0 ? rowsNamed(lines) : ""].filter(Boolean);
  return parts.length > 0 ? `; not used: ${parts.join(", ")}` : "";
}

/** `rows 3-9, 12`. */
export function rowsNamed(lines: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const line of lines.toSorted((one, other) => one - other)) {
    const last = runs.at(-1);
    if (last && line <= last[1] + 1) last[1] = line;
    else runs.push([line, line]);
  }
  const named = runs.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
  return `${lines.length > 1 ? "rows" : "row"} ${someOf(named)}`;
}

/** `A3:D20`. */
export function rangeOf(rows: readonly Row[]): string {
  const lastFilled = ({ cells }: Row): number => cells.findLastIndex((cell) => cell !== "");
  const left = rows.reduce((least, row) => Math.min(least, indentOf(row)), Infinity);
  const right = rows.reduce((most, row) => Math.max(most, lastFilled(row)), 0);
  return `${columnLetters(left)}${rows[0].line}:${columnLetters(right)}${rows[rows.length - 1].line}`;
}

/** A sheet's first rows, as a refusal shows them. */
export function sketch({ rows }: Grid): string {
  const start = Math.max(0, rows.findIndex(({ cells }) => cells.some(isNumber)) - 2);
  const shown = rows.slice(start, start + 4).map((row) => {
    const cells = filledCells(row).map((cell) =>
      String(cell)
        .replace(/\p{Cc}/gu, "")
        .slice(0, 24),
    );
    return `row ${row.line}: ${cells.slice(0, 5).join(" | ")}${cells.length > 5 ? " | ..." : ""}`;
  });
  return `Seen in ${rangeOf(rows)}, ${shown.join("; ")}`;
}
