import { type Context, createContext, Script } from "node:vm";

const tiedToCtrlC = new WeakMap<AbortSignal, AbortController>();
const call = new Script("work()");
let context: Context | undefined;

/**
 * Runs a long calculation. No signal handler gets a turn until it ends, so where `signal` stands for Ctrl-C, Node is
 * asked to break the calculation off. What it was changing must not be used afterwards. Await `letSignalsIn` first,
 * since a Ctrl-C that is still waiting for its handler would be lost.
 */
export function breakable<T>(signal: AbortSignal | undefined, work: () => T): T {
  signal?.throwIfAborted();
  const controller = signal && tiedToCtrlC.get(signal);
  if (!controller) return work();
  context ??= createContext();
  context.work = work;
  try {
    return call.runInContext(context, { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    controller.abort();
    throw signal.reason;
  } finally {
    context.work = undefined;
  }
}

/** For the command alone: a program that imports almgen keeps Ctrl-C to itself. */
export function tieToCtrlC(controller: AbortController): void {
  tiedToCtrlC.set(controller.signal, controller);
}
