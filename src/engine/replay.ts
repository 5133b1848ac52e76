import { isDeepStrictEqual } from "node:util";
import { count, several } from "../base/format.js";
import type { Block } from "../sets/block.js";
import { DamagedSetError } from "../sets/damage.js";
import { GENERATOR, shapeOf } from "../sets/manifest.js";
import { openSet, type ScenarioSet } from "../sets/read.js";
import { type SetShape, scenariosPerBatch } from "../sets/shape.js";
import { samplingOf, shapeOfConfig } from "./plan.js";
import { type Recipe, recipeOf } from "./recipe.js";
import { shapeOfShard } from "./shard.js";
import { blocksOfJob, type StreamOptions } from "./stream.js";

/** Whether a set's config gives its numbers again. The detail is a clause, with no capital or full stop. */
export interface Replay {
  readonly verdict: "passed" | "failed";
  readonly detail: string;
}

/** What is promised on another Node version or processor, relative to 1 plus a value. In float32 it is the last bit. */
const ELSEWHERE = { float64: 1e-12, float32: 2 ** -23 };

/** As many as are simulated side by side. */
const FIRST_SCENARIOS = 256;

/** Regenerates a set, or a shard, from its own config, and compares every value. It writes nothing. */
export async function replay(folder: string, options: Pick<StreamOptions, "threads" | "signal">): Promise<Replay> {
  try {
    const set = await openSet(folder);
    return await compare(set, await recipeOf(set), Number.POSITIVE_INFINITY, options);
  } catch (error) {
    if (error instanceof DamagedSetError) return { verdict: "failed", detail: `${error.file} ${error.problem}` };
    throw error;
  }
}

/** Regenerates only a set's first scenarios, with all their rows and columns, so it is quick for a set of any size. */
export function replayStart(set: ScenarioSet, recipe: Recipe, signal?: AbortSignal): Promise<Replay> {
  const most = Math.min(FIRST_SCENARIOS, scenariosPerBatch(shapeOf(set.manifest)));
  return compare(set, recipe, most, { threads: 1, signal });
}

/** @param most scenarios after this many are not compared. */
async function compare(
  set: ScenarioSet,
  { config, plan }: Recipe,
  most: number,
  options: Pick<StreamOptions, "threads" | "signal">,
): Promise<Replay> {
  const { shard, generator, shape } = set.manifest;
  const whole = shapeOfConfig(config);
  const expected = shard ? shapeOfShard(whole, samplingOf(config).antithetic, shard) : whole;
  const mismatch = shapeMismatch({ ...shapeOf(set.manifest), columns: set.columns }, expected);
  if (mismatch) return { verdict: "failed", detail: `the set and its config differ in ${mismatch}` };

  const tolerance = isDeepStrictEqual(generator, GENERATOR) ? 0 : ELSEWHERE[shape.precision];
  const scenarios = Math.min(most, shape.scenarios);
  // The shapes agree, so both are cut into the same blocks.
  const stored = set.blocks()[Symbol.asyncIterator]();
  let identical = true;
  try {
    for await (const made of blocksOfJob({ plan, shape: { ...expected, scenarios } }, options)) {
      const { value: read } = await stored.next();
      if (firstDifference(read, made, set.times, 0) === undefined) continue;
      const detail = firstDifference(read, made, set.times, tolerance);
      if (detail) return { verdict: "failed", detail };
      identical = false;
    }
  } finally {
    await stored.return?.();
  }
  const values = count(scenarios * shape.rowsPerScenario * set.columns.length);
  const which = scenarios < shape.scenarios ? ` of the first ${several(scenarios, "scenario")}` : "";
  const maker = `almgen ${generator.version} with Node ${generator.node} on ${generator.arch}`;
  const how = identical ? "exactly" : `to within ${tolerance.toPrecision(2)} (the set was made by ${maker})`;
  return { verdict: "passed", detail: `all ${values} values${which} come back ${how}` };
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
