import type { Job } from "../../engine/job.js";
import { inOrder } from "../../engine/threads/schedule.js";
import type { Workers } from "../../engine/threads/workers.js";

/** Simulates a job, and gives its readings a batch of scenarios at a time, in order. */
export function readingsOf(job: Job, workers: Workers, signal?: AbortSignal): AsyncIterable<Float64Array[]> {
  return inOrder(job, workers, { task: "outcomes", request: (index) => ({ index }), ahead: 3 * workers.count, signal });
}

/** How many numbers a job's readings come to. */
export function sizeOf({ shape, readings = [] }: Job): number {
  return shape.scenarios * readings.length;
}

interface GatherOptions {
  readonly signal?: AbortSignal;
  /** Where to keep the readings, so that one job after another can use the same memory. */
  readonly room?: Float64Array;
  /** Called with the scenarios in each batch, and in all the batches so far. */
  onBatch(scenarios: number, done: number): void;
}

/** Each of a job's readings, in every scenario. */
export async function gather(job: Job, workers: Workers, options: GatherOptions): Promise<Float64Array[]> {
  const { signal, room = new Float64Array(sizeOf(job)), onBatch } = options;
  const { shape, readings = [] } = job;
  const all = readings.map((_, at) => room.subarray(at * shape.scenarios, (at + 1) * shape.scenarios));
  let done = 0;
  for await (const batch of readingsOf(job, workers, signal)) {
    for (const [at, values] of batch.entries()) all[at].set(values, done);
    done += batch[0].length;
    onBatch(batch[0].length, done);
  }
  return all;
}
