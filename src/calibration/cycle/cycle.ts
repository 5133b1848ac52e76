import * as z from "zod";
import { grade } from "../../base/names.js";
import { fraction, rate } from "../../base/quantities.js";
import { term } from "../../base/terms.js";
import { tradingCost } from "../../economy/credit-cycle.js";
import { createInputFiles } from "../../inputs/files/input-files.js";
import { comments, nested, type StandardError, typedName, unpinned } from "../snippet.js";
import { type Calibration, checkOptions, historyShape, source, unit } from "../sources.js";
import { type Comparison, compareFigures, misfits } from "./comparison.js";
import { readDefaultTargets } from "./defaults.js";
import type { CycleFit } from "./fit.js";
import { fitWhatShows } from "./held.js";
import { readHistories } from "./histories.js";
import { marketOf, unlikeEquity } from "./market.js";
import { layOver } from "./over-base.js";
import { cycleLines, FORMATS, layerLines } from "./snippet.js";
import { todayOf } from "./today.js";
import { estimateOf, FITTED, type Fitted, type Held } from "./unknowns.js";

function oneOrMore<T, Written>(item: z.ZodType<T, Written>): z.ZodType<T[], Written | readonly Written[]> {
  return z.preprocess((given: Written | readonly Written[]) => [given].flat(), z.array(item).min(1));
}

/** The options that only a cycle has. */
export const cycleShape = {
  defaults: source.optional(),
  defaultsUnit: unit,
  bankruptcyCost: fraction.optional(),
  crashExposure: z.number().min(-10).max(10).optional(),
  rebound: fraction.optional(),
  tradingCost: tradingCost.optional(),
};

const schema = z.strictObject({
  cycle: z.literal(true),
  spreads: oneOrMore(source),
  equity: source,
  term: oneOrMore(term).optional(),
  grade: oneOrMore(grade).optional(),
  firmVolatility: rate({ above: 0, max: 3, slip: 1 }).optional(),
  recovery: z.undefined({ error: "a cycle has a cost of bankruptcy instead. Give --bankruptcy-cost" }).optional(),
  spreadUnit: unit,
  config: source.optional(),
  name: source.optional(),
  ...cycleShape,
  ...historyShape,
});
export type CycleOptions = z.input<typeof schema>;

export interface CycleCalibration extends Calibration, Readonly<Record<Fitted | keyof Held | "position", number>> {
  /** Of each key that was fitted. */
  readonly standardErrors: Readonly<Partial<Record<Fitted, StandardError>>>;
  /** The keys that were not. */
  readonly held: readonly string[];
  readonly grades: readonly {
    readonly grade: string;
    readonly term: number;
    readonly from: string;
    readonly to: string;
    /** The spread at `to`. */
    readonly latestSpread: number;
    readonly longRunSpread: number;
    /** Of the long-run spread. */
    readonly standardError: StandardError;
  }[];
  readonly comparisons: readonly Comparison[];
}

/** Fits the credit cycle to several grades' spreads, an equity's returns and a table of default rates, all at once. */
export async function calibrateCreditCycle(options: CycleOptions): Promise<CycleCalibration> {
  const settings = checkOptions(schema, options);
  const files = createInputFiles();
  const histories = await readHistories(files, settings);
  const { grades } = histories;
  const table = await readDefaultTargets(files, settings, grades);
  const market = await marketOf(settings.config, settings.name);
  const data = {
    model: market.model,
    equity: market.equity,
    history: histories.equity,
    grades,
    defaults: table.targets,
  };
  const { fit, held, reasons, warnings } = fitWhatShows(settings, data, market.room);
  const today = todayOf(data, fit);
  const comparisons = compareFigures(data, fit);

  const understood = [...histories.understood, ...table.understood];
  const equity = settings.config === undefined ? [] : [`equity: ${typedName(market.equity.name)}`];
  const cycle = nested("creditCycle", [...equity, ...cycleLines(fit, held, reasons, today)]);
  const pasted = await layOver(settings.config, cycle, layerLines(grades, fit, today));
  const estimates = Object.fromEntries(FITTED.map((name) => [name, estimateOf(fit.settings, name)]));
  return {
    ...held,
    ...(estimates as Record<Fitted, number>),
    position: today.position,
    standardErrors: fit.errors,
    held: Object.keys(reasons),
    grades: grades.map(({ grade, term, from, to, latestSpread }, at) => {
      const [longRunSpread, standardError] = [fit.longRunSpreads[at], fit.longRunErrors[at]];
      return { grade, term, from, to, latestSpread, longRunSpread, standardError };
    }),
    comparisons,
    yaml: [...comments(...understood), ...market.lines, ...pasted.lines].join("\n"),
    understood,
    warnings: [
      ...[histories, table, market, today, pasted].flatMap((each) => each.warnings),
      ...warnings,
      ...unlikeEquity(market, histories.equity),
      ...doubts(fit),
      ...misfits(comparisons),
    ],
  };
}

function doubts({ settings, errors, atLimit }: CycleFit): string[] {
  const inside = FITTED.filter((name) => errors[name] !== undefined && !atLimit.includes(name));
  const advice: Partial<Record<Fitted, string>> = {
    sectorVolatility: " It must fit in what equityBeta leaves of the firm's volatility. A shorter --term needs less.",
    tradingCost: " It is kept from 0 to just under the narrowest spread.",
    rebound: " Try another --bankruptcy-cost: a higher one needs less.",
  };
  return [
    ...unpinned(inside.map((name) => [name, estimateOf(settings, name), errors[name] ?? null, FORMATS[name]])),
    ...atLimit.map(
      (name) =>
        `${name} is at the end of its range, at ${FORMATS[name](estimateOf(settings, name))}.${advice[name] ?? ""}`,
    ),
  ];
}
