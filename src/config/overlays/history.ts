import { resolve } from "node:path";
import type { KeyPath } from "../../base/errors.js";
import { someOf } from "../../base/format.js";
import { parseRate } from "../../base/quantities.js";
import type { PlacedNotice } from "../config-error.js";
import { fromPlain, type Tree } from "../tree.js";
import type { Overlay } from "./extends.js";
import { merge } from "./merge.js";

/** Of a table's entries, in one message. */
export const MOST_LISTED = 10;

/** A file or a flag, as it was laid on the config. A config's history is these in order, the flags last. */
export interface Edit extends Pick<Overlay, "from"> {
  /** What it wrote, from the top of the config. */
  readonly tree: Tree;
  readonly before: Tree;
  readonly after: Tree;
  /** The key that it names, if it is a flag. */
  readonly flag?: KeyPath;
}

/** Lays files over each other, and keeps each stage. */
export function layFiles(overlays: readonly Pick<Edit, "tree" | "from">[], warnings: PlacedNotice[]): Edit[] {
  let after = fromPlain({}, overlays[0].tree.place);
  return overlays.map(({ tree, from }) => {
    const before = after;
    after = merge(before, tree, [], warnings) ?? before;
    return { tree, from, before, after };
  });
}

/** Whether what was written sets or removes this key, a part of it, or all that is above it. */
export function touches(written: Tree | undefined, key: KeyPath): boolean {
  if (written?.kind !== "mapping" || key.length === 0) return written !== undefined;
  return touches(written.entries.get(String(key[0])), key.slice(1));
}

/** Whether it is a file that was laid before, as the base of two files is. */
export function isRepeat(edit: Edit, history: readonly Edit[]): boolean {
  return history.find(({ tree }) => tree.place === edit.tree.place) !== edit;
}

/** Whether two values say the same, though one has 4% for 0.04, or another path to the same file. */
export function same(one: Tree | undefined, other: Tree | undefined, name?: string): boolean {
  if (one === other) return true;
  if (one?.kind === "mapping" && other?.kind === "mapping") {
    const { entries } = other;
    return (
      one.entries.size === entries.size && [...one.entries].every(([key, each]) => same(each, entries.get(key), key))
    );
  }
  if (one?.kind === "list" && other?.kind === "list") {
    return one.items.length === other.items.length && one.items.every((item, at) => same(item, other.items[at]));
  }
  if (one?.kind !== "scalar" || other?.kind !== "scalar") return false;
  if (name === "file") return resolve(one.place.directory, one.text) === resolve(other.place.directory, other.text);
  return (numberIn(one) ?? one.value) === (numberIn(other) ?? other.value);
}

export function numberIn(tree: Tree): number | undefined {
  return tree.kind === "scalar" ? parseRate(String(tree.value))?.value : undefined;
}

/** Entries as they were typed, and the files that they are from: `4: 100, 5: 100 from base.yaml`. */
export function entriesInWords(entries: readonly (readonly [string, Tree])[]): string {
  const sources = [...new Set(entries.map(([, { place }]) => place.source))];
  const from = (source: string): string[] =>
    entries
      .filter(([, { place }]) => place.source === source)
      .map(([name, value]) => (value.kind === "scalar" ? `${name}: ${value.text}` : name));
  return sources.map((source) => `${someOf(from(source), MOST_LISTED)} from ${source}`).join(", and ");
}
