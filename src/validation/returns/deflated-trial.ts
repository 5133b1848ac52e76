import { everyEquity } from "../../economy/model.js";
import { MAX_TAIL } from "../../numerics/tail-mass.js";
import { estimateMean, type Fit, mostControls, transformed } from "../../statistics/estimate.js";
import { type Asset, type Deflator, deflatorJump, methodNote, rareLoss } from "../assets.js";
import type { ExpectedSet } from "../expected-set.js";
import { deflatorTail, HEAVY_TAILS, heavier, lognormalTail } from "../tails.js";
import type { Topic, Trial } from "../trial.js";
import { equityTail } from "../varying-volatility.js";

/** A series this many standard errors out is not used to test any other, whether or not it goes on to fail. */
export const SUSPECT = 4;
/** What a test that carries the deflator's own noise must be able to find, a year. It is there for gross faults. */
export const BLUNT = 0.25;

export interface DeflatedTrial extends Trial {
  /** Of the mean return over one row, before it was made a rate a year. */
  readonly fit: Fit;
}

type Holding = Pick<Asset, "riskless" | "suddenLoss" | "allowance" | "inSample"> & { readonly logVariance?: number };

/** @param share of the rows, if the sums are of only some. */
export type TrialMaker = (
  topic: Topic,
  holding: Holding,
  sums: Float64Array,
  controls: readonly Float64Array[],
  needed: number,
  share?: number,
) => DeflatedTrial;

/** Makes the tests that deflated returns from row to row average 1, each as a continuously compounded rate a year. */
export function deflatedTrial(subject: ExpectedSet, deflator: Deflator): TrialMaker {
  const { model, batches, interval, times, years, rounding } = subject;
  const sample = batches.draws * (times.length - 1);
  // A cycle is furthest from its level, on average, either today or at the end.
  const ofDeflator = [0, years - interval]
    .map((from) => deflatorTail(model, deflator, interval, sample, from))
    .reduce(heavier);
  const ofRisky = everyEquity(model)
    .map(({ equity }) => equityTail(subject, equity, sample))
    .reduce(heavier, ofDeflator);
  return (topic, holding, sums, controls, needed, share = 1) => {
    const fit = estimateMean(batches, sums, controls.slice(0, Math.max(1, mostControls(batches))));
    const mean = fit.mean / share;
    const tail = heavier(holding.riskless ? ofDeflator : ofRisky, lognormalTail(holding.logVariance ?? 0, sample));
    const rate = Math.log1p(Math.max(mean, Number.EPSILON - 1)) / interval;
    // The chord's slope keeps the estimate as many standard errors from 0 as the mean is.
    const found = transformed(fit, rate, fit.mean === 0 ? 1 / interval / share : rate / fit.mean);
    // Each control is deflated too, and takes away its slope's share of the deflator's jump.
    const unhedged = Math.abs(fit.slopes.reduce((left, slope) => left - slope, 1));
    return {
      ...topic,
      fit,
      found,
      expected: 0,
      allowance: holding.allowance,
      slack: tail.errors * found.standardError + (10 * rounding) / Math.min(1, years),
      rareEvent: Math.max(rareLoss(subject, holding), unhedged * deflatorJump(subject)) / years / share,
      needed,
      doubt: tail.mass > MAX_TAIL ? HEAVY_TAILS : undefined,
      note: topic.series === deflator ? undefined : methodNote(holding, deflator),
    };
  };
}
