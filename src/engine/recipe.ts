import { join } from "node:path";
import { correctionsAfter } from "../base/corrections.js";
import { type Config, loadConfigText } from "../config/load.js";
import { CONFIG_FILE } from "../sets/format.js";
import type { StoredSet } from "../sets/read.js";
import { makePlan, type Plan } from "./plan.js";

/** How a stored set was made. Its config is calibrated afresh: the manifest's findings are not relied on. */
export interface Recipe {
  readonly config: Config;
  readonly plan: Plan;
}

/** What a set says of itself, without its numbers. */
export type SetRecords = Pick<StoredSet, "folder" | "manifest" | "configText">;

/** The set's own config, which is planned with the arithmetic of the release that made the set. */
export async function configOf({ configText, folder, manifest }: SetRecords): Promise<Config> {
  const config = await loadConfigText(configText, join(folder, CONFIG_FILE));
  return { ...config, uncorrected: correctionsAfter(manifest.generator.version) };
}

export async function recipeOf(set: StoredSet): Promise<Recipe> {
  const config = await configOf(set);
  return { config, plan: makePlan(config) };
}
