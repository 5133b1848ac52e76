import { valueAtTerm } from "../base/terms.js";
import { logDiscount } from "../curves/curve.js";
import { marginOver } from "../economy/inflation/price-indices.js";
import { largeCrash, viewsMet } from "../economy/model.js";
import { movedByStress, type Target, viewedLogIndex } from "../economy/views/views.js";
import { mean } from "../numerics/sums.js";
import { estimateMean, transformed } from "../statistics/estimate.js";
import { nearestTimes, rowAt } from "../statistics/rows.js";
import { PRICES } from "./assets.js";
import { addScenarios, type Examiner, needing, together } from "./examiner.js";
import type { ExpectedSet } from "./expected-set.js";
import type { Topic, Trial } from "./trial.js";

/** A mean that the config states: of a figure a year, from one column between two rows. */
interface Stated extends Topic {
  readonly time: number;
  readonly from: number;
  readonly expected: number;
  /** Whether the figure is the column's own value, or its log growth a year since `from`. */
  readonly of: "level" | "growth";
  /** How the figure is shown. */
  readonly compounded?: boolean;
  /** How far one crash would move the log of the column. */
  readonly crash?: number;
}

/** Tests each view, at its dates and at the horizon, and each price index's margin between its dates. */
export function examineViews(subject: ExpectedSet): Examiner {
  const stated = [
    ...(viewsMet(subject.model)?.targets ?? []).flatMap((target) =>
      viewed(subject, target).map((view) => ({
        ...view,
        expected: view.expected + movedByStress(subject.model, target, view.from, view.time),
      })),
    ),
    ...margins(subject),
  ];
  return together(
    stated.map((each) =>
      needing(subject, topicOf(each), [each.series, ...(each.other ? [each.other] : [])], () =>
        examineMean(subject, each),
      ),
    ),
  );
}

function topicOf({ name, series, other, time }: Stated): Topic {
  return { name, series, ...(other && { other }), time };
}

/** The rows nearest these dates, and the last. */
function timesNear({ times }: ExpectedSet, dates: readonly number[]): number[] {
  return nearestTimes(
    times,
    dates.filter((date) => date > 0),
  );
}

/** A view as it was given, before any stress. */
function viewed(subject: ExpectedSet, target: Target): Stated[] {
  const { model, times } = subject;
  const { column: series, points } = target;
  const near = timesNear(
    subject,
    points.map(({ term }) => term),
  );
  if (target.of === "yield") {
    const path = [{ term: 0, value: -logDiscount((model.views ?? model).curve, target.term) / target.term }, ...points];
    return near.map((time) => ({
      name: "view",
      series,
      time,
      from: 0,
      of: "level",
      expected: valueAtTerm(path, time),
    }));
  }
  const growth = { name: "view", series, of: "growth", compounded: true } as const;
  if (target.of === "equity") {
    const crash = largeCrash(
      model.crashes["real-world"],
      target.equity.crashExposure + (target.currency?.exchange.crashExposure ?? 0),
    );
    return near.map((time) => ({ ...growth, time, from: 0, crash, expected: viewedLogIndex(points, time) / time }));
  }
  // The view is of whole years. Rows that are further apart take in several.
  const whole = times.filter((time) => Math.abs(time - Math.round(time)) < 1e-9).map(Math.round);
  if (whole.length < 2) return [];
  return nearestTimes(
    whole,
    points.map(({ term }) => term),
  ).map((time) => {
    const from = time - whole[1];
    const years = Array.from({ length: whole[1] }, (_, year) => Math.log1p(valueAtTerm(points, from + year + 1)));
    return { ...growth, time, from, expected: mean(years) };
  });
}

function margins(subject: ExpectedSet): Stated[] {
  return subject.model.priceIndices
    .filter(({ name }) => subject.has(`${name}_level`) && subject.has(PRICES))
    .flatMap((index) => {
      const ends = [
        0,
        ...timesNear(
          subject,
          index.margins.map(({ term }) => term),
        ),
      ];
      return ends.slice(1).map((time, at): Stated => {
        const expected = marginOver(index, ends[at], time) / (time - ends[at]) - index.volatility ** 2 / 2;
        return {
          name: "margin",
          series: `${index.name}_level`,
          other: PRICES,
          time,
          from: ends[at],
          of: "growth",
          expected,
        };
      });
    });
}

function examineMean(subject: ExpectedSet, stated: Stated): Examiner {
  const { batches, times, rounding } = subject;
  const { series, other, time, from, expected, compounded, crash = 0 } = stated;
  const [first, last] = [from, time].map((each) => rowAt(times, each) ?? 0);
  const sums = batches.sums();
  return {
    add(block): void {
      const growthOf = (values: Float64Array, start: number): number =>
        Math.log(values[start + last] / values[start + first]) / (time - from);
      const [own, base] = [block.columns[series], other ? block.columns[other] : undefined];
      addScenarios(subject, block, sums, (start) =>
        stated.of === "level" ? own[start + last] : growthOf(own, start) - (base ? growthOf(base, start) : 0),
      );
    },
    findings(): Trial[] {
      const found = estimateMean(batches, sums);
      return [
        {
          ...topicOf(stated),
          found: compounded ? transformed(found, Math.expm1(found.mean), Math.exp(found.mean)) : found,
          expected: compounded ? Math.expm1(expected) : expected,
          slack: (10 * rounding) / Math.min(1, time - from),
          rareEvent: crash / time / batches.draws,
          needed: Number.POSITIVE_INFINITY,
        },
      ];
    },
  };
}
