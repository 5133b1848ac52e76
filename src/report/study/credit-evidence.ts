import { InputError } from "../../base/errors.js";
import { noticeText } from "../../base/notices.js";
import type { Config } from "../../config/load.js";
import type { Recipe } from "../../engine/recipe.js";
import { creditWarnings } from "../../engine/warnings/credit.js";
import type { ScenarioSet } from "../../sets/read.js";
import { type AmongPaths, historyAmongPaths, pairWithHistory } from "../../statistics/spread-paths.js";

/** The page sets this many spreads beside history. */
export const MOST_PAIRINGS = 12;

/** The set with what an earlier release did not record of its credit: findings, warnings and columns' descriptions. */
export function withCreditFindings(set: ScenarioSet, { config, plan: { layers } }: Recipe): ScenarioSet {
  const { manifest } = set;
  if (!Object.values(manifest.calibration).some(({ bonds }) => bonds)) return set;
  const fresh = new Map(layers.flatMap(({ findings }) => findings.bonds ?? []).map((bond) => [bond.asset, bond]));
  const calibration = Object.entries(manifest.calibration).map(([name, layer]) => [
    name,
    { ...layer, bonds: layer.bonds?.map((bond) => ({ ...fresh.get(bond.asset), ...bond })) },
  ]);
  const unrecorded = manifest.notices ? [] : creditWarnings(config, layers).map(noticeText);
  const warnings = [...new Set([...manifest.warnings, ...unrecorded])];
  const words = new Map(config.columns.all.map(({ name, description }) => [name, description]));
  return {
    ...set,
    manifest: { ...manifest, calibration: Object.fromEntries(calibration), warnings },
    columns: set.columns.map((column) => ({ ...column, description: words.get(column.name) ?? column.description })),
  };
}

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
