import { join } from "node:path";
import { parseDocument } from "yaml";
import { type Config, loadConfigText } from "../../config/load.js";
import { samplingOf } from "../../engine/plan.js";
import { writeBlocks } from "../../sets/arrow/write-blocks.js";
import { fileBytes } from "../../sets/arrow/writer.js";
import type { Block } from "../../sets/block.js";
import { ARROW_FILE, CONFIG_FILE } from "../../sets/format.js";
import { shapeOf, writeRecords } from "../../sets/manifest.js";
import { publishSet } from "../../sets/publish/publish.js";
import type { ScenarioSet } from "../../sets/read.js";
import type { SelectOptions } from "./select.js";

/** It leaves room for the size in a name's 200 characters. */
const NAME_LENGTH = 190;

/** Copies the scenarios at these places, which rise from 0, into the set that their `pick` would give. Returns that. */
export async function writeSubset(
  set: ScenarioSet,
  places: readonly number[],
  { out, force = false, signal }: Pick<SelectOptions, "out" | "force" | "signal">,
): Promise<number[]> {
  const { manifest } = set;
  const numbers = places.map((place) => manifest.shape.firstScenario + place);
  const { config, pick } = await withPick(set, numbers);
  const shape = { ...shapeOf(manifest), firstScenario: 1, scenarios: places.length };
  await publishSet(out, { force, bytes: fileBytes(shape), signal }, async (staging) => {
    const arrow = await writeBlocks(join(staging, ARROW_FILE), shape, scenariosOf(set, numbers, signal));
    writeRecords(staging, {
      ...{ ...manifest, ...manifest.shape, ...samplingOf(config), shard: undefined },
      ...{ name: config.settings.name, shape, arrow, configText: config.text },
    });
  });
  return pick;
}

/** The set's config, for these of its scenarios. It has a name of its own, so that a run of it spares the whole set. */
async function withPick(set: ScenarioSet, numbers: number[]): Promise<{ config: Config; pick: number[] }> {
  const document = parseDocument(set.configText, { uniqueKeys: false });
  const earlier: number[] | undefined = document.toJS().pick;
  const pick = earlier ? numbers.map((number) => earlier[number - 1]) : numbers;
  document.set("name", `${set.manifest.name.slice(0, NAME_LENGTH)}-${pick.length}`);
  document.set("pick", pick);
  return { config: await loadConfigText(document.toString(), join(set.folder, CONFIG_FILE)), pick };
}

async function* scenariosOf(set: ScenarioSet, numbers: readonly number[], signal?: AbortSignal): AsyncIterable<Block> {
  let done = 0;
  for await (const { firstScenario, scenarios, rowsPerScenario, columns } of set.blocks()) {
    signal?.throwIfAborted();
    for (; numbers[done] < firstScenario + scenarios; done++) {
      const start = (numbers[done] - firstScenario) * rowsPerScenario;
      const rows = Object.entries(columns).map(([name, all]) => [name, all.subarray(start, start + rowsPerScenario)]);
      const scenario = new Float64Array(rowsPerScenario).fill(done + 1);
      yield {
        firstScenario: done + 1,
        scenarios: 1,
        rowsPerScenario,
        columns: { ...Object.fromEntries(rows), scenario },
      };
    }
    if (done === numbers.length) return;
  }
}
