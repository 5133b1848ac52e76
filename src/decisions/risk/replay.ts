import type { Column } from "../../base/columns.js";
import { InputError } from "../../base/errors.js";
import { count } from "../../base/format.js";
import type { Config } from "../../config/load.js";
import type { Job } from "../../engine/job.js";
import { calibrationOf, makePlan, type Plan, shapeOfConfig } from "../../engine/plan.js";
import { configOf } from "../../engine/recipe.js";
import { shapeOfShard } from "../../engine/shard.js";
import { breakable } from "../../engine/threads/breakable.js";
import { inOrder } from "../../engine/threads/schedule.js";
import { createWorkers } from "../../engine/threads/workers.js";
import { SOURCES } from "../../layers/scheme/fund/exposures.js";
import { gainColumn } from "../../layers/scheme/fund/gains/simulate.js";
import type { Block } from "../../sets/block.js";
import { horizonRowIn } from "../../sets/horizon.js";
import { letSignalsIn } from "../../sets/publish/signals.js";
import type { ScenarioSet } from "../../sets/read.js";
import { fundQuantities } from "../../statistics/funds.js";
import { type Quantity, weightedSum } from "../../statistics/quantities.js";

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
  readonly surplus: Float64Array;
  /** In the order of `SOURCES`. */
  readonly gains: readonly Float64Array[];
}

export interface Replayed {
  readonly config: Config;
  readonly plan: Plan;
  readonly antithetic: boolean;
  /** The time of the step that was asked for. */
  readonly horizon: number;
  readonly outcomes: readonly FundOutcomes[];
}

/** Looser than float32, and far tighter than any two scenarios are alike. */
const AGREEMENT = 1e-6;

/** Simulates a set's own scenarios again, as far as the horizon, so it needs none of the set's columns. */
export async function replayFunds(set: ScenarioSet, options: ReplayOptions): Promise<Replayed> {
  const { funds, signal, onProgress } = options;
  const config = await configOf(set);
  const { stepsPerYear, years } = config.settings;
  const { antithetic } = set.manifest.shape;
  const times = Array.from({ length: Math.round(years * stepsPerYear) + 1 }, (_, step) => step / stepsPerYear);
  const steps = horizonRowIn(`The set ${set.folder}`, times, options.horizon);
  if (set.manifest.shape.scenarios <= (antithetic ? 2 : 1)) {
    throw new InputError(`The set ${set.folder} has one draw, which shows no risk. Run more scenarios.`);
  }
  await letSignalsIn();
  const plan = breakable(signal, () => makePlan(config, funds));
  const quantities = funds.map((fund) => quantitiesOf(set, config, plan, fund));
  const job = jobOf(set, config, plan, { ...options, steps, quantities: quantities.flat() });
  const { scenarios, rowsPerScenario } = job.shape;
  const found = quantities.map((each) => each.map(() => new Float64Array(scenarios)));

  const workers = createWorkers(options.threads);
  const schedule = {
    task: "block" as const,
    request: (index: number) => ({ index }),
    ahead: 3 * workers.count,
    signal,
  };
  let done = 0;
  try {
    for await (const block of inOrder(job, workers, schedule)) {
      if (done === 0) await checkAgainstSet(set, block, plan.every / job.plan.every);
      for (const [fund, each] of quantities.entries()) {
        for (const [at, { read }] of each.entries())
          read(block, rowsPerScenario - 1, found[fund][at].subarray(done, done + block.scenarios));
      }
      done += block.scenarios;
      onProgress?.(done, scenarios);
    }
  } finally {
    await workers.close();
  }
  const outcomes = found.map(([surplus, ...gains]) => ({ surplus, gains }));
  return { config, plan, antithetic, horizon: times[steps], outcomes };
}

/** The surplus, as the report would read it from a set that had every column, and then the gains. */
function quantitiesOf(set: ScenarioSet, config: Config, plan: Plan, fund: string): Quantity[] {
  const manifest = { ...set.manifest, calibration: calibrationOf(plan) };
  const { surplus } = fundQuantities({ ...set, manifest, columns: [...config.columns.all] }, fund, 0);
  if (!surplus) throw new InputError(`The config of the set ${set.folder} has no fund ${fund}. Run it again.`);
  return [surplus, ...SOURCES.map((source) => weightedSum([{ name: `${fund}_${gainColumn(source)}`, weight: 1 }]))];
}

/** The set's scenarios, with only the columns of these quantities, and with rows that take in the horizon. */
function jobOf(
  { manifest: { shard, shape } }: ScenarioSet,
  config: Config,
  plan: Plan,
  { funds, most, steps, quantities }: ReplayOptions & { steps: number; quantities: readonly Quantity[] },
): Job {
  const whole = shapeOfConfig(config);
  const stored = shard ? shapeOfShard(whole, shape.antithetic, shard) : whole;
  const needed = new Set(quantities.flatMap(({ columns }) => columns));
  const gains = funds.flatMap((layer) =>
    SOURCES.map(
      (source): Column => ({ name: `${layer}_${gainColumn(source)}`, layer, kind: "value", unit: "", description: "" }),
    ),
  );
  const columns = [
    ...whole.columns.slice(0, 3),
    ...config.columns.all.filter(({ name }) => needed.has(name)),
    ...gains,
  ];
  const every = commonDivisor(steps, plan.every);
  const scenarios = Math.min(most, stored.scenarios);
  return {
    plan: { ...plan, every },
    shape: { ...stored, columns, scenarios, precision: "float64", rowsPerScenario: steps / every + 1 },
  };
}

function commonDivisor(one: number, other: number): number {
  return other === 0 ? one : commonDivisor(other, one % other);
}

/** Compares the first scenarios with whatever the set holds of them. @param stride rows made, to a row stored. */
async function checkAgainstSet(set: ScenarioSet, made: Block, stride: number): Promise<void> {
  const columns = set.columns.flatMap(({ name, kind }) => (kind === "value" && name in made.columns ? name : []));
  const row = Math.floor((made.rowsPerScenario - 1) / stride);
  for await (const stored of set.blocks({ columns })) {
    for (const name of columns) {
      for (let each = 0; each < Math.min(stored.scenarios, made.scenarios); each++) {
        const found = stored.columns[name][each * stored.rowsPerScenario + row];
        const again = made.columns[name][each * made.rowsPerScenario + row * stride];
        if (Math.abs(found - again) <= AGREEMENT * (1 + Math.abs(again))) continue;
        throw new InputError(
          `The set ${set.folder} does not replay: ${name} is ${found} in scenario ${count(stored.firstScenario + each)}, ` +
            `but its config gives ${again}. Run the config again.`,
        );
      }
    }
    return;
  }
}
