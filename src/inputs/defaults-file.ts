import { InputError } from "../base/errors.js";
import type { DecimalMark, Unit } from "../base/notation.js";
import { percent } from "../base/quantities.js";
import { type AtTerm, termLabel } from "../base/terms.js";
import { gradeIn } from "./cells/grades.js";
import { parseTenor, readTerms, termAxis } from "./cells/tenors.js";
import { inDecimals, type Sizes, statedUnit } from "./cells/units.js";
import { chooseBook, chooseColumn, numberColumns, readFromSheet } from "./choose.js";
import type { Book, Grid } from "./files/grid.js";
import { findTable, type KeyedTable } from "./keyed-table.js";
import type { Axis } from "./layout.js";
import { describeQuotes, readQuotes, type TermSeries } from "./term-series.js";

export interface DefaultsRequest {
  readonly member?: string;
  readonly sheet?: string;
  readonly unit?: Unit;
  readonly decimalMark?: DecimalMark;
}

export interface DefaultTable {
  /** Each grade's cumulative default rates, in order of horizon. */
  readonly grades: readonly { readonly grade: string; readonly rates: readonly AtTerm<number>[] }[];
  readonly understood: string;
  readonly warnings: readonly string[];
}

/** No chance is above 1, so larger numbers are in percent. Smaller ones could be either, and must say. */
const SIZES: Sizes = { percent: [1 + Number.EPSILON, 100] };

const horizonAxis: Axis = { ...termAxis, noun: "horizon", name: new RegExp(`^horizon|${termAxis.name.source}`, "i") };

/** Cumulative default rates, from grades against horizons, or from rows of a grade, a horizon and a rate. */
export function readDefaultRates(books: readonly Book[], request: DefaultsRequest): Promise<DefaultTable> {
  const read = (grid: Grid): DefaultTable => {
    const table = findTable(grid, horizonAxis, request.decimalMark);
    const warnings = [...table.warnings];
    // A table may start from a horizon of 0, which says nothing.
    const rows = table.keys.flatMap((key, row) => (parseTenor(key) === 0 ? [] : row));
    const found = readTerms({ ...table, keys: rows.map((row) => table.keys[row]) }, warnings);
    const horizons = table.keys.map((_, row) => found[rows.indexOf(row)]);
    const series = gradesOf(table, rows);
    const quotes = series.map(([, each]) => readQuotes(table, horizons, each, warnings, { ragged: true }));
    const stated = statedUnit(...series.map(([, { column }]) => column.name), table.titles, table.keyName);
    const { values, unit } = inDecimals(
      quotes.flat().map(({ figure }) => figure),
      { place: grid.place, given: request.unit, stated, sizes: SIZES },
    );
    const grades = series.map(([grade], at) => {
      const own = values.splice(0, quotes[at].length);
      const rates = quotes[at].map(({ term }, each) => ({ term, value: own[each] }));
      checkCumulative(`${grid.place}: ${grade}`, rates);
      return { grade, rates };
    });
    const names = grades.map(({ grade }) => grade).join(", ");
    const understood = `${grid.place}: ${describeQuotes(quotes[0], "cumulative default rate")} for ${names}, ${unit}`;
    return { grades, understood, warnings };
  };
  return readFromSheet(chooseBook(books, request.member), request, read, ({ grades }) => grades);
}

function gradesOf(table: KeyedTable, rows: readonly number[]): [string, TermSeries][] {
  const columns = numberColumns(table, horizonAxis);
  const labels = table.columns.find((column) => !columns.includes(column) && /grade|rating/i.test(column.name));
  if (labels) {
    const column = chooseColumn(table, columns);
    const rowsOf = (grade: string): number[] => rows.filter((row) => gradeIn(labels.cells[row]) === grade);
    return [...new Set(labels.cells.map(gradeIn))].map((grade) => [grade, { column, rows: rowsOf(grade) }]);
  }
  const names = columns.map(({ name }) => gradeIn(name));
  const faulty = names.findIndex((name, at) => name === "" || names.indexOf(name) < at);
  if (faulty < 0 && names.length > 0) return columns.map((column, at) => [names[at], { column, rows }]);
  throw new InputError(`${table.where(0, columns[faulty])}: these rates need a grade of their own, such as BBB`);
}

function checkCumulative(place: string, rates: readonly AtTerm<number>[]): void {
  for (const [at, { term, value }] of rates.entries()) {
    const found = `${place} has ${percent(value)} at ${termLabel(term)}`;
    if (value < 0 || value > 1) throw new InputError(`${found}, which is no chance of default. Mend it, or set unit`);
    if (at > 0 && value < rates[at - 1].value) {
      throw new InputError(`${found}, after ${percent(rates[at - 1].value)}. Give cumulative rates, which never fall`);
    }
  }
}
