import { InputError } from "../../base/errors.js";
import { listed, several } from "../../base/format.js";
import type { DateOrder } from "../../base/notation.js";
import { MAX_YEARS, termLabel } from "../../base/terms.js";
import { isDate, readDates } from "../cells/dates.js";
import { type Figure, isMissing, isMissingCode, isNumber, readFigure } from "../cells/numbers.js";
import { dayAxis, parseTenor, perYearOf, type Terms, termsOf } from "../cells/tenors.js";
import { typedRate } from "../cells/units.js";
import { chooseColumn, chooseDate, datedColumns, numberColumns } from "../choose.js";
import type { TermSpreadsRequest } from "../file-schemas.js";
import type { KeyedTable, TableColumn } from "../tables/keyed-table.js";
import { mixedSeries, severalSeries } from "../tables/long.js";
import { notUsed } from "../tables/unused.js";
import type { TermTable } from "./table.js";

/** One series of a table that goes by term. */
export interface TermSeries {
  readonly column: TableColumn;
  /** The rows of the table that belong to it. */
  readonly rows: readonly number[];
  readonly date?: string;
}

export interface Quote {
  readonly term: number;
  readonly figure: Figure;
  /** Its row of the table. */
  readonly row: number;
}

interface Choice {
  readonly valuationDate?: string;
  readonly usualOrder?: DateOrder;
  /** Narrows the series that could be meant, where the user names none. */
  among?(columns: TableColumn[]): TableColumn[];
}

/** Picks a series by its date or heading. Dates may head the series, or run beside the terms in a long table. */
export function chooseSeries(
  table: KeyedTable,
  request: TermSpreadsRequest,
  { valuationDate, usualOrder, among = (columns) => columns }: Choice,
): TermSeries {
  const hints = { place: table.place, order: request.dateOrder, usualOrder, date1904: table.notation.date1904 };
  const wanted = request.date ?? valuationDate;
  const rows = table.keys.map((_, row) => row);
  const dated = datedColumns(table, hints).filter(({ column }) => column.cells.some(isNumber));
  if (dated.length > 0 && request.column === undefined) {
    const date = chooseDate(
      dated.map((each) => each.date),
      wanted,
      table.place,
    );
    const [{ column }, ...others] = dated.filter((each) => each.date === date);
    const other = others.find((each) => each.column.cells.some((cell, row) => cell !== column.cells[row]));
    if (!other) return { column, rows, date };
    const choice = `${column.position} or ${other.column.position}`;
    throw new InputError(`${table.place} has two sets of rates for ${date}. Set column to ${choice}`, ["column"]);
  }
  const candidates = numberColumns(table, dayAxis).filter(
    ({ name, cells }) => !(/date|period/i.test(name) && cells.every(isDate)),
  );
  const column = chooseColumn(table, request.column === undefined ? among(candidates) : candidates, request.column);
  const beside = table.columns.find(
    (each) => each !== column && !/matur|end|expir|updat|publi|releas/i.test(each.name) && each.cells.every(isDate),
  );
  const dates = beside ? readDates(beside.cells, hints) : [];
  // Dates that differ on every row are when the bonds mature.
  if (!beside || (rows.length > 1 && new Set(dates).size === rows.length)) {
    return { column, rows, date: dated.find((each) => each.column === column)?.date };
  }
  const withRates = dates.filter((each, row): each is string => each !== undefined && isNumber(column.cells[row]));
  const date = chooseDate(withRates, wanted, table.place);
  return { column, rows: rows.filter((row) => dates[row] === date), date };
}

/** A series' terms. Maturity dates count from its own date, or else the one that is given. */
export function termsOfSeries(
  { table, dated }: TermTable,
  series: TermSeries,
  request: TermSpreadsRequest,
  warnings: string[],
  valuationDate?: string,
): Terms {
  warnings.push(...mixedSeries(table, series.rows));
  const from = series.date ?? request.date ?? valuationDate;
  if (!dated) {
    warnings.push(...checkDate(table.place, series.date, request.date, valuationDate));
    const found = termsOf(table, warnings, series.rows);
    warnings.push(...otherTerms(table, series, found));
    return found;
  }
  if (from !== undefined) return termsOf(table, warnings, series.rows, { from, order: request.dateOrder });
  throw new InputError(`${table.place} goes by maturity date. Set date, or valuationDate, to the day of its rates`, [
    "date",
  ]);
}

/** A second column that could give the terms, and gives others. */
function otherTerms({ place, keyName, columns }: KeyedTable, { column, rows }: TermSeries, { exact }: Terms): string[] {
  const rival = columns.find(({ name, cells }) => {
    if (name === column.name || !dayAxis.name.test(name)) return false;
    const years = rows.map((row) => parseTenor(cells[row], perYearOf(name)) ?? Number.NaN);
    return (
      years.every((term) => term <= MAX_YEARS) &&
      rows.some((row, at) => Math.abs(years[at] - exact[row]) > 0.05 * (1 + exact[row]))
    );
  });
  return rival
    ? [
        `${place}: the terms were taken from "${keyName}", and not "${rival.name}". Set keyColumn to confirm or change that.`,
      ]
    : [];
}

/** A series' quotes in order of term. Terms with no value are left out, with a warning. */
export function readQuotes(
  table: KeyedTable,
  terms: readonly (number | undefined)[],
  { column, rows }: TermSeries,
  warnings: string[],
  { ragged = false } = {},
): Quote[] {
  const quotes = new Map<number, Quote>();
  const coded: number[] = [];
  for (const row of rows) {
    const term = terms[row];
    if (term === undefined) continue;
    const figure = readFigure(column.cells[row], table.notation, "small", () => table.where(row, column));
    if (figure && isMissingCode(figure)) coded.push(row);
    if (!figure || isMissingCode(figure)) continue;
    const earlier = quotes.get(term);
    if (earlier && (earlier.figure.value !== figure.value || earlier.figure.unit !== figure.unit)) {
      const twice = new InputError(`${table.where(row)}: the term ${termLabel(term)} is given twice. Keep one`, [
        "file",
      ]);
      throw severalSeries(table, earlier.row, row) ?? twice;
    }
    quotes.set(term, { term, figure, row });
  }
  const named = column.name ? ` under "${column.name}"` : "";
  if (quotes.size === 0) throw new InputError(`${table.place} has no rates${named}`, ["column"]);
  const [first, last] = [
    rows.find((row) => column.cells[row] !== "") ?? 0,
    rows.findLast((row) => column.cells[row] !== "") ?? 0,
  ];
  const blank = rows
    .filter((row) => isMissing(column.cells[row]) && !(ragged && (row < first || row > last)))
    .concat(coded);
  if (blank.length > 0) {
    const keys = listed(blank.map((row) => String(table.keys[row])));
    warnings.push(`${table.place}: these terms have no value${named}, and were left out: ${keys}.`);
  }
  return [...quotes.values()].sort((one, other) => one.term - other.term);
}

/** `{term: rate}`, as it would be typed. */
export function typedQuotes(quotes: readonly Quote[], values: readonly number[]): Record<string, number | string> {
  return Object.fromEntries(quotes.map(({ term }, at) => [term, typedRate(values[at])]));
}

/** `80 spot rates from 6m to 40y`. */
export function describeQuotes(quotes: readonly Quote[], noun: string): string {
  const [first, last] = [quotes[0], quotes[quotes.length - 1]].map(({ term }) => termLabel(term));
  return quotes.length === 1 ? `1 ${noun} at ${first}` : `${quotes.length} ${noun}s from ${first} to ${last}`;
}

/** The file, and the series or the date that was taken from it. */
export function describeSource(table: KeyedTable, { column, date }: TermSeries, family?: string): string {
  const named = [family, !isDate(column.name) && column.name].map((name) => (name ? `, "${name}"` : "")).join("");
  return `${table.place}${named}${date ? `, ${date}` : ""}`;
}

/** What else the table holds. Its other dates are only counted. */
export function describeUnused(
  table: KeyedTable,
  { column, rows }: TermSeries,
  ...used: (TableColumn | undefined)[]
): string {
  const dates = table.columns.filter((each) => each !== column && isDate(each.name) && each.cells.some(isNumber));
  const counted = [
    ...(dates.length > 0 ? [several(dates.length, "other date")] : []),
    ...(rows.length < table.keys.length ? [`${several(table.keys.length - rows.length, "row")} of other dates`] : []),
  ];
  return notUsed({ ...table, others: [...counted, ...table.others] }, [column, ...used, ...dates]);
}

/** Refuses a `date` that a file cannot honour, and warns where its only date is not the valuation date. */
function checkDate(place: string, found: string | undefined, asked?: string, valuationDate?: string): string[] {
  if (asked !== undefined && found === undefined) {
    throw new InputError(`${place} has no dates to choose from. Remove date`, ["date"]);
  }
  if (asked !== undefined && found !== undefined) chooseDate([found], asked, place);
  if (asked !== undefined || !found || !valuationDate || found === valuationDate) return [];
  return [
    `${place} has the rates of ${found}, but valuationDate is ${valuationDate}. Set date to ${found} if you mean that.`,
  ];
}
