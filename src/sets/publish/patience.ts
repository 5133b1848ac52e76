import { renameSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { MachineError, systemCode } from "../../base/errors.js";

/** What Windows answers while a virus scanner, an indexer or another program has a file open. */
const HELD = ["EPERM", "EBUSY", "EACCES"];

/** The waits between tries: five seconds in all. */
const PAUSES_MS = [10, 20, 40, 80, 150, 200, 250, 250, ...Array<number>(8).fill(500)];

/** Changes `file`, trying again while something holds it. An abort ends the wait. */
export async function patiently(file: string, change: () => void, signal?: AbortSignal): Promise<void> {
  for (let tries = 0; ; tries++) {
    try {
      return change();
    } catch (error) {
      if (!HELD.includes(systemCode(error) ?? "")) throw error;
      if (tries === PAUSES_MS.length || signal?.aborted) throw heldError(file, error);
    }
    await setTimeout(PAUSES_MS[tries]);
  }
}

/** Renames a draft's file or folder to `to`, replacing a file that is there. */
export function moveTo(from: string, to: string, signal?: AbortSignal): Promise<void> {
  return patiently(to, () => renameSync(from, to), signal);
}

/** The same for work that cannot be awaited. It blocks its thread, so it gives up after a second. */
export function briefly<T>(work: () => T): T {
  for (let tries = 0; ; tries++) {
    try {
      return work();
    } catch (error) {
      // A folder is not empty until the holder of a deleted file lets go. On opening, EACCES is meant for good.
      if (!["EPERM", "EBUSY", "ENOTEMPTY"].includes(systemCode(error) ?? "") || tries === 8) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSES_MS[tries]);
  }
}

function heldError(file: string, cause: unknown): MachineError {
  const problem = `another program has it open, or you may not change it (${systemCode(cause)})`;
  return new MachineError(`Cannot write ${file}: ${problem}. Close that program.`, { cause });
}
