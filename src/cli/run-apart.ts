import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { InputError, MachineError } from "../base/errors.js";
import type { ConfigSource } from "../config/load.js";
import type { RunOptions, RunResult } from "../engine/run.js";
import { heedingSignals } from "../sets/publish/signals.js";
import type { Failure, Message, Order } from "./run-thread.js";

let early: Worker | undefined;

/** Starts the thread of a run that may follow. One that dies unused is forgotten, and the run starts another. */
export function startThreadEarly(): void {
  const forget = (): void => {
    early = undefined;
  };
  early = startThread().on("error", forget).on("exit", forget);
  early.unref();
}

/**
 * Does what `run` does, with the calculations on a thread of their own. This one holds the folder and nothing else, so
 * however long a calibration or a batch takes, it can keep the heartbeat, and answer a signal at once.
 */
export function runApart(source: ConfigSource, { signal, onProgress, ...options }: RunOptions): Promise<RunResult> {
  return heedingSignals(async () => {
    const thread = early ?? startThread();
    early = undefined;
    thread.ref();
    thread.postMessage({ source, options } satisfies Order);
    const next = inbox(thread, signal, onProgress);
    const { publishSet } = await import("../sets/publish/publish.js");
    try {
      for (;;) {
        const message = await next();
        if ("result" in message) return message.result;
        if ("find" in message) {
          const { findEarlierShard } = await import("../engine/earlier-shard.js");
          thread.postMessage(await findEarlierShard(...message.find, signal));
        }
        if (!("folder" in message)) continue;
        return await publishSet(message.folder, { ...message.room, signal }, async (staging) => {
          thread.postMessage(staging);
          const written = await next().catch(async (error: unknown) => {
            // Nothing may be writing to a draft as it is deleted.
            await thread.terminate();
            throw error;
          });
          if ("result" in written) return written.result;
          throw new Error("the run asked for a second folder");
        });
      }
    } finally {
      thread.unref();
    }
  });
}

function startThread(): Worker {
  return new Worker(createRequire(import.meta.url).resolve("#run-thread"));
}

/** Gives a function that waits for the thread's next request or its result, and throws if it fails or is aborted. */
function inbox(thread: Worker, signal?: AbortSignal, onProgress?: RunOptions["onProgress"]): () => Promise<Message> {
  const messages: Message[] = [];
  let failure: unknown;
  let wake = (): void => undefined;
  const fail = (error: unknown): void => {
    failure ??= error;
    wake();
  };
  thread.on("message", (message: Message) => {
    if ("progress" in message) onProgress?.(...message.progress);
    else if ("failure" in message) fail(revived(message.failure));
    else messages.push(message);
    wake();
  });
  thread.on("error", (error) => fail(died(error.message))).on("exit", () => fail(died("it exited")));
  signal?.addEventListener("abort", () => wake());
  return async () => {
    for (;;) {
      signal?.throwIfAborted();
      const message = messages.shift();
      if (message) return message;
      if (failure) throw failure;
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
  };
}

function revived({ name, message, ...rest }: Failure): Error {
  if (name === "InputError") return new InputError(message);
  return name === "MachineError" ? new MachineError(message) : Object.assign(new Error(message), rest);
}

function died(cause: string): MachineError {
  return new MachineError(`The run's thread died (${cause}). Nothing was changed. Memory may be short.`);
}
