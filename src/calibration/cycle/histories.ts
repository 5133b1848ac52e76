import { existsSync } from "node:fs";
import { InputError } from "../../base/errors.js";
import { gradeLabel } from "../../base/names.js";
import type { Unit } from "../../base/notation.js";
import { termLabel } from "../../base/terms.js";
import { gradeIn, rankOf } from "../../inputs/cells/grades.js";
import { parseTenor } from "../../inputs/cells/tenors.js";
import type { InputFiles } from "../../inputs/files/input-files.js";
import { endOf, type Returns } from "../../inputs/month-ends.js";
import { describeSample } from "../snippet.js";
import {
  commonSample,
  type HistorySettings,
  periodsWithin,
  readReturns,
  readSpreads,
  type SpreadHistory,
} from "../sources.js";
import { type Calendar, figuresOf, lessMean } from "./figures.js";
import type { EquityHistory } from "./shocks.js";

export interface HistoriesRequest extends HistorySettings {
  readonly spreads: readonly string[];
  readonly equity: string;
  readonly grade?: readonly string[];
  readonly term?: readonly number[];
  readonly spreadUnit?: Unit;
}

/** One grade's history, summed up. */
export interface Grade {
  readonly grade: string;
  readonly term: number;
  readonly calendar: Calendar;
  readonly figures: readonly number[];
  readonly narrowest: number;
  readonly latestSpread: number;
  readonly from: string;
  readonly to: string;
}

export interface Histories {
  readonly grades: readonly Grade[];
  readonly equity: EquityHistory;
  readonly understood: readonly string[];
  readonly warnings: readonly string[];
}

const USUAL_TERM = 10;
/** Less than this shows no cycle. */
const LEAST_YEARS = 5;

/** Each grade is taken over its own span, and compared with the equity where the two overlap. */
export async function readHistories(files: InputFiles, request: HistoriesRequest): Promise<Histories> {
  const sources = request.spreads.flatMap(sourcesIn);
  // PowerShell hands on AAA,BBB as "AAA BBB".
  const names =
    request.grade?.length === sources.length ? request.grade : request.grade?.flatMap((each) => each.split(" "));
  for (const [flag, given] of [["grade", names] as const, ["term", request.term] as const]) {
    if (!given || given.length === sources.length || (flag === "term" && given.length === 1)) continue;
    const problem = `--${flag}: ${given.length} given, for ${sources.length} of --spreads`;
    throw new InputError(`${problem}. Give one for each, in the same order`, [flag]);
  }
  const histories: SpreadHistory[] = [];
  for (const written of sources) histories.push(await readSpreads(files, written, request));
  const equity = await readReturns(files, "equity", request.equity, request);
  const within = periodsWithin(request);
  const kept = histories.map(({ months }) => months.filter((month) => within(month, 0)));
  const origin = Math.min(...kept.flat());

  const [understood, warnings] = [[equity.understood], [...equity.warnings]];
  const grades = histories.map((history, at): Grade => {
    const named = inHeading(history);
    const grade = names?.[at] ?? named.grade ?? (sources.length === 1 ? "all" : undefined);
    if (grade === undefined) {
      throw new InputError(`--grade: ${history.place} names no grade. Give one for each of --spreads`, ["grade"]);
    }
    const term = request.term?.[at] ?? request.term?.[0] ?? named.term;
    if (term === undefined)
      warnings.push(`with no --term, bonds are taken to be of ${USUAL_TERM} years. Give each index's duration.`);
    const overlap = commonSample([history, equity], request, (month, span) => [
      history.at(month - span),
      history.at(month),
      equity.over(month, span),
    ]);
    const summary = summarise(history, equity, kept[at], origin, 12 / overlap.sample.observationsPerYear);
    const use = `${grade} at ${termLabel(term ?? USUAL_TERM)}, from ${summary.from} to ${summary.to}`;
    understood.push(history.understood, `  Taken as ${use}; beside the equity for ${describeSample(overlap.sample)}.`);
    warnings.push(...overlap.warnings);
    return { grade, term: term ?? USUAL_TERM, ...summary };
  });
  const keys = grades.map(({ grade, term }) => `${gradeLabel(grade)} ${term}`);
  const twice = grades.find((_, at) => keys.indexOf(keys[at]) < at);
  if (twice) {
    const problem = `two histories are of ${twice.grade} at ${termLabel(twice.term)}`;
    throw new InputError(`--spreads: ${problem}. Keep one, or tell them apart with --grade or --term`, ["spreads"]);
  }
  return {
    grades,
    equity: overMonths(equity, origin, Math.max(...kept.flat())),
    understood,
    warnings: [...new Set(warnings)],
  };
}

function overMonths({ step, months, over }: Returns, origin: number, last: number): EquityHistory {
  const known = months.flatMap((month) => {
    const logReturn = month - step >= origin && month <= last ? over(month, step) : undefined;
    return logReturn === undefined ? [] : { end: month - origin, logReturn };
  });
  const median = known.map(({ logReturn }) => logReturn).sort((one, other) => one - other)[known.length >> 1];
  return { step, periods: known.map(({ end, logReturn }) => ({ end, surprise: logReturn - median })) };
}

/** From ICE BofA's codes, a heading such as `BBB spread`, or an exported column such as `corporate_bbb_7y_spread`. */
function inHeading({ heading, grade }: SpreadHistory): { grade?: string; term?: number } {
  const [, letters, notch, term] =
    /_(a{1,3}|b{1,3}|c{1,3}|hy)(?:_(plus|minus))?_(\d[\dym]*)_spread$/.exec(heading) ?? [];
  if (letters)
    return { grade: letters.toUpperCase() + ({ plus: "+", minus: "-" }[notch] ?? ""), term: parseTenor(term) };
  if (/^(BAMLH0A0HYM2|HY|high[ _-]?yield)$/i.test(gradeIn(heading))) return { grade: "HY" };
  return { grade: grade ?? (rankOf(gradeIn(heading)) === undefined ? undefined : gradeIn(heading)) };
}

function summarise(
  history: SpreadHistory,
  equity: Returns,
  kept: readonly number[],
  origin: number,
  step: number,
): Omit<Grade, "grade" | "term"> {
  const refuse = (problem: string): InputError => new InputError(`--spreads: ${history.place} ${problem}`, ["spreads"]);
  const months = Int32Array.from(kept, (month) => month - origin);
  const spreads = new Float64Array(Math.max(...months) + 1);
  for (const month of kept) spreads[month - origin] = history.at(month) ?? 0;
  const closed = kept.find((month) => spreads[month - origin] <= 0);
  if (closed !== undefined)
    throw refuse(`is not above 0 at ${endOf(closed)}, as a Merton firm's must be. Leave it out with --from or --to`);
  const after = (span: number): Int32Array => months.filter((month) => spreads[month - span] > 0);
  const [periods, years] = [after(step), after(12)];
  if (years.length * history.step < 12 * (LEAST_YEARS - 1))
    throw refuse(`has under ${LEAST_YEARS} years to use, which show no cycle. Check --from and --to`);
  const withEquity = periods.filter((month) => equity.over(month + origin, step) !== undefined);
  const calendar = { step, months, periods, years, withEquity };
  const returns = Float64Array.from(withEquity, (month) => equity.over(month + origin, step) ?? 0);
  const figures = figuresOf(calendar, spreads, lessMean(returns));
  if (!figures.every(Number.isFinite)) throw refuse("or the equity never varies. Check the columns");
  return {
    calendar,
    figures,
    narrowest: Math.min(...spreads.filter((spread) => spread > 0)),
    latestSpread: spreads[spreads.length - 1],
    from: endOf(kept[0]),
    to: endOf(kept[kept.length - 1]),
  };
}

/** Commas part a list of files, and so do spaces where each piece is a file. */
function sourcesIn(written: string): string[] {
  const isFile = (source: string): boolean => existsSync(source) || existsSync(source.replace(/#[^#]*$/, ""));
  if (written.split(" ").every(isFile)) return written.split(" ");
  return isFile(written) ? [written] : written.split(",");
}
