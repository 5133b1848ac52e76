import type { KeyPath } from "../base/errors.js";
import { BY_GRADE, inOrder, isRecord } from "../base/tables.js";

/** Where a value was written. */
export interface Place {
  /** A file's path as it is shown, or a flag. */
  readonly source: string;
  readonly line?: number;
  /** The folder from which its relative paths start. */
  readonly directory: string;
}

export interface Scalar {
  readonly kind: "scalar";
  readonly place: Place;
  readonly value: string | number | boolean | null;
  /** As it was typed, which keeps a seed's leading zeros and all of its digits. */
  readonly text: string;
}

export interface List {
  readonly kind: "list";
  readonly place: Place;
  readonly items: readonly Tree[];
}

export interface Mapping {
  readonly kind: "mapping";
  readonly place: Place;
  readonly entries: ReadonlyMap<string, Tree>;
}

/** A config's values, each with its place. */
export type Tree = Scalar | List | Mapping;

/** @param name the tree's own key. Grades keep the order in which they were typed. */
export function toPlain(tree: Tree, name = ""): unknown {
  if (tree.kind === "scalar") return tree.value;
  if (tree.kind === "list") return tree.items.map((item) => toPlain(item));
  const entries = [...tree.entries].map(([key, value]) => [key, toPlain(value, key)] as const);
  return BY_GRADE.includes(name) && entries.every(([key]) => !key.includes("."))
    ? inOrder(entries)
    : Object.fromEntries(entries);
}

/** Plain data, all of it from one place. Keys that are undefined are left out. */
export function fromPlain(value: unknown, place: Place): Tree {
  if (Array.isArray(value)) return { kind: "list", place, items: value.map((item) => fromPlain(item, place)) };
  if (value instanceof Date) return fromPlain(value.toJSON()?.replace("T00:00:00.000Z", ""), place);
  if (isRecord(value)) {
    const given = Object.entries(value).filter(([, each]) => each !== undefined);
    return { kind: "mapping", place, entries: new Map(given.map(([key, each]) => [key, fromPlain(each, place)])) };
  }
  const kept = value === null || typeof value === "number" || typeof value === "boolean";
  return { kind: "scalar", place, value: kept ? value : String(value), text: String(value) };
}

export function find(tree: Tree | undefined, key: KeyPath): Tree | undefined {
  return key.reduce(child, tree);
}

/** The place of a key, or of the nearest key above it that was written. */
export function placeOf(tree: Tree, key: KeyPath): Place {
  const next = key.length > 0 ? child(tree, key[0]) : undefined;
  return next ? placeOf(next, key.slice(1)) : tree.place;
}

/** The names in the mapping at this key, if there is one. */
export function namesIn(tree: Tree, key: KeyPath): string[] {
  const found = find(tree, key);
  return found?.kind === "mapping" ? [...found.entries.keys()] : [];
}

/** The keys that fit a pattern, in which `*` is each name that was written there. */
export function keysLike(tree: Tree, [part, ...rest]: KeyPath, above: KeyPath = []): KeyPath[] {
  if (part === undefined) return [above];
  return (part === "*" ? namesIn(tree, above) : [part]).flatMap((name) => keysLike(tree, rest, [...above, name]));
}

/** A copy with `value` at a key that it already has, in mappings. */
export function replaced(tree: Tree, key: KeyPath, value: Tree): Tree {
  const next = key.length > 0 ? child(tree, key[0]) : undefined;
  if (!next || tree.kind !== "mapping") return value;
  return { ...tree, entries: new Map(tree.entries).set(String(key[0]), replaced(next, key.slice(1), value)) };
}

function child(tree: Tree | undefined, part: string | number): Tree | undefined {
  if (tree?.kind === "list") return tree.items[Number(part)];
  return tree?.kind === "mapping" ? tree.entries.get(String(part)) : undefined;
}
