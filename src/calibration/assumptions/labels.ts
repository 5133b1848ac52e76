import { InputError } from "../../base/errors.js";
import { columnPrefix } from "../../base/names.js";
import { likelyMeant, suggest } from "../../base/suggest.js";
import type { Cell } from "../../inputs/files/grid.js";

/** A class's label in the table, and its name in a config. */
export interface Named {
  readonly name: string;
  readonly label: string;
}

/** It leaves room, within a name's 64 letters, for what makes it unique. */
const LONGEST_STEM = 56;

/** Gives each class a valid name that is its own. */
export function withNames<T extends { readonly label: string }>(
  classes: readonly T[],
  isTaken: (name: string) => boolean,
): (T & Named)[] {
  const used = new Set<string>();
  return classes.map((each, at) => {
    const stem = stemOf(each.label) || `class_${at + 1}`;
    let name = stem;
    for (let next = 2; used.has(name) || isTaken(name); next++) name = `${stem}_${next}`;
    used.add(name);
    return { ...each, name };
  });
}

/** The classes that `--assets` asks for, in its order. Each is a label or a name, and `name=label` renames one. */
export function chooseClasses<T extends Named>(
  classes: readonly T[],
  wanted: readonly string[] | undefined,
  isTaken: (name: string) => boolean,
): T[] {
  if (wanted === undefined) return [...classes];
  const lookUp = (text: string): T | undefined =>
    classes.find(({ name }) => name === text) ??
    classes.find(({ label }) => labelKey(label) === labelKey(text)) ??
    classes.find(({ name }) => labelKey(name) === labelKey(text));
  const find = (text: string): T | undefined => {
    const [, name, label] = /^([^=,\s]+) *= *(.+)$/.exec(text) ?? [];
    const renamed = label === undefined ? undefined : lookUp(label);
    return lookUp(text) ?? (renamed && { ...renamed, name });
  };
  const chosen = wanted.flatMap((list) => splitList(list, find, classes));
  if (chosen.length === 0) refuse("name at least one class, or leave this out for all");
  for (const [at, { name, label }] of chosen.entries()) {
    const earlier = chosen.slice(0, at);
    if (earlier.some((each) => each.label === label)) refuse(`"${label}" comes twice. Give it once`);
    if (!columnPrefix.safeParse(name).success)
      refuse(`"${name}" cannot be a name. Use up to 64 lower-case letters, digits and _`);
    if (isTaken(name) || earlier.some((each) => each.name === name))
      refuse(`something else is named ${name}. Choose another name for "${label}"`);
  }
  return chosen;
}

/** A label without the case, spaces, punctuation and footnote marks in which its spellings differ. */
export function labelKey(label: Cell): string {
  return String(label)
    .replace(/[¹²³⁴-⁹]/g, "")
    .normalize("NFKD")
    .toLowerCase()
    .replaceAll("&", "and")
    .replace(/(?<=\S)-(?=\s|$)/g, "minus")
    .replace(/[^\p{L}\p{N}+<>£$€¥]/gu, "");
}

/** A label may hold commas, so the longest run of parts that is a class is taken first. */
function splitList<T extends Named>(list: string, find: (text: string) => T | undefined, classes: readonly T[]): T[] {
  const parts = list.split(",").flatMap((part) => part.trim() || []);
  const found: T[] = [];
  while (parts.length > 0) {
    const runs = parts.map((_, at) => find(parts.slice(0, at + 1).join(", ")));
    const last = runs.findLastIndex((each) => each !== undefined);
    const [part] = parts.splice(0, Math.max(1, last + 1));
    for (const each of last >= 0 ? [runs[last]] : part.split(/\s+/).map(find)) {
      const labels = classes.map(({ label }) => label);
      found.push(
        each ?? refuse(`the table has no class "${part}". ${suggestLabel(part.replace(/.*= */, ""), labels)}`),
      );
    }
  }
  return found;
}

/** The likely slip, or else the labels that hold what was written, or else the choices. */
export function suggestLabel(written: string, labels: readonly string[]): string {
  const holding = labels.filter((label) => labelKey(label).includes(labelKey(written)));
  return likelyMeant(written, labels) || holding.length === 0 ? suggest(written, labels) : suggest("", holding);
}

function stemOf(label: string): string {
  return label
    .replace(/[¹²³⁴-⁹]/g, "")
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{M}|['’]|(?<=\b[a-z])\./gu, "")
    .replace(/(?<=\w)\+/g, " plus ")
    .replace(/(?<=\w)-(?=\s|$)/g, " minus ")
    .replace(/[^a-z0-9]+/g, "_")
    .slice(0, LONGEST_STEM)
    .replace(/^_|_$/g, "");
}

function refuse(problem: string): never {
  throw new InputError(`--assets: ${problem}`, ["assets"]);
}
