import type { KeyPath } from "../../base/errors.js";
import { likelyMeant } from "../../base/suggest.js";
import type { PlacedNotice } from "../config-error.js";
import { CURVES } from "../schema.js";
import type { Mapping, Tree } from "../tree.js";

/** Tables of which a part means nothing alone, with `*` for any name. */
const WHOLE: readonly KeyPath[] = [
  ...CURVES.map(({ key }) => key),
  ...["stress.rates", "stress.inflation", "views.*", "inflation.indices.*.margin"].map((key) => key.split(".")),
  ...["layers.*", "layers.*.bases.*"].flatMap((above) =>
    ["curve", "margin"].map((key) => `${above}.discount.${key}`.split(".")),
  ),
];

/**
 * Lays `over` on `base`, or gives undefined if it removes it. Mappings merge; lists, curves and files are replaced
 * whole. A null that removes nothing may be a slip, so it is added to `warnings`.
 */
export function merge(base: Tree | undefined, over: Tree, key: KeyPath, warnings: PlacedNotice[]): Tree | undefined {
  if (over.kind !== "mapping") return over.kind === "scalar" && over.value === null ? undefined : over;
  const entries = new Map(base?.kind === "mapping" && !replacesWhole(over, key) ? base.entries : []);
  const inherited = [...entries.keys()];
  for (const [name, value] of over.entries) {
    const merged = merge(entries.get(name), value, [...key, name], warnings);
    if (merged) entries.set(name, merged);
    else if (!entries.delete(name) && inherited.length > 0)
      warnings.push(removesNothing(value, [...key, name], inherited));
  }
  return { ...over, entries };
}

export function replacesWhole(over: Mapping, key: KeyPath): boolean {
  return WHOLE.some((like) => isLike(key, like)) || (key.length === 3 && over.entries.has("file"));
}

/** Whether a key fits a pattern, in which `*` is any name. */
export function isLike(key: KeyPath, like: KeyPath): boolean {
  return like.length === key.length && like.every((part, at) => part === "*" || part === key[at]);
}

export function removesNothing({ place }: Tree, key: KeyPath, names: readonly string[]): PlacedNotice {
  const meant = likelyMeant(String(key.at(-1)), names);
  return {
    code: "idle-null",
    place,
    key,
    message: `null removes nothing here${meant ? `. Did you mean ${meant}?` : ""}`,
  };
}
