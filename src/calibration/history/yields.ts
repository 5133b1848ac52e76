import * as z from "zod";
import { InputError } from "../../base/errors.js";
import { several } from "../../base/format.js";
import { termLabel } from "../../base/terms.js";
import { createInputFiles } from "../../inputs/files/input-files.js";
import { isAtLimit } from "../minimise.js";
import { type RateFactors, rateFactors } from "../rates/factors.js";
import { factorDoubts, factorLines } from "../rates/snippet.js";
import { comments, type StandardError } from "../snippet.js";
import { type Calibration, checkOptions, type Sample } from "../sources.js";
import { type Comparison, changesOf, curvesShape, poorFit, sources } from "./changes.js";
import { readCurveHistory } from "./curves-file.js";
import { fitToChanges, RATE_PARAMETERS, USUAL_TERMS, yieldCorrelation } from "./factors-fit.js";
import { jackknife } from "./jackknife.js";
import { yieldDeviation } from "./moments.js";
import { correlationOf, deviationOf, type Series } from "./series.js";

const schema = z.strictObject({ history: sources, factors: z.literal([1, 2]).default(2), ...curvesShape });
export type RatesHistoryOptions = z.input<typeof schema>;

export interface RatesHistoryCalibration extends Calibration, RateFactors {
  readonly standardErrors: RateFactors<StandardError>;
  readonly sample: Sample;
  /** Of changes over 12 months. */
  readonly comparisons: readonly Comparison[];
}

/** Fits the rate factors to the yearly changes in a history of zero yields. */
export async function calibrateToYields(options: RatesHistoryOptions): Promise<RatesHistoryCalibration> {
  const settings = checkOptions(schema, options);
  const { factors } = settings;
  const history = await readCurveHistory(createInputFiles(), "history", settings.history, "nominal", settings);
  const changes = changesOf(history, "the history of yields", USUAL_TERMS, settings);
  const { terms, series, sample } = changes;
  if (terms.length <= factors) {
    const fix = terms.length === 2 ? "Add a term, or give --factors 1" : "Add a short or a long term";
    const problem = `${several(terms.length, "term")} cannot fix ${several(factors, "factor")}`;
    throw new InputError(`--history: ${problem}. ${fix}`, ["history"]);
  }
  const figuresOf = (all: readonly Series[]): number[] => [
    ...all.map(deviationOf),
    ...all.slice(1).map((each) => correlationOf(all[0], each)),
  ];
  const estimates = fitToChanges(terms, series, factors);
  const scatter = jackknife(series, (cut) => {
    const left = series.map(cut);
    return [...fitToChanges(terms, left, factors, estimates), ...figuresOf(left)];
  });
  const atLimit = estimates.map((value, at) => isAtLimit(value, RATE_PARAMETERS[at]));
  const fit = { estimates, atLimit, errors: atLimit.map((held, at) => (held ? null : scatter[at])) };

  const [model, observed] = [rateFactors(estimates), figuresOf(series)];
  const comparisons = [
    ...terms.map((term) => ({
      figure: `deviation of changes at ${termLabel(term)}`,
      unit: "rate" as const,
      fitted: yieldDeviation(model, term),
    })),
    ...terms.slice(1).map((term) => ({
      figure: `correlation of ${termLabel(terms[0])} with ${termLabel(term)}`,
      unit: "number" as const,
      fitted: yieldCorrelation(model, terms[0], term),
    })),
  ].map((each, at) => ({ ...each, observed: observed[at], standardError: scatter[estimates.length + at] }));
  const understood = [...history.understood, changes.understood];
  return {
    ...model,
    standardErrors: rateFactors(fit.errors),
    sample,
    comparisons,
    yaml: [...comments(...understood), ...factorLines(fit)].join("\n"),
    understood,
    warnings: [...history.warnings, ...changes.warnings, ...factorDoubts(fit), ...poorFit(comparisons)],
  };
}
