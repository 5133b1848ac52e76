import { InputError } from "../base/errors.js";
import { count } from "../base/format.js";
import type { Unit } from "../base/notation.js";
import { daysBetween, isoDate } from "./cells/dates.js";
import { inDecimals, type Sizes, statedUnit } from "./cells/units.js";
import type { History } from "./history.js";

/** A history at month ends. A month is counted from January of the year 0. */
export interface MonthEnds {
  /** The months from one value to the next: 1, or more for a quarterly or yearly history. */
  readonly step: number;
  /** The months at whose end something is known. */
  readonly months: readonly number[];
  readonly understood: string;
  readonly warnings: readonly string[];
}

export interface Rates extends MonthEnds {
  at(month: number): number | undefined;
}

export interface Returns extends MonthEnds {
  /** The log return of the `span` months to the end of this one, if it is known. */
  over(month: number, span: number): number | undefined;
  /** Whether cash has been taken off them already. */
  readonly excess?: boolean;
}

export type Values = "prices" | "returns";

export function monthOf(date: string): number {
  return 12 * Number(date.slice(0, 4)) + Number(date.slice(5, 7)) - 1;
}

export function endOf(month: number): string {
  return isoDate(Math.floor(month / 12), (month % 12) + 1) ?? "";
}

/** A history of spreads or yields, in decimals. */
export function monthEndRates(history: History, sizes: Sizes, given?: Unit): Rates {
  // FRED's yields and spreads are in percent however small they are.
  const stated = history.publisher === "FRED" ? "percent" : statedUnit(history.heading, history.titles);
  const { values, unit } = inDecimals(history.figures, { place: history.place, given, stated, sizes });
  const { step, ends, warnings } = calendarOf(history);
  const days = history.billDays;
  // A bill costs 1 - d·days/360, and so yields 365·d / (360 - d·days).
  const yields = days ? values.map((discount) => (365 * discount) / (360 - discount * days)) : values;
  return {
    step,
    months: [...ends.keys()],
    at: (month) => yields[ends.get(month) ?? -1],
    understood: describe(
      history,
      `rates ${unit}${days ? `, turned from discounts on ${days}-day bills into yields` : ""}`,
    ),
    warnings,
  };
}

/** A history of total-return prices, or of returns, each dated at the end of its period. */
export function monthEndReturns(history: History, given: { readonly values?: Values; readonly unit?: Unit }): Returns {
  const { step, ends, perYear, ...calendar } = calendarOf(history);
  const income = `${history.place} may leave out dividends and coupons. Use a series of total return.`;
  const real = `${history.place} is headed as real. Use a series that has inflation in it, as cash does.`;
  const isReal = /^real[ _](?!estate|assets?)/i.test(history.heading);
  const warnings = [...(history.priceOnly ? [income] : []), ...(isReal ? [real] : []), ...calendar.warnings];
  const common = { step, months: [...ends.keys()], warnings, excess: history.excess };
  if ((given.values ?? valuesOf(history)) === "prices") {
    const prices = history.figures.map(({ value }) => value);
    checkAbove(history, prices, 0, "a price must be above 0");
    const over = (month: number, span: number): number | undefined => {
      const [start, end] = [ends.get(month - span), ends.get(month)];
      return start === undefined || end === undefined ? undefined : Math.log(prices[end] / prices[start]);
    };
    return {
      ...common,
      warnings: [...warnings, ...leaps(history, prices)],
      over,
      understood: describe(history, "prices"),
    };
  }
  const { values, unit } = inDecimals(history.figures, {
    place: history.place,
    given: given.unit,
    stated: statedUnit(history.heading, history.titles),
    sizes: returnSizes(history, perYear),
  });
  const inLogs = /(?<![a-z])(log|ln)(?![a-z])|logret|continuous/i.test(history.heading);
  if (!inLogs) checkAbove(history, values, -1, "a return must be above -100%");
  const byMonth = new Map<number, number>();
  for (const [at, date] of history.dates.entries()) {
    byMonth.set(monthOf(date), (byMonth.get(monthOf(date)) ?? 0) + (inLogs ? values[at] : Math.log1p(values[at])));
  }
  // Daily returns that start after the first days of a month miss part of it.
  if (perYear > 12 && Number(history.dates[0].slice(8)) > 4) byMonth.delete(monthOf(history.dates[0]));
  const over = (month: number, span: number): number | undefined => {
    let sum = ends.has(month) && span % step === 0 ? 0 : Number.NaN;
    for (let end = month; end > month - span; end -= step) sum += byMonth.get(end) ?? Number.NaN;
    return Number.isNaN(sum) ? undefined : sum;
  };
  return {
    ...common,
    over,
    understood: describe(history, `${inLogs ? "log " : ""}${history.excess ? "excess " : ""}returns ${unit}`),
  };
}

interface Calendar {
  readonly step: number;
  readonly perYear: number;
  /** For each whole month, the position of its last value. */
  readonly ends: ReadonlyMap<number, number>;
  readonly warnings: readonly string[];
}

function calendarOf({ dates, place, warnings }: History): Calendar {
  const gaps = dates.slice(1).map((date, at) => daysBetween(dates[at], date));
  const gap = gaps.toSorted((one, other) => one - other)[(gaps.length - 1) >> 1];
  const step = Math.max(1, Math.round(gap / 30.44));
  const ends = new Map(dates.map((date, at) => [monthOf(date), at]));
  if (gap > 25) {
    const early = dates.every((date) => Number(date.slice(8)) < 20);
    const note = `${place} is dated early in each month. Each value was taken to be that month's last, as Yahoo's are.`;
    return { step, perYear: 12 / step, ends, warnings: early ? [...warnings, note] : warnings };
  }
  // A month may end in a long weekend, but a history that stops part-way through one has no value for its end.
  for (const [month, at] of ends) {
    if (daysBetween(dates[at], endOf(month)) > Math.max(4, gap - 1)) ends.delete(month);
  }
  return { step, perYear: gap < 4 ? 252 : 365.25 / gap, ends, warnings };
}

function valuesOf({ figures, heading, place }: History): Values {
  const falls = figures.filter(({ value }) => value < 0).length / figures.length;
  const small = figures.every(({ value }) => Math.abs(value) < 0.2);
  const named = /^r_?f(ree)?$/i.test(heading) || (small && /ret/i.test(heading));
  const likeReturns = falls > 0.05 || figures.some(({ unit }) => unit) || named;
  const crossings = figures.filter(({ value }, at) => at > 0 && (value - 1) * (figures[at - 1].value - 1) < 0).length;
  const other = likeReturns
    ? /(?<![a-z])(cum|ytd|since)/i.test(heading) && "cumulative returns"
    : crossings > 2 + figures.length / 5 && "numbers either side of 1, such as one plus each return";
  if (other) {
    const fix = "Give prices, or each period's return. If it holds those, set values to prices or returns";
    throw new InputError(`${place} seems to hold ${other}. ${fix}`, ["values"]);
  }
  if (likeReturns) return "returns";
  if (!small && !(/returns?\b/i.test(heading) && figures.every(({ value }) => value < 1))) return "prices";
  throw new InputError(`${place} could hold prices or returns. Set values to prices or returns`, ["values"]);
}

/** A typical return, scaled to a year, is under 60% in decimals and over 1.5 in percent. */
function returnSizes(history: History, perYear: number): Sizes {
  const figures = history.sizedBy ?? history.figures;
  const typical = Math.sqrt((perYear * figures.reduce((sum, { value }) => sum + value ** 2, 0)) / figures.length);
  if (typical < 0.6) return { decimal: [0, Infinity] };
  return typical > 1.5 && typical < 60 ? { percent: [0, Infinity] } : {};
}

function checkAbove({ place, dates, figures }: History, values: readonly number[], least: number, rule: string): void {
  const at = values.findIndex((value) => value <= least);
  if (at < 0) return;
  throw new InputError(`${place}, ${dates[at]}: ${rule}, not ${figures[at].value}. Mend it, or set values`, ["values"]);
}

/** A price that halves or doubles from one date to the next is more often a split or a slip than a return. */
function leaps({ place, dates }: History, prices: readonly number[]): string[] {
  const at = prices.findIndex((price, index) => index > 0 && Math.abs(Math.log(price / prices[index - 1])) > 0.65);
  return at < 0
    ? []
    : [`${place} goes from ${prices[at - 1]} to ${prices[at]} on ${dates[at]}. Check for a split or a slip.`];
}

function describe({ place, dates, unused = "" }: History, what: string): string {
  return `${place}: ${count(dates.length)} ${what}, ${dates[0]} to ${dates[dates.length - 1]}${unused}`;
}
