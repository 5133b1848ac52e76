import {
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  symlinkSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, join, relative } from "node:path";
import { ARROW_FILE, CONFIG_FILE, MANIFEST_FILE, PAGES, SET_FILES } from "../format.js";
import { flush, ignoring } from "./disk.js";
import { briefly, moveTo, patiently } from "./patience.js";

/** Within a draft: the set being written, and the same folder once it is whole and on its way in. */
export const STAGING = "new";
const READY = "ready";
/** What the target held before. */
const OLD = "old";
/** A link to OLD or READY. */
const CURRENT = "current";
/** A file that is there for as long as the target may need the draft to be whole. */
const UNDER_WAY = "swapping";

const RECORDS = [CONFIG_FILE, MANIFEST_FILE];

/**
 * Moves the staged set into a folder that exists. The folder itself stays, with whatever else it holds: it may be a
 * shell's working directory, or a mounted disk. Until the last rename, that of scenarios.arrow, the draft holds all of
 * the new set and all that is needed to put the earlier one back.
 */
export async function swapIn(draft: string, target: string, signal?: AbortSignal): Promise<void> {
  await moveTo(join(draft, STAGING), join(draft, READY), signal);
  mkdirSync(join(draft, OLD));
  for (const name of RECORDS.filter((each) => existsSync(join(target, each)))) {
    await patiently(join(target, name), () => duplicate(join(target, name), join(draft, OLD, name)), signal);
  }
  await patiently(draft, () => writeFileSync(join(draft, UNDER_WAY), ""), signal);
  flush(draft);
  for (const name of PAGES) {
    const page = join(target, name);
    await patiently(page, () => ignoring(["ENOENT"], () => renameSync(page, join(draft, OLD, name))), signal);
  }
  // On a disk without links the files change one by one, and the next run undoes what a kill interrupts.
  if (process.platform !== "win32") ignoring("any", () => switchAtOnce(draft, target));
  await moveFiles(draft, target, signal);
}

/** Waits for others to let go of a set's files. Windows refuses even to give an open file the name that it has. */
export async function awaitRelease(target: string, signal?: AbortSignal): Promise<void> {
  for (const path of [...SET_FILES, ...PAGES].map((name) => join(target, name))) {
    if (existsSync(path)) await moveTo(path, path, signal);
  }
}

/** Puts back what a swap that did not finish had changed, and nothing that has been changed since. */
export async function undoSwap(draft: string, target: string, signal?: AbortSignal): Promise<void> {
  if (!isSwapping(draft)) return;
  if (showsNewSet(draft)) await patiently(target, () => relink(draft, join(draft, CURRENT), OLD), signal);
  for (const name of SET_FILES) await patiently(join(target, name), () => putBack(draft, target, name), signal);
  const manifest = join(draft, OLD, MANIFEST_FILE);
  const isAnotherSet = (): boolean =>
    existsSync(manifest) && !briefly(() => sameBytes(manifest, join(target, MANIFEST_FILE)));
  for (const name of PAGES) {
    const [page, oldPage] = [join(target, name), join(draft, OLD, name)];
    if (existsSync(oldPage) && !existsSync(page) && !isAnotherSet()) await moveTo(oldPage, page, signal);
  }
  await patiently(draft, () => unlinkSync(join(draft, UNDER_WAY)), signal);
}

/** Settles a dead run's swap in favour of the set that the folder shows. */
export async function recoverSwap(draft: string, target: string, signal?: AbortSignal): Promise<void> {
  if (!isSwapping(draft) || !existsSync(target)) return;
  await (showsNewSet(draft) ? moveFiles : undoSwap)(draft, target, signal);
}

export function isSwapping(draft: string): boolean {
  return existsSync(join(draft, UNDER_WAY)) && existsSync(join(draft, READY, ARROW_FILE));
}

/** The folder in which a draft holds its new set, until that is in place. */
export function unplacedSet(draft: string): string | undefined {
  return [READY, STAGING].map((name) => join(draft, name)).find((folder) => existsSync(join(folder, ARROW_FILE)));
}

/**
 * No system call renames three files at once. So each name first becomes a link that leads, through the one link
 * `current`, to the file that it had. Turning `current` then changes all three together.
 */
function switchAtOnce(draft: string, target: string): void {
  const [current, arrow] = [join(draft, CURRENT), join(target, ARROW_FILE)];
  relink(draft, current, OLD);
  if (existsSync(arrow)) linkSync(realpathSync(arrow), join(draft, OLD, ARROW_FILE));
  for (const name of SET_FILES) relink(draft, join(target, name), relative(target, join(current, name)));
  relink(draft, current, READY);
}

async function moveFiles(draft: string, target: string, signal?: AbortSignal): Promise<void> {
  for (const name of RECORDS) {
    const [staged, spare] = [join(draft, READY, name), join(draft, name)];
    await patiently(staged, () => duplicate(staged, spare), signal);
    await moveTo(spare, join(target, name), signal);
  }
  await moveTo(join(draft, READY, ARROW_FILE), join(target, ARROW_FILE), signal);
  flush(target);
}

/** OLD keeps its own copy, so that this can be done again after a kill. */
function putBack(draft: string, target: string, name: string): void {
  const [path, old, spare] = [target, join(draft, OLD), draft].map((folder) => join(folder, name));
  const isNew = (): boolean =>
    name !== ARROW_FILE && sameBytes(path, join(draft, READY, name)) && !sameBytes(path, old);
  if (!isLinkInto(draft, path) && !isNew()) return;
  if (existsSync(old)) {
    duplicate(old, spare);
    renameSync(spare, path);
  } else unlinkSync(path);
}

function relink(draft: string, path: string, leadsTo: string): void {
  const link = join(draft, "link");
  if (lstatSync(link, { throwIfNoEntry: false })) unlinkSync(link);
  symlinkSync(leadsTo, link);
  renameSync(link, path);
}

/** By a hard link where the disk has them, which takes no room and keeps the file's date. */
function duplicate(from: string, to: string): void {
  if (existsSync(to)) unlinkSync(to);
  ignoring("any", () => linkSync(realpathSync(from), to));
  if (existsSync(to)) return;
  copyFileSync(from, to);
  flush(to);
}

function showsNewSet(draft: string): boolean {
  return ignoring("any", () => readlinkSync(join(draft, CURRENT))) === READY;
}

function isLinkInto(draft: string, path: string): boolean {
  return ignoring("any", () => readlinkSync(path))?.includes(basename(draft)) ?? false;
}

function sameBytes(one: string, other: string): boolean {
  return existsSync(one) && existsSync(other) && readFileSync(one).equals(readFileSync(other));
}
