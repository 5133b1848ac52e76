import { parse } from "node:path";
import type { Column } from "../base/columns.js";
import type { Correction } from "../base/corrections.js";
import { InputError } from "../base/errors.js";
import { byteSize } from "../base/format.js";
import type { Notice } from "../base/notices.js";
import type { Problem } from "../base/schema-problems.js";
import { createInputFiles, type InputFiles, type UsedFile, usedFile } from "../inputs/files/input-files.js";
import type { LayerType } from "../layers/layer.js";
import type { LayerSettings } from "../layers/plan-layers.js";
import type { Manifest } from "../sets/manifest.js";
import { checkSettings } from "./check-settings.js";
import { listColumns } from "./columns.js";
import { asNotice, locate, type PlacedNotice, refuse, refuseAt } from "./config-error.js";
import { type ConfigFiles, MAX_CONFIG_BYTES, parseConfig, readConfigFile, withBases } from "./overlays/extends.js";
import { layFiles } from "./overlays/history.js";
import { withInheritance } from "./overlays/inherited.js";
import { curveSources } from "./overlays/market-curves.js";
import { merge } from "./overlays/merge.js";
import { withStressesResized } from "./overlays/resized-stresses.js";
import { applyOverrides, applyVariant, type Change, type Overrides } from "./overrides.js";
import { resolvedText } from "./resolved-text.js";
import type { Settings } from "./schema.js";
import { isShipped, stemOf } from "./shipped.js";
import { inlineTables } from "./tables.js";
import { find, fromPlain, type Mapping, namesIn, placeOf, replaced, type Tree, toPlain } from "./tree.js";
import { bareNumbers } from "./warnings/bare-numbers.js";
import { curvesAstray } from "./warnings/curves-astray.js";
import { keysUndone } from "./warnings/keys-undone.js";
import { stressesReplaced } from "./warnings/stresses-replaced.js";
import { tablesMerged } from "./warnings/tables-merged.js";
import { unpaidTranches } from "./warnings/unpaid-tranches.js";

/** The path of a YAML file, `almgen:NAME`, or the same keys as an object, whose paths start from the working folder. */
export type ConfigSource = string | Readonly<Record<string, unknown>>;

/** A config that has been read, resolved and checked, but not yet calibrated. */
export interface Config {
  readonly settings: Settings;
  readonly layers: ReadonlyMap<string, LayerSettings>;
  readonly columns: { readonly all: readonly Column[]; readonly written: readonly Column[] };
  /** As a set's config.yaml holds it. Empty for a variant, which makes no set. */
  readonly text: string;
  readonly inputs: readonly UsedFile[];
  /** What was read from each data file, by the key that named it. */
  readonly understood: Readonly<Record<string, string>>;
  readonly curves: Manifest["curves"];
  readonly notices: readonly Notice[];
  /** For the config of a stored set: the corrections that its release lacked, which are left out to give its numbers. */
  readonly uncorrected?: readonly Correction[];
  /** Throws if there are any problems, each at its file and line. */
  refuse(problems: readonly Problem[]): void;
}

export async function loadConfig(source: ConfigSource, overrides: Overrides = {}): Promise<Config> {
  const files: ConfigFiles = { read: new Map(), problems: [] };
  return resolveConfig(...readSource(source, files), overrides, files);
}

/** A layer's checked keys, if it is of this type. */
export function settingsOfLayer<Keys, Plan>(
  { layers }: Config,
  name: string,
  { type }: LayerType<Keys, Plan>,
): Keys | undefined {
  const layer = layers.get(name);
  return layer?.type === type ? (layer.settings as Keys) : undefined;
}

/** Gives a function that loads the config with further changes. Each file is read once. No set is to be written from these. */
export function variantLoader(
  source: ConfigSource,
  overrides: Overrides,
): (changes: readonly Change[]) => Promise<Config> {
  const files: ConfigFiles = { read: new Map(), problems: [] };
  const [given, name] = readSource(source, files);
  const dataFiles = createInputFiles();
  return (changes) => resolveConfig(given, name, overrides, files, { changes, dataFiles });
}

/** A config's own keys, and its default name. */
function readSource(source: ConfigSource, files: ConfigFiles): [Mapping, string] {
  if (typeof source === "string")
    return [readConfigFile(source, files).tree, isShipped(source) ? stemOf(source) : parse(source).name];
  const tree = fromPlain(source, { source: "config", directory: "." });
  if (tree.kind !== "mapping") throw new InputError("A config is the path of a YAML file, or an object of its keys.");
  return [tree, "scenarios"];
}

/** Loads the text of a set's config.yaml. `path` is for messages. */
export async function loadConfigText(text: string, path: string): Promise<Config> {
  const files: ConfigFiles = { read: new Map(), problems: [] };
  return resolveConfig(parseConfig(text, path, files.problems), parse(path).name, {}, files);
}

async function resolveConfig(
  given: Mapping,
  name: string,
  overrides: Overrides,
  files: ConfigFiles,
  variant?: { readonly changes: readonly Change[]; readonly dataFiles: InputFiles },
): Promise<Config> {
  const warnings: PlacedNotice[] = [];
  const history = layFiles(withBases(given, files), warnings);
  const notes = { problems: files.problems, warnings, history };
  let tree = history[history.length - 1].after;
  tree = withSeedAndName(applyVariant(applyOverrides(tree, overrides, notes), variant?.changes ?? [], notes), name);

  tree = withStressesResized(withoutIdleShift(tree, warnings), history, warnings);

  const dataFiles = variant?.dataFiles ?? createInputFiles();
  const inlined = await inlineTables(tree, dataFiles);
  const { settings, layers, problems } = checkSettings(inlined.tree);
  const columns = settings && listColumns(settings, layers);
  // A key that could not be read, or that has no value, has had its say.
  const told = [...inlined.unread, ...files.problems.map(({ key }) => key).filter((key) => !find(tree, key))];
  const fresh = problems.filter(({ key }) => !told.some((each) => each.every((part, at) => part === key[at])));
  // A column of a layer that has a problem is not missing.
  const ofColumns = (columns?.problems ?? []).filter(({ key }) => problems.length === 0 || key[0] !== "output");
  refuse([
    ...files.problems,
    ...withInheritance(inlined.problems, tree, history),
    ...withInheritance(locate(tree, fresh), tree, history, inlined.tree),
    ...locate(tree, ofColumns),
  ]);
  if (!settings || !columns) throw new Error("a config with no settings has no problem");

  warnings.push(
    ...keysUndone(history),
    ...curvesAstray(history, settings, inlined.understood),
    ...tablesMerged(history),
    ...stressesReplaced(history),
    ...bareNumbers(tree),
  );

  const text = variant ? "" : resolvedText(toPlain(inlined.tree), settings, layers);
  if (Buffer.byteLength(text) > MAX_CONFIG_BYTES) {
    const limit = `the limit of ${byteSize(MAX_CONFIG_BYTES)} for a config`;
    refuseAt(given.place, [], `with its files' numbers inline, this is over ${limit}. Use shorter tables`);
  }
  const configFiles = [...files.read.values()].map(({ path, content }) => ({
    ...usedFile(path, content),
    ...(isShipped(path) && { path }),
  }));
  return {
    settings,
    layers,
    columns,
    text,
    inputs: [...configFiles, ...dataFiles.used()],
    understood: inlined.understood,
    curves: curveSources(history, inlined.understood),
    notices: [...[...warnings, ...inlined.warnings].map(asNotice), ...unpaidTranches(layers)],
    refuse: (found) => refuse(withInheritance(locate(tree, found), tree, history)),
  };
}

/** A seed and a name are the text that was typed, even where YAML sees a number. The name has a default. */
function withSeedAndName(given: Tree, defaultName: string): Tree {
  let tree = given;
  if (tree.kind === "mapping" && !tree.entries.has("name")) {
    tree = { ...tree, entries: new Map(tree.entries).set("name", fromPlain(defaultName, tree.place)) };
  }
  for (const key of ["seed", "name"]) {
    const typed = find(tree, [key]);
    if (typed?.kind === "scalar") tree = replaced(tree, [key], { ...typed, value: typed.text });
  }
  return tree;
}

/** A stress that shifts real yields may be laid over a base that has none. */
function withoutIdleShift(tree: Tree, warnings: PlacedNotice[]): Tree {
  if (namesIn(tree, ["inflation"]).join() !== "realShift") return tree;
  const message = "this config has no inflation, so there is no real curve to shift";
  const key = ["inflation", "realShift"];
  warnings.push({ code: "idle-stress", place: placeOf(tree, key), key, message });
  return merge(tree, fromPlain({ inflation: null }, tree.place), [], warnings) ?? tree;
}
