import { InputError } from "../../base/errors.js";
import { count } from "../../base/format.js";
import { endOf, monthOf } from "../../inputs/month-ends.js";
import { dot, mean, standardDeviation } from "../../numerics/sums.js";
import { type DateRange, periodsWithin, type Sample } from "../sources.js";

/** Values by the month at whose end they stand, oldest first. */
export type Series = ReadonlyMap<number, number>;

export const YEAR = 12;
export const MIN_YEARS = 8;
/** A rate that moves by less than this in a year is constant, but for rounding. */
export const LEAST_DEVIATION = 1e-7;

/** The change over the 12 months to each month, for the years that lie within the range. */
export function yearlyChanges(levels: Series, range: DateRange = {}): Series {
  const yearBefore = new Map([...levels].map(([month, value]) => [month + YEAR, value]));
  return yearsWithin(difference(levels, yearBefore), range);
}

/** Of figures for the 12 months to each month, those whose years lie within the range. */
export function yearsWithin(series: Series, range: DateRange): Series {
  const within = periodsWithin(range);
  return only(series, (month) => within(month, YEAR));
}

export function only(series: Series, keeps: (month: number) => boolean): Series {
  const kept = new Map<number, number>();
  for (const [month, value] of series) if (keeps(month)) kept.set(month, value);
  return kept;
}

/** For the months that both have. */
export function difference(one: Series, other: Series): Series {
  return new Map(
    [...one].flatMap(([month, value]) => (other.has(month) ? [[month, value - (other.get(month) ?? 0)]] : [])),
  );
}

export function deviationOf(series: Series): number {
  return standardDeviation([...series.values()]);
}

/** Over the months that both have. */
export function correlationOf(one: Series, other: Series): number {
  const [x, y]: number[][] = [[], []];
  for (const [month, value] of one) {
    const beside = other.get(month);
    if (beside === undefined) continue;
    x.push(value);
    y.push(beside);
  }
  const [dx, dy] = [x, y].map(centred);
  return dot(dx, dy) / Math.sqrt(dot(dx, dx) * dot(dy, dy));
}

/** How many years' worth of yearly changes there are, at the pace at which they were observed. */
export function yearsIn(changes: Series): number {
  return changes.size / Math.max(1, paceOf(changes));
}

/** The span of some yearly changes, which must be enough to fit to. */
export function sampleOf(changes: Series, what: string, understood: readonly string[]): Sample {
  if (yearsIn(changes) < MIN_YEARS) {
    const problem = `${what} has ${count(changes.size)} changes over 12 months, and a fit needs ${MIN_YEARS} years of them`;
    throw new InputError(`${problem}. Check --from and --to, or give a longer history:\n${understood.join("\n")}`);
  }
  const months = [...changes.keys()];
  return {
    observations: months.length,
    observationsPerYear: paceOf(changes),
    from: endOf(months[0] - YEAR),
    to: endOf(months[months.length - 1]),
  };
}

export function describeChanges({ observations, from, to }: Sample): string {
  return `${count(observations)} changes over 12 months, from ${from} to ${to}`;
}

/** A warning, if some changes within a sample's span are missing. */
export function gapsIn({ observations, observationsPerYear, from, to }: Sample, what: string): string[] {
  const missing = Math.round(((monthOf(to) - monthOf(from) - YEAR) * observationsPerYear) / YEAR) + 1 - observations;
  if (missing <= 0) return [];
  return [`${what}: ${count(missing)} of the 12-month changes from ${from} to ${to} lack a value, and were left out.`];
}

function paceOf(series: Series): number {
  return new Set([...series.keys()].map((month) => month % YEAR)).size;
}

function centred(values: readonly number[]): number[] {
  const centre = mean(values);
  return values.map((value) => value - centre);
}
