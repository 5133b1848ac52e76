import { joinShards, type MergeOptions, type MergeResult } from "../../sets/merge.js";
import { openStored } from "./open.js";

/**
 * Joins a run's shards into the set that a single run would have written. They are given in any order, as their
 * folders, as patterns, or as the folder that holds them.
 */
export async function mergeShards(given: readonly string[], options: MergeOptions): Promise<MergeResult> {
  const merged = await joinShards(given, options);
  const { corrected = [] } = await openStored(merged.folder);
  return { ...merged, warnings: [...corrected, ...merged.warnings] };
}
