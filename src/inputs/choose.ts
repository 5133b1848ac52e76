import { InputError } from "../base/errors.js";
import { listed, sentence } from "../base/format.js";
import { suggest } from "../base/suggest.js";
import { type DateHints, isDate, readDates } from "./cells/dates.js";
import { withoutUnit } from "./cells/headings.js";
import { isNumber } from "./cells/numbers.js";
import type { Selection } from "./file-schemas.js";
import { type Book, type Grid, plainName, RECALCULATE, type Sheet, UNCALCULATED } from "./files/grid.js";
import type { KeyedTable, TableColumn } from "./tables/keyed-table.js";
import type { Axis } from "./tables/layout.js";
import { NoTable, select } from "./tables/select.js";
import { sketch } from "./tables/unused.js";

export const WAY_OUT = "To point to the table, set range, headerRow, keyColumn or where";

export interface SheetRequest extends Selection {
  readonly sheet?: string | number;
  readonly column?: string | number;
  readonly usual?: RegExp;
}

/** The one book of a file, or the member of a zip whose name holds `member`, or else the one that `usual` picks. */
export function chooseBook(books: readonly Book[], member?: string, usual?: (book: Book) => boolean): Book {
  const exact = books.filter(({ name }) => name === member);
  const fits = (book: Book): boolean =>
    member === undefined
      ? books.length === 1 || Boolean(usual?.(book))
      : plainName(book.name).includes(plainName(member));
  const chosen = exact.length > 0 ? exact : books.filter(fits);
  if (chosen.length === 1) return chosen[0];
  const names = listed((chosen.length > 0 ? chosen : books).map(({ name }) => name));
  const problem = member === undefined ? "the zip holds several files" : `${chosen.length} files match "${member}"`;
  throw new InputError(`${problem}. Set member to one of these, or to a part of its name: ${names}`, ["member"]);
}

/**
 * Reads the sheet that is asked for, or else the publisher's usual one, or else the only one with such a table.
 *
 * @param same what two sheets must agree on for it not to matter which is read.
 */
export async function readFromSheet<T>(
  book: Book,
  request: SheetRequest,
  readGrid: (grid: Grid) => T,
  same: (result: T) => unknown,
): Promise<T> {
  const { sheet, usual } = request;
  const read = (grid: Grid): T => {
    try {
      return readGrid({ ...select(grid, request), column: request.column });
    } catch (error) {
      throw error instanceof InputError ? withWayOut(error, grid) : error;
    }
  };
  const sheets = await book.sheets();
  if (sheet !== undefined) return read(await namedSheet(sheets, sheet, book.place).grid());
  const visible = sheets.filter(({ hidden }) => !hidden);
  const preferred = visible.filter(({ name }) => usual?.test(name));
  const tried = preferred.length > 0 ? preferred : visible;
  if (tried.length === 1) return read(await tried[0].grid());

  const found: { name: string; result?: T; error?: InputError }[] = [];
  for (const { name, grid } of tried) {
    try {
      found.push({ name, result: read(await grid()) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!(error instanceof NoTable)) found.push({ name, error });
    }
  }
  const [first] = found;
  if (found.length === 1 && first.error) throw first.error;
  const readings = new Set(
    found.map(({ result }) => (result === undefined ? undefined : JSON.stringify(same(result)))),
  );
  if (first?.result !== undefined && readings.size === 1) return first.result;
  const problem = found.length > 0 ? "more than one sheet that could be meant" : "no sheet with a table of this kind";
  const names = listed((found.length > 0 ? found : sheets).map(({ name }) => name));
  throw new InputError(`${book.place} has ${problem}. Set sheet to one of: ${names}`, ["sheet"]);
}

/** A refusal that names no key of its own shows what was seen, and the keys that read any layout. */
function withWayOut(error: InputError, grid: Grid): InputError {
  if (error.message.includes(RECALCULATE) || grid.rows.length === 0) return error;
  const add = (advice: string): void => {
    error.message = `${sentence(error.message)} ${advice}`;
  };
  if (grid.rows.some(({ cells }) => cells.includes(UNCALCULATED))) add(RECALCULATE);
  else if (error.key[0] === "keyColumn") add(sketch(grid));
  else if ((error.key[0] ?? "file") === "file") add(`${sketch(grid)}. ${WAY_OUT}`);
  return error;
}

/** The columns that hold numbers, less those that only count the rows or repeat their keys. */
export function numberColumns(table: KeyedTable, axis: Axis): TableColumn[] {
  const all = table.columns.filter(({ cells }) => cells.some(isNumber));
  const isCounter = ({ name, cells }: TableColumn): boolean =>
    /^(|#|id|no\.?|index|row|unnamed.*)$/i.test(name) &&
    cells.every((cell, at) => Number(cell) - at === Number(cells[0])) &&
    Number(cells[0]) <= 1;
  const meant = all.filter(
    (column) => !(axis.name.test(column.name) || /^date$/i.test(column.name) || isCounter(column)),
  );
  // Statistical offices' long tables have a column for each attribute, some of which are numbers.
  const observed = meant.filter(({ name }) => /^obs[ _]value\b/i.test(name));
  return [observed, meant].find((columns) => columns.length > 0) ?? all;
}

/** The column that is asked for by heading or by position, or else the only one of `candidates`. */
export function chooseColumn(
  table: KeyedTable,
  candidates: readonly TableColumn[],
  wanted?: string | number,
): TableColumn {
  const label = ({ name, position }: TableColumn): string => name || String(position);
  if (wanted === undefined) {
    if (candidates.length === 1) return candidates[0];
    if (candidates.length === 0) throw new NoTable(`${table.place} has no numbers to read`, ["file"]);
    const numbers = listed(candidates.map(({ position }) => String(position)));
    const choices = `${listed(candidates.map(label))}; or its number, which in that order is ${numbers}`;
    throw new InputError(`${table.place} has ${candidates.length} series. Set column to one of: ${choices}`, [
      "column",
    ]);
  }
  const tests: ((column: TableColumn) => boolean)[] = [
    ({ name }) => name === String(wanted),
    ({ name }) => plainName(name) === plainName(wanted),
    ({ name }) => plainName(withoutUnit(name)) === plainName(wanted),
    ({ position }) => position === Number(wanted),
    ({ above }) => above.some((each) => plainName(each) === plainName(wanted)),
    ({ name, above }) => plainName(`${above[0]} ${name}`) === plainName(wanted),
    // The last of its headings, where that is not its whole name; or the code in brackets after a long title.
    ({ name, above }) => (above.length > 0 && name.endsWith(` ${wanted}`)) || name.endsWith(`(${wanted})`),
  ];
  const matches = tests.map((test) => table.columns.filter(test)).find((found) => found.length > 0) ?? [];
  if (matches.length === 1) return matches[0];
  const advice =
    matches.length > 1
      ? `Give the position of the one you mean: ${matches
          .map(({ position }) => position)
          .slice(0, 60)
          .join(" or ")}`
      : `${suggest(String(wanted), candidates.map(label))} (by number: ${listed(candidates.map(({ position }) => String(position)))})`;
  throw new InputError(`${table.place} has ${matches.length || "no"} series named "${wanted}". ${advice}`, ["column"]);
}

export interface DatedColumn {
  readonly date: string;
  readonly column: TableColumn;
}

/** The columns that are headed by dates, if most are. */
export function datedColumns(table: KeyedTable, hints: Omit<DateHints, "place">): DatedColumn[] {
  if (table.columns.filter(({ name }) => isDate(name)).length <= table.columns.length / 2) return [];
  const dates = readDates(
    table.columns.map(({ name }) => name),
    { ...hints, place: table.place, date1904: table.notation.date1904 },
  );
  return table.columns.flatMap((column, at) => {
    const date = dates[at];
    if (date === undefined && /\d/.test(column.name) && column.name.length <= 12 && column.cells.some(isNumber)) {
      throw new InputError(`${table.where(0, column)}: "${column.name}" is not a date. Mend it`, ["file"]);
    }
    return date === undefined ? [] : { date, column };
  });
}

/** Of the dates that have rates, the one wanted, or else the latest. */
export function chooseDate(dates: readonly string[], wanted: string | undefined, place: string): string {
  const sorted = dates.toSorted();
  if (sorted.length === 0) throw new NoTable(`${place} has no date with rates`, ["file"]);
  if (wanted === undefined || sorted.includes(wanted)) return wanted ?? sorted[sorted.length - 1];
  const nearest = [sorted.findLast((date) => date < wanted), sorted.find((date) => date > wanted)].filter(Boolean);
  const which = nearest.length > 1 ? "dates that have them are" : "date that has them is";
  throw new InputError(
    `${place} has no rates for ${wanted}. The nearest ${which} ${nearest.join(" and ")}. Set date, or valuationDate`,
    ["date"],
  );
}

function namedSheet(sheets: readonly Sheet[], wanted: string | number, place: string): Sheet {
  if (sheets[0]?.name === "")
    throw new InputError(`${place} is a text file, and has no sheets. Remove sheet`, ["sheet"]);
  const sheet =
    sheets.find(({ name }) => name === String(wanted)) ??
    sheets.find(({ name }) => plainName(name) === plainName(wanted)) ??
    sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  const advice = suggest(
    String(wanted),
    sheets.map(({ name }) => name),
  );
  throw new InputError(`${place} has no sheet "${wanted}". ${advice}`, ["sheet"]);
}
