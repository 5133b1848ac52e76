import { InputError } from "../base/errors.js";
import { listed, several, someOf } from "../base/format.js";
import { MAX_YEARS } from "../base/terms.js";
import { sum } from "../numerics/sums.js";
import { inFigures, scaleWarnings } from "./cells/amounts.js";
import { isDate, readDates } from "./cells/dates.js";
import { isSummary } from "./cells/headings.js";
import { isMissingCode, isNumber, readFigure } from "./cells/numbers.js";
import { mayBeMonths, parseTenor, perYearOf } from "./cells/tenors.js";
import { chooseBook, chooseColumn, numberColumns, readFromSheet } from "./choose.js";
import type { CashflowsRequest, FileTable } from "./file-schemas.js";
import { type Book, type Cell, type Grid, quoted } from "./files/grid.js";
import { findTable, type KeyedTable, type TableColumn } from "./tables/keyed-table.js";
import type { Axis } from "./tables/layout.js";
import { labelColumns, narrow, valuesIn } from "./tables/long.js";
import { findSections } from "./tables/sections.js";
import { isNamed } from "./tables/select.js";
import { notUsed } from "./tables/unused.js";

const isCalendarYear = (cell: Cell): boolean => /^(19|2[0-3])\d\d([.,]0+)?$/.test(String(cell));
const isTime = (cell: Cell): boolean =>
  isDate(cell) || isCalendarYear(cell) || (parseTenor(cell) ?? Infinity) <= 12 * MAX_YEARS;

const timeAxis: Axis = {
  noun: "time",
  example: "10, 2035 or 2035-12-31",
  name: /^((calendar|projection|scheme|plan|fiscal|financial|policy|valuation|payment|pay|cash[ _]?flow|due)[ _]?)?(years?|yr|fy|dates?|times?|terms?|quarters?|months?|periods?|t)([ _]?(end(ing|ed)?\b.*|(beginning|starting)\b.*|to|from now|ahead|offset|index|no\.?|number|[([].*[)\]]|(in[ _])?(years|months)))?$/i,
  accepts: isTime,
  isPlain: (cell) => !isNumber(cell),
  isLikely: isTime,
};

/** `{time: amount}`, where a time is years from now, a calendar year or a date, as the file has it. */
export function readCashflows(
  books: readonly Book[],
  request: CashflowsRequest,
  valuationDate?: string,
): Promise<FileTable> {
  const read = (grid: Grid): FileTable => {
    const { grid: dated, warnings } = withSchemeYears(grid, valuationDate);
    const { table, column } = narrow(findTable(dated, timeAxis, request.decimalMark), request.column);
    return cashflowsOf({ ...table, warnings: [...table.warnings, ...warnings] }, { ...request, column });
  };
  return readFromSheet(chooseBook(books, request.member), request, read, ({ inline }) => inline);
}

/** A scheme year, 2025/26, runs from the valuation's anniversary. At the turn of a calendar year it is not clear which. */
function withSchemeYears(grid: Grid, valuationDate = ""): { grid: Grid; warnings: string[] } {
  const startOf = (cell: Cell): number | undefined => {
    const [, start, end] = /^(2[01]\d\d) ?[/–-] ?(?:2[01])?(\d\d)$/.exec(String(cell)) ?? [];
    return Number(start) > 2011 && (Number(start) + 1) % 100 === Number(end) ? Number(start) : undefined;
  };
  const [year, month] = valuationDate.split("-").map(Number);
  const starts = grid.rows.flatMap(({ cells }) => cells.flatMap((cell) => startOf(cell) ?? []));
  const hasTimes = (): boolean => findSections(grid, timeAxis).some(({ layout }) => layout.named || layout.plain);
  if (!(month > 1 && month < 12) || starts.length < 2 || starts.some((start) => start < year) || hasTimes())
    return { grid, warnings: [] };
  const middle = (cell: Cell): Cell =>
    startOf(cell) === undefined ? cell : `${(startOf(cell) ?? 0) - year + 0.5} years`;
  const rows = grid.rows.map(({ line, cells }) => ({ line, cells: cells.map(middle) }));
  const taken = "each scheme year is taken to start on the valuation date's anniversary, and to be paid in its middle";
  return { grid: { ...grid, rows }, warnings: [`${grid.place}: ${taken}. Give dates to say when.`] };
}

function cashflowsOf(table: KeyedTable, request: CashflowsRequest): FileTable {
  const { place } = table;
  const column = chooseColumn(table, numberColumns(table, timeAxis), request.column);
  // Millions, as in 1.2m, can pass for months, and the times beside them for amounts.
  const swapped = timeAxis.name.test(column.name) && !timeAxis.name.test(table.keyName);
  const millions = table.keys.findIndex((key) => (swapped ? /\d ?m$/i : /\d[.,]\d+ ?m$/i).test(String(key)));
  if (millions >= 0) {
    const problem = `${quoted(table.keys[millions])} is no time or amount`;
    throw new InputError(`${table.where(millions)}: ${problem}. Write amounts in full, such as 1200000`, ["file"]);
  }
  const { times, kind } = timesOf(table, request);
  const flows = new Map<string | number, number>();
  const blank: string[] = [];
  const repeated = new Set<string>();
  for (const [row, cell] of column.cells.entries()) {
    const where = (): string => table.where(row, column);
    const figure = readFigure(cell, table.notation, "any", where);
    // Accounts show nothing as a blank or a dash, but #N/A is an amount that someone failed to work out.
    if (figure?.unit || (!figure && !/^([–—-]*|nil)$/i.test(String(cell)))) {
      throw new InputError(`${where()}: ${quoted(cell)} is not an amount. Give the amount, or 0`, ["file"]);
    }
    if (figure && flows.has(times[row])) repeated.add(String(times[row]));
    if (figure) flows.set(times[row], (flows.get(times[row]) ?? 0) + figure.value);
    else blank.push(String(times[row]));
  }
  if (flows.size === 0) throw new InputError(`${place} has no amounts under "${column.name}"`, ["column"]);

  const warnings = [...table.warnings, ...(repeated.size > 0 ? tranches(table, request) : [])];
  const rival = table.columns.find((each) => each !== column && isTimes(each));
  if (rival && request.keyColumn === undefined) {
    const taken = `the times were taken from ${quoted(table.keyName)}, but ${quoted(rival.name)} could also give them`;
    warnings.push(`${place}: ${taken}. Set keyColumn to confirm or change that.`);
  }
  const derived = /cumulative|present value|discounted|(?<![a-z])n?pv(?![a-z])/i.exec(
    column.name.replace(/undiscounted/i, ""),
  );
  if (derived)
    warnings.push(
      `${place}: "${column.name}" was taken for the amounts paid at each time, though it says "${derived[0]}".`,
    );
  const coded = [...flows].find(([, value]) => value > -10_000 && isMissingCode({ value }));
  if (coded)
    warnings.push(
      `${place}: ${coded[1]} at ${coded[0]} was taken for an amount. Check that it is no code for a missing one.`,
    );
  if (perYearOf(table.keyName) === undefined && kind === "years from now" && table.keys.every(isNumber)) {
    const heading = table.keyName === "" ? "the column of times" : `"${table.keyName}"`;
    if (!/^(|t|times?|terms?)$/i.test(table.keyName) || mayBeMonths(times.map(Number)))
      warnings.push(`${place}: ${heading} was taken for years from now. Head it "years" or "months" to say which.`);
  }
  if (blank.length > 0) warnings.push(`${place}: these times have no amount, so nothing is paid: ${listed(blank)}.`);
  if (repeated.size > 0) warnings.push(`${place}: rows of the same time were added up: ${listed([...repeated])}.`);
  warnings.push(...scaleWarnings(place, `${column.name} ${column.above.join(" ")} ${table.titles}`));
  const ordered = [...flows].sort(([one], [other]) => (one < other ? -1 : 1));
  const total = inFigures(sum(ordered.map(([, amount]) => amount)));
  const span = `${kind} ${ordered[0][0]} to ${ordered[ordered.length - 1][0]}`;
  return {
    inline: Object.fromEntries(ordered),
    understood: `${place}${column.name && `, "${column.name}"`}: ${several(flows.size, "cash flow")}, ${span}, in all ${total}${notUsed(table, [column])}`,
    warnings,
  };
}

function isTimes({ name, cells }: TableColumn): boolean {
  return (
    cells.every(timeAxis.name.test(name) ? isTime : (cell) => !isNumber(cell) && isDate(cell)) &&
    cells.some((cell) => cell !== cells[0])
  );
}

/** Rows of one time are added up if they are parts of a whole, but not if they are its total, or other cases of it. */
function tranches(table: KeyedTable, { where = {} }: CashflowsRequest): string[] {
  return labelColumns(table).flatMap((labels) => {
    const values = valuesIn(labels);
    if (
      values.length < 2 ||
      Object.keys(where).some((name) => isNamed(labels.name, name) || Number(name) === labels.position)
    )
      return [];
    const choice = `where: { ${labels.name || labels.position}: ${values[0]} }`;
    if (!values.some(isSummary) && !/scenario|basis|case|stress|run|currency|ccy|measure|variable/i.test(labels.name)) {
      return `${table.place}: these were added together: ${someOf(values)}. To take one, set ${choice}.`;
    }
    const problem = `has rows for ${someOf(values)}, which may not be added together`;
    throw new InputError(`${table.place} ${problem}. Set ${choice}, or give it a list to add up`, ["where"]);
  });
}

function timesOf(table: KeyedTable, request: CashflowsRequest): { times: (string | number)[]; kind: string } {
  const dates = readDates(table.keys, {
    place: table.place,
    order: request.dateOrder,
    future: true,
    date1904: table.notation.date1904,
  });
  const times = table.keys.map(
    (key, row) => dates[row] ?? parseTenor(key, isCalendarYear(key) ? 1 : perYearOf(table.keyName)) ?? Number.NaN,
  );
  const kinds = times.map((time) =>
    typeof time === "string" ? "dates" : time >= 1900 ? "calendar years" : "years from now",
  );
  const odd = kinds.findIndex((kind) => kind !== kinds[0]);
  if (odd >= 0) {
    const problem = `${quoted(table.keys[odd])} is not like the times before it, which are ${kinds[0]}`;
    throw new InputError(`${table.where(odd)}: ${problem}. Write them all one way`, ["file"]);
  }
  return { times, kind: kinds[0] };
}
