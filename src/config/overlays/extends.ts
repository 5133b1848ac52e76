import { realpathSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { explainSystemError, InputError, systemCode } from "../../base/errors.js";
import { byteSize } from "../../base/format.js";
import { isNoSuchFile, readWithin } from "../../inputs/files/input-files.js";
import { decodeText } from "../../inputs/files/text.js";
import { type PlacedProblem, refuseAt } from "../config-error.js";
import { parseYaml } from "../parse-yaml.js";
import { asShipped, findNamed, isShipped, shippedHint } from "../shipped.js";
import type { Mapping, Scalar, Tree } from "../tree.js";

export const MAX_CONFIG_BYTES = 1e6;
const MAX_DEPTH = 20;
/** Files that each name the next twice would be merged a million times within that depth. */
const MAX_MERGED = 500;

export interface ConfigFile {
  readonly path: string;
  readonly content: Uint8Array;
  readonly tree: Mapping;
}

/** The YAML files of one config, each read once. */
export interface ConfigFiles {
  readonly read: Map<string, ConfigFile>;
  readonly problems: PlacedProblem[];
}

export function readConfigFile(written: string, files: ConfigFiles, namedAt?: Tree): ConfigFile {
  const fail = (message: string): never => {
    if (namedAt) refuseAt(namedAt.place, ["extends"], message);
    throw new InputError(`${message}.`);
  };
  const { shown, path } = findNamed(written, fail);
  try {
    // A pipe has no real path.
    const identity = isShipped(shown) || path.startsWith("/dev/") ? shown : realpathSync(path);
    const known = files.read.get(identity);
    if (known) return known;
    const content =
      readWithin(path, MAX_CONFIG_BYTES) ??
      fail(`${path} is over the limit of ${byteSize(MAX_CONFIG_BYTES)} for a config. Move its tables to files`);
    const file = { path: shown, content, tree: parseConfig(decodeText(content, shown), shown, files.problems) };
    files.read.set(identity, file);
    return file;
  } catch (error) {
    if (systemCode(error) === "EISDIR") fail(`${path} is a folder. Name a YAML file, such as a set's config.yaml`);
    if (path.includes("\0") || isNoSuchFile(error)) {
      fail(
        `there is no file ${path}. ${namedAt ? "A path is relative to the file that names it" : "Check the path, or make a config with almgen init"}${shippedHint(path)}`,
      );
    }
    throw explainSystemError(error, `read ${path}`);
  }
}

export function parseConfig(text: string, path: string, problems: PlacedProblem[]): Mapping {
  const place = { source: path, line: 1, directory: dirname(path) };
  const tree = parseYaml(text, place, problems);
  if (tree?.kind === "mapping") return tree;
  const found = tree ? "this is not a mapping of keys to values" : "this file is empty";
  return refuseAt(place, [], `${found}. A config has lines such as "seed: 1"; almgen init writes one to start from`);
}

export interface Overlay {
  readonly tree: Mapping;
  /** The place in the list of the first overlay that it extends. It knows nothing of those before that. */
  readonly from: number;
}

/** A config and all that it extends, in the order in which they are laid over each other. */
export function withBases(config: Mapping, files: ConfigFiles): Overlay[] {
  const overlays: Overlay[] = [];
  function add(tree: Mapping, above: readonly Mapping[]): void {
    const chain = [...above, tree];
    const from = overlays.length;
    for (const named of basesOf(tree)) {
      const base = readConfigFile(pathOf(named), files, named).tree;
      const fail = (message: string): never => refuseAt(named.place, ["extends"], message);
      if (chain.includes(base)) {
        const circle = [...chain.slice(chain.indexOf(base)), base].map(({ place }) => place.source);
        fail(`files extend each other in a circle: ${circle.join(" extends ")}. Remove one of the links`);
      }
      if (chain.length > MAX_DEPTH) fail(`extends goes beyond the limit of ${MAX_DEPTH} deep. Join some of the files`);
      if (overlays.length > MAX_MERGED) fail(`extends names more than the limit of ${MAX_MERGED} files in all`);
      add(base, chain);
    }
    const entries = new Map([...tree.entries].filter(([key]) => key !== "extends"));
    overlays.push({ tree: { ...tree, entries }, from });
  }
  add(config, []);
  return overlays;
}

/** A shipped file's neighbours are shipped too. */
function pathOf({ text, place }: Scalar): string {
  if (isShipped(text) || isAbsolute(text)) return text;
  return isShipped(place.source) ? asShipped(text) : join(place.directory, text);
}

function basesOf({ entries }: Mapping): Scalar[] {
  const given = entries.get("extends");
  if (!given || (given.kind === "scalar" && given.value === null)) return [];
  return (given.kind === "list" ? given.items : [given]).map((item) =>
    item.kind === "scalar" ? item : refuseAt(item.place, ["extends"], "expected a file's path, or a list of them"),
  );
}
