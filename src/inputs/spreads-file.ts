import { InputError } from "../base/errors.js";
import { listed } from "../base/format.js";
import type { Unit } from "../base/notation.js";
import { inOrder } from "../base/tables.js";
import { termLabel } from "../base/terms.js";
import { gradeIn, rankOf } from "./cells/grades.js";
import { isMissing, isNumber } from "./cells/numbers.js";
import { saysYield } from "./cells/quotes.js";
import { dayAxis, termsOf } from "./cells/tenors.js";
import { inDecimals, SPREAD_SIZES, statedUnit, YIELD_SIZES } from "./cells/units.js";
import { chooseBook, chooseColumn, numberColumns, readFromSheet } from "./choose.js";
import type { FileTable, GradeSpreadsRequest, TermSpreadsRequest } from "./file-schemas.js";
import { type Book, cellAt, filledCells, type Grid, widthOf } from "./files/grid.js";
import { findTable, type KeyedTable, labelsOf, type TableColumn } from "./tables/keyed-table.js";
import { findSections } from "./tables/sections.js";
import { NoTable } from "./tables/select.js";
import { notUsed } from "./tables/unused.js";
import { seriesByGrade } from "./terms/by-grade.js";
import {
  chooseSeries,
  describeQuotes,
  describeSource,
  describeUnused,
  type Quote,
  readQuotes,
  type TermSeries,
  termsOfSeries,
  typedQuotes,
} from "./terms/series.js";
import { axisOf, findTermTable } from "./terms/table.js";

const RISKLESS =
  /^((uk|us)[ _])?(gov(t|ernment)?s?|gilts?|treasur(y|ies)|tsy|ust|bunds?|risk[ _-]?free|swaps?|benchmark)(?![a-z])/i;

/** `{term: spread}`, from one series of a table. */
export function readTermSpreads(
  books: readonly Book[],
  request: TermSpreadsRequest,
  valuationDate?: string,
): Promise<FileTable> {
  const read = (grid: Grid): FileTable => {
    const found = findTermTable(grid, request, request.date ?? valuationDate);
    const { table } = found;
    const over = isNone(request.over) ? undefined : chooseColumn(table, table.columns, request.over);
    const among = (columns: TableColumn[]): TableColumn[] => columns.filter((column) => column !== over);
    const series = chooseSeries(table, { ...request, column: found.column }, { valuationDate, among });
    const warnings = [...table.warnings];
    const { terms } = termsOfSeries(found, series, request, warnings, valuationDate);
    const quotes = readQuotes(table, terms, series, warnings);
    const headings = [...found.labels, ...labelsOf(table, series.column, series.rows)];
    if (request.over === undefined)
      checkSpreads(
        table,
        [headings],
        table.columns.map(({ name }) => name),
      );
    const base = over && readQuotes(table, terms, { ...series, column: over }, warnings);
    const stated = statedUnit(...headings, table.titles, table.keyName);
    const { values, unit } = spreadsOf([quotes], base, { place: grid.place, given: request.unit, stated });
    const what = `${describeQuotes(quotes, "spread")}${over ? ` over "${over.name}"` : ""}, ${unit}`;
    const understood = `${describeSource(table, series, found.family)}: ${what}${describeUnused(table, series, over)}`;
    return { inline: typedQuotes(quotes, values[0]), understood, warnings };
  };
  return readFromSheet(chooseBook(books, request.member), request, read, ({ inline }) => inline);
}

/** `{grade: {term: spread}}`, from grades against terms, or from rows of a grade, a term and a spread. */
export function readGradeSpreads(books: readonly Book[], request: GradeSpreadsRequest): Promise<FileTable> {
  const read = (grid: Grid): FileTable => {
    const { place } = grid;
    const table = findTable(withTerm(grid, request.term), axisOf(grid), request.decimalMark, [
      (words) => /spread|oas/i.test(words),
    ]);
    const warnings = [...table.warnings];
    const empty = table.columns.filter(({ cells }) => cells.every(isMissing)).map(({ name }) => name);
    if (empty.length > 0) warnings.push(`${place}: there are no spreads under ${empty.join(", ")}.`);
    const all = seriesByGrade(table, numberColumns(table, dayAxis), /spread|oas/i, warnings);
    const over = isNone(request.over) ? undefined : baseOf(all, request.over ?? "", place);
    const labels = ([, { column }]: [string, TermSeries]): string[] => [
      column.name,
      ...column.above,
      ...table.captions,
    ];
    const names = all.map(([grade]) => grade);
    if (request.over === undefined) checkSpreads(table, all.map(labels), names);
    const graded = all.filter((each) => each !== over && (request.over === "none" || !RISKLESS.test(each[0])));
    const riskless = all.filter((each) => each !== over && !graded.includes(each)).map(([name]) => name);
    if (graded.length === 0)
      throw new NoTable(`${place} has no grades, such as AA, but only ${listed(names)}`, ["file"]);
    if (riskless.length > 0) warnings.push(`${place}: these are no grades, and were left out: ${listed(riskless)}.`);

    const { terms } = termsOf(table, warnings, [
      ...new Set([...graded, ...(over ? [over] : [])].flatMap(([, { rows }]) => rows)),
    ]);
    const quotes = graded.map(([, series]) => readQuotes(table, terms, series, warnings));
    // One unit for the table, as a good grade's spreads alone may be too small to show theirs.
    const units = [...new Set(graded.flatMap(([, { column }]) => statedUnit(column.name, ...column.above) ?? []))];
    if (units.length > 1) throw new InputError(`${place} has headings in different units. Use one`, ["file"]);
    const stated = units[0] ?? statedUnit(...table.captions, table.titles, table.keyName);
    const base = over && readQuotes(table, terms, over[1], warnings);
    const { values, unit } = spreadsOf(quotes, base, { place, given: request.unit, stated });
    const described = graded.map(([grade], at) => `${grade} (${describeQuotes(quotes[at], "spread")})`);
    const unused = notUsed(table, [...graded.map(([, { column }]) => column), over?.[1].column]);
    return {
      inline: inOrder(graded.map(([grade], at) => [grade, typedQuotes(quotes[at], values[at])])),
      understood: `${place}: ${described.join(", ")}${over ? `, over "${over[0]}"` : ""}, ${unit}${unused}`,
      warnings,
    };
  };
  return readFromSheet(chooseBook(books, request.member), request, read, ({ inline }) => inline);
}

function isNone(over?: string | number): boolean {
  return over === undefined || over === "none";
}

function baseOf(all: readonly [string, TermSeries][], wanted: string | number, place: string): [string, TermSeries] {
  const found = all.find(
    ([name, { column }]) => name.toLowerCase() === gradeIn(wanted).toLowerCase() || column.position === wanted,
  );
  if (found) return found;
  throw new InputError(`${place} has no series "${wanted}". Set over to one of: ${listed(all.map(([name]) => name))}`, [
    "over",
  ]);
}

/** Yields are told by their headings, or by a government's standing beside them where nothing says spread. */
function checkSpreads({ place }: KeyedTable, headings: readonly string[][], names: readonly string[]): void {
  const riskless = names.find((name) => RISKLESS.test(name));
  const saysSpread = headings.flat().some((heading) => /spread|oas|\bbps?\b/i.test(heading));
  if (!headings.some(saysYield) && (riskless === undefined || saysSpread)) return;
  const fix = riskless
    ? `Set over to ${riskless} to take that off each`
    : "Give spreads, or add the gilts' yields and set over to their heading";
  throw new InputError(`${place} seems to hold yields, not spreads. ${fix}. If they are spreads, set over to none`, [
    "over",
  ]);
}

/** Each series in decimals, less the yields of `base` if there is one. */
function spreadsOf(
  series: readonly Quote[][],
  base: readonly Quote[] | undefined,
  clues: { place: string; given?: Unit; stated?: Unit },
): { values: number[][]; unit: string } {
  const figures = [base ?? [], ...series].flat().map(({ figure }) => figure);
  const { values, unit } = inDecimals(figures, { ...clues, sizes: base ? YIELD_SIZES : SPREAD_SIZES });
  const yields = new Map(base?.map(({ term }, at) => [term, values[at]]));
  let at = base?.length ?? 0;
  const spread = ({ term }: Quote): number => {
    const [value, riskless] = [values[at++], yields.get(term)];
    if (!base) return value;
    if (riskless !== undefined) return Number((value - riskless).toFixed(14));
    throw new InputError(`${clues.place} has no yield at ${termLabel(term)} to take off. Fill it in`, ["over"]);
  };
  return { values: series.map((quotes) => quotes.map(spread)), unit };
}

/** A table of one spread for each grade, given a column for its term. */
function withTerm(grid: Grid, term?: number): Grid {
  const isGrade = (cell: string | number): boolean => rankOf(gradeIn(cell)) !== undefined;
  const sections = findSections(grid, axisOf(grid));
  // Under AA, 45 is a spread, though it could be a term.
  const hasTerms = sections.some(
    ({ layout: { lines, key, first, named, plain } }) =>
      named || plain || !lines.slice(0, first).some((line) => isGrade(cellAt(line, key))),
  );
  if (term === undefined) {
    const hasGrades =
      grid.rows.some(({ cells }) => cells.some(isGrade)) && grid.rows.some(({ cells }) => cells.some(isNumber));
    if (hasTerms || !hasGrades || grid.keyColumn !== undefined) return grid;
    throw new NoTable(`${grid.place} has grades but no terms. Set term to that of its bonds, in years`, ["term"]);
  }
  if (hasTerms) throw new InputError(`${grid.place} has terms of its own. Remove term`, ["term"]);
  const width = widthOf(grid.rows);
  const rows = grid.rows.map((row) => {
    if (filledCells(row).length < 2) return row;
    const cells = Array.from({ length: width }, (_, at) => cellAt(row, at));
    return { line: row.line, cells: [...cells, row.cells.some(isNumber) ? term : "Term"] };
  });
  return { ...grid, rows, keyColumn: width + 1 };
}
