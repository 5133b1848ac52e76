import { closeSync } from "node:fs";
import { constants } from "node:os";
import { isatty } from "node:tty";
import { tieToCtrlC } from "../engine/threads/breakable.js";
import { heedSignalsWith, letSignalsIn } from "../sets/publish/signals.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Tidying that takes longer than this is left to the next run, as after a kill. */
const GRACE_MILLISECONDS = 1800;

const controller = new AbortController();
let received: NodeJS.Signals | undefined;
let holds = 0;

/**
 * Has the command listen for signals only while it has something on disk to tidy up. At any other time the system ends
 * it at once, whereas a listener would have to wait for the calculation in hand.
 */
export function takeSignals(): void {
  heedSignalsWith(() => {
    listen();
    // A signal that is still waiting for its listener would be lost.
    return () => letSignalsIn().then(stopListening);
  });
  tieToCtrlC(controller);
  // This displaces Node's own handlers, which abort if the terminal has gone. A container's first process must go on
  // listening, since the system ends it by no signal.
  listen();
  if (process.pid !== 1) stopListening();
  // Node 20 aborts, too, as it exits and restores the settings of a terminal that has gone.
  const terminals = [0, 1, 2].filter(isatty);
  process.on("exit", () => {
    for (const fd of terminals) if (!isatty(fd)) closeSync(fd);
  });
}

/** Runs work that must tidy up after itself: Ctrl-C, a termination or a hang-up aborts its signal. */
export function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  return work(controller.signal);
}

/** If a signal has come, ends the process by it, so that a shell stops its loop and a scheduler sees the cause. */
export async function endBySignal(): Promise<void> {
  if (!controller.signal.aborted) return;
  for (const stream of [process.stdout, process.stderr]) await new Promise((resolve) => stream.write("", resolve));
  end();
}

function listen(): void {
  if (holds++ === 0) for (const name of SIGNALS) process.on(name, onSignal);
}

function stopListening(): void {
  // Under npm or npx one Ctrl-C arrives twice, and the second must not cut short the message.
  if (--holds === 0 && !received) for (const name of SIGNALS) process.off(name, onSignal);
}

function onSignal(name: NodeJS.Signals): void {
  if (received) return;
  received = name;
  setTimeout(end, GRACE_MILLISECONDS);
  controller.abort();
}

function end(): never {
  // A calculation that Ctrl-C broke off has aborted with no listener's help.
  const name = received ?? "SIGINT";
  process.removeAllListeners(name);
  // Windows has no such ending: there the process would exit with 1.
  if (process.platform !== "win32") process.kill(process.pid, name);
  return process.exit(128 + constants.signals[name]);
}
