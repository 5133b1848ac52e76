import { setImmediate } from "node:timers/promises";

/** Listens for signals until the function that it returns is called. */
type Listener = () => () => Promise<void>;

let listener: Listener | undefined;

/** Gives the handlers of signals that came during synchronous work their turn. */
export async function letSignalsIn(): Promise<void> {
  // Twice, as a turn that starts in the poll phase ends before the next poll.
  await setImmediate();
  await setImmediate();
}

/** Runs work that has something on disk to tidy up, so that a signal must not end the command at once. */
export async function heedingSignals<T>(work: () => Promise<T>): Promise<T> {
  const stop = listener?.();
  try {
    return await work();
  } finally {
    await stop?.();
  }
}

/** For the command alone: a program that imports almgen keeps its signals to itself. */
export function heedSignalsWith(given: Listener): void {
  listener = given;
}
