import type { Recipe } from "../../engine/recipe.js";
import { warningsOf } from "../../engine/warnings/all.js";
import type { Manifest } from "../../sets/manifest.js";
import type { ScenarioSet } from "../../sets/read.js";

/** The set with what an earlier release did not record of it: findings on its credit, warnings and columns' descriptions. */
export function withUnrecorded(set: ScenarioSet, recipe: Recipe): ScenarioSet {
  const { manifest } = set;
  const { config, plan } = recipe;
  const fresh = new Map(plan.layers.flatMap(({ findings }) => findings.bonds ?? []).map((bond) => [bond.asset, bond]));
  const calibration = Object.entries(manifest.calibration).map(([name, layer]) => [
    name,
    { ...layer, bonds: layer.bonds?.map((bond) => ({ ...fresh.get(bond.asset), ...bond })) },
  ]);
  const words = new Map(config.columns.all.map(({ name, description }) => [name, description]));
  return {
    ...set,
    manifest: { ...manifest, calibration: Object.fromEntries(calibration), ...warningsToday(manifest, recipe) },
    columns: set.columns.map((column) => ({ ...column, description: words.get(column.name) ?? column.description })),
  };
}

/** A set from before warnings had codes gets those that its calibration would give today, beside its own. */
function warningsToday(
  { notices, warnings }: Manifest,
  { config, plan }: Recipe,
): Pick<Manifest, "warnings" | "notices"> {
  if (notices) return { notices, warnings };
  // Warnings about how a config was written were given of the original, which the set's config.yaml is not.
  const calibrated = { ...plan, notices: plan.notices.filter((notice) => !config.notices.includes(notice)) };
  const today = warningsOf(config, calibrated, []);
  return { notices: today.notices, warnings: [...new Set([...warnings, ...today.warnings])] };
}
