import * as z from "zod";
import { InputError } from "../../base/errors.js";
import { grade } from "../../base/names.js";
import { basisPoints, fraction, percent, rate } from "../../base/quantities.js";
import { term } from "../../base/terms.js";
import { tradingCost } from "../../economy/credit-cycle.js";
import type { EconomyModel } from "../../economy/model.js";
import { createInputFiles } from "../../inputs/files/input-files.js";
import { comments, inPercent, nested, type StandardError, typedName, unpinned } from "../snippet.js";
import { type Calibration, checkOptions, flagOf, historyShape, source, unit } from "../sources.js";
import { type Comparison, compare, misfits } from "./comparison.js";
import { readDefaultTargets } from "./defaults.js";
import { type CycleData, type CycleFit, fitCycle, USUAL_REBOUND } from "./fit.js";
import { readHistories } from "./histories.js";
import { marketOf, unlikeEquity } from "./market.js";
import { layOver } from "./over-base.js";
import { cycleLines, FORMATS, layerLines, type Reasons } from "./snippet.js";
import { todayOf } from "./today.js";
import { estimateOf, FITTED, type Fitted, type Held, unknownsOf } from "./unknowns.js";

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
type Settings = z.output<typeof schema>;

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

/** For what the data cannot show, and neither a flag nor the config gives. */
const USUAL = {
  volatility: 0.31,
  bankruptcyCost: 0.45,
  crashExposure: 0,
  rebound: USUAL_REBOUND.value,
  tradingCost: 0,
};
const MUCH_ASSUMED = 0.25;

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
  const { held, reasons, warnings } = heldFor(settings, data);
  const fit = fitCycle(data, unknownsOf(held, market.equity, market.room, grades));
  const today = todayOf(data, fit);
  const comparisons = compare(data, fit);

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

/** Holds what a flag gives, and what these data cannot show. */
function heldFor(settings: Settings, data: CycleData): { held: Held; reasons: Reasons; warnings: string[] } {
  const { model, grades, defaults } = data;
  const unseen: Record<keyof Held, string | false> = {
    volatility: "spreads show the shocks only in proportion to it",
    bankruptcyCost: "default rates cannot tell it from the rebound",
    crashExposure: model.crashes["real-world"].intensity === 0 && "the config has no crashes",
    rebound: defaults.length === 0 && "only --defaults can show it",
    tradingCost: grades.length === 1 && "only several grades can show it",
  };
  const [values, reasons, warnings]: [Partial<Held>, Record<string, string>, string[]] = [{}, {}, []];
  for (const key of Object.keys(unseen) as (keyof Held)[]) {
    const option = key === "volatility" ? "firmVolatility" : key;
    const [given, flag, inConfig] = [settings[option], flagOf(option), configured(model)?.[key]];
    if (given === undefined && !unseen[key]) continue;
    Object.assign(values, { [key]: given ?? inConfig ?? USUAL[key] });
    const whose = inConfig === undefined ? "" : " at the config's";
    reasons[key] = given === undefined ? `held${whose}, as ${unseen[key]}: set ${flag}` : `held by ${flag}`;
    if (given === undefined && key !== "volatility" && key !== "bankruptcyCost")
      warnings.push(`${key} is not fitted, as ${unseen[key]}. It is held${whose}: set it with ${flag}.`);
  }
  const held = { volatility: USUAL.volatility, bankruptcyCost: USUAL.bankruptcyCost, ...values };
  const tight = grades.find(({ narrowest }) => narrowest <= (held.tradingCost ?? 0));
  if (!tight) return { held, reasons, warnings };
  const narrowest = `${tight.grade}'s narrowest spread, which is ${basisPoints(tight.narrowest)}`;
  throw new InputError(`--trading-cost: must be below ${narrowest}`, ["tradingCost"]);
}

function configured({ cycle }: EconomyModel): Held | undefined {
  return cycle && { ...cycle.settings, ...cycle.firm };
}

function doubts({ settings, errors, assumed, atLimit }: CycleFit): string[] {
  const inside = FITTED.filter(
    (name) => errors[name] !== undefined && !atLimit.includes(name) && (name !== "rebound" || assumed <= MUCH_ASSUMED),
  );
  const advice: Partial<Record<Fitted, string>> = {
    sectorVolatility: " Check --term: a shorter one needs less.",
    rebound: " Try another --bankruptcy-cost: a higher one needs less.",
  };
  const leaning =
    `the data cannot pin down rebound: it is drawn towards ${inPercent(USUAL_REBOUND.value)}, which has ` +
    `${percent(assumed, 2)} of the weight in its estimate. Try others with --rebound.`;
  return [
    ...(assumed > MUCH_ASSUMED ? [leaning] : []),
    ...unpinned(inside.map((name) => [name, estimateOf(settings, name), errors[name] ?? null, FORMATS[name]])),
    ...atLimit.map(
      (name) =>
        `${name} is at the end of its range, at ${FORMATS[name](estimateOf(settings, name))}.${advice[name] ?? ""}`,
    ),
  ];
}
