import type { KeyPath } from "../base/errors.js";
import { type PlacedNotice, type PlacedProblem, refuse, refuseAt } from "./config-error.js";
import type { Edit } from "./overlays/history.js";
import { merge, removesNothing } from "./overlays/merge.js";
import { parseYaml } from "./parse-yaml.js";
import { isSpacedList, withCommas } from "./spaced-lists.js";
import { find, fromPlain, namesIn, type Place, type Tree } from "./tree.js";

/** Changes to a config, as the flags of `run` and `check` make them. */
export interface Overrides {
  readonly seed?: string | number;
  readonly scenarios?: number;
  /** Each as `dotted.key=value`, with the value in YAML. A list's items count from 0. */
  readonly set?: readonly string[];
}

/** A key, and the value that a flag gives it. */
export interface Change {
  readonly parts: string[];
  readonly value: Tree;
}

const MAX_PARTS = 20;

interface Notes {
  readonly problems: PlacedProblem[];
  readonly warnings: PlacedNotice[];
  readonly history: Edit[];
}

export function applyOverrides(config: Tree, { seed, scenarios, set = [] }: Overrides, notes: Notes): Tree {
  const changes = set.map((assignment) => parseAssignment(assignment, notes.problems));
  if (seed !== undefined) changes.push({ parts: ["seed"], value: fromPlain(String(seed), flag("--seed")) });
  if (scenarios !== undefined) changes.push({ parts: ["scenarios"], value: fromPlain(scenarios, flag("--scenarios")) });
  return changes.reduce((tree, change) => applyChange(tree, change, notes), config);
}

/** Lays a variant's values on a config. A mapping merges as ever, which is easily missed in a list of whole allocations. */
export function applyVariant(config: Tree, changes: readonly Change[], notes: Notes): Tree {
  return changes.reduce((tree, { parts, value }) => {
    const changed = applyChange(tree, { parts, value }, notes);
    const kept = value.kind === "mapping" ? namesIn(changed, parts).filter((name) => !find(value, [name])) : [];
    const message = `a mapping is laid over the config's, so this keeps ${kept.join(", ")}. To drop one, give it as null`;
    if (kept.length > 0) notes.warnings.push({ code: "table-merged", place: value.place, key: parts, message });
    return changed;
  }, config);
}

function applyChange(before: Tree, { parts, value }: Change, { warnings, history }: Notes): Tree {
  const after = assign(before, [], parts, value, warnings) ?? before;
  const tree = parts.reduceRight(
    (below: Tree, part): Tree => ({ kind: "mapping", place: value.place, entries: new Map([[part, below]]) }),
    value,
  );
  history.push({ tree, from: 0, before, after, flag: parts });
  return after;
}

/** Reads `dotted.key=a,b,c` as a change for each value. They are a YAML list, so commas within brackets stay there. */
export function parseVariation(variation: string): Change[] {
  const place = flag("--vary");
  const [, key, text = ""] = /^([^=]*)=(.*)$/s.exec(variation) ?? [];
  const named = flag(`--vary ${variation.slice(0, 80)}`);
  const parts = parseKey(key ?? "", named, "dotted.key=a,b,c, such as rates.termPremium=0%,0.5%");
  const problems: PlacedProblem[] = [];
  const values = parseYaml(withCommas(`[${text}]`), named, problems);
  refuse(problems);
  if (values?.kind !== "list" || values.items.length === 0) refuseAt(named, [], "give values after the =, as a,b,c");
  if (key !== "seed" && values.items.some((item) => item.kind === "scalar" && /^0\d\d$/.test(item.text))) {
    refuseAt(named, [], "commas part the values, so write a number without them, as 1000000 or 1e6");
  }
  return values.items.map((value) => ({ parts, value: placed(value, place) }));
}

function placed(tree: Tree, place: Place): Tree {
  if (tree.kind === "scalar") return { ...tree, place };
  if (tree.kind === "list") return { ...tree, place, items: tree.items.map((item) => placed(item, place)) };
  return { ...tree, place, entries: new Map([...tree.entries].map(([name, value]) => [name, placed(value, place)])) };
}

function flag(source: string): Place {
  return { source, directory: "." };
}

export function parseAssignment(assignment: string, problems: PlacedProblem[]): Change {
  const place = flag(`--set ${assignment.slice(0, 80)}`);
  const [, key = "", text = ""] = /^([^=]*)=(.*)$/s.exec(assignment) ?? [];
  const parts = parseKey(key, place, "dotted.key=value, such as rates.termPremium=0.5%");
  const value = parseYaml(isSpacedList(parts, text) ? withCommas(text) : text, place, problems);
  return { parts, value: value ?? refuseAt(place, [], "give a value after the =, or null to remove the key") };
}

function parseKey(key: string, place: Place, expected: string): string[] {
  // Two numbers in a row are a term such as 8.5. What lies two numbered keys deep is set a row at a time.
  const dots = key.trim().replace(/\[(\d+)\]/g, ".$1");
  const parts: string[] = dots.match(/\d+\.\d+(?=\.|$)|[^.]+/g) ?? [];
  if (parts.length === 0 || parts.length > MAX_PARTS || parts.join(".") !== dots || parts.includes("__proto__")) {
    refuseAt(place, [], `expected ${expected}`);
  }
  if (parts[0] === "extends") refuseAt(place, [], "extends cannot be set by a flag. Write it in a config");
  return parts;
}

/** Unlike a file, a flag reaches inside a list or a curve, and leaves the rest of it as it was. */
function assign(
  tree: Tree | undefined,
  key: KeyPath,
  [part, ...rest]: readonly string[],
  value: Tree,
  warnings: PlacedNotice[],
): Tree | undefined {
  if (part === undefined) return merge(tree, value, key, warnings);
  if (tree?.kind === "list") {
    const index = /^\d+$/.test(part) ? Number(part) : Number.NaN;
    if (!(index <= tree.items.length)) {
      refuseAt(value.place, key, `this list has ${tree.items.length} items. Pick one by its number, from 0`);
    }
    const item = assign(tree.items[index], [...key, index], rest, value, warnings);
    return { ...tree, items: tree.items.toSpliced(index, 1, ...(item ? [item] : [])) };
  }
  if (tree?.kind === "scalar") refuseAt(value.place, key, `this is one value, with no ${part} in it. Set it whole`);
  const entries = new Map(tree?.entries);
  const changed = assign(entries.get(part), [...key, part], rest, value, warnings);
  if (changed) entries.set(part, changed);
  else if (!entries.delete(part)) {
    if (tree) warnings.push(removesNothing(value, [...key, part], [...entries.keys()]));
    return tree;
  }
  return { kind: "mapping", place: tree?.place ?? value.place, entries };
}
