import { type Config, type ConfigSource, loadConfig } from "../config/load.js";
import type { Overrides } from "../config/overrides.js";
import type { Block } from "../sets/block.js";
import type { Job } from "./job.js";
import { makePlan, samplingOf, shapeOfConfig } from "./plan.js";
import { type Shard, shapeOfShard } from "./shard.js";
import { inOrder } from "./threads/schedule.js";
import { createWorkers } from "./threads/workers.js";

export interface StreamOptions extends Overrides {
  /** Default: all cores. The numbers do not depend on it. */
  readonly threads?: number;
  readonly shard?: Shard;
  readonly signal?: AbortSignal;
}

/** A config's scenarios, in order, with no file: the very numbers that `run` would write. */
export async function* streamBlocks(source: ConfigSource, options: StreamOptions = {}): AsyncGenerator<Block> {
  yield* blocksOf(await loadConfig(source, options), options);
}

export async function* blocksOf(config: Config, { threads, shard, signal }: StreamOptions): AsyncGenerator<Block> {
  const whole = shapeOfConfig(config);
  const shape = shard ? shapeOfShard(whole, samplingOf(config).antithetic, shard) : whole;
  yield* blocksOfJob({ plan: makePlan(config), shape }, { threads, signal });
}

export async function* blocksOfJob(
  job: Job,
  { threads, signal }: Pick<StreamOptions, "threads" | "signal">,
): AsyncGenerator<Block> {
  const workers = createWorkers(threads);
  try {
    const ahead = 3 * workers.count;
    yield* inOrder(job, workers, {
      task: "block",
      request: (index) => ({ index }),
      ahead,
      signal,
    });
  } finally {
    await workers.close();
  }
}
