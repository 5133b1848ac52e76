import { InputError } from "../../base/errors.js";
import { count, listed } from "../../base/format.js";
import { termLabel } from "../../base/terms.js";
import { isDate, readDates } from "../../inputs/cells/dates.js";
import { withoutUnit } from "../../inputs/cells/headings.js";
import { type Figure, isNumber, notationOf, readFigure } from "../../inputs/cells/numbers.js";
import { mayBeMonths, parseTenor, perYearOf } from "../../inputs/cells/tenors.js";
import { inDecimals, statedUnit } from "../../inputs/cells/units.js";
import { chooseBook, readFromSheet } from "../../inputs/choose.js";
import { type Book, type Cell, cellAt, filledCells, type Grid, quoted, type Row } from "../../inputs/files/grid.js";
import type { InputFiles } from "../../inputs/files/input-files.js";
import { endOf, monthEndRates, monthOf } from "../../inputs/month-ends.js";
import { CURVE_SHEET, recognise } from "../../inputs/publishers/recognise.js";
import { NoTable } from "../../inputs/tables/select.js";
import { fromSource, type HistorySettings, type Source } from "../sources.js";
import type { Series } from "./series.js";

export type Basis = "nominal" | "real" | "inflation";

/** Yields in decimals at month ends, by term. */
export interface CurveHistory {
  readonly byTerm: ReadonlyMap<number, Series>;
  readonly understood: readonly string[];
  readonly warnings: readonly string[];
}

interface Table {
  readonly place: string;
  readonly columns: readonly { readonly term: number; readonly byDate: ReadonlyMap<string, number> }[];
  readonly understood: string;
  readonly warnings: readonly string[];
}

const NOUNS: Readonly<Record<Basis, string>> = {
  nominal: "nominal yields",
  real: "real yields",
  inflation: "implied inflation",
};
/** A history's highest yield is above a half of 1%, and below 40%. */
const SIZES = { decimal: [0, 0.3999], percent: [0.5, 40] } as const;
const LONGEST_TERM = 150;
const EXPORT_BEGINS = monthOf("2000-12");

/** Joins tables of dates by terms: the Bank of England's archives, plain tables, or one exported scenario. */
export async function readCurveHistory(
  files: InputFiles,
  option: string,
  sources: readonly string[],
  basis: Basis,
  settings: HistorySettings,
): Promise<CurveHistory> {
  const tables: Table[] = [];
  for (const written of sources) {
    await fromSource(option, written, async (at) => {
      const read = (grid: Grid): Table => tableOf(grid, basis, settings);
      const sheets = { sheet: at.sheet ?? at.column, usual: CURVE_SHEET };
      for (const book of booksFor(await files.books(at.file), at, basis))
        tables.push(await readFromSheet(book, sheets, read, ({ understood }) => understood));
    });
  }
  const terms = [...new Set(tables.flatMap(({ columns }) => columns.map(({ term }) => term)))];
  const joined = terms.sort((one, other) => one - other).map((term) => ({ term, ...monthEndsAt(term, tables) }));
  const warnings = [...tables.flatMap((table) => table.warnings), ...joined.flatMap((each) => each.warnings)];
  return {
    byTerm: new Map(joined.map(({ term, series }) => [term, series])),
    understood: tables.map((table) => table.understood),
    warnings: [...new Set(warnings)],
  };
}

/** The Bank's archives split the years over several workbooks, and all of them are wanted. */
function booksFor(books: readonly Book[], { member }: Source, basis: Basis): readonly Book[] {
  const gilts = books.filter(({ name }) => /GLC[ _]/i.test(name));
  if (member !== undefined || gilts.length === 0) return [chooseBook(books, member)];
  const wanted = gilts.filter(({ name }) => new RegExp(`GLC[ _]${basis}`, "i").test(name));
  return wanted.length > 0 ? wanted : gilts;
}

function tableOf(whole: Grid, basis: Basis, settings: HistorySettings): Table {
  const publication = recognise(whole);
  const grid = publication?.grid ?? whole;
  const { place } = grid;
  if (publication?.basis && publication.basis !== basis)
    throw new InputError(`${place} is ${publication.name}. Give ${NOUNS[basis]}`);
  const { header, titles, key, dated, warnings } = datedRows(grid, settings);
  const { columns, unused, doubts } = termColumns(header, key, basis, place);
  const notation = notationOf(grid, settings.decimalMark);
  const cells = columns.flatMap(({ at }, column) =>
    dated.flatMap(({ date, row }): { column: number; date: string; figure: Figure }[] => {
      const figure = readFigure(
        cellAt(row, at),
        notation,
        "small",
        () => `${place}, row ${row.line}, column ${at + 1}`,
      );
      return figure ? [{ column, date, figure }] : [];
    }),
  );
  if (cells.length === 0) throw new NoTable(`${place} has dates and terms, but no yields`, ["file"]);
  const isExport = header.cells.includes("scenario");
  const stated = isExport ? "decimal" : (publication?.unit ?? statedUnit(...header.cells.map(String), titles));
  const { values, unit } = inDecimals(
    cells.map(({ figure }) => figure),
    { place, given: settings.unit, stated, sizes: isExport ? {} : SIZES },
  );
  const filled = columns.map(({ term }) => ({ term, byDate: new Map<string, number>() }));
  for (const [at, { column, date }] of cells.entries()) {
    if (Math.abs(values[at]) >= 1) {
      const where = `${place}, ${date}, ${termLabel(columns[column].term)}`;
      throw new InputError(`${where}: ${cells[at].figure.value} ${unit} is not a yield. Mend it, or set unit`);
    }
    setOnce(filled[column].byDate, date, values[at], place);
  }
  const dates = [...new Set(cells.map(({ date }) => date))].sort();
  const terms = columns.map(({ term }) => term);
  const understood = [
    `${place}: ${publication?.name ?? NOUNS[basis]} ${unit}`,
    `terms of ${termLabel(Math.min(...terms))} to ${termLabel(Math.max(...terms))}`,
    `${count(dates.length)} dates from ${dates[0]} to ${dates[dates.length - 1]}`,
  ].join(", ");
  const par = publication?.quote === "par" ? [`${place} holds par yields. They were taken for zero yields.`] : [];
  return {
    place,
    columns: filled,
    understood:
      unused.length > 0 && !isExport ? `${understood}. Not terms, so left out: ${listed(unused)}` : understood,
    warnings: [...warnings, ...doubts, ...par],
  };
}

interface DatedRows {
  readonly header: Row;
  readonly titles: string;
  /** The column of the dates. */
  readonly key: number;
  readonly dated: readonly { readonly date: string; readonly row: Row }[];
  readonly warnings: readonly string[];
}

function datedRows({ rows, place }: Grid, { dateOrder }: HistorySettings): DatedRows {
  const [scenario, time] = ["scenario", "time"].map((name) => rows[0]?.cells.indexOf(name) ?? -1);
  if (scenario >= 0 && time >= 0) {
    const [header, ...body] = rows;
    if (body.some(({ cells }) => cells[scenario] !== body[0].cells[scenario]))
      throw new InputError(`${place} holds several scenarios, and a history is one. Run with --scenarios 1`);
    const dated = body.flatMap((row) => {
      const months = 12 * (parseTenor(cellAt(row, time)) ?? Number.NaN);
      const date = Math.abs(months - Math.round(months)) < 1e-3 && endOf(EXPORT_BEGINS + Math.round(months));
      return date ? { date, row } : [];
    });
    return { header, titles: "", key: time, dated, warnings: [] };
  }
  const asDate = (cell: Cell): Cell => (/^(1[6-9]|2[0-3])\d\d$/.test(String(cell)) ? `${cell}-12` : cell);
  const keyOf = ({ cells }: Row): number => cells.slice(0, 3).findIndex((cell) => isDate(asDate(cell)));
  const first = rows.findIndex((row) => keyOf(row) >= 0 && row.cells.slice(keyOf(row) + 1).some(isNumber));
  const key = first < 0 ? -1 : keyOf(rows[first]);
  const top = rows
    .slice(0, Math.max(0, first))
    .findLastIndex(({ cells }) => cells.slice(key + 1).some((cell) => /\d/.test(String(cell))));
  if (top < 0) {
    const fix = "Give a row of terms, such as Date,1Y,5Y,10Y, and then a row for each date";
    throw new NoTable(`${place} has no table of dates by terms. ${fix}`, ["file"]);
  }
  const body = rows.slice(first);
  const dates = readDates(
    body.map((row) => asDate(cellAt(row, key))),
    { place, order: dateOrder },
  );
  const undated = body.filter((_, at) => !dates[at]);
  const slip = undated.find(({ cells }) => cells.slice(key + 1).some(isNumber));
  if (slip)
    throw new InputError(`${place}, row ${slip.line}: ${quoted(cellAt(slip, key))} is not a date, such as 2025-10-09`);
  return {
    header: rows[top],
    titles: rows
      .slice(0, first)
      .flatMap((row, at) => (at === top ? [] : filledCells(row)))
      .join(" "),
    key,
    dated: body.flatMap((row, at) => (dates[at] ? { date: dates[at], row } : [])),
    warnings: undated
      .slice(0, 1)
      .map(({ line }) => `${place}: rows with no date or yield were left out, from row ${line}.`),
  };
}

/** Headings such as `10`, `10Y`, `6 Mo`, `10y yield (%)`, FRED's `DGS10` and an export's `real_spot_10y`. */
function termColumns(
  header: Row,
  key: number,
  basis: Basis,
  place: string,
): { columns: { at: number; term: number }[]; unused: string[]; doubts: string[] } {
  const corner = String(cellAt(header, key));
  const perYear = /term|tenor|maturity|:$/i.test(corner) ? perYearOf(corner) : undefined;
  const own = { nominal: "nominal|DGS", real: "real|DFII", inflation: "implied|inflation|breakeven" }[basis];
  const words = new RegExp(`${own}|spot|zero|yield|rate|gilt|_`, "gi");
  const headings = header.cells.map((cell, at) => {
    const name = withoutUnit(String(cell));
    const isOther = at <= key || (basis !== "nominal" && /^(spot_|nominal)/i.test(name));
    return { at, name, term: isOther ? undefined : parseTenor(name.replace(words, " ").trim(), perYear) };
  });
  const columns = headings.flatMap(({ at, term }) => (term && term <= LONGEST_TERM ? { at, term } : []));
  const unused = headings.filter(({ at, name }) => at > key && name && !columns.some((each) => each.at === at));
  if (columns.length === 0) {
    const names = listed(unused.map(({ name }) => name));
    throw new NoTable(
      `${place} has no column of ${NOUNS[basis]} that is headed by a term, such as 10Y. It has ${names}`,
      ["file"],
    );
  }
  const twice = columns.find(({ term }, at) => columns.findIndex((each) => each.term === term) < at);
  if (twice) throw new InputError(`${place} has two columns for the term ${termLabel(twice.term)}. Keep one`);
  const isBare = perYear === undefined && columns.every(({ at }) => isNumber(cellAt(header, at)));
  const doubts =
    isBare && mayBeMonths(columns.map(({ term }) => term))
      ? [`${place}: its terms have no unit, and were taken for years. Write them as 10Y or 120M to say which.`]
      : [];
  return { columns, unused: unused.map(({ name }) => name), doubts };
}

function monthEndsAt(term: number, tables: readonly Table[]): { series: Series; warnings: readonly string[] } {
  const place = tables.map((table) => table.place).join(" and ");
  const byDate = new Map<string, number>();
  for (const column of tables.flatMap(({ columns }) => columns.filter((each) => each.term === term))) {
    for (const [date, value] of column.byDate) setOnce(byDate, date, value, place);
  }
  if (byDate.size < 2) return { series: new Map(), warnings: [] };
  const dates = [...byDate.keys()].sort();
  const figures = dates.map((date) => ({ value: byDate.get(date) ?? 0 }));
  const rates = monthEndRates({ place, heading: "", titles: "", dates, figures, warnings: [] }, {}, "decimal");
  return {
    series: new Map(rates.months.map((month) => [month, rates.at(month) ?? 0])),
    warnings: rates.warnings,
  };
}

function setOnce(byDate: Map<string, number>, date: string, value: number, place: string): void {
  if ((byDate.get(date) ?? value) !== value)
    throw new InputError(`${place}: ${date} comes twice, with different values. Keep one`);
  byDate.set(date, value);
}
