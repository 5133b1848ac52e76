import { InputError } from "../../base/errors.js";
import type { Config } from "../../config/load.js";
import type { ScenarioSet } from "../../sets/read.js";
import { type AmongPaths, historyAmongPaths, pairWithHistory } from "../../statistics/spread-paths.js";

/** The page sets this many spreads beside history. */
export const MOST_PAIRINGS = 12;

/** Undefined where the set's model cannot be run like history, as when its spreads explode within 30 years. */
export async function spreadsAmongPaths(
  set: ScenarioSet,
  config: Config,
  signal?: AbortSignal,
): Promise<AmongPaths[] | undefined> {
  const pairings = pairWithHistory(set.columns).slice(0, MOST_PAIRINGS);
  if (pairings.length === 0) return [];
  try {
    return await historyAmongPaths(config, pairings, signal);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
