import { dirname, join, relative, sep } from "node:path";
import { type ConfigSource, loadConfig } from "../config/load.js";
import { isShipped } from "../config/shipped.js";
import { fileBytes } from "../sets/arrow/writer.js";
import { ARROW_FILE } from "../sets/format.js";
import { type Manifest, writeRecords } from "../sets/manifest.js";
import { type PublishOptions, publishSet } from "../sets/publish/publish.js";
import { letSignalsIn } from "../sets/publish/signals.js";
import { checkSetName } from "../sets/publish/windows-names.js";
import { batchCount } from "../sets/shape.js";
import { type AutoShard, shardOfArrayTask } from "./array-task.js";
import { findEarlierShard } from "./earlier-shard.js";
import { calibrationOf, makePlan, samplingOf, shapeOfConfig } from "./plan.js";
import { type Shard, shapeOfShard } from "./shard.js";
import type { StreamOptions } from "./stream.js";
import type { Summary } from "./summary.js";
import { breakable } from "./threads/breakable.js";
import { createWorkers, type Workers } from "./threads/workers.js";
import { warningsOf } from "./warnings/all.js";
import { type WriteOptions, writeScenarios } from "./write-scenarios.js";

export interface RunOptions extends Omit<StreamOptions, "shard">, WriteOptions {
  /** The set's folder. Default: outputs/<name>. An array's tasks each write their own shard-I-of-N inside it. */
  readonly out?: string;
  /** Write only this part of the set. The index "auto" is read from Slurm, Kubernetes or AWS Batch. */
  readonly shard?: Shard | AutoShard;
  /** Replace a finished set. */
  readonly force?: boolean;
}

export interface RunResult {
  readonly folder: string;
  readonly manifest: Manifest;
  /** True where the folder held this very shard, finished and sound, so that nothing was written. */
  readonly alreadyFinished: boolean;
  /** Absent where the shard was already finished. */
  readonly summary?: Summary;
}

/** Writes a config's scenario set. The set appears under its name only when it is whole. */
export async function run(source: ConfigSource, options: RunOptions = {}): Promise<RunResult> {
  const workers = createWorkers(options.threads);
  return runOn(workers, source, options).finally(workers.close);
}

/** What a run asks of the folder that it writes. */
export interface Store {
  readonly findEarlierShard: typeof findEarlierShard;
  publishSet(
    folder: string,
    options: PublishOptions,
    write: (staging: string) => Promise<RunResult>,
  ): Promise<RunResult>;
}

/** The same, on workers that the caller has made, and will close. */
export async function runOn(
  workers: Workers,
  source: ConfigSource,
  options: RunOptions,
  store: Store = { findEarlierShard, publishSet },
): Promise<RunResult> {
  const { signal } = options;
  const shard = options.shard?.index === "auto" ? shardOfArrayTask(options.shard) : options.shard;
  const config = await loadConfig(source, options);
  const { name, years, stepsPerYear, output } = config.settings;
  const sampling = samplingOf(config);
  const whole = shapeOfConfig(config);
  const shape = shard ? shapeOfShard(whole, sampling.antithetic, shard) : whole;
  const unportable = checkSetName(name);
  const folder = folderOf(name, shard, options);

  const earlier =
    shard && !options.force ? await store.findEarlierShard(folder, shard, config.text, signal) : undefined;
  if (earlier?.sound) return { folder, manifest: earlier.manifest, alreadyFinished: true };
  // A damaged copy of this very shard is worth nothing.
  const force = options.force === true || earlier !== undefined;

  return store.publishSet(folder, { force, bytes: fileBytes(shape), busy: true, signal }, async (staging) => {
    if (batchCount(shape) > 1) await workers.warmUp();
    await letSignalsIn();
    const plan = breakable(signal, () => makePlan(config));
    const { arrow, summary } = await writeScenarios(join(staging, ARROW_FILE), { plan, shape }, workers, options);
    const manifest = writeRecords(staging, {
      ...{ name, shape, years, stepsPerYear, every: output.every, ...sampling, shard },
      ...{ arrow, configText: config.text, inputs: seenFrom(source, config.inputs), curves: config.curves },
      ...{ calibration: calibrationOf(plan), ...warningsOf(config, plan, unportable) },
    });
    return { folder, manifest, alreadyFinished: false, summary };
  });
}

function folderOf(name: string, shard: Shard | undefined, { out, shard: asked }: RunOptions): string {
  if (!shard) return out ?? join("outputs", name);
  const part = `shard-${shard.index}-of-${shard.count}`;
  if (out === undefined) return join("outputs", `${name}-${part}`);
  // The tasks of an array share one command line. An empty name is left as it is, to be refused.
  return asked?.index === "auto" && out !== "" ? join(out, part) : out;
}

/** Paths start from the config's folder, so that a manifest says nothing of whose machine made it. */
function seenFrom(source: ConfigSource, inputs: Manifest["inputs"]): Manifest["inputs"] {
  const folder = typeof source === "string" ? dirname(source) : ".";
  const seen = (path: string): string => (isShipped(path) ? path : relative(folder, path).replaceAll(sep, "/"));
  return inputs.map((input) => ({ ...input, path: seen(input.path) }));
}
