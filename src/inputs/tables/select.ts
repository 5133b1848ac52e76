import { InputError } from "../../base/errors.js";
import { suggest } from "../../base/suggest.js";
import { isDate } from "../cells/dates.js";
import { withoutUnit } from "../cells/headings.js";
import { isNumber } from "../cells/numbers.js";
import type { Selection } from "../file-schemas.js";
import { type Cell, cellAt, columnNumber, filledCells, type Grid, plainName, type Row } from "../files/grid.js";
import { keeping } from "./unused.js";

/** A sheet has no table of the kind that is wanted, so another sheet may be tried. */
export class NoTable extends InputError {}

/** The part of a sheet that the user points to. Cells keep their places, and the titles just above are kept too. */
export function select(grid: Grid, { range, headerRow, keyColumn, where = {} }: Selection): Grid {
  let chosen: Grid = { ...grid, headerRow, keyColumn };
  if (range !== undefined || headerRow !== undefined)
    chosen = keeping(chosen, within(grid, range ?? "A:XFD", headerRow));
  for (const [heading, values] of Object.entries(where))
    chosen = keeping(chosen, matching(chosen, heading, [values].flat()));
  return chosen;
}

/** The rows with only their cells from `left` up to `right`. */
export function cropped(rows: readonly Row[], left: number, right: number): Row[] {
  return rows
    .map(({ line, cells }) => ({ line, cells: cells.slice(0, right).fill("", 0, left) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ""));
}

export function isNamed(cell: Cell, name: string | number): boolean {
  return cell !== "" && [cell, withoutUnit(String(cell))].some((each) => plainName(each) === plainName(name));
}

function within({ rows, place }: Grid, range: string, headerRow?: number): Row[] {
  const [[from, top], [to, bottom]] = range
    .split(":")
    .map((corner) => [/[a-z]+/i, /\d+/].map((part) => part.exec(corner)?.[0]));
  const [left, right] = [columnNumber(from ?? "A") - 1, columnNumber(to ?? "XFD")];
  const first = Math.max(Number(top ?? 1), headerRow ?? 1);
  const inside = cropped(
    rows.filter(({ line }) => line >= first && line <= Number(bottom ?? Infinity)),
    left,
    right,
  );
  if (headerRow !== undefined && inside[0]?.line !== headerRow) {
    throw new NoTable(`${place} has nothing to read in row ${headerRow}. Set headerRow to a row's number`, [
      "headerRow",
    ]);
  }
  if (inside.length === 0)
    throw new NoTable(`${place} has nothing in ${range}. Set range to its table's cells`, ["range"]);
  const above = cropped(
    rows.filter(({ line }) => line < first),
    left,
    right,
  );
  const titles = above.slice(above.findLastIndex(({ cells }) => cells.some(isNumber)) + 1);
  return [...titles.map((row) => ({ line: row.line, cells: [filledCells(row).join(" ")] })), ...inside];
}

function matching({ rows, place, headerRow }: Grid, heading: string, values: readonly Cell[]): Row[] {
  const header = rows.find(
    ({ line, cells }) => line === (headerRow ?? line) && cells.some((cell) => isNamed(cell, heading)),
  );
  const at = header ? header.cells.findIndex((cell) => isNamed(cell, heading)) : Number(heading) - 1;
  if (!(at >= 0)) {
    const names = rows
      .slice(0, 20)
      .flatMap((row) => (row.cells.some(isNumber) || filledCells(row).length < 2 ? [] : filledCells(row)));
    throw new NoTable(`${place} has no heading "${heading}". ${suggest(heading, names.map(String))}`, ["where"]);
  }
  const top = header?.line ?? headerRow ?? 0;
  const start = rows.find(({ line, cells }) => line > top && cells.some(isNumber))?.line ?? Infinity;
  const isData = ({ line, cells }: Row): boolean => line >= start || (line > top && cells.some(isDate));
  // Signs and decimal points count, so that AA- is not AA, and 1.5 is not 15.
  const plain = (cell: Cell): Cell =>
    cell === "" || Number.isNaN(Number(cell)) ? String(cell).toLowerCase() : Number(cell);
  const found = new Set(rows.filter(isData).map((row) => cellAt(row, at)));
  const [known, wanted] = [new Set([...found].map(plain)), new Set(values.map(plain))];
  const absent = values.find((value) => !known.has(plain(value)));
  if (absent === undefined) return rows.filter((row) => !isData(row) || wanted.has(plain(cellAt(row, at))));
  const advice = suggest(String(absent), [...found].slice(0, 1000).map(String).filter(Boolean));
  throw new NoTable(`${place} has no row with "${absent}" under "${heading}". ${advice}`, ["where"]);
}
