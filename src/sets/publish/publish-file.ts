import { closeSync, existsSync, fsyncSync, openSync, statSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { explainSystemError, InputError } from "../../base/errors.js";
import { writeBody } from "../arrow/write-body.js";
import { flush } from "./disk.js";
import { claimDraft, withOutcome } from "./draft.js";
import { briefly, moveTo } from "./patience.js";
import { realPlace } from "./publish.js";
import { heedingSignals, letSignalsIn } from "./signals.js";
import { checkWindowsPath } from "./windows-names.js";

/** A file's content, a piece at a time. */
export type Pieces = AsyncIterable<string | Uint8Array>;

/** Writes a file that appears under its name only when it is whole, and returns its size. */
export async function publishFile(
  path: string,
  { force, signal }: { readonly force: boolean; readonly signal?: AbortSignal },
  pieces: Pieces,
): Promise<number> {
  checkFileDestination(path, force);
  return heedingSignals(async () => {
    const target = realPlace(path);
    const draft = await claimDraft(target, { signal });
    try {
      const staged = join(draft.path, `file${extname(target)}`);
      const bytes = await writePieces(staged, pieces, signal);
      try {
        // A long export gives others time to put a file there.
        checkFileDestination(path, force);
        await moveTo(staged, target, signal);
      } catch (error) {
        if (!existsSync(staged)) throw error;
        const outcome = `The finished file is kept as ${draft.keep(staged)}\nUse it there, or rename it to ${target}.`;
        throw withOutcome(explainSystemError(error, `write ${path}`), outcome);
      }
      flush(dirname(target));
      return bytes;
    } finally {
      draft.release();
    }
  }).catch((error: unknown) => {
    throw explainSystemError(error, `write ${path}`);
  });
}

/** Refuses a place where a file cannot or must not go. It changes nothing. */
export function checkFileDestination(path: string, force: boolean): void {
  if (path === "" || path === "-") throw new InputError("Give the name of a file with --out.");
  checkWindowsPath(path);
  let found: ReturnType<typeof statSync>;
  try {
    found = statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    throw explainSystemError(error, `write ${path}`);
  }
  if (found?.isDirectory() || /[\\/]$/.test(path)) {
    throw new InputError(`${path} is a folder. Give the name of a file with --out.`);
  }
  if (found && !found.isFile()) throw new InputError(`${path} is a device or a pipe. Give a plain file with --out.`);
  if (found && !force) {
    throw new InputError(`${path} already exists. Add --force to replace it, or choose another file with --out.`);
  }
}

async function writePieces(path: string, pieces: Pieces, signal?: AbortSignal): Promise<number> {
  const fd = briefly(() => openSync(path, "wx"));
  try {
    let written = 0;
    for await (const piece of pieces) {
      await letSignalsIn();
      signal?.throwIfAborted();
      const bytes = typeof piece === "string" ? Buffer.from(piece) : piece;
      writeBody(fd, bytes, written);
      written += bytes.length;
    }
    fsyncSync(fd);
    await letSignalsIn();
    signal?.throwIfAborted();
    return written;
  } finally {
    closeSync(fd);
  }
}
