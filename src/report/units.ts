import type { Column } from "../base/columns.js";
import { several } from "../base/format.js";

/** How a kind of number is written. */
export interface Unit {
  /** In a table or a sentence. */
  text(value: number | undefined): string;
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
  tick: (value) => abridged(value, 5),
  leastSpan: 0.001,
};

/** Money, with its symbol if the config gives one: −£1.23bn, or CHF 40m. */
export function inMoney(symbol = ""): Unit {
  const prefix = /\p{L}$/u.test(symbol) ? `${symbol}\u00a0` : symbol;
  const marked = (text: string): string => text.replace(/(?=\d)/, () => prefix);
  return { ...AMOUNT, text: (value) => marked(AMOUNT.text(value)), tick: (value) => marked(AMOUNT.tick(value)) };
}

/** A probability. It reads 0% or 100% only if it is. */
export const CHANCE: Unit = {
  ...inPercent(1),
  text: (value) =>
    ifFinite(value, (chance) => {
      if (chance > 0 && chance < 0.001) return "<0.1%";
      return chance > 0.999 && chance < 1 ? ">99.9%" : inPercent(1).text(chance);
    }),
};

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
  return {
    text: (value) => ifFinite(value, (each) => (large(each) || signed((each * factor).toFixed(places))) + suffix),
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

/** A negative deficit is too easily misread. */
export function deficitText(surplus: number | undefined, money: Unit): string {
  if (surplus === undefined) return NO_FIGURE;
  return surplus > 0 ? `surplus ${money.text(surplus)}` : money.text(-surplus);
}
