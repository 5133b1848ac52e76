import { existsSync, linkSync, mkdirSync, realpathSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { REPORT_FILE, SET_FILES } from "../format.js";
import { flush, ignoring } from "./disk.js";

/** Within a draft: the set being written, and the same folder once it is whole and bound to go in. */
export const STAGING = "new";
const COMMITTED = "ready";

/**
 * Moves the staged set into a folder that exists. The folder itself stays, with whatever else it holds: it may be a
 * shell's working directory, or a mounted disk.
 */
export function swapIn(draft: string, target: string): void {
  renameSync(join(draft, STAGING), join(draft, COMMITTED));
  flush(draft);
  rmSync(join(target, REPORT_FILE), { force: true });
  // On a disk without links the files change one by one, and the next run finishes what a kill interrupts.
  ignoring("any", () => switchAtOnce(draft, target));
  moveFiles(draft, target);
}

/** Finishes the swap that a dead run had begun. A run that only seemed dead can no longer begin one. */
export function recoverSwap(draft: string, target: string): void {
  ignoring("any", () => renameSync(join(draft, STAGING), join(draft, "abandoned")));
  if (isSwapping(draft) && existsSync(target)) moveFiles(draft, target);
}

export function isSwapping(draft: string): boolean {
  return SET_FILES.some((name) => existsSync(join(draft, COMMITTED, name)));
}

/**
 * No system call renames three files at once. So each name first becomes a link that leads, through the one link
 * `current`, to the file that it had. Turning `current` then changes all three together.
 */
function switchAtOnce(draft: string, target: string): void {
  const current = join(draft, "current");
  const relink = (path: string, leadsTo: string): void => {
    symlinkSync(leadsTo, join(draft, "link"));
    renameSync(join(draft, "link"), path);
  };
  mkdirSync(join(draft, "old"));
  for (const name of SET_FILES) {
    if (existsSync(join(target, name))) linkSync(realpathSync(join(target, name)), join(draft, "old", name));
  }
  relink(current, "old");
  for (const name of SET_FILES) relink(join(target, name), relative(target, join(current, name)));
  relink(current, COMMITTED);
}

function moveFiles(draft: string, target: string): void {
  rmSync(join(target, REPORT_FILE), { force: true });
  for (const name of SET_FILES) {
    const staged = join(draft, COMMITTED, name);
    if (existsSync(staged)) renameSync(staged, join(target, name));
  }
  flush(target);
}
