import { resolve } from "node:path";
import { InputError } from "../base/errors.js";
import { byteSize } from "../base/format.js";
import { isRecord } from "../base/tables.js";
import { type PlacedProblem, refuse } from "../config/config-error.js";
import { parseAssignment } from "../config/overrides.js";
import { parseYaml } from "../config/parse-yaml.js";
import { type Tree, toPlain } from "../config/tree.js";
import type { PlacedCase } from "./model.js";

/** A `--set`: a key, which may be dotted, and its value. */
export interface Setting {
  readonly path: readonly string[];
  readonly value: unknown;
}

const MAX_LENGTH = 10e6;

/** The cases of a YAML or JSON document. */
export function yamlCases(
  text: string,
  name: string,
  labels: readonly string[],
): { cases: PlacedCase[]; single: boolean } {
  if (text.length > MAX_LENGTH)
    throw new InputError(`${name} is over ${byteSize(MAX_LENGTH)}. Give so many cases as CSV`);
  const tree = unlessFaulty((problems) => parseYaml(text, { source: name, line: 1, directory: "." }, problems));
  if (!tree) throw new InputError(`${name} is empty. Give a mapping of keys to values, such as term: 10`);
  const single = tree.kind !== "list";
  const cases = (single ? [tree] : tree.items).map((item, index) => {
    const place = single ? name : `${name}, case ${index + 1} (line ${item.place.line})`;
    if (item.kind !== "mapping")
      throw new InputError(`${place}: expected a mapping of keys to values, such as term: 10`);
    return {
      place,
      values: Object.fromEntries([...item.entries].map(([key, value]) => [key, plain(key, value, labels)])),
    };
  });
  return { cases, single };
}

/** Reads `key=value`. A path in it starts from the working folder, not from the file of cases. */
export function parseSetting(setting: string, labels: readonly string[]): Setting {
  const { parts: path, value: tree } = unlessFaulty((problems) => parseAssignment(setting, problems));
  const value = plain(path.join("."), tree, labels);
  if (path.at(-1) === "file" && typeof value === "string") return { path, value: resolve(value) };
  return {
    path,
    value: isRecord(value) && typeof value.file === "string" ? { ...value, file: resolve(value.file) } : value,
  };
}

/** A seed or a label is taken as typed wherever a number would change it, so that 007 is not 7. */
function plain(key: string, tree: Tree, labels: readonly string[]): unknown {
  if (tree.kind !== "scalar" || tree.value === null) return toPlain(tree, key);
  return key === "seed" || (labels.includes(key) && String(tree.value) !== tree.text) ? tree.text : tree.value;
}

function unlessFaulty<T>(parse: (problems: PlacedProblem[]) => T): T {
  const problems: PlacedProblem[] = [];
  const parsed = parse(problems);
  if (problems.length > 0) refuse(problems);
  return parsed;
}
