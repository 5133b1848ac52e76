import { accessSync, constants, existsSync, lstatSync, readlinkSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { explainSystemError, InputError } from "../../base/errors.js";
import { sha256 } from "../checksums.js";
import { ARROW_FILE, ARROW_MAGIC, CONFIG_FILE, MANIFEST_FILE, PAGES, SET_FILES } from "../format.js";
import { openSetFile, readSetFile } from "../set-file.js";
import { DRAFT_PREFIX } from "./draft.js";
import { checkWindowsPath } from "./windows-names.js";

/** Refuses a folder that a set cannot or must not be written to. It changes nothing. */
export function checkDestination(folder: string, force: boolean): void {
  if (folder === "") throw new InputError("The folder to write to has no name. Give one with --out.");
  checkWindowsPath(folder);
  try {
    checkWritable(resolve(folder), folder);
    if (existsSync(folder)) checkContents(folder, force);
  } catch (error) {
    throw explainSystemError(error, `write ${folder}`);
  }
}

/** Files under a set's names that it cannot be shown to have written: edited, damaged or a user's own. */
export function doubtfulFiles(folder: string): string[] {
  const present = (name: string): boolean => existsSync(join(folder, name));
  if (!hasOwnManifest(folder)) return [CONFIG_FILE, MANIFEST_FILE, ...PAGES].filter(present);
  if (!present(CONFIG_FILE)) return [];
  return readSetFile(folder, MANIFEST_FILE).includes(sha256(readSetFile(folder, CONFIG_FILE))) ? [] : [CONFIG_FILE];
}

function checkWritable(path: string, folder: string): void {
  if (existsSync(path)) {
    const subject = path === resolve(folder) ? "it" : path;
    if (!statSync(path).isDirectory()) {
      throw new InputError(`Cannot write a set to ${folder}: ${subject} is a file. Choose a folder with --out.`);
    }
    accessSync(path, constants.W_OK);
  } else {
    if (dirname(path) !== path) checkWritable(dirname(path), folder);
    if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
      const link = `${path} is a link to ${readlinkSync(path)}, which does not exist`;
      throw new InputError(`Cannot write a set to ${folder}: ${link}. Make that folder, or choose another with --out.`);
    }
  }
}

function checkContents(folder: string, force: boolean): void {
  const isSet = hasOwnManifest(folder) || hasOwnArrow(folder);
  const inTheWay = [...SET_FILES, ...PAGES].filter((name) => {
    const entry = lstatSync(join(folder, name), { throwIfNoEntry: false });
    if (!entry || (entry.isSymbolicLink() && readlinkSync(join(folder, name)).includes(DRAFT_PREFIX))) return false;
    return !isSet || entry.isDirectory();
  });
  if (inTheWay.length > 0) {
    throw new InputError(
      `${folder} holds ${inTheWay.join(" and ")}, which almgen did not write as part of a set, and will not replace ` +
        "even with --force. Choose another folder with --out, or move what is in the way.",
    );
  }
  if (isSet && !force) {
    throw new InputError(
      `${folder} already holds a set. Add --force to replace it, or choose another folder with --out.`,
    );
  }
}

function hasOwnManifest(folder: string): boolean {
  const start = startOf(folder, MANIFEST_FILE);
  return start.includes('"formatVersion"') && start.includes('"almgen"');
}

function hasOwnArrow(folder: string): boolean {
  const start = startOf(folder, ARROW_FILE);
  return start.startsWith(ARROW_MAGIC) && start.includes("formatVersion");
}

function startOf(folder: string, name: string): string {
  if (!statSync(join(folder, name), { throwIfNoEntry: false })?.isFile()) return "";
  const file = openSetFile(folder, name);
  try {
    return file.read(0, Math.min(file.size, 4096)).toString("latin1");
  } finally {
    file.close();
  }
}
