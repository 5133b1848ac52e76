import * as z from "zod";
import { InputError } from "../base/errors.js";
import { basisPoints, creditSpread } from "../base/quantities.js";
import { term, termKey } from "../base/terms.js";
import { debtRatio, debtSlope } from "../credit/merton/debt-ratio.js";
import { createInputFiles } from "../inputs/files/input-files.js";
import { coverFor, logDebtRatio } from "../layers/bonds/cover.js";
import { standardDeviation } from "../numerics/sums.js";
import { regress } from "./regression.js";
import { comments, describeSample, estimateLine, inPercent, nested, unpinned } from "./snippet.js";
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
  bond: source,
  equity: source,
  gilt: source,
  spread: creditSpread.optional(),
  term: term.optional(),
  ...historyShape,
});
export type MixOptions = z.input<typeof schema>;

export interface MixCalibration extends Calibration, Sample {
  readonly equityWeight: number;
  /** The volatility of what the mix leaves unexplained, a year. */
  readonly noise: number;
  /** What the bonds earned beyond the mix, a year. The layer leaves it out, as it would be a free lunch. */
  readonly alpha: number;
  readonly standardErrors: { readonly equityWeight: number; readonly noise: number; readonly alpha: number };
  /** Merton's, for a bond on the equity index, when a spread and a term are given. */
  readonly hedgeRatio?: number;
}

const USUAL_TERM = 10;

/** Regresses the bonds' return over the gilt on the equity's return over the gilt (Exley & Smith 2002, 5.16). */
export async function calibrateMix(options: MixOptions): Promise<MixCalibration> {
  const settings = checkOptions(schema, options);
  if (settings.spread !== undefined && settings.term === undefined) {
    throw new InputError("--spread needs --term, for Merton's hedge ratio", ["term"]);
  }
  const files = createInputFiles();
  const series = [
    await readReturns(files, "bond", settings.bond, settings),
    await readReturns(files, "equity", settings.equity, settings),
    await readReturns(files, "gilt", settings.gilt, settings),
  ];
  const over = (["bond", "equity", "gilt"] as const).filter((_, at) => series[at].excess);
  if (over.length % series.length > 0) {
    const fix = "Give total returns, or excess returns for all three. If it holds total returns, add #over=none";
    throw new InputError(`--${over[0]}: this is headed as a return over cash. ${fix}`, [over[0]]);
  }
  const { rows, sample, understood, warnings } = commonSample(series, settings, (month, span) =>
    series.map((each) => each.over(month, span)),
  );
  const overGilt = (column: number): number[] => rows.map((row) => Math.exp(row[column]) - Math.exp(row[2]));
  const fit = regress(
    overGilt(1).map((equity) => [1, equity]),
    overGilt(0),
  );
  if (!fit)
    throw new InputError("--equity and --gilt have the same returns, so no weight can be found. Check both", [
      "equity",
    ]);

  const perYear = sample.observationsPerYear;
  const scales = [perYear, 1, Math.sqrt(perYear)];
  const [alpha, equityWeight, noise] = [...fit.coefficients, fit.deviation].map((value, at) => value * scales[at]);
  const errors = scales.map((scale, at) => scale * Math.sqrt(fit.covariance[at][at]));
  const volatility = standardDeviation(rows.map(([, equity, gilt]) => equity - gilt)) * Math.sqrt(perYear);
  const merton = settings.spread && settings.term ? mertonHedge(settings.spread, settings.term, volatility) : undefined;

  warnings.push(...unpinned([["equityWeight", equityWeight, errors[1], inPercent]]));
  if (equityWeight < 0 || equityWeight > 1) {
    warnings.push(
      "a layer's equityWeight must be from 0 to 100%. Check that --bond, --equity and --gilt are the right way round.",
    );
  }
  const yaml = [
    ...comments(...understood, `Fitted to ${describeSample(sample)}.`, ...(merton ? [merton.remark] : [])),
    ...nested(
      "layers",
      nested("mix", [
        "type: equity-gilt-mix",
        `term: ${termKey(settings.term ?? USUAL_TERM)}${settings.term ? "" : " # not fitted: set it to the duration of the gilts"}`,
        estimateLine("equityWeight", equityWeight, errors[1], inPercent),
        estimateLine("noise", noise, errors[2], inPercent),
      ]),
    ),
  ].join("\n");
  const standardErrors = { equityWeight: errors[1], noise: errors[2], alpha: errors[0] };
  return {
    equityWeight,
    noise,
    alpha,
    standardErrors,
    hedgeRatio: merton?.hedgeRatio,
    ...sample,
    yaml,
    understood,
    warnings,
  };
}

/** The share in equity that matches a Merton bond on the equity index (Exley & Smith 2002, 5.8). */
function mertonHedge(spread: number, years: number, volatility: number): { hedgeRatio: number; remark: string } {
  const variance = volatility ** 2 * years;
  const cover = coverFor((each) => logDebtRatio(each, variance), spread, years, ["spread"]);
  const hedgeRatio = debtSlope(cover, variance) / debtRatio(cover, variance);
  const basis = `at ${basisPoints(spread)}, with equity's volatility of ${inPercent(volatility)} against the gilt`;
  return { hedgeRatio, remark: `Merton's hedge ratio is ${inPercent(hedgeRatio)} ${basis}.` };
}
