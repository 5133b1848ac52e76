import { InputError } from "../../base/errors.js";
import { someOf } from "../../base/format.js";
import { isFootnote, isSummary, unmarked } from "../cells/headings.js";
import { isNumber } from "../cells/numbers.js";
import { type Cell, cellAt, columnMatching, filledCells, type Grid, quoted, type Row } from "../files/grid.js";
import { isNamed } from "./select.js";
import { keeping } from "./unused.js";

const MAX_SIDE = 500;

/**
 * A long table, with a row for each cell of a matrix, laid out as that matrix. Any other grid is given back as it is.
 *
 * @param down the heading of the column that names each cell's row, and `across` of the one that names its column.
 */
export function pivoted(grid: Grid, down: RegExp, across: RegExp): { grid: Grid; others: string[]; long: boolean } {
  const isHeader = (row: Row): boolean =>
    columnMatching(row, down) >= 0 &&
    columnMatching(row, across) >= 0 &&
    columnMatching(row, down) !== columnMatching(row, across);
  const header = grid.rows
    .slice(0, 50)
    .find((row) => isHeader(row) && filledCells(row).length > 2 && !row.cells.some(isNumber));
  if (!header) return { grid, others: [], long: false };
  const [side, top] = [columnMatching(header, down), columnMatching(header, across)];
  const body = grid.rows.filter(
    (row) =>
      row.line > header.line && filledCells(row).length > 2 && !isFootnote(row) && !isSummary(filledCells(row)[0]),
  );
  const numbers = header.cells.flatMap((_, at) =>
    at !== side && at !== top && body.some((row) => isNumber(cellAt(row, at))) ? at : [],
  );
  if (numbers.length === 0) throw new InputError(`${grid.place} has headings, but no figures under them`, ["file"]);
  const { column } = grid;
  const fits = numbers.filter((at) =>
    column === undefined
      ? numbers.length === 1 || /vol|atm|prob/i.test(String(header.cells[at]))
      : isNamed(header.cells[at], column) || at + 1 === Number(column),
  );
  if (fits.length !== 1) {
    const choices = someOf(numbers.map((at) => `${header.cells[at]} (${at + 1})`));
    throw new InputError(
      `${grid.place} has ${numbers.length} columns of figures: ${choices}. Set range to leave out all but one`,
      ["range"],
    );
  }
  const labelAt = (row: Row, at: number): string => unmarked(String(cellAt(row, at)));
  const columns = [...new Set(body.map((row) => labelAt(row, top)))];
  const lines = new Map<Cell, { line: number; cells: Map<Cell, Cell> }>();
  for (const row of body) {
    const [from, to] = [labelAt(row, side), labelAt(row, top)];
    const entry = lines.get(from) ?? { line: row.line, cells: new Map() };
    if (entry.cells.has(to)) {
      const problem = `${quoted(from)} and ${quoted(to)} come twice`;
      throw new InputError(`${grid.place}, row ${row.line}: ${problem}. Set where to keep the rows of one matrix`, [
        "where",
      ]);
    }
    lines.set(from, entry);
    entry.cells.set(to, cellAt(row, fits[0]));
  }
  if (columns.length > MAX_SIDE || lines.size > MAX_SIDE)
    throw new InputError(`${grid.place} has too many rows and columns for a matrix`, ["file"]);
  const rows = [
    ...grid.rows.filter(({ line }) => line < header.line),
    { line: header.line - 1, cells: [header.cells[fits[0]]] },
    { line: header.line, cells: [`${header.cells[side]} \\ ${header.cells[top]}`, ...columns] },
    ...[...lines].map(([from, { line, cells }]) => ({
      line,
      cells: [from, ...columns.map((to) => cells.get(to) ?? "")],
    })),
  ];
  return {
    grid: { ...keeping(grid, body), rows },
    others: numbers.flatMap((at) => (at === fits[0] ? [] : `"${header.cells[at]}"`)),
    long: true,
  };
}
