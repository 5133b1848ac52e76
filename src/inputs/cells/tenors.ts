import { InputError } from "../../base/errors.js";
import { MAX_YEARS } from "../../base/terms.js";
import { type Cell, quoted } from "../files/grid.js";
import type { KeyedTable } from "../keyed-table.js";
import type { Axis } from "../layout.js";
import { FOOTNOTE_MARK, isNumber, parseFigure } from "./numbers.js";

const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(y|yrs?|years?|j|jahre?|ans?)$/, 1],
  [/^(m|mos?|mths?|months?)$/, 12],
  [/^(w|wks?|weeks?)$/, 365 / 7],
  [/^(d|days?)$/, 365],
];
/** A month typed to two places, as 0.08, is a month. */
const MONTH_TOLERANCE = 0.041;

export const termAxis: Axis = {
  noun: "term",
  example: "10, 10Y or 6 Mo",
  name: /^(terms?|tenors?|maturit(y|ies)|years?|months?|expiry|t|ttm)(\b|_|(?=years|months))/i,
  accepts: (cell) => (parseTenor(cell) ?? Infinity) <= 12 * MAX_YEARS,
  isPlain: (cell) => typeof cell === "string" && /[a-z]$/i.test(cell),
  isLikely: (cell) => wholeMonths(parseTenor(cell) ?? Number.NaN) !== undefined,
};

/** A tenor in years: `10Y`, `6 Mo`, `8y6m`, `Year 5`, `O/N`. A bare number is divided by `perYear`. */
export function parseTenor(cell: Cell, perYear = 1): number | undefined {
  const bare = parseFigure(cell, {}, "small");
  if (bare) return bare.unit || bare.value < 0 ? undefined : bare.value / perYear;
  const text = String(cell).replace(FOOTNOTE_MARK, "").toLowerCase();
  if (/^(o\/?n|overnight)$/.test(text)) return 1 / 365;
  const counted = /^(?:year|yr|y)[ _]?(\d+)$/.exec(text);
  if (counted) return Number(counted[1]);
  const [, years = "0", digits, unit = ""] = /^(?:(\d+) ?y ?)?(\d+(?:[.,]\d+)?)[ -]?([a-z]+)\.?$/.exec(text) ?? [];
  const inYear = UNITS.find(([pattern]) => pattern.test(unit))?.[1];
  return inYear === undefined ? undefined : Number(years) + Number(digits.replace(",", ".")) / inYear;
}

const HEADING_UNITS: readonly (readonly [RegExp, number])[] = [
  [/half[ _-]?year/i, 2],
  [/year|yr/i, 1],
  [/quarter|qtr/i, 4],
  [/month|mths|\(m\)/i, 12],
  [/week/i, 365 / 7],
  [/days|^day$/i, 365],
];

/** How many of the first unit that a heading names make a year: 12 for `Term (months)`. */
export function perYearOf(heading: string): number | undefined {
  const named = HEADING_UNITS.map(([pattern, perYear]) => ({ at: heading.search(pattern), perYear }));
  return named.filter(({ at }) => at >= 0).sort((one, other) => one.at - other.at)[0]?.perYear;
}

/** A table's terms in years. One that is not in whole months cannot be used, and is undefined, with a warning. */
export function readTerms(table: KeyedTable, warnings: string[]): (number | undefined)[] {
  const years = table.keys.map((key) => parseTenor(key, perYearOf(table.keyName)) ?? Number.NaN);
  const tooLong = years.findIndex((term) => term > MAX_YEARS);
  if (tooLong >= 0) {
    const problem = `${quoted(table.keys[tooLong])} is over ${MAX_YEARS} years`;
    throw new InputError(`${table.where(tooLong)}: ${problem}. Write months as 360M, or head them "months"`, ["file"]);
  }
  if (perYearOf(table.keyName) === undefined && table.keys.every(isNumber) && looksLikeMonths(years)) {
    throw new InputError(`${table.place}: its terms could be months or years. Head them "months" or "years"`, ["file"]);
  }
  const terms = years.map(wholeMonths);
  const unused = table.keys.filter((_, at) => terms[at] === undefined);
  if (unused.length > 0) {
    const listed = `${unused.slice(0, 5).join(", ")}${unused.length > 5 ? ", ..." : ""}`;
    warnings.push(`${table.place}: terms are whole months, so these were left out: ${listed}.`);
  }
  return terms;
}

/** 1, 3, 6, 12 and 12, 24, 60, 120 are months more often than years. */
function looksLikeMonths(terms: readonly number[]): boolean {
  const long = terms.filter((term) => term > 12);
  if (terms.length < 3 || !terms.includes(12) || terms.includes(10) || long.some((term) => term % 6 !== 0))
    return false;
  return long.some((term) => term >= 60) || terms.every((term) => term === 1 || term === 2 || term % 3 === 0);
}

function wholeMonths(years: number): number | undefined {
  const months = Math.round(years * 12);
  return months >= 1 && Math.abs(years * 12 - months) <= MONTH_TOLERANCE ? months / 12 : undefined;
}
