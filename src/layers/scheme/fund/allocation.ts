import * as z from "zod";
import { InputError, under } from "../../../base/errors.js";
import { assetOf } from "../../../base/names.js";
import { percent, rate } from "../../../base/quantities.js";
import { suggest } from "../../../base/suggest.js";
import { sum } from "../../../numerics/sums.js";
import type { CalibrationContext } from "../../layer.js";

/** The portfolio that matches all of a fund's liabilities. No fixed mix of the tranches' own indices does. */
export const MATCHING = "matching";

/** Thirds typed to a few places add up to this near 100%, and are then scaled to it. */
const SUM_TOLERANCE = 1e-6;

export const allocationSchema = z
  .record(z.string(), rate({ min: -20, max: 20, slip: 5 }))
  .superRefine((weights, context) => {
    for (const [asset, weight] of Object.entries(weights)) {
      if (weight >= 0 || asset === "cash") continue;
      context.addIssue({ code: "custom", message: "only cash may be negative. Give 0% or more", path: [asset] });
    }
    const total = totalWeight(weights);
    if (Math.abs(total - 1) <= SUM_TOLERANCE * (1 + 1e-6)) return;
    const message = `the weights add up to ${percent(total, 8)}. Make them 100%, with the balance in cash if need be`;
    context.addIssue({ code: "custom", message });
  });

export interface Holding {
  readonly weight: number;
  /** An index of the economy or of a layer, or else the matching portfolio. */
  readonly index: { readonly column: string; readonly layer?: string } | typeof MATCHING;
}

export function resolveAllocation(
  weights: Readonly<Record<string, number>>,
  tranches: readonly string[],
  context: CalibrationContext,
): Holding[] {
  const total = totalWeight(weights);
  // In order of name, so that the order in which they were typed does not change how their sum is rounded.
  return Object.keys(weights)
    .sort()
    .map((asset) => ({ weight: weights[asset] / total, index: under([asset], () => find(asset, tranches, context)) }));
}

function find(asset: string, tranches: readonly string[], context: CalibrationContext): Holding["index"] {
  const indices = context.columns.filter(({ kind }) => kind === "index");
  const found = indices.find(({ name }) => name === `${asset}_index`);
  if (found?.layer !== undefined) {
    context.layer(found.layer);
    return { column: found.name.slice(found.layer.length + 1), layer: found.layer };
  }
  if (found) return { column: found.name };
  const assets = indices.map(({ name }) => assetOf(name));
  const matched = asset === MATCHING ? tranches : tranches.filter((name) => name === asset);
  const unmatched = matched.find((name) => !assets.includes(name));
  if (unmatched !== undefined) {
    throw new InputError(
      `no portfolio matches ${unmatched}, as it is not discounted on gilts. ` +
        "Add a liabilities layer with the same cash flows and discount: gilts, and hold that",
    );
  }
  if (asset === MATCHING) return MATCHING;
  const advice = assets.includes(assetOf(asset)) ? `Write ${assetOf(asset)}` : suggest(asset, [...assets, MATCHING]);
  throw new InputError(`there is no asset ${asset}. ${advice}`);
}

function totalWeight(weights: Readonly<Record<string, number>>): number {
  return sum(Object.values(weights).sort((one, other) => one - other));
}
