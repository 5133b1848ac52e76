import { InputError } from "../base/errors.js";
import type { Unit } from "../base/notation.js";
import { percent } from "../base/quantities.js";
import { type AtTerm, termLabel } from "../base/terms.js";
import { parseTenor, termAxis, termsOf } from "./cells/tenors.js";
import { inDecimals, type Sizes, statedUnit } from "./cells/units.js";
import { chooseBook, numberColumns, readFromSheet } from "./choose.js";
import type { TableRequest } from "./file-schemas.js";
import type { Book, Grid } from "./files/grid.js";
import { findTable } from "./tables/keyed-table.js";
import type { Axis } from "./tables/layout.js";
import { onlyRows } from "./tables/long.js";
import { notUsed } from "./tables/unused.js";
import { seriesByGrade } from "./terms/by-grade.js";
import { describeQuotes, readQuotes } from "./terms/series.js";

export interface DefaultsRequest extends TableRequest {
  readonly unit?: Unit;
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
    const found = findTable(grid, horizonAxis, request.decimalMark, [(words) => /cumulative/i.test(words)]);
    const warnings = [...found.warnings];
    const other = found.captions
      .map((caption) => /cumulative|marginal|conditional|surviv\w*/i.exec(caption)?.[0])
      .find(Boolean);
    if (other && !/cumulative/i.test(found.captions.join())) {
      throw new InputError(`${grid.place} is titled "${other}". Give cumulative default rates`, ["file"]);
    }
    // A table may start from a horizon of 0, which says nothing.
    const table = onlyRows(found, (row) => parseTenor(found.keys[row]) !== 0);
    const horizons = termsOf(table, warnings).terms;
    const series = seriesByGrade(table, numberColumns(table, horizonAxis), /default|rate|pd/i, warnings);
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
    const unused = notUsed(
      table,
      series.map(([, { column }]) => column),
    );
    const understood = `${grid.place}: ${describeQuotes(quotes[0], "cumulative default rate")} for ${names}, ${unit}${unused}`;
    return { grades, understood, warnings };
  };
  return readFromSheet(chooseBook(books, request.member), request, read, ({ grades }) => grades);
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
