import { isDeepStrictEqual } from "node:util";
import { count } from "../base/format.js";
import type { Block } from "../sets/block.js";
import { DamagedSetError } from "../sets/damage.js";
import { GENERATOR, shapeOf } from "../sets/manifest.js";
import { openSet, type ScenarioSet } from "../sets/read.js";
import type { SetShape } from "../sets/shape.js";
import { samplingOf, shapeOfConfig } from "./plan.js";
import { configOf } from "./recipe.js";
import { shapeOfShard } from "./shard.js";
import { blocksOf, type StreamOptions } from "./stream.js";

interface Outcome {
  readonly verdict: "passed" | "failed";
  readonly detail: string;
}

/** What is promised on another Node version or processor, relative to 1 plus a value. In float32 it is the last bit. */
const ELSEWHERE = { float64: 1e-12, float32: 2 ** -23 };

/** Regenerates a set, or a shard, from its own config, and compares every value. It writes nothing. */
export async function replay(folder: string, options: Pick<StreamOptions, "threads" | "signal">): Promise<Outcome> {
  try {
    return await compare(await openSet(folder), options);
  } catch (error) {
    if (error instanceof DamagedSetError) return { verdict: "failed", detail: `${error.file} ${error.problem}` };
    throw error;
  }
}

async function compare(set: ScenarioSet, options: StreamOptions): Promise<Outcome> {
  const { shard, generator, shape } = set.manifest;
  const config = await configOf(set);
  const whole = shapeOfConfig(config);
  const mismatch = shapeMismatch(
    { ...shapeOf(set.manifest), columns: set.columns },
    shard ? shapeOfShard(whole, samplingOf(config).antithetic, shard) : whole,
  );
  if (mismatch) return { verdict: "failed", detail: `the set and its config differ in ${mismatch}` };

  const tolerance = isDeepStrictEqual(generator, GENERATOR) ? 0 : ELSEWHERE[shape.precision];
  // The shapes agree, so both are cut into the same blocks.
  const stored = set.blocks()[Symbol.asyncIterator]();
  let identical = true;
  try {
    for await (const made of blocksOf(config, { ...options, shard })) {
      const { value: read } = await stored.next();
      if (firstDifference(read, made, set.times, 0) === undefined) continue;
      const detail = firstDifference(read, made, set.times, tolerance);
      if (detail) return { verdict: "failed", detail };
      identical = false;
    }
  } finally {
    await stored.return?.();
  }
  const values = count(shape.scenarios * shape.rowsPerScenario * set.columns.length);
  const maker = `almgen ${generator.version} with Node ${generator.node} on ${generator.arch}`;
  const how = identical ? "exactly" : `to within ${tolerance.toPrecision(2)} (the set was made by ${maker})`;
  return { verdict: "passed", detail: `all ${values} values come back ${how}` };
}

function shapeMismatch(stored: SetShape, made: SetShape): string | undefined {
  const [storedNames, madeNames] = [stored, made].map(({ columns }) => columns.map((column) => column.name));
  if (!isDeepStrictEqual(storedNames, madeNames)) return "their columns";
  const keys = ["seed", "measure", "precision", "scenarios", "firstScenario", "rowsPerScenario"] as const;
  const key = keys.find((each) => stored[each] !== made[each]);
  return key && `${key}: ${stored[key]} against ${made[key]}`;
}

function firstDifference(read: Block, made: Block, times: readonly number[], tolerance: number): string | undefined {
  for (const [name, expected] of Object.entries(made.columns)) {
    const found = read.columns[name];
    for (let at = 0; at < expected.length; at++) {
      if (Math.abs(found[at] - expected[at]) <= tolerance * (1 + Math.abs(expected[at]))) continue;
      const scenario = count(made.firstScenario + Math.floor(at / times.length));
      const year = Number(times[at % times.length].toFixed(4));
      return `${name} is ${found[at]} in scenario ${scenario} at year ${year}, but the config gives ${expected[at]}`;
    }
  }
  return undefined;
}
