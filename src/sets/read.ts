import { setImmediate } from "node:timers/promises";
import type { Column } from "../base/columns.js";
import { InputError } from "../base/errors.js";
import { suggest } from "../base/suggest.js";
import { readContents } from "./arrow/reader.js";
import { rowReader } from "./arrow/row-reader.js";
import type { Block } from "./block.js";
import { ARROW_FILE, CONFIG_FILE } from "./format.js";
import { type Manifest, shapeOf } from "./manifest.js";
import { readManifest } from "./read-manifest.js";
import { checkIsSet, openSetFile, readSetFile, type SetFile } from "./set-file.js";
import { scenariosPerBatch } from "./shape.js";

export { checkIntegrity } from "./integrity.js";

/** What is known of a set once it is open, as plain data that a thread can be sent. */
export interface StoredSet {
  readonly folder: string;
  readonly manifest: Manifest;
  /** The manifest's columns that the file holds. */
  readonly columns: Column[];
  /** The time of each of a scenario's rows, in years. */
  readonly times: number[];
  readonly configText: string;
  /** It changes when scenarios.arrow does. */
  readonly version: string;
  /** Warnings of its results that a later release has corrected. The commands find these; `openSet` does not. */
  readonly corrected?: readonly string[];
}

/** A stored scenario set. It holds no file open between reads. */
export interface ScenarioSet extends StoredSet {
  /** Reads the scenarios in order: every column, or only those named. A block's arrays are the caller's to keep. */
  blocks(options?: { readonly columns?: readonly string[] }): AsyncIterable<Block>;
}

/** Opens a set. It checks the files' structure, but not their checksums: `verify` does that. */
export async function openSet(folder: string): Promise<ScenarioSet> {
  checkIsSet(folder);
  const { manifest } = readManifest(folder);
  const configText = readSetFile(folder, CONFIG_FILE).toString();
  const file = openSetFile(folder, ARROW_FILE);
  try {
    const set = { folder, manifest, ...survey(file, manifest), configText, version: file.version };
    return { ...set, blocks: (options) => readBlocks(set, options?.columns) };
  } finally {
    file.close();
  }
}

function survey(file: SetFile, manifest: Manifest): Pick<ScenarioSet, "columns" | "times"> {
  const contents = readContents(file);
  const stored = new Set(contents.fields.map((field) => field.name));
  const columns = manifest.columns.filter((column) => stored.delete(column.name));
  const { scenarios, rowsPerScenario } = manifest.shape;
  // Before the manifest's sizes are trusted with any allocation.
  if (scenarios * rowsPerScenario * Math.max(1, contents.fields.length) * 4 > file.size) {
    throw file.damaged("has fewer rows than the manifest says");
  }
  const first = { time: new Float64Array(rowsPerScenario) };
  rowReader(file, contents).next(rowsPerScenario, first);
  const times = [...first.time];
  if (!times.every((time, row) => (row === 0 ? time === 0 : time > times[row - 1] && Number.isFinite(time)))) {
    throw file.damaged("has times that do not rise from 0 in its first scenario");
  }
  return { columns, times };
}

/** Reads the scenarios in order, into the same arrays each time, for a caller that keeps none of them. */
export function scanSet(set: StoredSet, names: readonly string[]): AsyncIterable<Block> {
  const length = scenariosPerBatch(shapeOf(set.manifest)) * set.times.length;
  return readInto(set, arraysFor(names, length));
}

/** The same, into the caller's own arrays, which have room for one number of scenarios. */
export function readInto(set: StoredSet, arrays: Block["columns"]): AsyncIterable<Block> {
  return readBlocks(set, Object.keys(arrays), arrays);
}

export function withoutMethods({ folder, manifest, columns, times, configText, version }: StoredSet): StoredSet {
  return { folder, manifest, columns, times, configText, version };
}

async function* readBlocks(set: StoredSet, wanted?: readonly string[], into?: Block["columns"]): AsyncGenerator<Block> {
  const known = set.columns.map((column) => column.name);
  const unknown = wanted?.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`The set ${set.folder} has no column ${unknown}. ${suggest(unknown, known)}`);
  }
  const shape = shapeOf(set.manifest);
  const { firstScenario, rowsPerScenario } = shape;
  const given = Object.values(into ?? {}).at(0);
  const size = given ? given.length / rowsPerScenario : scenariosPerBatch(shape);
  const file = openSetFile(set.folder, ARROW_FILE);
  try {
    if (file.version !== set.version)
      throw new InputError(`The set ${set.folder} changed while it was read. Try again.`);
    const rows = rowReader(file, readContents(file));
    for (let done = 0; done < shape.scenarios; done += size) {
      const scenarios = Math.min(size, shape.scenarios - done);
      const columns = into && scenarios === size ? into : arraysFor(wanted ?? known, scenarios * rowsPerScenario);
      rows.next(scenarios * rowsPerScenario, columns);
      if (done + scenarios === shape.scenarios) rows.end();
      yield { firstScenario: firstScenario + done, scenarios, rowsPerScenario, columns };
      // Reads are synchronous, for speed, so signals and timers get their turn here.
      await setImmediate();
    }
  } finally {
    file.close();
  }
}

function arraysFor(names: readonly string[], length: number): Block["columns"] {
  return Object.fromEntries(names.map((name) => [name, new Float64Array(length)]));
}
