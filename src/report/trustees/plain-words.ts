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
import { inList, inWords, type Wording } from "../wording.js";
import { discountInWords, plus, share } from "../words/bases.js";

// The benefits and any shock, as sentences for a reader who has never seen a config.

const MOST_TRANCHES = 4;

export function shockInWords(stress: NonNullable<Settings["stress"]>, { name }: Wording): string {
  const moves = (values: readonly number[], size: (value: number) => string): string => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    if (low < 0 && high > 0) return `move by between ${size(low)} and ${size(high)}`;
    const sizes = [
      ...new Set(
        [low, high]
          .map(Math.abs)
          .sort((one, other) => one - other)
          .map(size),
      ),
    ];
    if (low === 0 && high === 0) return "stay as they are";
    return `${high > 0 ? "rise" : "fall"} by ${sizes.join(" to ")}`;
  };
  const byTerm = (given: number | readonly AtTerm<number>[]): number[] =>
    typeof given === "number" ? [given] : given.map(({ value }) => value);
  const points = (value: number): string => several(Number((100 * value).toPrecision(3)), "percentage point");
  const each = (given: number | Readonly<Record<string, number>>, all: string): string[] =>
    typeof given === "number"
      ? [`${all} ${moves([given], share)}`]
      : Object.entries(given).map(([key, value]) => `${name(key)} ${moves([value], share)}`);
  const { rates, inflation, spreads, equities, currencies, mortality } = stress;
  const parts = [
    ...(rates === undefined ? [] : [`gilt yields ${moves(byTerm(rates), points)}`]),
    ...(inflation === undefined ? [] : [`expectations of inflation ${moves(byTerm(inflation), points)}`]),
    ...(spreads === undefined ? [] : [`the extra yield on company bonds is multiplied by ${spreads}`]),
    ...(equities === undefined ? [] : each(equities, "equities")),
    ...(currencies === undefined ? [] : each(currencies, "foreign currencies")),
    ...(mortality === undefined ? [] : [`death rates ${moves([mortality], share)}`]),
  ];
  return inList(parts) || "nothing moves";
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
