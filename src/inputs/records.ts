import { InputError } from "../base/errors.js";
import type { DecimalMark } from "../base/notation.js";
import { isFootnote, isUnits } from "./cells/headings.js";
import { isMissing, isNumber, type Notation, notationOf, parseFigure } from "./cells/numbers.js";
import { statedUnit } from "./cells/units.js";
import { chooseBook, readFromSheet } from "./choose.js";
import type { Selection } from "./file-schemas.js";
import { textSheet } from "./files/books.js";
import { type Cell, cellAt, filledCells, type Grid, plainName, quoted, type Row } from "./files/grid.js";
import { createInputFiles } from "./files/input-files.js";
import { NoTable } from "./tables/select.js";

/** A file, or text with the name that messages should give it. */
export type RecordSource = { readonly file: string } | { readonly text: string; readonly name: string };

export interface RecordOptions extends Selection {
  /** Names that the headings are matched to, whatever their case and spacing. They also show which row the headings are. */
  readonly known?: readonly string[];
  readonly sheet?: string | number;
  readonly decimalMark?: DecimalMark;
}

export interface TableRecord {
  /** The row's number in the file, from 1. */
  readonly line: number;
  /** By column: a number, a rate such as `4.5%` or `90bp`, or other text. A missing value has no key, but `#REF!` is text. */
  readonly values: Readonly<Record<string, number | string>>;
  /** The cells as the file has them, one for each column. */
  readonly written: readonly Cell[];
}

export interface Records {
  /** The file and sheet, as messages name them. */
  readonly place: string;
  readonly columns: readonly string[];
  readonly rows: readonly TableRecord[];
  /** The rows below the headings that were taken for comments or footnotes. */
  readonly leftOut: readonly number[];
}

/** A table of named columns, less its titles, blank rows and footnotes. */
export async function readRecords(source: RecordSource, options: RecordOptions = {}): Promise<Records> {
  const read = (grid: Grid): Records => recordsOf(grid, options);
  if ("text" in source)
    return read(await textSheet(source.text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n"), source.name).grid());
  return readFromSheet(chooseBook(await createInputFiles().books(source.file)), options, read, ({ rows }) => rows);
}

function recordsOf(grid: Grid, { known = [], decimalMark }: RecordOptions): Records {
  const { place } = grid;
  const spelling = (cell: Cell): string | undefined =>
    known.find((name) => name === cell) ?? known.find((name) => plainName(name) === plainName(cell));
  const score = (row: Row): number =>
    row.cells.some(isNumber) ? 0 : filledCells(row).length + 1000 * row.cells.filter(spelling).length;
  const firstData = grid.rows.findIndex((row) => filledCells(row).length > 1 && row.cells.some(isNumber));
  const top = grid.rows.slice(0, known.length > 0 || firstData < 0 ? 50 : firstData);
  const header =
    grid.rows.find(({ line }) => line === grid.headerRow) ??
    top.reduce<Row | undefined>((best, row) => (score(row) > (best ? score(best) : 0) ? row : best), undefined);
  if (!header) {
    const wanted = known.length > 0 ? `, such as ${known.slice(0, 4).join(", ")}` : "";
    throw new NoTable(
      `${place} ${grid.rows.length ? "has no headings" : "is empty"}. It needs a row of column names${wanted}`,
    );
  }
  const used = header.cells.flatMap((cell, at) => (cell === "" ? [] : at));
  const columns = used.map((at) => spelling(header.cells[at]) ?? String(header.cells[at]));
  const twice = columns.find((name, at) => columns.indexOf(name) < at);
  if (twice) throw new InputError(`${place}, row ${header.line}: the column ${twice} comes twice. Keep one`);

  const isNote = (row: Row): boolean =>
    filledCells(row).length === 1 && columns.length > 1 && !row.cells.some(isNumber);
  const isAfterword = (row: Row): boolean =>
    isNote(row) || isFootnote(row) || plainName(filledCells(row)[0]) === "total";
  const units = grid.rows.find((row) => row.line === header.line + 1 && isUnits(row));
  const below = grid.rows.filter((row) => row.line > header.line && row !== units && !/^# /.test(String(row.cells[0])));
  const body = below.slice(0, below.findLastIndex((row) => !isAfterword(row)) + 1);
  const notation = notationOf(grid, decimalMark);
  const rows = body.map((row) => {
    const spilt = row.cells.slice(used[used.length - 1] + 1).find((cell) => cell !== "");
    if (spilt !== undefined) {
      const fix = "Give it a heading, or put cells that hold commas in quotes";
      throw new InputError(`${place}, row ${row.line}: ${quoted(spilt)} lies past the last heading. ${fix}`);
    }
    const written = used.map((at) => cellAt(row, at));
    const entries = written.flatMap((cell, at) =>
      isMissing(cell) && !String(cell).startsWith("#") ? [] : [[columns[at], valueIn(cell, notation)] as const],
    );
    return { line: row.line, values: Object.fromEntries(entries), written };
  });
  for (const [at, column] of columns.entries())
    if (units && known.includes(column)) checkUnit(place, rows, column, String(cellAt(units, used[at])));
  const taken = new Set(body);
  const leftOut = grid.rows.filter((row) => row.line > header.line && !taken.has(row)).map(({ line }) => line);
  return { place, columns, rows, leftOut };
}

/** A bare number is a decimal, or years. Under a row of units that says otherwise, it could be meant either way. */
function checkUnit(place: string, rows: readonly TableRecord[], column: string, unit: string): void {
  const suffix = /month/i.test(unit) ? "M" : { percent: "%", bp: "bp", decimal: "" }[statedUnit(unit) ?? "decimal"];
  const bare = rows.find(({ values }) => typeof values[column] === "number" && values[column] !== 0);
  if (suffix === "" || !bare) return;
  const value = bare.values[column];
  throw new InputError(
    `${place}, row ${bare.line}: ${column} is headed ${quoted(unit)}, but a row of units is not applied. ` +
      `Write the unit in each cell, as ${value}${suffix}, or delete that row to take ${value} as it stands`,
  );
}

function valueIn(cell: Cell, notation: Notation): number | string {
  const figure = parseFigure(cell, notation, "any");
  if (!figure) return cell;
  return figure.unit ? `${figure.value}${figure.unit === "bp" ? "bp" : "%"}` : figure.value;
}
