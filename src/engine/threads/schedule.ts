import pLimit from "p-limit";
import { letSignalsIn } from "../../sets/publish/signals.js";
import { batchCount } from "../../sets/shape.js";
import { createTasks, type Job, type Tasks } from "../job.js";
import { breakable } from "./breakable.js";
import type { Workers } from "./workers.js";

/** Ctrl-C can wait for a batch that takes less than this. */
const BRIEF_MILLISECONDS = 250;

export interface Schedule<Task extends keyof Tasks> {
  readonly task: Task;
  request(index: number): Parameters<Tasks[Task]>[0];
  /** How many results may wait for an earlier one. It bounds memory. */
  readonly ahead: number;
  readonly signal?: AbortSignal;
}

/** Does a task for every batch, and gives the results in order. The calling thread takes what the workers cannot. */
export async function* inOrder<Task extends keyof Tasks>(
  job: Job,
  workers: Workers,
  { task, request, ahead, signal }: Schedule<Task>,
): AsyncGenerator<ReturnType<Tasks[Task]>> {
  type Result = ReturnType<Tasks[Task]>;
  const batches = batchCount(job.shape);
  const helpers = Math.min(workers.count, batches - 1);
  const inFlight = pLimit(Math.max(1, 2 * helpers));
  const waiting: { result: Promise<Result>; settled: boolean }[] = [];
  let own: ((request: Parameters<Tasks[Task]>[0]) => Result) | undefined;
  let brief = false;

  function doOwn(index: number): Result {
    own ??= createTasks(job)[task] as NonNullable<typeof own>;
    const started = performance.now();
    const result = own(request(index));
    brief = performance.now() - started < BRIEF_MILLISECONDS;
    return result;
  }

  await letSignalsIn();
  for (let index = 0; index < batches; index++) {
    signal?.throwIfAborted();
    // Near the end a worker is given no second batch, so that all threads finish together.
    const room = batches - index > helpers + 1 ? inFlight.concurrency : helpers;
    if (helpers > 0 && inFlight.activeCount + inFlight.pendingCount < room) {
      const entry = { result: inFlight(() => workers.run(job, task, request(index))), settled: false };
      const settle = (): void => {
        entry.settled = true;
      };
      entry.result.then(settle, settle);
      waiting.push(entry);
    } else {
      const result = brief ? doOwn(index) : breakable(signal, () => doOwn(index));
      waiting.push({ result: Promise.resolve(result), settled: true });
    }
    // Workers' replies get their turn too.
    await letSignalsIn();
    for (const last = index === batches - 1; waiting[0] && (last || waiting[0].settled || waiting.length > ahead); ) {
      yield await unlessAborted(waiting.splice(0, 1)[0].result, signal);
    }
  }
}

/** A worker's task may take minutes, and an abort does not wait for it. */
export function unlessAborted<T>(result: Promise<T>, signal?: AbortSignal): Promise<T> {
  if (!signal) return result;
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort);
    result.finally(() => signal.removeEventListener("abort", abort)).then(resolve, reject);
  });
}
