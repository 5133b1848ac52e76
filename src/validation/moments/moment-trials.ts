import type { Column } from "../../base/columns.js";
import { largeCrash } from "../../economy/model.js";
import { sum } from "../../numerics/sums.js";
import { combine } from "../../statistics/batches.js";
import { estimateMean, transformed } from "../../statistics/estimate.js";
import type { ExpectedSet } from "../expected-set.js";
import type { Trial } from "../trial.js";
import { largestDrift, VARIES_TOO_MUCH } from "../varying-volatility.js";
import type { Change, ChangeLaws } from "./changes.js";

// Each test asks for the sums that it needs, and returns what makes its trial once they have been added up.

/** A column whose changes from row to row are watched. */
export interface Watched {
  readonly column: Column;
  readonly change: Change;
  /** How many rows its moments are taken over. */
  readonly rows: number;
  readonly means: Float64Array;
  /** In the last block, each change less its mean, at the place of the row that it ends at. */
  readonly surprises: Float64Array;
  /** Whether a value has been too small to take a change from, as in single precision it can be. */
  underflows: boolean;
}

interface Tools {
  readonly subject: ExpectedSet;
  readonly laws: ChangeLaws;
  sumsOf(rows: number, one: Watched, other?: Watched): Float64Array;
}

export function drift(tools: Tools, own: Watched): () => Trial {
  const { subject, sumsOf } = tools;
  const { batches, interval, years, rounding } = subject;
  const sums = sumsOf(own.rows, own);
  const expected = sum(own.means) / years;
  return () => {
    const found = estimateMean(batches, sums);
    return {
      name: "drift",
      series: own.column.name,
      found: transformed(found, expected + found.mean / interval, 1 / interval),
      expected,
      slack: (10 * rounding) / Math.min(1, years),
      rareEvent: crashIn(subject, own) / batches.draws / years,
      needed: Math.max(0.01, expectedVolatility(tools, own) / 2),
      doubt: doubtOf(own),
    };
  };
}

export function volatility(tools: Tools, own: Watched): () => Trial {
  const { subject, sumsOf } = tools;
  const { batches, interval, rounding } = subject;
  const sums = sumsOf(own.rows, own, own);
  const expected = expectedVolatility(tools, own);
  return () => {
    const variance = estimateMean(batches, sums);
    const estimate = Math.sqrt(Math.max(0, variance.mean) / interval);
    // The chord's slope keeps the estimate as many standard errors out as the variance is.
    const slope = 1 / interval / (estimate + expected || 1);
    return {
      name: "volatility",
      series: own.column.name,
      found: transformed(variance, estimate, slope),
      expected,
      allowance: expected * approximation(subject, own.change, expected),
      slack: (10 * rounding) / Math.sqrt(interval),
      rareEvent: (slope * crashIn(subject, own) ** 2) / batches.draws / own.rows,
      needed: Math.max(0.001, expected / 2),
      doubt: doubtOf(own),
    };
  };
}

export function correlation({ subject, laws, sumsOf }: Tools, one: Watched, other: Watched): () => Trial {
  const { batches, interval, rounding } = subject;
  const rows = Math.min(one.rows, other.rows);
  const [first, second] = [one, other].map((each) => {
    const change = each.rows === rows ? each.change : laws.of(each.column, rows);
    const variance = laws.covariance(change, change, rows);
    const error = approximation(subject, change, Math.sqrt(variance / interval));
    return {
      change,
      variance,
      error,
      squares: sumsOf(rows, each, each),
      crash: crashIn(subject, each) ** 2 / variance,
    };
  });
  const products = sumsOf(rows, one, other);
  const scale = Math.sqrt(first.variance * second.variance);
  const expected = laws.covariance(first.change, second.change, rows) / scale;
  return () => {
    // What the sample correlation is to first order, if the model is right.
    const linear = combine(
      [1 / scale, products],
      ...[first, second].map(({ variance, squares }) => [-expected / 2 / variance, squares] as const),
    );
    const mean = sum(products) / (Math.sqrt(sum(first.squares) * sum(second.squares)) || 1);
    return {
      name: "correlation",
      series: one.column.name,
      other: other.column.name,
      found: { ...estimateMean(batches, linear), mean },
      expected,
      allowance:
        first.error + second.error + Math.abs(expected) * Math.expm1(linkage(first.change) * linkage(second.change)),
      slack: 1e-6 + (10 * rounding) / Math.sqrt(Math.min(first.variance, second.variance)),
      rareEvent: Math.max(first.crash, second.crash) / batches.draws / rows,
      needed: 0.5,
      doubt: doubtOf(one) ?? doubtOf(other),
    };
  };
}

/** Where factors cancel, rounding can leave the variance just below 0. */
function expectedVolatility({ subject, laws }: Tools, { change, rows }: Watched): number {
  return Math.sqrt(Math.max(0, laws.covariance(change, change, rows)) / subject.interval);
}

/**
 * Stochastic volatility also moves an equity's drift, which its law here leaves out. This bounds the share by which
 * that changes its volatility: by the drift's own variance, and by its correlation with the equity's shocks.
 */
function approximation({ model, interval }: ExpectedSet, { equity }: Change, total: number): number {
  if (!equity?.stochasticVolatility || total === 0) return 0;
  const { volatility, driver, multiplier } = equity;
  const premium = model.measure === "real-world" ? volatility * largestDrift(model, driver) : 0;
  const deviation = (power: number): number => Math.sqrt(Math.expm1(power ** 2 * multiplier.logVariance));
  const ofDrift =
    premium * multiplier.mean * deviation(1) + (volatility ** 2 / 2) * multiplier.meanSquare * deviation(2);
  const share = (ofDrift * Math.sqrt(interval)) / total;
  return share * (share / 2 + Math.abs(equity.stochasticVolatility.correlation));
}

/** The part of the multiplier's log deviation that another equity's can share. */
function linkage({ equity }: Change): number {
  return Math.abs(equity?.stochasticVolatility?.correlation ?? 0) * Math.sqrt(equity?.multiplier.logVariance ?? 0);
}

function crashIn({ model }: ExpectedSet, { change }: Watched): number {
  return largeCrash(model.crashes[model.measure], change.crashes) + (change.cycle?.afterCrash ?? 0);
}

function doubtOf({ change, underflows }: Watched): string | undefined {
  if (underflows) return "Some values are too close to 0 for their changes to be measured.";
  return change.equity?.multiplier.rows === 0 ? VARIES_TOO_MUCH : undefined;
}
