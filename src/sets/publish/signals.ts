import { setImmediate } from "node:timers/promises";

/** Gives the handlers of signals that came during synchronous work their turn. */
export async function letSignalsIn(): Promise<void> {
  // Twice, as a turn that starts in the poll phase ends before the next poll.
  await setImmediate();
  await setImmediate();
}
