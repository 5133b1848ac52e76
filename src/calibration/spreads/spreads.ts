import * as z from "zod";
import { InputError } from "../../base/errors.js";
import { grade } from "../../base/names.js";
import { basisPoints, rate } from "../../base/quantities.js";
import { term } from "../../base/terms.js";
import type { Jumps } from "../../credit/merton/jump-mixture.js";
import { crashesFelt } from "../../economy/model.js";
import { createInputFiles } from "../../inputs/files/input-files.js";
import { endOf, monthOf } from "../../inputs/month-ends.js";
import { standardDeviation } from "../../numerics/sums.js";
import { checkNameHasConfig, chooseEquity, loadBase, realWorldOf, USUAL_EQUITY_VOLATILITY } from "../base-config.js";
import { type CycleCalibration, type CycleOptions, calibrateCreditCycle, cycleShape } from "../cycle/cycle.js";
import { comments, describeSample, inPercent, nested, plain, unpinned } from "../snippet.js";
import {
  type Calibration,
  checkOptions,
  commonSample,
  flagOf,
  historyShape,
  readReturns,
  readSpreads,
  type Sample,
  source,
  unit,
} from "../sources.js";
import { fitSpreads, type SpreadEstimates, type SpreadFit } from "./fit.js";
import { layerLines } from "./snippet.js";

const schema = z.strictObject({
  cycle: z.literal(false).optional(),
  spreads: source,
  equity: source,
  term: term.prefault(10),
  grade: grade.optional(),
  firmVolatility: rate({ above: 0, max: 3, slip: 1 }).prefault(0.25),
  recovery: rate({ min: 0, below: 1, slip: 1 }).optional(),
  spreadUnit: unit,
  config: source.optional(),
  name: source.optional(),
  ...historyShape,
});
export type SpreadsOptions = z.input<typeof schema>;
type Settings = z.output<typeof schema>;

export interface SpreadsCalibration extends Calibration, Sample, SpreadEstimates<number> {
  readonly standardErrors: SpreadEstimates<number>;
  /** The spread at the end of the last period. */
  readonly latestSpread: number;
}

/** The 5% point of Dickey and Fuller's statistic, with a constant (Fuller 1976). */
const UNIT_ROOT = -2.86;

/** Fits the shadow Merton firm to a history of one grade's spreads and a history of equity returns. */
export function calibrateSpreads(options: SpreadsOptions): Promise<SpreadsCalibration>;
/** Fits the credit cycle to several grades' spreads, an equity's returns and a table of default rates. */
export function calibrateSpreads(options: CycleOptions): Promise<CycleCalibration>;
export async function calibrateSpreads(
  options: SpreadsOptions | CycleOptions,
): Promise<SpreadsCalibration | CycleCalibration> {
  if (options?.cycle) return calibrateCreditCycle(options);
  const stray = Object.keys(options ?? {}).find((key) => Object.hasOwn(cycleShape, key));
  if (stray) throw new InputError(`${flagOf(stray)} is for a credit cycle. Add --cycle`, [stray]);
  const settings = checkOptions(schema, options);
  const files = createInputFiles();
  const spreads = await readSpreads(files, settings.spreads, settings);
  const grade = settings.grade ?? spreads.grade ?? "all";
  const equity = await readReturns(files, "equity", settings.equity, settings);
  const { rows, sample, understood, warnings } = commonSample([spreads, equity], settings, (month, span) => {
    const ends = [month - span, month].map(spreads.at);
    return [...ends, equity.over(month, span)];
  });
  const closed = spreads.months.find(
    (month) => month >= monthOf(sample.from) && month <= monthOf(sample.to) && (spreads.at(month) ?? 1) <= 0,
  );
  if (closed !== undefined) {
    throw new InputError(
      `--spreads: the spread at ${endOf(closed)} is not above 0, as a Merton firm's must be. Leave it out with --from or --to`,
      ["spreads"],
    );
  }
  const dt = 1 / sample.observationsPerYear;
  const moves = rows.map(([before, after, equity]) => ({ before, after, equity }));
  const market = await marketFor(settings, standardDeviation(moves.map((move) => move.equity)) / Math.sqrt(dt));
  const fit = fitSpreads(moves, dt, { ...settings, crashes: market.crashes, equityVolatility: market.volatility });
  const latestSpread = moves[moves.length - 1].after;

  warnings.push(...doubts(fit, sample.observations * dt));
  if (fit.share < 1) {
    const fix = settings.config === undefined ? "Give --config, as a calmer equity needs less. " : "";
    warnings.push(
      `these spreads move more than a Merton firm's can, on an equity of volatility ${inPercent(market.volatility)}. ` +
        `The YAML cuts equityBeta and sectorVolatility to ${inPercent(fit.share)} of their estimates, and so ` +
        `understates spread risk. ${fix}Check --term: a shorter one needs less.`,
    );
  }
  if (market.hasCycle) {
    warnings.push(
      `${settings.config} has a creditCycle, but this layer has a firm and a regearing of its own, and no tradingCost. ` +
        "Its default rates will not be the cycle's. Add --cycle to fit the cycle itself.",
    );
  }
  const today = `${basisPoints(latestSpread)} # at ${sample.to}: put today's here`;
  const yaml = [
    ...comments(...understood, market.understood),
    ...comments(`Fitted to ${describeSample(sample)}. The term and the firm's volatility are given, not fitted.`),
    ...nested("layers", nested("corporate", layerLines(fit, { ...settings, grade, hasCycle: market.hasCycle }, today))),
  ].join("\n");
  return { ...fit.estimates, standardErrors: fit.errors, latestSpread, ...sample, yaml, understood, warnings };
}

/** The equity that the firm will stand on. Its priced crashes bear on what a spread says of the firm's cover. */
async function marketFor(
  { config, name }: Settings,
  measured: number,
): Promise<{ volatility: number; crashes: Jumps; hasCycle?: boolean; understood: string }> {
  checkNameHasConfig(name, config);
  if (config === undefined) {
    const volatility = Math.max(measured, USUAL_EQUITY_VOLATILITY);
    const understood = `For an equity of volatility up to ${inPercent(volatility)}, with no crashes. Give --config to fit to yours.`;
    return { volatility, crashes: { intensity: 0, mean: 0, volatility: 0 }, understood };
  }
  const model = realWorldOf(await loadBase(config));
  const equity = chooseEquity(model, name, config);
  return {
    volatility: equity.volatility,
    crashes: crashesFelt(model.crashes["risk-neutral"], equity.crashExposure),
    hasCycle: model.cycle !== undefined,
    understood: `For the equity ${equity.name} and the crashes of ${config}.`,
  };
}

function doubts({ estimates, errors, reversion }: SpreadFit, years: number): string[] {
  const loose = unpinned([["equityBeta", estimates.equityBeta, errors.equityBeta, plain]]);
  if (estimates.longRunSpread === undefined) {
    return [
      ...loose,
      "the data cannot pin down regearing or a long-run spread: these spreads show no pull to any level.",
    ];
  }
  const wandering =
    "the data cannot pin down regearing or the long-run spread: spreads with no pull to any level often look like these.";
  // Kendall (1954): least squares overstates the speed by about 4 over the length of the history.
  const biased = `${Math.round(years)} years of data overstate regearing, on average by about ${(4 / years).toFixed(2)}.`;
  return [
    ...loose,
    ...(reversion > UNIT_ROOT ? [wandering] : []),
    ...(4 / years > estimates.regearing / 5 ? [biased] : []),
  ];
}
