import { InputError } from "../../base/errors.js";
import type { Unit } from "../../base/notation.js";
import { percent } from "../../base/quantities.js";
import { type Figure, toDecimal } from "./numbers.js";

/** For one kind of rate: the range in which the largest bare number, in size, can only be in each unit. */
export type Sizes = Readonly<Partial<Record<Unit, readonly [number, number]>>>;

export const YIELD_SIZES: Sizes = { decimal: [0, 0.0999], percent: [1, 25] };
export const SPREAD_SIZES: Sizes = { decimal: [0, 0.0999], percent: [0.25, 9.99], bp: [30, 1e4] };

export interface UnitClues {
  readonly place: string;
  /** The unit that the user gives. */
  readonly given?: Unit;
  /** The unit that a heading or the publisher gives. */
  readonly stated?: Unit;
  readonly sizes: Sizes;
}

const WORDS: Readonly<Record<Unit, string>> = { decimal: "decimals", percent: "percent", bp: "basis points" };

/** Figures as decimals, and their unit in words. A figure's own `%` or `bp` always holds. */
export function inDecimals(figures: readonly Figure[], clues: UnitClues): { values: number[]; unit: string } {
  const valueIn = ({ value, inBasisPoints }: Figure, unit?: Unit): number =>
    unit === "bp" && inBasisPoints ? inBasisPoints() : value;
  const bare = figures
    .filter(({ value, unit }) => !unit && value !== 0)
    .map((figure) => valueIn(figure, clues.given ?? clues.stated));
  const marked = figures.find(({ unit }) => unit)?.unit;
  const unit = bare.length === 0 ? (marked ?? "decimal") : (clues.given ?? unitOfBare(bare, marked, clues));
  const judged = bare.length > 0 && !clues.given && !clues.stated;
  return {
    values: figures.map((figure) => toDecimal(valueIn(figure, figure.unit ?? unit), figure.unit ?? unit)),
    unit: `in ${WORDS[unit]}${judged ? " (judged by their size)" : ""}`,
  };
}

/** The unit that the first of these headings to name one names. */
export function statedUnit(...headings: readonly string[]): Unit | undefined {
  for (const heading of headings) {
    // "UFR 3.3%" quotes a rate, and says nothing of the table.
    const text = heading.replace(/\d ?(%|bps?)/gi, "");
    if (/(?<![a-z])(bps?|basis[ _]points?)(?![a-z])/i.test(text)) return "bp";
    if (/%|(?<![a-z])(pct|per ?cent(age)?)(?![a-z])/i.test(text)) return "percent";
    if (/(?<![a-z])decimals?(?![ _]?(place|comma|point|[a-z]*mark))\b/i.test(text)) return "decimal";
  }
  return undefined;
}

/** A rate as it would be typed: with a `%` where a bare number would be taken for a slip. */
export function typedRate(value: number): number | string {
  return Math.abs(value) > 0.25 ? percent(value, 15) : value;
}

function unitOfBare(bare: readonly number[], marked: Unit | undefined, { place, stated, sizes }: UnitClues): Unit {
  const largest = bare.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const bySize = (["decimal", "percent", "bp"] as const).find((unit) => {
    const [least, most] = sizes[unit] ?? [Infinity, 0];
    return largest >= least && largest <= most;
  });
  const refuse = (problem: string): InputError =>
    new InputError(`${place}: ${problem}. Set unit to percent, decimal or bp`, ["unit"]);
  if (stated && bySize && bySize !== stated) {
    throw refuse(`its numbers should be in ${WORDS[stated]}, but the largest, ${largest}, looks like ${WORDS[bySize]}`);
  }
  if (stated) return stated;
  if (marked) throw refuse(`some numbers are in ${WORDS[marked]}, but ${bare[0]} has no unit`);
  if (bySize) return bySize;
  // No yield has been as low as -10%.
  if (largest < 1 && bare.some((value) => value < -0.1)) return "percent";
  const readings = largest < 1 ? "percent or decimals" : "percent or basis points";
  throw refuse(`numbers of up to ${largest} could be ${readings}, and no heading says which`);
}
