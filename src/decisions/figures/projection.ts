import type { Reading, Series } from "../../engine/outcomes/maker.js";
import type { Plan } from "../../engine/plan.js";
import { createWorkers } from "../../engine/threads/workers.js";
import { shapeOf } from "../../sets/manifest.js";
import type { StoredSet } from "../../sets/read.js";
import { createDistribution, FOR_CHARTS, FOR_TABLES } from "../../statistics/distribution.js";
import type { Point } from "../../statistics/survey.js";
import { type Estimate, grouped, weighted } from "../estimates.js";
import { type FigureName, figureOf, outcomesFor, STATISTICS, type Statistic } from "./definitions.js";
import { readingsOf } from "./readings.js";

/** An answer that can be had once the projection has run. */
export type Later<Answer> = () => Answer;

/**
 * Many questions of a stored set, answered by simulating its scenarios again, once, with every step in view. So no
 * answer depends on the rows or the columns that the set kept. Memory does not grow with the number of scenarios.
 */
export interface Projection {
  figure(fund: string, name: FigureName, step: number): Later<Estimate>;
  /** @param change what to make of each scenario's value first. */
  statistic(series: Series, step: number, statistic: Statistic, change?: Change): Later<Estimate>;
  /** Rougher summaries, for a chart that looks most closely at the level `focus`. */
  points(series: Series, steps: readonly number[], focus?: number): Later<Point[]>;
  /** Simulates on the calling thread. */
  run(signal?: AbortSignal): Promise<void>;
}

type Change = (value: number) => number;

/** One series at one step, over the scenarios. */
interface Sample {
  add(values: Float64Array): void;
  estimate(statistic: Statistic): Estimate;
}

/** Up to this many scenarios are kept, and their figures are exact. Of more, standard errors come from these. */
const KEPT = FOR_TABLES.exactUpTo;
/** The groups in which a figure's errors are kept, which gives standard errors to within 2%. */
const GROUPS = 2048;

export function createProjection({ manifest }: StoredSet, plan: Plan): Projection {
  const { scenarios, antithetic } = manifest.shape;
  const asked = new Map<string, Reading & { takers: ((values: Float64Array) => void)[] }>();
  const samples = new Map<string, Sample>();

  function take(series: Series, step: number, taker: (values: Float64Array) => void): void {
    const key = JSON.stringify([series, step]);
    asked.set(key, { series, step, takers: [...(asked.get(key)?.takers ?? []), taker] });
  }

  function sampleOf(series: Series, step: number, change?: Change): Sample {
    const key = JSON.stringify([series, step]);
    const known = change ? undefined : samples.get(key);
    if (known) return known;
    const sample = createSample(scenarios, antithetic ? 2 : 1);
    take(series, step, (values) => sample.add(change ? values.map(change) : values));
    if (!change) samples.set(key, sample);
    return sample;
  }

  return {
    figure(fund, name, step) {
      for (const outcome of outcomesFor(name)) sampleOf({ fund, outcome }, step);
      return () => figureOf(name, (outcome, statistic) => sampleOf({ fund, outcome }, step).estimate(statistic));
    },
    statistic(series, step, statistic, change) {
      const sample = sampleOf(series, step, change);
      return () => sample.estimate(statistic);
    },
    points(series, steps, focus) {
      const distributions = steps.map(() => createDistribution({ ...FOR_CHARTS, focus }, 0));
      for (const [at, step] of steps.entries()) take(series, step, distributions[at].add);
      return () =>
        steps.map((step, at) => ({ time: step / plan.model.grid.stepsPerYear, ...distributions[at].figures() }));
    },
    async run(signal): Promise<void> {
      const all = [...asked.values()];
      if (all.length === 0) return;
      const readings = all.map(({ series, step }) => ({ series, step }));
      const job = { plan, shape: { ...shapeOf(manifest), columns: [] }, readings };
      for await (const batch of readingsOf(job, createWorkers(1), signal)) {
        for (const [at, { takers }] of all.entries()) for (const taker of takers) taker(batch[at]);
      }
    },
  };
}

/** @param size the scenarios to a draw. */
function createSample(scenarios: number, size: number): Sample {
  const first = new Float64Array(Math.min(scenarios, KEPT));
  const whole = scenarios > KEPT ? createDistribution({ ...FOR_TABLES, exactUpTo: GROUPS }, 0) : undefined;
  let added = 0;
  return {
    add(values): void {
      if (added < first.length) first.set(values.subarray(0, first.length - added), added);
      added += values.length;
      whole?.add(values);
    },
    estimate(statistic): Estimate {
      const found = grouped(STATISTICS[statistic](first, size), GROUPS);
      if (!whole) return found;
      const { errors } = weighted([Math.sqrt(first.length / scenarios), found]);
      return { value: whole.figures()[statistic], errors };
    },
  };
}
