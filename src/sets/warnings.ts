import type { Column } from "../base/columns.js";
import { count, several } from "../base/format.js";
import { assetOf } from "../base/names.js";
import { basisPoints } from "../base/quantities.js";
import { negativeLoss } from "../layers/manifest-entry.js";
import { assetNames } from "./choose-columns.js";
import type { ScenarioSet } from "./read.js";

/** What would mislead an optimiser that is offered these assets. */
export function optimiserWarnings({ manifest }: ScenarioSet, assets: readonly Column[]): string[] {
  const names = assetNames(assets);
  const warnings = assets.flatMap(({ layer }, at) => {
    const lunch = layer === undefined ? undefined : manifest.calibration[layer]?.freeLunch;
    if (!lunch) return [];
    return [
      `${names[at]} is a known free lunch: it earns ${basisPoints(lunch)} a year for no risk, which an optimiser ` +
        "will exploit (Exley & Smith 2002, 5.4). Leave it out with --columns.",
    ];
  });
  const bonds = new Map(
    Object.values(manifest.calibration).flatMap(({ bonds = [] }) => bonds.map((bond) => [bond.asset, bond])),
  );
  for (const [at, { name }] of assets.entries()) {
    const bond = bonds.get(assetOf(name));
    if (!bond || negativeLoss(bond) === 0) continue;
    warnings.push(
      `${names[at]} has a credit loss below zero, of ${basisPoints(-negativeLoss(bond), 2)} a year: it earns more than all ` +
        "the spread that its holder keeps, which an optimiser will exploit (Exley & Smith 2002, 5.4). Leave it out with " +
        "--columns, or run almgen check on the config for the keys to change.",
    );
  }
  if (manifest.measure === "risk-neutral") {
    warnings.push("This set is risk-neutral, so its returns hold no risk premiums. Allocate on a real-world set.");
  }
  return warnings;
}

/** What every command that reads a set warns of. */
export function setWarnings(set: ScenarioSet): string[] {
  return [...(set.corrected ?? []), ...partWarnings(set)];
}

/** A shard or a subset is a valid set, and so is easily taken for the whole run. */
function partWarnings({ manifest: { shard, shape } }: ScenarioSet): string[] {
  const picked = shape.pickedFrom === undefined ? [] : [pickWarning(shape.totalScenarios, shape.pickedFrom)];
  if (!shard || shard.count === 1) return picked;
  return [
    `This is shard ${shard.index} of ${shard.count}, with ${count(shape.scenarios)} of the run's ` +
      `${count(shape.totalScenarios)} scenarios. Join the shards with almgen merge to use them all.`,
    ...picked,
  ];
}

export function pickWarning(picked: number, from: number): string {
  return (
    `This is a subset of ${several(picked, "scenario")}, picked from ${count(from)}, and not a random sample. ` +
    "Only the figures that it was selected to match are close to the whole set's, and the usual standard errors do not apply."
  );
}
