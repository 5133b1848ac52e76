import { InputError } from "../base/errors.js";
import { isDate } from "./cells/dates.js";
import { gradeIn } from "./cells/grades.js";
import { isMissing, isNumber } from "./cells/numbers.js";
import { readTerms, termAxis } from "./cells/tenors.js";
import { inDecimals, SPREAD_SIZES, statedUnit } from "./cells/units.js";
import { chooseBook, chooseColumn, numberColumns, readFromSheet } from "./choose.js";
import type { FileTable, GradeSpreadsRequest, TermSpreadsRequest } from "./file-schemas.js";
import type { Book, Grid } from "./files/grid.js";
import { findTable, type KeyedTable } from "./keyed-table.js";
import {
  checkDate,
  chooseSeries,
  describeQuotes,
  describeSource,
  readQuotes,
  type TermSeries,
  typedQuotes,
} from "./term-series.js";

/** `{term: spread}`, from one series of a table. */
export function readTermSpreads(
  books: readonly Book[],
  request: TermSpreadsRequest,
  valuationDate?: string,
): Promise<FileTable> {
  const read = (grid: Grid): FileTable => {
    const table = findTable(grid, termAxis, request.decimalMark);
    const series = chooseSeries(table, request, { valuationDate });
    const warnings = [...table.warnings, ...checkDate(grid.place, series.date, request.date, valuationDate)];
    const quotes = readQuotes(table, readTerms(table, warnings), series, warnings);
    const { values, unit } = inDecimals(
      quotes.map(({ figure }) => figure),
      {
        place: grid.place,
        given: request.unit,
        stated: statedUnit(series.column.name, table.titles, table.keyName),
        sizes: SPREAD_SIZES,
      },
    );
    const understood = `${describeSource(table, series)}: ${describeQuotes(quotes, "spread")}, ${unit}`;
    return { inline: typedQuotes(quotes, values), understood, warnings };
  };
  return readFromSheet(chooseBook(books, request.member), request, read, ({ inline }) => inline);
}

/** `{grade: {term: spread}}`, from grades against terms, or from rows of a grade, a term and a spread. */
export function readGradeSpreads(books: readonly Book[], request: GradeSpreadsRequest): Promise<FileTable> {
  const read = (grid: Grid): FileTable => {
    const table = findTable(grid, termAxis, request.decimalMark);
    const warnings = [...table.warnings];
    const terms = readTerms(table, warnings);
    const empty = table.columns.filter(({ cells }) => cells.every(isMissing)).map(({ name }) => name);
    if (empty.length > 0) warnings.push(`${grid.place}: there are no spreads under ${empty.join(", ")}.`);
    const grades = seriesByGrade(table).map(([grade, series]) => ({
      grade,
      quotes: readQuotes(table, terms, series, warnings),
      stated: statedUnit(series.column.name),
    }));
    // One unit for the table, as a good grade's spreads alone may be too small to show theirs.
    const stated = [...new Set(grades.flatMap((each) => each.stated ?? []))];
    if (stated.length > 1) throw new InputError(`${grid.place} has headings in different units. Use one`, ["file"]);
    const { values, unit } = inDecimals(
      grades.flatMap(({ quotes }) => quotes.map(({ figure }) => figure)),
      {
        place: grid.place,
        given: request.unit,
        stated: stated[0] ?? statedUnit(table.titles, table.keyName),
        sizes: SPREAD_SIZES,
      },
    );
    const described = grades.map(({ grade, quotes }) => `${grade} (${describeQuotes(quotes, "spread")})`);
    return {
      inline: Object.fromEntries(
        grades.map(({ grade, quotes }) => [grade, typedQuotes(quotes, values.splice(0, quotes.length))]),
      ),
      understood: `${grid.place}: ${described.join(", ")}, ${unit}`,
      warnings,
    };
  };
  return readFromSheet(chooseBook(books, request.member), request, read, ({ inline }) => inline);
}

function seriesByGrade(table: KeyedTable): [string, TermSeries][] {
  const rows = table.keys.map((_, row) => row);
  const columns = numberColumns(table, termAxis);
  const texts = table.columns.filter(({ cells }) =>
    cells.every((cell) => !isNumber(cell) && !isMissing(cell) && !isDate(cell)),
  );
  const labels = texts.find(({ name }) => /grade|rating/i.test(name)) ?? (columns.length === 1 ? texts[0] : undefined);
  if (labels) {
    const column = chooseColumn(
      table,
      columns.length > 1 ? columns.filter(({ name }) => /spread|oas/i.test(name)) : columns,
    );
    const grades = labels.cells.map(gradeIn);
    return [...new Set(grades)].map((grade) => [grade, { column, rows: rows.filter((row) => grades[row] === grade) }]);
  }
  const grades = columns.map(({ name }) => gradeIn(name));
  const faulty = grades.findIndex(
    (grade, at) => /^(|spreads?|rate|value)$/i.test(grade) || isDate(grade) || grades.indexOf(grade) < at,
  );
  if (faulty >= 0) {
    throw new InputError(
      `${table.where(0, columns[faulty])}: these spreads need a grade of their own for a heading, such as AA`,
      ["file"],
    );
  }
  return columns.map((column, at) => [grades[at], { column, rows }]);
}
