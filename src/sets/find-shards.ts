import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { explainSystemError, InputError } from "../base/errors.js";
import { matchesGlob } from "../base/globs.js";
import { ARROW_FILE, MANIFEST_FILE } from "./format.js";
import { readManifest } from "./read-manifest.js";

/** The folders that one of `merge`'s arguments stands for. The shells of Windows expand no patterns. */
export function findShards(given: string): string[] {
  if (!existsSync(given) && /[*?]/.test(given)) {
    const found = matching(given);
    if (found.length > 0) return found;
    throw new InputError(`No folder matches ${given}. Give the shards' folders, or the folder that holds them.`);
  }
  const inside = isSet(given) ? [] : foldersIn(given).filter((folder) => isSet(folder) && !isWholeSet(folder));
  // What is no shard, and holds none, is named later with every other problem.
  return inside.length > 0 ? inside : [given];
}

function matching(pattern: string): string[] {
  if (existsSync(pattern)) return [pattern];
  if (!/[*?]/.test(pattern)) return [];
  return matching(dirname(pattern))
    .flatMap(foldersIn)
    .filter((folder) => matchesGlob(basename(folder), basename(pattern)));
}

/** All but the hidden ones, among which are unfinished shards. */
function foldersIn(parent: string): string[] {
  const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();
  try {
    const names = isFolder(parent) ? readdirSync(parent).sort() : [];
    return names.flatMap((name) => (name.startsWith(".") ? [] : join(parent, name))).filter(isFolder);
  } catch (error) {
    throw explainSystemError(error, `read ${parent}`);
  }
}

function isSet(folder: string): boolean {
  return [MANIFEST_FILE, ARROW_FILE].some((name) => existsSync(join(folder, name)));
}

/** A set whose manifest is damaged may be a shard. */
function isWholeSet(folder: string): boolean {
  try {
    return !readManifest(folder).manifest.shard;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
