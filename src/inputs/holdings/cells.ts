import { InputError } from "../../base/errors.js";
import { grade } from "../../base/names.js";
import type { Unit } from "../../base/notation.js";
import { basisPoints, percent } from "../../base/quantities.js";
import { MAX_YEARS } from "../../base/terms.js";
import { readDates } from "../cells/dates.js";
import { gradeIn } from "../cells/grades.js";
import { isMissing, type Notation, readFigure, toDecimal } from "../cells/numbers.js";
import { parseTenor, perYearOf } from "../cells/tenors.js";
import { statedUnit } from "../cells/units.js";
import type { HoldingsRequest } from "../file-schemas.js";
import { type Cell, plainName, quoted } from "../files/grid.js";

/** One column of the rows that are bonds. */
export interface Cells {
  readonly heading: string;
  readonly cells: readonly Cell[];
  readonly notation: Notation;
  readonly place: string;
  where(row: number): string;
}

const FREQUENCIES: readonly (readonly [RegExp, number])[] = [
  [/^(1|a|annual(ly)?|yearly|12m)$/, 1],
  [/^(2|s|s\/?a|semi(annual(ly)?)?|halfyearly|6m)$/, 2],
  [/^(4|q|quarterly|3m)$/, 4],
  [/^(12|m|monthly|1m)$/, 12],
];

/** Above these, a rate is in another unit than it is said to be. */
const HIGHEST = { coupon: 0.3, spread: 1 };
/** And so is a column that has nothing as large as these. */
const LOWEST = { coupon: 0.001, spread: 0.0005 };

export function maturities(column: Cells, { dateOrder }: HoldingsRequest): (string | number)[] {
  const { cells, heading, place } = column;
  const dates = readDates(cells, { place, order: dateOrder, future: true, date1904: column.notation.date1904 });
  const perYear = perYearOf(heading);
  return cells.map((cell, row) => {
    const years = parseTenor(cell, perYear);
    const found = dates[row] ?? (years !== undefined && years > 0 && years <= MAX_YEARS ? years : undefined);
    return found ?? refuse(column, row, "is no maturity. Give a date such as 2035-12-07, or years from now");
  });
}

/** In the unit of the cell, the request or the heading. A size never decides it: 0.5 could be any of the three. */
export function rates(column: Cells, field: "coupon" | "spread", given?: Unit): (number | undefined)[] {
  const { cells, heading, notation, place } = column;
  const stated = given ?? statedUnit(heading);
  const fix = `Set units: { ${field}: percent }, or decimal or bp`;
  const values = cells.map((cell, row) => {
    if (String(cell).startsWith("#")) refuse(column, row, `is no ${field}. Mend it`);
    const figure = readFigure(cell, notation, stated === "bp" ? "any" : "small", () => column.where(row));
    if (!figure) return undefined;
    const unit = figure.unit ?? stated ?? (figure.value === 0 ? "decimal" : undefined);
    if (!unit) throw new InputError(`${column.where(row)}: ${quoted(cell)} has no unit. ${fix}`, ["units"]);
    const value = toDecimal(figure.value, unit);
    return value <= HIGHEST[field] ? value : refuse(column, row, `would be ${percent(value)}. Mend it, or set units`);
  });
  const largest = Math.max(0, ...values.map((value) => value ?? 0));
  const bare = cells.every((cell) => !/%|bp/i.test(String(cell)));
  if (given || !bare || largest === 0 || largest >= LOWEST[field]) return values;
  const problem = `by its heading, the largest in "${heading}" is only ${basisPoints(largest)}`;
  throw new InputError(`${place}: ${problem}. ${fix}`, ["units"]);
}

/** @param size `small` for a ratio, in which 1.234 is never in the thousands. */
export function amounts(column: Cells, size: "small" | "any"): (number | undefined)[] {
  return column.cells.map((cell, row) => {
    const figure = readFigure(cell, column.notation, size, () => column.where(row));
    if (figure?.unit || (figure && figure.value < 0)) refuse(column, row, "is not an amount of 0 or more. Mend it");
    return figure?.value;
  });
}

export function frequencies(column: Cells): (number | undefined)[] {
  return column.cells.map((cell, row) => {
    const text = plainName(cell).replace(/[.,]0+$/, "");
    if (isMissing(cell) || text === "0") return undefined;
    const found = FREQUENCIES.find(([pattern]) => pattern.test(text));
    return found?.[1] ?? refuse(column, row, "is no frequency. Give 1, 2, 4 or 12 coupons a year");
  });
}

export function flags(column: Cells): boolean[] {
  return column.cells.map((cell, row) => {
    if (/^(y|yes|true|1|x|rpi|il|(index|inflation)?linked)$/.test(plainName(cell))) return true;
    if (/^(|-|–|n|no|n\/a|false|0|fixed|nominal|conventional)$/.test(plainName(cell))) return false;
    return refuse(column, row, "does not say whether the bond is linked. Write yes or no");
  });
}

export function grades(column: Cells): (string | undefined)[] {
  return column.cells.map((cell, row) => {
    if (isMissing(cell) && !String(cell).startsWith("#")) return undefined;
    const name = /^(not rated|unrated)$/i.test(String(cell)) ? "NR" : gradeIn(cell);
    return grade.safeParse(name).success ? name : refuse(column, row, "is no rating. Write one such as AA- or Baa1");
  });
}

export function refuse(column: Cells, row: number, problem: string): never {
  throw new InputError(`${column.where(row)}: ${quoted(column.cells[row])} ${problem}`, ["file"]);
}
