import * as z from "zod";
import { InputError } from "./errors.js";
import type { AtTerm } from "./terms.js";

const EXPECTED_TIME = "expected years from now, a calendar year or a date, such as 10, 2035 or 2035-12-31";
const FIRST_CALENDAR_YEAR = 1900;
const MAX_TIMES = 200;
const isoDate = z.iso.date();

/** The schema of `{time: value}`, where a time is years from now or a date. `inOrderOfTime` reads it. */
export function byTime<T, Written>(
  value: z.ZodType<T, Written>,
): z.ZodType<Record<string, T>, Record<string, Written>> {
  return z
    .record(z.string(), value)
    .refine((points) => Object.keys(points).length > 0, "give at least one time, as in { 0: 1.5%, 15: 0.5% }")
    .refine((points) => Object.keys(points).length <= MAX_TIMES, `the limit is ${MAX_TIMES} times. Give fewer`);
}

export function inOrderOfTime(
  values: Readonly<Record<string, number>>,
  valuationDate: string | undefined,
): AtTerm<number>[] {
  const points = Object.entries(values)
    .map(([key, value]) => ({ key, term: yearsFromNow(key, valuationDate), value }))
    .sort((one, other) => one.term - other.term);
  const repeated = points.find(({ term }, at) => term === points[at - 1]?.term);
  if (repeated) throw new InputError("this time is given twice. Keep one", [repeated.key]);
  return points.map(({ term, value }) => ({ term, value }));
}

/** The time that a key gives: years from now, a date, or the middle of a calendar year. */
export function yearsFromNow(key: string, valuationDate: string | undefined): number {
  const isDate = isoDate.safeParse(key).success;
  if (!isDate && !isCalendarYear(key)) {
    if (!/^\+?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(key) || Number(key) >= FIRST_CALENDAR_YEAR) {
      throw new InputError(EXPECTED_TIME, [key]);
    }
    return Number(key);
  }
  if (valuationDate === undefined) {
    const kind = isDate ? "a date" : "a calendar year";
    throw new InputError(`${kind} needs a valuationDate. Add one to the config, or give years from now`, [key]);
  }
  return yearsBetween(new Date(valuationDate), new Date(isDate ? key : `${key}-07-01`));
}

export function isCalendarYear(key: string): boolean {
  return /^\d{4}$/.test(key) && Number(key) >= FIRST_CALENDAR_YEAR;
}

/** Whole years to the last anniversary, and the share of the next year's days, so that anniversaries fall on steps. */
export function yearsBetween(start: Date, end: Date): number {
  const anniversary = (years: number): number => monthsOn(start, 12 * years);
  let years = end.getUTCFullYear() - start.getUTCFullYear();
  if (anniversary(years) > end.getTime()) years--;
  return years + (end.getTime() - anniversary(years)) / (anniversary(years + 1) - anniversary(years));
}

/** The same day of the month, or the last day of a month that is too short. */
export function monthsOn(date: Date, months: number): number {
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + months];
  return Math.min(Date.UTC(year, month, date.getUTCDate()), Date.UTC(year, month + 1, 0));
}
