import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../base/errors.js";
import { writeBlocks } from "./arrow/write-blocks.js";
import { fileBytes } from "./arrow/writer.js";
import type { Block } from "./block.js";
import { findShards } from "./find-shards.js";
import { ARROW_FILE } from "./format.js";
import { type Manifest, shapeOf, writeRecords } from "./manifest.js";
import { checkDestination, publishSet, realPlace } from "./publish/publish.js";
import { letSignalsIn } from "./publish/signals.js";
import { checkWindowsPath } from "./publish/windows-names.js";
import type { ScenarioSet } from "./read.js";
import { gatherShards } from "./shards.js";

export interface MergeOptions {
  /** The folder to write. */
  readonly out: string;
  /** Replace a set that is there. */
  readonly force?: boolean;
  readonly signal?: AbortSignal;
}

export interface MergeResult {
  readonly folder: string;
  readonly shards: number;
  readonly scenarios: number;
  /** The size of scenarios.arrow. */
  readonly bytes: number;
  readonly warnings: string[];
}

/** Writes the whole set that these shards make up. Its manifest names the release that made them. */
export async function joinShards(given: readonly string[], options: MergeOptions): Promise<MergeResult> {
  const { out, force = false, signal } = options;
  const unportable = out === "" ? [] : checkWindowsPath(out);
  const folders = given.flatMap(findShards);
  if (folders.some((folder) => realPlace(folder) === realPlace(out))) {
    throw new InputError(
      `${out} is also given as a shard. Leave it off the list, or choose another folder with --out.`,
    );
  }
  checkDestination(out, force);
  const shards = await gatherShards(folders, signal);
  const [{ manifest, configText }] = shards;
  const shape = { ...shapeOf(manifest), firstScenario: 1, scenarios: manifest.shape.totalScenarios };
  const bytes = fileBytes(shape);
  const generator = jointGenerator(shards.map((shard) => shard.manifest.generator));
  const machines = `Node ${generator.node} on ${generator.arch}`;
  const mixed = isDeepStrictEqual(generator, manifest.generator)
    ? []
    : [`The shards were made with ${machines}, so last digits may differ from a single run's.`];
  const warnings = [...new Set([...shards.flatMap((shard) => shard.manifest.warnings), ...mixed])];
  await publishSet(out, { force, bytes, signal }, async (staging) => {
    const arrow = await writeBlocks(join(staging, ARROW_FILE), shape, allBlocks(shards, signal));
    writeRecords(staging, {
      ...manifest,
      ...manifest.shape,
      shard: undefined,
      generator,
      warnings,
      shape,
      arrow,
      configText,
    });
  });
  return { folder: out, shards: shards.length, scenarios: shape.scenarios, bytes, warnings: [...mixed, ...unportable] };
}

async function* allBlocks(shards: readonly ScenarioSet[], signal?: AbortSignal): AsyncIterable<Block> {
  for (const shard of shards) {
    for await (const block of shard.blocks()) {
      await letSignalsIn();
      signal?.throwIfAborted();
      yield block;
    }
  }
}

/** Names every machine that had a part, so that a replay does not expect the last bit of any one of them. */
function jointGenerator(generators: readonly Manifest["generator"][]): Manifest["generator"] {
  const all = (key: "node" | "arch"): string => [...new Set(generators.map((each) => each[key]))].join(" and ");
  return { ...generators[0], node: all("node"), arch: all("arch") };
}
