import { InputError } from "../base/errors.js";
import type { DateOrder, DecimalMark } from "../base/notation.js";
import { isDate, isoDate, readDates } from "./cells/dates.js";
import { type Figure, isNumber, readFigure } from "./cells/numbers.js";
import { parseTenor } from "./cells/tenors.js";
import { chooseBook, chooseColumn, numberColumns, readFromSheet } from "./choose.js";
import { type Book, type Cell, type Grid, plainName, quoted, type Row } from "./files/grid.js";
import { findTable, type KeyedTable } from "./keyed-table.js";
import type { Axis } from "./layout.js";

export interface HistoryRequest {
  readonly member?: string;
  readonly sheet?: string;
  readonly column?: string;
  readonly dateOrder?: DateOrder;
  readonly decimalMark?: DecimalMark;
}

/** One series by date, oldest first, without the dates that have no value. */
export interface History {
  /** The file and the series, as messages name them. */
  readonly place: string;
  readonly heading: string;
  readonly titles: string;
  readonly publisher?: "FRED" | "Yahoo";
  readonly dates: readonly string[];
  readonly figures: readonly Figure[];
  readonly warnings: readonly string[];
}

/** A year, or a year and a quarter as Goyal and Welch write them: 19871. */
const isPeriod = (cell: Cell): boolean => /^(1[6-9]|2[0-3])\d\d[1-4]?$/.test(String(cell));
const isTime = (cell: Cell): boolean => isPeriod(cell) || isDate(cell);

const dateAxis: Axis = {
  noun: "date",
  example: "2025-10-09",
  name: /^((observation|trade|as[ _]?of)[ _]?)?(date|datetime|time|timestamp|month|year|period|yyyy(mm|q)?)$/i,
  accepts: isTime,
  isPlain: (cell) => !isNumber(cell),
  isLikely: isTime,
};

/** A history from FRED, Yahoo Finance, Goyal and Welch's workbook, or any table that goes by date. */
export function readHistory(books: readonly Book[], request: HistoryRequest): Promise<History> {
  const read = (grid: Grid): History => historyOf(grid, request);
  const sheets = { sheet: request.sheet, usual: /^monthly$/i };
  return readFromSheet(chooseBook(books, request.member), sheets, read, ({ dates, figures }) => [dates, figures]);
}

function historyOf(grid: Grid, request: HistoryRequest): History {
  // yfinance repeats the ticker under every heading.
  const rows = grid.rows.filter(
    (row, at) => !(at === 1 && plainName(row.cells[0]) === "ticker" && plainName(grid.rows[0].cells[0]) === "price"),
  );
  const table = findTable({ ...grid, rows: datedScenario(rows, grid.place) ?? rows }, dateAxis, request.decimalMark);
  const named = (...names: string[]): string | undefined =>
    table.columns.find(({ name }) => names.includes(plainName(name)))?.name;
  const adjusted = named("adjclose", "adjustedclose");
  const close = named("open") && named("close");
  const column = chooseColumn(table, numberColumns(table, dateAxis), request.column ?? adjusted ?? close);
  const place = column.name ? `${grid.place}, "${column.name}"` : grid.place;
  const warnings = [...table.warnings];
  // Goyal and Welch give the S&P 500 with its dividends as CRSP_SPvw.
  if (column.name === close || (named("crspspvw") && /^index$|vwx$/i.test(column.name))) {
    warnings.push(`${place} may leave out dividends and coupons. Use a series of total return.`);
  }

  const byDate = new Map<string, Figure>();
  const size = /price|close|index|level/i.test(column.name) || column.cells.some(isLarge) ? "any" : "small";
  for (const [row, date] of datesOf(table, request.dateOrder).entries()) {
    const figure = readFigure(column.cells[row], table.notation, size, () => table.where(row, column));
    if (!figure) continue;
    if ((byDate.get(date) ?? figure).value !== figure.value) {
      throw new InputError(`${table.where(row)}: ${date} comes twice, with different values. Keep one`, ["file"]);
    }
    byDate.set(date, figure);
  }
  if (byDate.size < 2) throw new InputError(`${place} has values for fewer than two dates`, ["file"]);
  const ordered = [...byDate].sort(([one], [other]) => (one < other ? -1 : 1));
  const isFred =
    /^(observation_date|date)$/i.test(table.keyName) &&
    /^(BAML[A-Z\d]+|(DGS|DTB|TB)\d+(M[OS])?|(BAA|AAA)10YM?)$/i.test(column.name);
  return {
    place,
    heading: column.name,
    titles: table.titles,
    publisher: isFred ? "FRED" : adjusted && close ? "Yahoo" : undefined,
    dates: ordered.map(([date]) => date),
    figures: ordered.map(([, figure]) => figure),
    warnings,
  };
}

/** An exported scenario goes by years from now. Its month ends are dated from the end of 2000. */
function datedScenario([header, ...body]: readonly Row[], place: string): Row[] | undefined {
  const [scenario, time] = ["scenario", "time"].map((name) => header?.cells.indexOf(name) ?? -1);
  if (scenario < 0 || time < 0) return undefined;
  if (body.some(({ cells }) => cells[scenario] !== body[0].cells[scenario])) {
    throw new InputError(`${place} holds several scenarios, and a history is one. Run with --scenarios 1`, ["file"]);
  }
  const kept = (cells: readonly Cell[]): Cell[] =>
    cells.filter((_, at) => !/^(scenario|step|time)$/.test(String(header.cells[at])));
  const dated = body.flatMap(({ line, cells }) => {
    const months = (parseTenor(cells[time] ?? "") ?? Number.NaN) * 12;
    const [whole, exact] = [Math.round(months), Math.abs(months - Math.round(months)) < 1e-3];
    const date = isoDate(2000 + Math.floor((whole + 11) / 12), ((whole + 11) % 12) + 1);
    return exact && date ? { line, cells: [date, ...kept(cells)] } : [];
  });
  return [{ line: header.line, cells: ["date", ...kept(header.cells)] }, ...dated];
}

/** Among numbers in the hundreds, 1,234 is likely to be in the thousands. */
function isLarge(cell: Cell): boolean {
  return /^\D*\d{3}|\d[.,]\d{3}[.,]/.test(String(cell));
}

function datesOf(table: KeyedTable, order?: DateOrder): string[] {
  const quarters = table.keys.every((key) => isPeriod(key) && String(key).length === 5);
  const dates = readDates(table.keys, { place: table.place, order });
  return table.keys.map((key, row) => {
    const [year, quarter = 4] = [String(key).slice(0, 4), ...String(key).slice(4)].map(Number);
    const date = quarters || (isPeriod(key) && String(key).length === 4) ? isoDate(year, 3 * quarter) : dates[row];
    if (date) return date;
    throw new InputError(`${table.where(row)}: ${quoted(key)} is not a date, such as 2025-10-09`, ["file"]);
  });
}
