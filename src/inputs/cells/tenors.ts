import { InputError } from "../../base/errors.js";
import { listed } from "../../base/format.js";
import type { DateOrder } from "../../base/notation.js";
import { MAX_YEARS } from "../../base/terms.js";
import { type Cell, quoted } from "../files/grid.js";
import type { KeyedTable } from "../tables/keyed-table.js";
import type { Axis } from "../tables/layout.js";
import { daysBetween, readDates } from "./dates.js";
import { FOOTNOTE_MARK, isNumber, parseFigure } from "./numbers.js";

const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(y|yrs?|years?|j|jahre?|jaar|ans?|años?|anni|år)$/, 1],
  [/^(m|mos?|mths?|months?|mois|monate?|maanden|meses)$/, 12],
  [/^(w|wks?|weeks?)$/, 365 / 7],
  [/^(d|days?)$/, 365],
];
/** A month typed to two places, as 0.08, is a month. */
const MONTH_TOLERANCE = 0.041;

const FIRST_YEAR = 1900;
/** Leap years and weekends move a maturity this many days from its month. */
const DAY_TOLERANCE = 3.5;

export const termAxis: Axis = {
  noun: "term",
  example: "10, 10Y or 6 Mo",
  // Maturity 10Y names a series, and Year to date a statistic.
  name: /^(?![^([]*(?<![\d/])\d\d?(?![\d/])|year[ _-](to[ _-]date|on))(terms?|tenors?|maturit(y|ies)|years?|yrs|months?|duration|expiry|t|ttm|(time|residual|remaining)[ _](to[ _])?maturity|(rest)?laufzeit|looptijd)(\b|_|(?=years|months|days))/i,
  accepts: (cell) => (parseTenor(cell) ?? Infinity) <= 12 * MAX_YEARS,
  isOther: (heading, key) => !/month/i.test(String(heading)) && Number(key) >= FIRST_YEAR,
  isPlain: (cell) => typeof cell === "string" && /[a-z]$/i.test(cell),
  isLikely: (cell) => wholeMonths(parseTenor(cell) ?? Number.NaN) !== undefined,
};

/** Terms under a heading that says days, which run to tens of thousands. */
export const dayAxis: Axis = {
  ...termAxis,
  name: new RegExp(`${termAxis.name.source}|^((no|number)\\.? of )?days?(\\b|_)`, "i"),
  accepts: (cell) => (parseTenor(cell) ?? Infinity) <= 366 * MAX_YEARS,
  isOther: undefined,
};

/** A tenor in years: `10Y`, `6 Mo`, `8y6m`, `Year 5`, `O/N`. A bare number is divided by `perYear`. */
export function parseTenor(cell: Cell, perYear = 1): number | undefined {
  if (cell === "") return undefined;
  if (typeof cell === "number") return cell < 0 ? undefined : cell / perYear;
  const bare = parseFigure(cell, {}, "small");
  if (bare) return bare.unit || bare.value < 0 ? undefined : bare.value / perYear;
  const text = String(cell).replace(FOOTNOTE_MARK, "").toLowerCase();
  if (/^(o\/?n|overnight)$/.test(text)) return 1 / 365;
  const counted = /^(year|yr|y|month|m)[ _]?(\d+)$/.exec(text);
  if (counted) return Number(counted[2]) / (counted[1].startsWith("m") ? 12 : 1);
  const [, years = "0", digits, unit = ""] = /^(?:(\d+) ?y ?)?(\d+(?:[.,]\d+)?)[ -]?([a-zñå]+)\.?$/.exec(text) ?? [];
  const inYear = UNITS.find(([pattern]) => pattern.test(unit))?.[1];
  // 5Y5Y starts in five years.
  return inYear === undefined || (years !== "0" && inYear === 1)
    ? undefined
    : Number(years) + Number(digits.replace(",", ".")) / inYear;
}

const HEADING_UNITS: readonly (readonly [RegExp, number])[] = [
  [/half[ _-]?year/i, 2],
  [/year|yr/i, 1],
  [/quarter|qtr/i, 4],
  [/month|mths|monate|[([]m[)\]]/i, 12],
  [/week/i, 365 / 7],
  [/(business|working|trading)[ _]days/i, 252],
  [/days|(?<![a-z])day(?![a-z]|[ _]?count)/i, 365],
];

/** How many of the first unit that a heading names make a year: 12 for `Term (months)`. */
export function perYearOf(heading: string): number | undefined {
  const named = HEADING_UNITS.map(([pattern, perYear]) => ({ at: heading.search(pattern), perYear }));
  return named.filter(({ at }) => at >= 0).sort((one, other) => one.at - other.at)[0]?.perYear;
}

export interface Terms {
  /** In years, and whole months. One that cannot be used is undefined. */
  readonly terms: readonly (number | undefined)[];
  /** As the file has them, where that is between months. */
  readonly exact: readonly number[];
}

/**
 * The terms of these rows, with a warning of any that are left out.
 * Days and maturity dates seldom make whole months, so they are taken to the nearest.
 *
 * @param dated for a table that goes by maturity date: the date that its terms run from.
 */
export function termsOf(
  table: KeyedTable,
  warnings: string[],
  rows: readonly number[] = table.keys.map((_, row) => row),
  dated?: { readonly from: string; readonly order?: DateOrder },
): Terms {
  const { keys, place } = table;
  const perYear = perYearOf(table.keyName);
  const inDays =
    (perYear ?? 0) > 250 || keys.filter((key) => /\d ?d(ays?)?$/i.test(String(key))).length > keys.length / 2;
  const written = keys.map((key) => parseTenor(key, perYear) ?? Number.NaN);
  const years = dated
    ? readDates(keys, { place, order: dated.order, future: true, date1904: table.notation.date1904 }).map(
        (date) => daysBetween(dated.from, date ?? "") / 365.25,
      )
    : inDays && perYear !== 252
      ? byDayCount(written, keys)
      : written;
  const tooLong = rows.find((row) => years[row] > MAX_YEARS);
  if (tooLong !== undefined) {
    const problem = `${quoted(keys[tooLong])} is over ${MAX_YEARS} years`;
    throw new InputError(`${table.where(tooLong)}: ${problem}. Write months as 360M, or head them "months"`, ["file"]);
  }
  if (!dated && perYear === undefined && keys.every(isNumber)) {
    if (looksLikeMonths(years))
      throw new InputError(`${place}: its terms could be months or years. Head them "months" or "years"`, ["file"]);
    const used = rows.map((row) => years[row]);
    if (mayBeMonths(used)) {
      const taken = `the terms ${used[0]} to ${used.at(-1)} have no unit, and were taken for years`;
      warnings.push(`${place}: ${taken}. Head them "years" or "months" to say which.`);
    }
  }
  const whole = years.map(wholeMonths);
  // Year fractions by a day count, such as 1.0139, miss every month. A fine grid misses only those between.
  const longest = rows.reduce((most, row) => Math.max(most, years[row]), 0);
  const reach = rows.reduce((most, row) => Math.max(most, whole[row] ?? 0), 0);
  const terms = dated || inDays || reach < longest - 1 ? nearestMonths(years, rows) : whole;
  const keysOf = (found: readonly number[]): string =>
    listed(
      found.map((row) => String(keys[row])),
      5,
    );
  const unused = rows.filter((row) => terms[row] === undefined);
  if (unused.length > 0) warnings.push(`${place}: terms are whole months, so these were left out: ${keysOf(unused)}.`);
  const isMoved = (row: number): boolean => 365 * Math.abs((terms[row] ?? years[row]) - years[row]) > DAY_TOLERANCE;
  const moved = rows.filter(isMoved);
  if (moved.length > 0) warnings.push(`${place}: these terms were taken to the nearest whole month: ${keysOf(moved)}.`);
  return { terms, exact: years.map((term, row) => (isMoved(row) ? term : (terms[row] ?? term))) };
}

/** Years of 365 days, or of 360, where the terms are all multiples of those. Otherwise the days are the calendar's. */
function byDayCount(years: readonly number[], keys: readonly Cell[]): number[] {
  const isDays = (row: number): boolean => isNumber(keys[row]) || /d(ays?)?$/i.test(String(keys[row]));
  const long = years.flatMap((term, row) => (isDays(row) && term > 0.98 ? 365 * term : []));
  const fits = (year: number): boolean =>
    long.length > 0 && long.every((days) => Math.abs(days - (Math.round((12 * days) / year) * year) / 12) < 1);
  const year = [365, 360].find(fits) ?? 365.25;
  return years.map((term, row) => (isDays(row) ? (365 * term) / year : term));
}

/** Of several terms in one month, only the nearest is kept. */
function nearestMonths(years: readonly number[], rows: readonly number[]): (number | undefined)[] {
  const nearest = new Map<number, number>();
  for (const row of rows) {
    const months = Math.round(12 * years[row]);
    const miss = (term = Infinity): number => Math.abs(12 * term - months);
    if (months >= 1 && miss(years[row]) < miss(nearest.get(months))) nearest.set(months, years[row]);
  }
  return years.map((term) => (nearest.get(Math.round(12 * term)) === term ? Math.round(12 * term) / 12 : undefined));
}

/** 1, 3, 6, 12 and 12, 24, 60, 120 are months more often than years. */
function looksLikeMonths(terms: readonly number[]): boolean {
  const long = terms.filter((term) => term > 12);
  if (terms.length < 3 || !terms.includes(12) || terms.includes(10) || long.some((term) => term % 6 !== 0))
    return false;
  return long.some((term) => term >= 60) || terms.every((term) => term === 1 || term === 2 || term % 3 === 0);
}

/** Whole numbers with no unit that could count months: 1 to 120, or 3, 6, 9 to 60, but not 1 to 50, or 5, 10, 15 to 60. */
export function mayBeMonths(terms: readonly number[]): boolean {
  const distinct = new Set(terms);
  const longest = terms.reduce((most, term) => Math.max(most, term), 0);
  if (distinct.size < 8 || !terms.every(Number.isInteger)) return false;
  return longest > 100 || (longest % 12 === 0 && distinct.has(Math.min(24, longest)));
}

function wholeMonths(years: number): number | undefined {
  const months = Math.round(years * 12);
  return months >= 1 && Math.abs(years * 12 - months) <= MONTH_TOLERANCE ? months / 12 : undefined;
}
