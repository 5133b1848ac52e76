import type { Column } from "../../base/columns.js";
import { InputError } from "../../base/errors.js";
import { percent, type Rate, rate } from "../../base/quantities.js";
import { suggest } from "../../base/suggest.js";
import { sum } from "../../numerics/sums.js";
import { assetNames, matching } from "../../sets/choose-columns.js";
import { readRate } from "../options.js";
import type { Offer } from "./program.js";

interface Limits {
  readonly min?: Rate;
  readonly max?: Rate;
}

/**
 * Limits on weights, by asset. A glob limits each asset that it fits, and an asset's own name overrides a glob. A
 * negative minimum for `cash` allows borrowing.
 */
export type Bounds = Readonly<Record<string, Limits>>;

/** Limits on the total weight of some assets, given as names or globs. */
export interface Group extends Limits {
  readonly assets: readonly string[];
}

/** Lets ten limits of 10% add up to 100%. */
const ROUNDING = 1e-12;
const CASH = "cash_index";
/** As in a fund's allocation. */
const weight = rate({ min: -20, max: 20, slip: 5 });

/** The least and the most that each asset and each group may weigh. Bounds that no allocation can meet are refused. */
export function weightLimits(
  assets: readonly Column[],
  bounds: Bounds,
  groups: readonly Group[],
): Omit<Offer, "means"> {
  const lower = assets.map(() => 0);
  const maximums: (number | undefined)[] = assets.map(() => undefined);
  const isGlob = (pattern: string): number => Number(/[*?]/.test(pattern));
  const globsFirst = Object.entries(bounds).sort(([one], [other]) => isGlob(other) - isGlob(one));
  const borrows = globsFirst.some(
    ([pattern, limits]) => (readLimits(`--bounds ${pattern}`, limits, true).least ?? 0) < 0,
  );
  for (const [pattern, limits] of globsFirst) {
    const place = `--bounds ${pattern}`;
    const found = onOffer(place, assets, pattern);
    const { least = 0, most } = readLimits(place, limits, borrows);
    if (least < 0 && found.some(({ name }) => name !== CASH)) {
      throw new InputError(`${place}: only cash may be negative, so this must be at least 0%, not ${percent(least)}.`);
    }
    if (most !== undefined && most < least) throw crossed(place, least, most);
    for (const asset of found) [lower[assets.indexOf(asset)], maximums[assets.indexOf(asset)]] = [least, most];
  }
  // An asset with no maximum may take all that there is, with whatever is borrowed.
  const upper = maximums.map((most) => most ?? 1 - Math.min(0, ...lower));
  const [floor, ceiling] = [lower, upper].map(sum);
  if (floor > 1 + ROUNDING) throw infeasible("minimums", floor, "Lower one");
  if (ceiling < 1 - ROUNDING) throw infeasible("maximums", ceiling, "Raise one, or offer more assets");
  return { lower, upper, groups: groups.map((group) => groupLimits(assets, group, borrows)) };
}

function groupLimits(assets: readonly Column[], group: Group, borrows: boolean): NonNullable<Offer["groups"]>[number] {
  if (group.assets.length === 0) throw new InputError("--group names no asset. Write it as uk,global=0:40%.");
  const place = `--group ${group.assets.join(",")}`;
  const found = group.assets.flatMap((pattern) => onOffer(place, assets, pattern));
  const { least = -Infinity, most = Infinity } = readLimits(place, group, borrows);
  if (most < least) throw crossed(place, least, most);
  return { members: assets.map((asset) => Number(found.includes(asset))), least, most };
}

function onOffer(place: string, assets: readonly Column[], pattern: string): Column[] {
  const found = matching(assets, pattern);
  if (found.length > 0) return found;
  throw new InputError(`${place}: no such asset is on offer as ${pattern}. ${suggest(pattern, assetNames(assets))}`);
}

function readLimits(place: string, { min, max }: Limits, borrows: boolean): { least?: number; most?: number } {
  const [least, most] = [min, max].map((limit) => {
    if (limit === undefined) return undefined;
    const value = readRate(place, borrows ? weight : rate({ slip: 1 }), limit);
    if (borrows || value <= 1) return value;
    throw new InputError(
      `${place}: must be at most 100%, not ${percent(value)}. To borrow, add a bound such as cash=-50%:100%.`,
    );
  });
  return { least, most };
}

function crossed(place: string, least: number, most: number): InputError {
  return new InputError(`${place}: the minimum, ${percent(least)}, is above the maximum, ${percent(most)}.`);
}

function infeasible(limits: string, total: number, remedy: string): InputError {
  return new InputError(
    `No allocation meets --bounds: the ${limits} add up to ${percent(total, 12)}, and the weights must add up to 100%. ${remedy}.`,
  );
}
