import * as z from "zod";
import { InputError } from "../../base/errors.js";
import { listed } from "../../base/format.js";
import { termLabel } from "../../base/terms.js";
import { endOf } from "../../inputs/month-ends.js";
import { type DateRange, historyShape, type Sample, source } from "../sources.js";
import type { CurveHistory } from "./curves-file.js";
import {
  describeChanges,
  deviationOf,
  gapsIn,
  LEAST_DEVIATION,
  only,
  type Series,
  sampleOf,
  yearlyChanges,
} from "./series.js";

const { values: _, ...reading } = historyShape;
/** The options that every fit to curves takes. */
export const curvesShape = { ...reading, terms: z.array(z.number().positive()).min(1).max(12).optional() };
/** One file, or several that are joined by date. */
export const sources = z.union([source, z.array(source).min(1)]).transform((given) => [given].flat());

/** Yearly changes in the yields of some terms, for the months that have them all. */
export interface Changes {
  readonly terms: readonly number[];
  readonly series: readonly Series[];
  readonly sample: Sample;
  readonly understood: string;
  readonly warnings: readonly string[];
}

/** A figure of history, and the fitted model's. */
export interface Comparison {
  readonly figure: string;
  readonly unit: "rate" | "number";
  readonly observed: number;
  /** Of the observed figure. */
  readonly standardError: number;
  readonly fitted: number;
}

/** A term is passed over if it would cost the others more than a tenth of their months. */
const WELL_COVERED = 0.9;
/** A yearly change that differs by more than this from the month before's is more often a slip than a crisis. */
const LEAP = 0.04;

/** At the terms that are given, or else at those nearest to the usual ones. */
export function changesOf(
  { byTerm, understood }: CurveHistory,
  what: string,
  usual: readonly number[],
  settings: DateRange & { readonly terms?: readonly number[] },
): Changes {
  const all = [...byTerm].map(([term, levels]) => ({ term, changes: yearlyChanges(levels, settings) }));
  const most = Math.max(...all.map(({ changes }) => changes.size));
  const covered = all.filter(({ changes }) => changes.size >= WELL_COVERED * most);
  const nearest = (among: typeof all, wanted: number): (typeof all)[number] =>
    among.reduce((best, each) => (Math.abs(each.term - wanted) < Math.abs(best.term - wanted) ? each : best));
  const absent = settings.terms?.find((term) => Math.abs(nearest(all, term).term - term) > 0.01);
  if (absent !== undefined) {
    const known = listed(all.map(({ term }) => String(Number(term.toFixed(2)))));
    throw new InputError(`--terms: ${what} has no term of ${absent} years. It has ${known}`, ["terms"]);
  }
  const picked = new Set(
    settings.terms?.map((term) => nearest(all, term)) ?? usual.map((term) => nearest(covered, term)),
  );
  const chosen = !settings.terms && covered.length <= usual.length ? covered : all.filter((each) => picked.has(each));
  const series = chosen.map(({ changes }) => only(changes, (month) => chosen.every((each) => each.changes.has(month))));
  const sample = sampleOf(series[0], what, understood);
  const terms = chosen.map(({ term }) => term);
  const still = terms.find((_, at) => deviationOf(series[at]) < LEAST_DEVIATION);
  if (still) throw new InputError(`${what} does not vary at ${termLabel(still)}. Leave that term out with --terms`);
  const sparse = usual.map((term) => nearest(all, term)).filter((each) => !settings.terms && !covered.includes(each));
  return {
    terms,
    series,
    sample,
    understood: `Used from ${what}: the terms ${terms.map(termLabel).join(", ")}, and ${describeChanges(sample)}`,
    warnings: [
      ...gapsIn(sample, what),
      ...terms.flatMap((term, at) => leapIn(series[at], `${what} at ${termLabel(term)}`)).slice(0, 1),
      ...[...new Set(sparse)].map(
        ({ term }) =>
          `${what} lacks ${termLabel(term)} in many months, so it was left out. To use it, give --terms or --from.`,
      ),
    ],
  };
}

/** A warning of the deviation that the fit misses most, if that is by over a fifth. */
export function poorFit(comparisons: readonly Comparison[]): string[] {
  const miss = ({ observed, fitted }: Comparison): number => Math.abs(Math.log(fitted / observed));
  const [worst] = comparisons.filter(({ unit }) => unit === "rate").toSorted((one, other) => miss(other) - miss(one));
  if (miss(worst) < Math.log(1.2)) return [];
  return [
    `the fit is poor: the model's ${worst.figure} is ${(worst.fitted / worst.observed).toFixed(2)} times history's.`,
  ];
}

function leapIn(changes: Series, what: string): string[] {
  const leap = [...changes].find(([month, change]) => Math.abs(change - (changes.get(month - 1) ?? change)) > LEAP);
  return leap ? [`${what} leaps in the month to ${endOf(leap[0])}, or a year before. Check for a slip.`] : [];
}
