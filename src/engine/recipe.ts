import { join } from "node:path";
import { type Config, loadConfigText } from "../config/load.js";
import { CONFIG_FILE } from "../sets/format.js";
import type { StoredSet } from "../sets/read.js";
import { makePlan, type Plan } from "./plan.js";

/** How a stored set was made. Its config is calibrated afresh: the manifest's findings are not relied on. */
export interface Recipe {
  readonly config: Config;
  readonly plan: Plan;
}

export function configOf({ configText, folder }: StoredSet): Promise<Config> {
  return loadConfigText(configText, join(folder, CONFIG_FILE));
}

export async function recipeOf(set: StoredSet): Promise<Recipe> {
  const config = await configOf(set);
  return { config, plan: makePlan(config) };
}
