import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { serialize } from "node:v8";
import type { Piscina } from "piscina";
import { InputError, MachineError } from "../../base/errors.js";
import type { Tasks as BatchTasks } from "../job.js";
import type { Order, Reply, TaskList } from "./serve.js";

/** The bundles that a worker can be started on, by their names in package.json. */
export type WorkerFile = "#worker" | "#validation-worker" | "#report-worker";

/** The threads that work beside the calling one. */
export interface Workers<Tasks extends TaskList<Tasks> = BatchTasks> {
  readonly count: number;
  /** Starts the first of them, so that it loads while the calling thread is busy. */
  warmUp(): Promise<void>;
  run<Task extends keyof Tasks>(
    job: object,
    task: Task,
    request: Parameters<Tasks[Task]>[0],
  ): Promise<Awaited<ReturnType<Tasks[Task]>>>;
  /** Resolves once every thread has stopped. */
  close(): Promise<void>;
}

type Pool = Piscina<Order, Reply>;

const MAX_THREADS = 1024;

/** Workers for all of `threads` but the calling one. None starts until it is wanted. */
export function createWorkers<Tasks extends TaskList<Tasks> = BatchTasks>(
  threads = availableParallelism(),
  file: WorkerFile = "#worker",
): Workers<Tasks> {
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS) {
    throw new InputError(`--threads is a whole number from 1 to ${MAX_THREADS}, not ${threads}.`);
  }
  const count = threads - 1;
  let pool: Promise<Pool> | undefined;
  let death: Error | undefined;
  let shared: { readonly job: object; readonly bytes: SharedArrayBuffer; readonly number: number } | undefined;
  let closing: Promise<void> | undefined;
  const close = async (): Promise<void> => {
    closing ??= pool?.then((running) => running.destroy());
    await closing;
  };
  const started = (): Promise<Pool> => {
    pool ??= startPool(file, count, (error) => {
      death ??= error;
      // Batches that wait for the dead thread would otherwise wait for ever.
      close().catch(() => undefined);
    });
    return pool;
  };
  return {
    count,
    async warmUp(): Promise<void> {
      if (count > 0) await started();
    },
    async run<Task extends keyof Tasks>(
      job: object,
      task: Task,
      request: unknown,
    ): Promise<Awaited<ReturnType<Tasks[Task]>>> {
      const running = await started();
      if (death) died(death);
      if (shared?.job !== job) shared = { job, bytes: share(job), number: (shared?.number ?? 0) + 1 };
      const order = { job: shared.bytes, number: shared.number, task, request };
      const reply = await running.run(order).catch((error: Error) => died(death ?? error));
      if ("result" in reply) return reply.result as Awaited<ReturnType<Tasks[Task]>>;
      if (reply.failure === "system") {
        throw Object.assign(new Error(reply.message), { code: reply.code, syscall: "write" });
      }
      throw reply.failure === "input" ? new InputError(reply.message) : new MachineError(reply.message);
    },
    close,
  };
}

async function startPool(file: WorkerFile, threads: number, onDeath: (error: Error) => void): Promise<Pool> {
  const { Piscina } = await import("piscina");
  const pool: Pool = new Piscina({
    filename: createRequire(import.meta.url).resolve(file),
    // The rest start as batches come, and stay until the pool is closed.
    minThreads: 1,
    maxThreads: threads,
    idleTimeout: Number.POSITIVE_INFINITY,
    // The second keeps a worker busy while the calling thread is at a batch of its own.
    concurrentTasksPerWorker: 2,
    recordTiming: false,
    // The caller's flags, such as --eval or a loader, are not for the workers.
    execArgv: [],
  });
  // Piscina reports no error for an idle thread that exits. Where it has one to report, that comes first.
  return pool.on("error", onDeath).on("workerDestroy", () => setImmediate(onDeath, new Error("it exited")));
}

function share(job: object): SharedArrayBuffer {
  const bytes = serialize(job);
  const shared = new SharedArrayBuffer(bytes.length);
  new Uint8Array(shared).set(bytes);
  return shared;
}

function died(cause: Error): never {
  throw new MachineError(
    `A worker thread died (${cause.message}). Nothing was changed. If memory is short, try fewer --threads.`,
    { cause },
  );
}
