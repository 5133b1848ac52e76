import { InputError } from "../../base/errors.js";
import type { Series } from "../../engine/outcomes/maker.js";
import { makePlan } from "../../engine/plan.js";
import { configOf, type Recipe } from "../../engine/recipe.js";
import { replayStart } from "../../engine/replay.js";
import { breakable } from "../../engine/threads/breakable.js";
import { createWorkers } from "../../engine/threads/workers.js";
import { SOURCES } from "../../layers/scheme/fund/exposures.js";
import { gainColumn } from "../../layers/scheme/fund/gains/simulate.js";
import { horizonStepIn } from "../../sets/horizon.js";
import { shapeOf } from "../../sets/manifest.js";
import { letSignalsIn } from "../../sets/publish/signals.js";
import type { ScenarioSet } from "../../sets/read.js";
import { gather } from "../figures/readings.js";

export interface ReplayOptions {
  readonly funds: readonly string[];
  readonly horizon: number;
  /** Scenarios after this many are left out. */
  readonly most: number;
  readonly threads?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (done: number, total: number) => void;
}

/** A fund at the horizon, in each scenario. */
export interface FundOutcomes {
  /** Before anything is released. */
  readonly surplus: Float64Array;
  /** In the order of `SOURCES`. */
  readonly gains: readonly Float64Array[];
}

export interface Replayed extends Recipe {
  readonly antithetic: boolean;
  /** The time of the step that was asked for. */
  readonly horizon: number;
  readonly outcomes: readonly FundOutcomes[];
}

/** How a set was made. It is refused if that does not give its first scenarios again. */
export async function soundRecipe(set: ScenarioSet, signal?: AbortSignal): Promise<Recipe> {
  const config = await configOf(set);
  await letSignalsIn();
  const recipe = { config, plan: breakable(signal, () => makePlan(config)) };
  const { verdict, detail } = await replayStart(set, recipe, signal);
  if (verdict === "passed") return recipe;
  throw new InputError(`The set ${set.folder} does not replay: ${detail}. Run the config again.`);
}

/** Simulates a set's own scenarios again, as far as the horizon, so it needs none of the set's columns. */
export async function replayFunds(set: ScenarioSet, recipe: Recipe, options: ReplayOptions): Promise<Replayed> {
  const { funds, signal, onProgress } = options;
  const { config, plan } = recipe;
  const { antithetic, scenarios: stored } = set.manifest.shape;
  const step = horizonStepIn(`The set ${set.folder}`, config.settings, options.horizon);
  if (stored <= (antithetic ? 2 : 1)) {
    throw new InputError(`The set ${set.folder} has one draw, which shows no risk. Run more scenarios.`);
  }
  const seriesOf = (fund: string): Series[] => [
    { fund, outcome: "surplusBeforeRelease" },
    ...SOURCES.map((source) => ({ column: gainColumn(source), layer: fund })),
  ];
  const readings = funds.flatMap(seriesOf).map((series) => ({ series, step }));
  const scenarios = Math.min(options.most, stored);
  const job = { plan, shape: { ...shapeOf(set.manifest), columns: [], scenarios }, readings };
  const workers = createWorkers(options.threads);
  const onBatch = (_: number, done: number): void => onProgress?.(done, scenarios);
  const found = await gather(job, workers, { signal, onBatch }).finally(workers.close);
  const outcomes = funds.map(() => {
    const [surplus, ...gains] = found.splice(0, 1 + SOURCES.length);
    return { surplus, gains };
  });
  return { ...recipe, antithetic, horizon: step / config.settings.stepsPerYear, outcomes };
}
