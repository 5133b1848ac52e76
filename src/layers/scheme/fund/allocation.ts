import * as z from "zod";
import { InputError } from "../../../base/errors.js";
import { assetOf } from "../../../base/names.js";
import { parseRate, percent, rate } from "../../../base/quantities.js";
import { checkSchema, type Problem } from "../../../base/schema-problems.js";
import { suggest } from "../../../base/suggest.js";
import { sum } from "../../../numerics/sums.js";
import type { CalibrationContext } from "../../layer.js";

/** The portfolio that matches all of a fund's liabilities. No fixed mix of the tranches' own indices does. */
export const MATCHING = "matching";

/** In place of a weight: what is left of 100%. */
export const REST = "rest";

/** Thirds typed to a few places add up to this near 100%, and are then scaled to it. */
const SUM_TOLERANCE = 1e-6;

type Weights = Readonly<Record<string, number | typeof REST>>;

const weight = rate({ min: -20, max: 20, slip: 5 });

export const allocationSchema = z
  .record(
    z.string(),
    z
      .union([z.number(), z.string()], { error: "expected a weight such as 40%, or rest" })
      .transform((written, context): Weights[string] => {
        if (written === REST) return REST;
        const checked = checkSchema(weight, written);
        if (checked.ok) return checked.value;
        const message = parseRate(written)
          ? checked.problems[0].message
          : `expected a weight such as 40%, or rest, not "${written}"`;
        context.addIssue({ code: "custom", message });
        return z.NEVER;
      }),
  )
  .superRefine((weights, context) => {
    for (const { key, message } of problemsOf(weights)) context.addIssue({ code: "custom", message, path: [...key] });
  });

/** An index of the economy or of a layer, or else the matching portfolio. */
export type Holding = { readonly column: string; readonly layer?: string } | typeof MATCHING;

/** The weights of these assets, with any rest worked out, which add up to 1. */
export function weightsOf(given: Weights, assets: readonly string[]): number[] {
  const weights = withRest(given);
  const total = totalWeight(weights);
  return assets.map((asset) => (Object.hasOwn(weights, asset) ? weights[asset] / total : 0));
}

export function findHolding(asset: string, tranches: readonly string[], context: CalibrationContext): Holding {
  const indices = context.columns.filter(({ kind }) => kind === "index");
  const found = indices.find(({ name }) => name === `${asset}_index`);
  if (found?.layer !== undefined) {
    context.layer(found.layer);
    return { column: found.name.slice(found.layer.length + 1), layer: found.layer };
  }
  if (found) return { column: found.name };
  if (asset === MATCHING) return MATCHING;
  if (tranches.includes(asset)) {
    throw new InputError(
      `${asset} has no index, as it is not discounted on gilts. Hold ${MATCHING}, which matches the fund's benefits on any basis`,
    );
  }
  const assets = indices.map(({ name }) => assetOf(name));
  const advice = assets.includes(assetOf(asset)) ? `Write ${assetOf(asset)}` : suggest(asset, [...assets, MATCHING]);
  throw new InputError(`there is no asset ${asset}. ${advice}`);
}

function problemsOf(given: Weights): Problem[] {
  const rests = Object.keys(given).filter((asset) => given[asset] === REST);
  if (rests.length > 1) {
    return [{ key: [rests[1]], message: `${rests[0]} takes the rest already. Give one of them a weight` }];
  }
  const weights = withRest(given);
  const problems = Object.entries(weights)
    .filter(([asset, weight]) => weight < 0 && asset !== "cash")
    .map(([asset, weight]): Problem => {
      const ofRest = `the others leave a rest of ${percent(weight)}, and only cash may be negative. Lower them, or give cash the rest`;
      return { key: [asset], message: rests.includes(asset) ? ofRest : "only cash may be negative. Give 0% or more" };
    });
  const total = totalWeight(weights);
  if (Math.abs(total - 1) <= SUM_TOLERANCE * (1 + 1e-6)) return problems;
  const message = `the weights add up to ${percent(total, 8)}. Make them 100%, with the balance in cash if need be`;
  return [...problems, { key: [], message }];
}

function withRest(given: Weights): Record<string, number> {
  const left = 1 - totalWeight(given);
  const rest = Math.abs(left) <= SUM_TOLERANCE ? 0 : left;
  return Object.fromEntries(Object.entries(given).map(([asset, weight]) => [asset, weight === REST ? rest : weight]));
}

function totalWeight(weights: Weights): number {
  const typed = Object.values(weights).filter((weight) => weight !== REST);
  return sum(typed.sort((one, other) => one - other));
}
