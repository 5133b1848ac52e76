import { type Journey, UNMANAGED } from "../layers/manifest-entry.js";
import type { StoredSet } from "../sets/read.js";
import { findingsOf } from "./recorded-calibration.js";

/** The layers that have liabilities to meet. */
export function fundNames(set: StoredSet): string[] {
  return Object.keys(set.manifest.calibration).filter((layer) => findingsOf(set, layer).liabilities);
}

/** A fund's rules, as its set records them. */
export function journeyOf(set: StoredSet, fund: string): Journey {
  return findingsOf(set, fund).journey ?? UNMANAGED;
}

/** The full name of a layer's column, if the set has it. */
export function columnOf(set: StoredSet, layer: string, name: string): string | undefined {
  return set.columns.find((column) => column.layer === layer && column.name === `${layer}_${name}`)?.name;
}

/** The columns that say whether a fund has ended, in the ways in which it can. */
export function endingsOf(journey: Journey | undefined): ("bought_out" | "failed")[] {
  return [...(journey?.buysOut ? ["bought_out" as const] : []), ...(journey?.defaultRate ? ["failed" as const] : [])];
}
