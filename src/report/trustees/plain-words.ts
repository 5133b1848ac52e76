import type * as z from "zod";
import { several, someOf } from "../../base/format.js";
import type { AtTerm } from "../../base/terms.js";
import { settingsOfLayer } from "../../config/load.js";
import type { Settings } from "../../config/schema.js";
import type { indexationSchema } from "../../layers/scheme/liabilities/indexation.js";
import { liabilities } from "../../layers/scheme/liabilities/layer.js";
import { sum } from "../../numerics/sums.js";
import { findingsOf } from "../../statistics/recorded-calibration.js";
import type { Subject } from "../evidence.js";
import { period } from "../units.js";
import { inList, inWords, type Wording } from "../wording.js";
import { discountInWords, plus, share } from "../words/bases.js";

// The benefits and any shock, as sentences for a reader who has never seen a config.

const MOST_TRANCHES = 4;

export function shockInWords(stress: NonNullable<Settings["stress"]>, { name }: Wording): string {
  const moves = (value: number, size: (value: number) => string): string =>
    value === 0 ? "stay as they are" : `${value > 0 ? "rise" : "fall"} by ${size(Math.abs(value))}`;
  const points = (value: number): string => several(Number((100 * value).toPrecision(3)), "percentage point");
  /** Of many terms, it gives the first, the last, and those that move most in each direction. */
  const byTerm = (given: number | readonly AtTerm<number>[]): string => {
    if (typeof given === "number") return moves(given, points);
    const values = given.map(({ value }) => value);
    if (new Set(values).size === 1) return moves(values[0], points);
    const told = [0, given.length - 1, values.indexOf(Math.min(...values)), values.indexOf(Math.max(...values))];
    const shown = given.filter((_, at) => told.includes(at));
    return inList(shown.map(({ term, value }) => `${moves(value, points)} at a term of ${period(term)}`));
  };
  const each = (given: number | Readonly<Record<string, number>>, all: string): string[] =>
    typeof given === "number"
      ? [`${all} ${moves(given, share)}`]
      : Object.entries(given).map(([key, value]) => `${name(key)} ${moves(value, share)}`);
  const { rates, inflation, spreads, equities, currencies, mortality } = stress;
  const parts = [
    ...(rates === undefined ? [] : [`gilt yields ${byTerm(rates)}`]),
    ...(inflation === undefined ? [] : [`expectations of inflation ${byTerm(inflation)}`]),
    ...(spreads === undefined ? [] : [`the extra yield on company bonds is multiplied by ${spreads}`]),
    ...(equities === undefined ? [] : each(equities, "equities")),
    ...(currencies === undefined ? [] : each(currencies, "foreign currencies")),
    ...(mortality === undefined ? [] : [`death rates ${moves(mortality, share)}`]),
  ];
  return (parts.some((part) => part.includes(" and ")) ? parts.join("; ") : inList(parts)) || "nothing moves";
}

/** A row for each of the first few tranches, and one with the total of the rest. */
export function benefitsInWords({ config, set, wording }: Subject, tranches: readonly string[]): string[][] {
  const named = tranches.length > MOST_TRANCHES ? tranches.slice(0, MOST_TRANCHES - 1) : tranches;
  const after = config.settings.stress ? " after the shock" : "";
  const rows = named.flatMap((tranche) => {
    const settings = settingsOfLayer(config, tranche, liabilities);
    const { value, duration = 0 } = findingsOf(set, tranche);
    if (!settings) return [];
    const text =
      `The benefits ${increasesInWords(settings.indexation)}. At ${discountInWords(settings.discount)} they are worth ` +
      `${wording.money.text(value)}${after}. Their duration, which is the time to each payment weighted by its value today, ` +
      `is ${several(Number(duration.toFixed(duration < 10 ? 1 : 0)), "year")}.`;
    return [[wording.name(tranche), text]];
  });
  const rest = tranches.slice(named.length);
  const total = wording.money.text(sum(rest.map((tranche) => findingsOf(set, tranche).value ?? Number.NaN)));
  const others = [
    `${rest.length} more groups`,
    `These are worth ${total} in all${after}: ${someOf(rest.map(wording.name), 8, "; ")}.`,
  ];
  return rest.length > 0 ? [...rows, others] : rows;
}

function increasesInWords(indexation: z.output<typeof indexationSchema>): string {
  if (indexation === "none") return "are fixed amounts, which do not move with inflation";
  if (indexation === "prices") return "rise with inflation";
  const { index, margin, floor, cap } = indexation;
  const limits = [
    ...(floor === undefined ? [] : [`at least ${share(floor)}`]),
    ...(cap === undefined ? [] : [`at most ${share(cap)}`]),
  ];
  return `rise with ${index ? inWords(index) : "inflation"}${plus(margin)}${limits.length > 0 ? `, by ${inList(limits)} a year` : ""}`;
}
