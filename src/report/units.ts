import type { Column } from "../base/columns.js";
import { several } from "../base/format.js";

/** How a kind of number is written. */
export interface Unit {
  /** In a table or a sentence. */
  text(value: number | undefined): string;
  /** A figure that was estimated from scenarios, with no more digits than its standard error allows. */
  estimate(value: number | undefined, standardError: number | undefined): string;
  /** On an axis, with no more digits than it needs. */
  tick(value: number): string;
  /** An axis spans at least this, so that rounding is not drawn as risk. */
  readonly leastSpan: number;
}

/** Stands for a figure that does not exist. */
export const NO_FIGURE = "–";

export function inPercent(places: number): Unit {
  return scaled(100, places, "%", 0.001);
}

export function inPoints(places: number): Unit {
  return scaled(1e4, places, "bp", 0.0001);
}

export function inDecimals(places: number): Unit {
  return scaled(1, places, "", 0.01);
}

/** Money or a count, to three figures: 1.23bn. */
export const AMOUNT: Unit = {
  text: (value) => ifFinite(value, (amount) => abridged(amount, 3)),
  estimate: (value, error) => AMOUNT.text(value === undefined ? value : withinError(value, error)),
  tick: (value) => abridged(value, 5),
  leastSpan: 0.001,
};

/** Money, with its symbol if the config gives one: −£1.23bn, or CHF 40m. */
export function inMoney(symbol = ""): Unit {
  const prefix = /\p{L}$/u.test(symbol) ? `${symbol}\u00a0` : symbol;
  const marked = (text: string): string => text.replace(/(?=\d)/, () => prefix);
  return {
    ...AMOUNT,
    text: (value) => marked(AMOUNT.text(value)),
    estimate: (value, error) => marked(AMOUNT.estimate(value, error)),
    tick: (value) => marked(AMOUNT.tick(value)),
  };
}

/** A probability. It reads 0% or 100% only if it is. */
export const CHANCE = inChances(1, { under: "<", over: ">" });

/** Probabilities, to at most so many decimal places. One that would round to 0% or 100% is said to be near it. */
export function inChances(places: number, { under, over }: { under: string; over: string }): Unit {
  const percent = inPercent(places);
  const estimate: Unit["estimate"] = (value, error) =>
    ifFinite(value, (chance) => {
      const least = Math.min(0.1, Math.max(10 ** -(places + 2), lastDigit(error)));
      if (chance === 0 || chance === 1) return percent.tick(chance);
      if (chance > 0 && chance < least) return under + percent.tick(least);
      return chance > 1 - least && chance < 1 ? over + percent.tick(1 - least) : percent.estimate(chance, error);
    });
  return { ...percent, text: (value) => estimate(value, 0), estimate };
}

/**
 * The place of the last digit that is worth printing: the least power of ten that is at least a third of the standard
 * error. So that digit is never out by more than three, at one standard error. It is 0 for an exact figure.
 */
export function lastDigit(standardError = 0): number {
  return standardError > 0 && Number.isFinite(standardError) ? 10 ** Math.ceil(Math.log10(standardError / 3)) : 0;
}

/**
 * Rounds a figure at its last sure digit, but keeps one digit, so that a small figure does not read as 0. A first and
 * only digit of 1 or 2 would be too coarse, so such a figure is rounded to a half of it: 139 ± 33 gives 150, and not 100.
 */
export function withinError(value: number, standardError: number | undefined): number {
  const sure = lastDigit(standardError);
  const digit = Math.min(sure, 10 ** Math.floor(Math.log10(Math.abs(value))));
  const step = digit === sure && Math.abs(value) < 3 * digit ? digit / 2 : digit;
  return step > 0 ? Math.round(value / step) * step : value;
}

export function unitOf({ kind, unit }: Column, money = AMOUNT): Unit {
  if (kind === "spread" || unit === "log return") return inPoints(0);
  if (kind === "value" || (kind === "flow" && !unit.includes("fraction")))
    return unit.startsWith("money") ? money : AMOUNT;
  return inPercent(kind.endsWith("spot") ? 2 : 1);
}

/** `1 year`, `6 months`, `2.5 years`. */
export function period(years: number): string {
  const months = Number((12 * years).toFixed(6));
  return years < 1 && Number.isInteger(months) ? several(months, "month") : several(years, "year");
}

function scaled(factor: number, places: number, suffix: string, leastSpan: number): Unit {
  const large = (value: number): string | false => Math.abs(value * factor) >= 1e5 && abridged(value * factor, 3);
  const write = (value: number, decimals: number): string =>
    (large(value) || signed((value * factor).toFixed(decimals))) + suffix;
  return {
    text: (value) => ifFinite(value, (each) => write(each, places)),
    estimate: (value, error = 0) =>
      ifFinite(value, (each) => {
        const decimals = -Math.round(Math.log10(lastDigit(error * factor)));
        if (decimals >= 0) return write(each, Math.min(places, decimals));
        // Tens of percent would be too coarse: a 1-in-20 funding level of 105% must not read 110%, above its median.
        const half = lastDigit(error) / 2;
        return write(suffix === "%" ? half * Math.round(each / half) : withinError(each, error), 0);
      }),
    tick: (value) => (large(value) || signed(String(Number((value * factor).toPrecision(6))))) + suffix,
    leastSpan,
  };
}

function abridged(value: number, figures: number): string {
  const rounded = Number(value.toPrecision(figures));
  const size = Math.abs(rounded);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return signed(rounded.toExponential(1));
  const power = Math.floor(Math.log10(Math.max(1, size)) / 3);
  return signed(String(Number((rounded / 1000 ** power).toPrecision(figures)))) + ["", "k", "m", "bn", "tn"][power];
}

/** A true minus sign, and none before a figure that has rounded to 0. */
function signed(digits: string): string {
  return digits.replace(/^-/, Number(digits) === 0 ? "" : "−");
}

function ifFinite(value: number | undefined, write: (value: number) => string): string {
  return value !== undefined && Number.isFinite(value) ? write(value) : NO_FIGURE;
}

/** `£5m deficit` or `£5m surplus`, for a heading that names neither. A negative deficit is too easily misread. */
export function positionText(deficit: number | undefined, standardError: number | undefined, money: Unit): string {
  if (deficit === undefined || !Number.isFinite(deficit)) return NO_FIGURE;
  const size = money.estimate(Math.abs(deficit), standardError);
  return deficit === 0 ? size : `${size} ${deficit > 0 ? "deficit" : "surplus"}`;
}
