import type { Column } from "../base/columns.js";
import { assetOf } from "../base/names.js";
import type { BondFindings, LayerCalibration } from "../layers/manifest-entry.js";
import type { StoredSet } from "../sets/read.js";

/** What the manifest records of a layer: nothing, if the set has no such layer. */
export function findingsOf({ manifest: { calibration } }: StoredSet, layer?: string): Partial<LayerCalibration> {
  return layer !== undefined && Object.hasOwn(calibration, layer) ? calibration[layer] : {};
}

/** What was found of the bond behind an index, if it is a credit layer's. */
export function bondOf(set: StoredSet, { name, layer }: Column): BondFindings | undefined {
  return findingsOf(set, layer).bonds?.find(({ asset }) => asset === assetOf(name));
}
