import { once } from "node:events";
import { setFlagsFromString } from "node:v8";
import { parentPort } from "node:worker_threads";
import { systemCode } from "../base/errors.js";
import type { ConfigSource } from "../config/load.js";
import type { RunOptions, RunResult } from "../engine/run.js";
import type { Shard } from "../engine/shard.js";
import { LESS_INLINING } from "../engine/threads/precompiled.js";
import { createWorkers } from "../engine/threads/workers.js";

/** What `runApart` first sends this thread. */
export interface Order {
  readonly source: ConfigSource;
  readonly options: Omit<RunOptions, "signal" | "onProgress">;
}

/** An error loses its class and its code on the way between threads, so it is sent as plain data. */
export type Failure = Pick<NodeJS.ErrnoException, "name" | "message" | "stack" | "code" | "syscall">;

export type Message =
  | { readonly find: [folder: string, shard: Shard, configText: string] }
  | { readonly folder: string; readonly room: { readonly force: boolean; readonly bytes: number } }
  | { readonly progress: [done: number, total: number] }
  | { readonly result: RunResult }
  | { readonly failure: Failure };

receive<Order>()
  .then(run)
  .then(
    (result) => tell({ result }),
    (thrown: unknown) => {
      const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
      const code = systemCode(thrown);
      tell({ failure: { name, message, stack, ...(code && { code, syscall: "write" }) } });
    },
  );

async function run({ source, options }: Order): Promise<RunResult> {
  // A worker takes as long to load as the engine does, so the two load side by side.
  const workers = createWorkers(options.threads);
  await workers.warmUp();
  const { runOn } = await import("../engine/run.js");
  const onProgress = (done: number, total: number): void => tell({ progress: [done, total] });
  return runOn(
    workers,
    source,
    { ...options, onProgress },
    {
      findEarlierShard: (folder, shard, configText) => ask({ find: [folder, shard, configText] }),
      publishSet: async (folder, { force, bytes }, write) => {
        const staging = await ask<string>({ folder, room: { force, bytes } });
        setFlagsFromString(LESS_INLINING);
        return write(staging);
      },
    },
  ).finally(workers.close);
}

function tell(message: Message): void {
  parentPort?.postMessage(message);
}

function ask<Answer>(message: Message): Promise<Answer> {
  tell(message);
  return receive();
}

async function receive<Received>(): Promise<Received> {
  if (!parentPort) throw new Error("this file runs only as a thread");
  return (await once(parentPort, "message"))[0];
}
