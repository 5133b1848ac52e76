import * as z from "zod";
import { count } from "./format.js";

export const MAX_YEARS = 200;
const MAX_TERMS = 12 * MAX_YEARS;

/** A month typed to four places, as 0.0833, is a month. */
const MONTH_TOLERANCE = 5e-3;

/** The schema of a term: years, in whole months. */
export const term: z.ZodType<number, number> = z
  .number({ error: "expected a term in years, such as 10 or 0.25" })
  .transform((years, context) => {
    const problem = termProblem(years);
    if (problem === undefined) return wholeMonths(years);
    context.addIssue({ code: "custom", message: problem });
    return z.NEVER;
  });

export interface AtTerm<T> {
  readonly term: number;
  readonly value: T;
}

/** The schema of `{term: value}`, which comes out as a list in order of term. */
export function byTerm<T, Written>(value: z.ZodType<T, Written>): z.ZodType<AtTerm<T>[], Record<string, Written>> {
  return z.record(z.string(), value).transform((written, context) => {
    if (Object.keys(written).length > MAX_TERMS) {
      context.addIssue({ code: "custom", message: `the limit is ${count(MAX_TERMS)} terms, one a month. Give fewer` });
      return z.NEVER;
    }
    const entries: AtTerm<T>[] = [];
    for (const [key, each] of Object.entries(written)) {
      const term = wholeMonths(Number(key));
      const repeated = entries.some((entry) => entry.term === term) ? "this term is given twice. Keep one" : undefined;
      const problem = termProblem(Number(key)) ?? repeated;
      if (problem !== undefined) context.addIssue({ code: "custom", message: problem, path: [key] });
      entries.push({ term, value: each });
    }
    if (entries.length === 0)
      context.addIssue({ code: "custom", message: "give at least one term, as in { 10: 90bp }" });
    return entries.sort((one, other) => one.term - other.term);
  });
}

/** The value at a term: linear between those given, which are in order, and level beyond them. */
export function valueAtTerm(points: readonly AtTerm<number>[], term: number): number {
  const next = points.findIndex((point) => point.term >= term);
  if (next <= 0) return points[next === 0 ? 0 : points.length - 1].value;
  const [left, right] = [points[next - 1], points[next]];
  return left.value + ((right.value - left.value) * (term - left.term)) / (right.term - left.term);
}

/** A term as it reads in a column's name: `3m`, `10y`, `8y6m`. */
export function termLabel(years: number): string {
  const months = Math.round(years * 12);
  return (months >= 12 ? `${Math.floor(months / 12)}y` : "") + (months % 12 ? `${months % 12}m` : "");
}

/** As `termLabel`, but in days where an option expires in under half a month. */
export function expiryLabel(years: number): string {
  return termLabel(years) || `${Math.round(years * 365)}d`;
}

/** A term as a config's key has it: `0.0833`. */
export function termKey(years: number): string {
  return String(Number(years.toFixed(4)));
}

function wholeMonths(years: number): number {
  return Math.round(years * 12) / 12;
}

function termProblem(years: number): string | undefined {
  if (Number.isNaN(years)) return "expected a term in years, such as 10 or 0.25";
  if (years < 1 / 24 || years > MAX_YEARS) return `a term is from one month to ${MAX_YEARS} years, not ${years}`;
  if (Math.abs(years - wholeMonths(years)) * 12 <= MONTH_TOLERANCE) return undefined;
  return `a term is years in whole months. The nearest to ${years} is ${termKey(wholeMonths(years))}`;
}
