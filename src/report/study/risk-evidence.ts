import { InputError } from "../../base/errors.js";
import { replayFunds } from "../../decisions/risk/replay.js";
import { valuesAtRisk } from "../../decisions/risk/risk.js";
import type { Recipe } from "../../engine/recipe.js";
import { breakable } from "../../engine/threads/breakable.js";
import { sensitivitiesOf } from "../../engine/today/sensitivities.js";
import type { ScenarioSet } from "../../sets/read.js";
import type { Subject } from "../evidence.js";

export const CONFIDENCE = 0.95;
/** It bounds the work, whatever the set's size. */
const MOST_SCENARIOS = 20_000;

/** The 95% value at risk over the first year, of each of these funds. */
export async function risksOf(
  set: ScenarioSet,
  recipe: Recipe,
  funds: readonly string[],
  signal?: AbortSignal,
): Promise<Subject["risks"]> {
  if (funds.length === 0) return new Map();
  if (set.manifest.shape.years < 1) return "The set ends within a year. Give almgen risk a shorter --horizon.";
  try {
    const replayed = await replayFunds(set, recipe, { funds, horizon: 1, most: MOST_SCENARIOS, threads: 1, signal });
    return new Map(valuesAtRisk(replayed, funds, CONFIDENCE).map((found, at) => [funds[at], found]));
  } catch (error) {
    // The page is the same wherever the set is kept.
    if (error instanceof InputError) return error.message.replace(`set ${set.folder}`, "set");
    throw error;
  }
}

/** The sensitivities today of each of these funds. */
export function sensitivitiesIn(
  { config, plan }: Recipe,
  funds: readonly string[],
  signal?: AbortSignal,
): Subject["sensitivities"] {
  const found = funds.length > 0 ? breakable(signal, () => sensitivitiesOf(config, plan, funds)) : [];
  return new Map(found.map((each, at) => [funds[at], each]));
}
