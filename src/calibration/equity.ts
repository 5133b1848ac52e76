import * as z from "zod";
import { InputError } from "../base/errors.js";
import { columnPrefix } from "../base/names.js";
import { createInputFiles } from "../inputs/files/input-files.js";
import { mean, standardDeviation } from "../numerics/sums.js";
import { cashShape, readCash } from "./cash.js";
import { fitWithCrashes, fitWithoutCrashes, type ReturnFit } from "./jump-fit.js";
import {
  comments,
  describeSample,
  estimateLine,
  inPercent,
  nested,
  plain,
  type StandardError,
  typedName,
  unpinned,
} from "./snippet.js";
import {
  type Calibration,
  checkOptions,
  commonSample,
  historyShape,
  readReturns,
  type Sample,
  source,
} from "./sources.js";

const schema = z.strictObject({
  equity: source,
  ...cashShape,
  name: columnPrefix.default("uk"),
  ...historyShape,
});
export type EquityOptions = z.input<typeof schema>;

interface Estimates<T> {
  /** Of the Brownian part. */
  readonly volatility: T;
  readonly riskPremium: T;
  /** Left out where the history shows no sign of them. */
  readonly crashes?: { readonly intensity: T; readonly mean: T; readonly volatility: T };
}

export interface EquityCalibration extends Calibration, Sample, Estimates<number> {
  readonly standardErrors: Estimates<StandardError>;
  readonly logLikelihood: number;
  /** Twice what crashes add to the log likelihood. */
  readonly likelihoodRatio: number;
}

/** The 95% point of χ² with three degrees of freedom: a guide only, as with no crashes their size means nothing. */
const EVIDENCE = 7.81;

/** Fits an equity's volatility, premium and crashes to its month-end returns, by maximum likelihood. */
export async function calibrateEquity(options: EquityOptions): Promise<EquityCalibration> {
  const settings = checkOptions(schema, options);
  const files = createInputFiles();
  const equity = await readReturns(files, "equity", settings.equity, settings);
  const cash = await readCash(files, settings);
  const { rows, sample, understood, warnings } = commonSample([equity, ...cash.series], settings, (month, span) => [
    equity.over(month, span),
    cash.over(month, span),
  ]);
  const dt = 1 / sample.observationsPerYear;
  const earned = mean(rows.map(([, ofCash]) => ofCash)) / dt;
  const cashEarned = `Cash earned ${inPercent(earned)} a year.`;
  if (settings.cash !== undefined && (earned < -0.02 || earned > 0.25)) {
    throw new InputError(`--cash: ${cashEarned} If these are yields, give them as --cash-rate. Or else set --unit`, [
      "cash",
    ]);
  }
  // An excess return x is the whole return less cash's, c, so over cash its log is ln(1 + x / (1 + c)).
  const returns = rows.map(([own, ofCash]) =>
    equity.excess ? Math.log1p(Math.expm1(own) / Math.exp(ofCash)) : own - ofCash,
  );
  if (!(standardDeviation(returns) > 1e-9))
    throw new InputError("--equity: its returns over cash never vary. Check the column", ["equity"]);

  const [smooth, jumpy] = [fitWithoutCrashes(returns, dt), fitWithCrashes(returns, dt)];
  const likelihoodRatio = Math.max(0, 2 * (jumpy.logLikelihood - smooth.logLikelihood));
  const fit = likelihoodRatio > EVIDENCE ? jumpy : smooth;
  const lines = PARAMETERS.slice(0, fit.estimates.length).map(([, key, format], at) =>
    estimateLine(key, fit.estimates[at], fit.errors[at], format),
  );
  const noCash = settings.cash === undefined && settings.cashRate === undefined;
  const withCash = noCash && !equity.excess;
  if (equity.excess)
    warnings.push("--equity is an excess return, so cash was not taken off again. If it is not, add #over=none.");
  if (withCash)
    warnings.push(
      "with no --cash or --cash-rate, riskPremium is the whole expected return. Take cash off it before use.",
    );
  warnings.push(...doubts(fit, likelihoodRatio));

  const yaml = [
    ...comments(...understood, `Fitted to ${describeSample(sample)}.${noCash ? "" : ` ${cashEarned}`}`),
    ...nested(
      "equities",
      nested(typedName(settings.name), [lines[1], `${lines[0]}${withCash ? "; cash is NOT yet taken off" : ""}`]),
    ),
    ...(fit === jumpy
      ? nested("crashes", [
          ...lines.slice(2),
          ...comments("riskAversion is the market's price of crashes, which returns do not show."),
        ])
      : ["crashes: null # the volatility above is the whole of it"]),
  ].join("\n");
  return {
    ...named(fit.estimates),
    standardErrors: named(fit.errors),
    logLikelihood: fit.logLikelihood,
    likelihoodRatio,
    ...sample,
    yaml,
    understood,
    warnings,
  };
}

const PARAMETERS = [
  ["", "riskPremium", inPercent],
  ["", "volatility", inPercent],
  ["crashes.", "intensity", plain],
  ["crashes.", "mean", inPercent],
  ["crashes.", "volatility", inPercent],
] as const;

function named<T>([riskPremium, volatility, ...crashes]: readonly T[]): Estimates<T> {
  if (crashes.length === 0) return { volatility, riskPremium };
  return { volatility, riskPremium, crashes: { intensity: crashes[0], mean: crashes[1], volatility: crashes[2] } };
}

function doubts({ estimates, errors }: ReturnFit, likelihoodRatio: number): string[] {
  const loose = unpinned(
    estimates.map((value, at) => [PARAMETERS[at][0] + PARAMETERS[at][1], value, errors[at], PARAMETERS[at][2]]),
  );
  const { crashes } = named(estimates);
  if (!crashes) {
    const evidence = `the likelihood ratio is ${likelihoodRatio.toFixed(1)}, and ${EVIDENCE} is needed`;
    return [
      ...loose,
      `the data cannot pin down crashes (${evidence}), so none were fitted. A longer history may show them.`,
    ];
  }
  const frequent = "these jumps are too frequent to be crashes. They stand in for volatility that comes and goes.";
  return [
    ...loose,
    ...(crashes.intensity > 2 ? [frequent] : []),
    ...(crashes.mean > 0 ? ["the fitted jumps are rises on average, not crashes."] : []),
  ];
}
