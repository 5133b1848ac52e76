import type * as z from "zod";
import type { Column } from "../../base/columns.js";
import { InputError } from "../../base/errors.js";
import { fraction, percent, type Rate } from "../../base/quantities.js";
import { checkSchema } from "../../base/schema-problems.js";
import { suggest } from "../../base/suggest.js";
import { sum } from "../../numerics/sums.js";
import { assetNames, matching } from "../../sets/choose-columns.js";

/** Limits on weights, by asset. A glob limits each asset that it fits, and an asset's own name overrides a glob. */
export type Bounds = Readonly<Record<string, { readonly min?: Rate; readonly max?: Rate }>>;

/** Lets ten limits of 10% add up to 100%. */
const ROUNDING = 1e-12;

/** The least and the most that each asset may weigh. Limits that no allocation can meet are refused. */
export function weightLimits(assets: readonly Column[], bounds: Bounds): { lower: number[]; upper: number[] } {
  const lower = assets.map(() => 0);
  const upper = assets.map(() => 1);
  const isGlob = (pattern: string): number => Number(/[*?]/.test(pattern));
  const globsFirst = Object.entries(bounds).sort(([one], [other]) => isGlob(other) - isGlob(one));
  for (const [pattern, { min = 0, max = 1 }] of globsFirst) {
    const place = `--bounds ${pattern}`;
    const found = matching(assets, pattern);
    if (found.length === 0) {
      throw new InputError(`${place}: no such asset is on offer. ${suggest(pattern, assetNames(assets))}`);
    }
    const [least, most] = [min, max].map((limit) => readRate(place, fraction, limit));
    if (least > most) {
      throw new InputError(`${place}: the minimum, ${percent(least)}, is above the maximum, ${percent(most)}.`);
    }
    for (const asset of found) [lower[assets.indexOf(asset)], upper[assets.indexOf(asset)]] = [least, most];
  }
  const [floor, ceiling] = [lower, upper].map(sum);
  if (floor > 1 + ROUNDING) throw infeasible("minimums", floor, "Lower one");
  if (ceiling < 1 - ROUNDING) throw infeasible("maximums", ceiling, "Raise one, or offer more assets");
  return { lower, upper };
}

export function readRate(flag: string, schema: z.ZodType<number, Rate>, written: Rate): number {
  const checked = checkSchema(schema, written);
  if (checked.ok) return checked.value;
  throw new InputError(`${flag}: ${checked.problems[0].message}.`);
}

function infeasible(limits: string, total: number, remedy: string): InputError {
  return new InputError(
    `No allocation meets --bounds: the ${limits} add up to ${percent(total, 12)}, and the weights must add up to 100%. ${remedy}.`,
  );
}
