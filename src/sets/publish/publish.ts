import { constants, copyFileSync, existsSync, mkdirSync, readdirSync, realpathSync, renameSync } from "node:fs";
import { basename, dirname, join, parse, resolve } from "node:path";
import { explainSystemError, MachineError } from "../../base/errors.js";
import { checkDestination, doubtfulFiles } from "./destination.js";
import { checkRoom, flush } from "./disk.js";
import { claimDraft } from "./draft.js";
import { letSignalsIn } from "./signals.js";
import { isSwapping, recoverSwap, STAGING, swapIn } from "./swap.js";

export { checkDestination };

export interface PublishOptions {
  /** Replace a set that is there. */
  readonly force: boolean;
  /** The room that the set needs. */
  readonly bytes: number;
  readonly signal?: AbortSignal;
}

/**
 * Has `write` make a set's three files in a hidden folder, and puts them under `folder` once they are whole and on
 * disk. Whenever it fails or is killed, `folder` holds the earlier set or the new one, and every other file it had.
 */
export async function publishSet<T>(
  folder: string,
  { force, bytes, signal }: PublishOptions,
  write: (staging: string) => Promise<T>,
): Promise<T> {
  try {
    checkDestination(folder, true);
    const target = withoutLinks(resolve(folder));
    const draft = await claimDraft(target, { signal, salvage: (dead) => recoverSwap(dead, target) });
    const staging = join(draft.path, STAGING);
    try {
      checkDestination(folder, force);
      checkRoom(draft.path, bytes, folder);
      mkdirSync(staging);
      const result = await write(staging).catch((error: unknown) => {
        checkStillOurs(staging, folder);
        throw error;
      });
      checkStillOurs(staging, folder);
      for (const name of [...readdirSync(staging), "."]) flush(join(staging, name));
      await letSignalsIn();
      signal?.throwIfAborted();
      // A long run gives others time to put things there.
      checkDestination(folder, force);
      install(draft.path, target);
      return result;
    } finally {
      draft.release(isSwapping(draft.path));
    }
  } catch (error) {
    throw explainSystemError(error, `write ${folder}`);
  }
}

/** The real place of an absolute path, whose last parts need not exist yet. */
export function withoutLinks(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(withoutLinks(dirname(path)), basename(path));
}

function checkStillOurs(staging: string, folder: string): void {
  if (existsSync(staging)) return;
  throw new MachineError(
    `Cannot write ${folder}: the unfinished set was deleted, or another run took over. Run again.`,
  );
}

function install(draft: string, target: string): void {
  if (existsSync(target)) {
    for (const name of doubtfulFiles(target)) keepCopy(join(target, name));
    swapIn(draft, target);
  } else {
    renameSync(join(draft, STAGING), target);
    flush(dirname(target));
  }
}

/** Keeps config.yaml as config.kept-1.yaml, or under the next number that is free. */
function keepCopy(path: string): void {
  const { dir, name, ext } = parse(path);
  const copy = (number: number): string => join(dir, `${name}.kept-${number}${ext}`);
  let number = 1;
  while (existsSync(copy(number))) number++;
  copyFileSync(path, copy(number), constants.COPYFILE_EXCL);
  flush(copy(number));
}
