import { constants, copyFileSync, existsSync, mkdirSync, readdirSync, realpathSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { explainSystemError, MachineError } from "../../base/errors.js";
import { PAGES } from "../format.js";
import { checkDestination, doubtfulFiles } from "./destination.js";
import { checkRoom, flush, ignoring } from "./disk.js";
import { claimDraft, type Draft, freeName, withOutcome } from "./draft.js";
import { briefly, moveTo, patiently } from "./patience.js";
import { heedingSignals, letSignalsIn } from "./signals.js";
import { awaitRelease, isSwapping, recoverSwap, STAGING, swapIn, undoSwap, unplacedSet } from "./swap.js";

export { checkDestination };

export interface PublishOptions {
  /** Replace a set that is there. */
  readonly force: boolean;
  /** The room that the set needs. */
  readonly bytes: number;
  /** `write` makes long calculations on the calling thread. */
  readonly busy?: boolean;
  readonly signal?: AbortSignal;
}

/**
 * Has `write` make a set's three files in a hidden folder, and puts them under `folder` once they are whole and on
 * disk. Whenever it fails or is killed, `folder` holds the earlier set or the new one, and every other file it had.
 * A finished set that cannot be put there is kept, and the error says where.
 */
export function publishSet<T>(
  folder: string,
  { force, bytes, busy, signal }: PublishOptions,
  write: (staging: string) => Promise<T>,
): Promise<T> {
  return heedingSignals(async () => {
    checkDestination(folder, true);
    const target = realPlace(folder);
    const draft = await claimDraft(target, { signal, busy, salvage: (dead) => recoverSwap(dead, target, signal) });
    const staging = join(draft.path, STAGING);
    try {
      checkDestination(folder, force);
      checkRoom(draft.path, bytes, folder);
      briefly(() => mkdirSync(staging));
      const result = await write(staging).catch((error: unknown) => {
        checkStillOurs(staging, folder);
        throw error;
      });
      checkStillOurs(staging, folder);
      for (const path of [...readdirSync(staging), "."].map((name) => join(staging, name))) {
        // A file that is only held is sound. One that the disk failed to flush is not worth keeping.
        await patiently(path, () => flush(path), signal).catch(async (error: unknown) => {
          throw error instanceof MachineError ? await rescue(error, draft, target, signal) : error;
        });
      }
      await letSignalsIn();
      signal?.throwIfAborted();
      try {
        // A long run gives others time to put things there.
        checkDestination(folder, force);
        await install(draft.path, target, signal);
      } catch (error) {
        throw await rescue(explainSystemError(error, `write ${folder}`), draft, target, signal);
      }
      return result;
    } finally {
      draft.release(isSwapping(draft.path));
    }
  }).catch((error: unknown) => {
    throw explainSystemError(error, `write ${folder}`);
  });
}

/** The absolute path, without links, of one whose last parts need not exist yet. */
export function realPlace(given: string): string {
  const path = resolve(given);
  // Windows cannot give the real path on some network and virtual drives.
  if (existsSync(path)) {
    return ignoring("any", () => realpathSync.native(path)) ?? ignoring("any", () => realpathSync(path)) ?? path;
  }
  return dirname(path) === path ? path : join(realPlace(dirname(path)), basename(path));
}

function checkStillOurs(staging: string, folder: string): void {
  if (existsSync(staging)) return;
  throw new MachineError(
    `Cannot write ${folder}: the unfinished set was deleted, or another run took over. Run again.`,
  );
}

async function install(draft: string, target: string, signal?: AbortSignal): Promise<void> {
  if (existsSync(target)) {
    await awaitRelease(target, signal);
    for (const name of doubtfulFiles(target)) await keepCopy(join(target, name), signal);
    await swapIn(draft, target, signal);
  } else {
    await moveTo(join(draft, STAGING), target, signal);
    flush(dirname(target));
  }
}

/** Puts the earlier set back and keeps the new one, and gives the error that says so. */
async function rescue(error: unknown, draft: Draft, target: string, signal?: AbortSignal): Promise<unknown> {
  const finished = unplacedSet(draft.path);
  if (finished === undefined) return error;
  // The first failure is the one to report, and `isSwapping` shows a second.
  await undoSwap(draft.path, target, signal).catch(() => undefined);
  if (isSwapping(draft.path)) {
    return withOutcome(
      error,
      `${target} is part way between two sets, and the next run there makes it whole. Until then, leave ` +
        `${draft.path} as it is: it holds the earlier files, and the new set in ${draft.keep(finished, false)}.`,
    );
  }
  const advice = existsSync(target)
    ? `Nothing in ${target} was replaced. Use the new set where it is, or move its files there and delete any ${PAGES.join(" or ")}`
    : `Use it there, or rename it to ${target}`;
  return withOutcome(error, `The finished set is kept in ${draft.keep(finished)}\n${advice}.`);
}

/** Keeps config.yaml as config.kept-1.yaml, or under the next number that is free. */
async function keepCopy(path: string, signal?: AbortSignal): Promise<void> {
  const copy = freeName(path, "kept", extname(path));
  await patiently(path, () => copyFileSync(path, copy, constants.COPYFILE_EXCL), signal);
  await patiently(copy, () => flush(copy), signal);
}
