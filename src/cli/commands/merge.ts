import type { Command } from "commander";
import { byteSize, count } from "../../base/format.js";
import type { MergeOptions, MergeResult } from "../../sets/merge.js";
import { interruptible } from "../interrupt.js";
import { printResult, printWarnings } from "../print.js";

export function addMerge(program: Command): void {
  program
    .command("merge")
    .description("join a run's shards into the set that a single run would have written")
    .argument(
      "<set...>",
      "the shards' folders in any order, a pattern such as parts/shard-*, or the folder that holds them",
    )
    .requiredOption("--out <dir>", "the folder to write")
    .option("--force", "replace a finished set")
    .option("--json", "print the result as JSON")
    .action(async (folders: string[], { json, ...options }: MergeOptions & { json?: boolean }) => {
      const { mergeShards } = await import("../../engine/stored/merge.js");
      const result = await interruptible((signal) => mergeShards(folders, { ...options, signal }));
      printWarnings(result.warnings);
      printResult(result, json, inWords);
    });
}

function inWords({ folder, shards, scenarios, bytes }: MergeResult): string {
  return `Wrote ${folder} (${byteSize(bytes)}). Shards: ${count(shards)}; scenarios: ${count(scenarios)}.`;
}
