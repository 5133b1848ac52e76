import { correctionsAfter } from "../../base/corrections.js";
import { openSet, type ScenarioSet } from "../../sets/read.js";
import type { SetRecords } from "../recipe.js";

/** Opens a set for a command to work on, with a warning for each of its results that has since been corrected. */
export async function openStored(folder: string): Promise<ScenarioSet> {
  const set = await openSet(folder);
  return { ...set, corrected: await correctedIn(set) };
}

/** A warning for each result of a set that a later release has corrected. */
export async function correctedIn(set: SetRecords): Promise<string[]> {
  if (correctionsAfter(set.manifest.generator.version).length === 0) return [];
  // Loaded only now, since a set of this release needs none of the model.
  const { findCorrected } = await import("./corrected.js");
  return findCorrected(set);
}
