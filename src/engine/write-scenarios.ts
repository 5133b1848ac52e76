import { fdatasync } from "node:fs";
import { promisify } from "node:util";
import { type ArrowChecksums, createArrowFile } from "../sets/arrow/writer.js";
import { batchAt } from "../sets/shape.js";
import type { Job } from "./job.js";
import { addSums, type Summary, type Sums, summarise } from "./summary.js";
import { inOrder } from "./threads/schedule.js";
import type { Workers } from "./threads/workers.js";

/** A result is a checksum and a few sums, so many may wait for a slow batch. */
const AHEAD = 256;

export interface WriteOptions {
  readonly signal?: AbortSignal;
  /** Called as batches are written, with the scenarios so far and in all. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** Writes scenarios.arrow. Each thread writes its own batches, whose places in the file are known beforehand. */
export async function writeScenarios(
  path: string,
  job: Job,
  workers: Workers,
  { signal, onProgress }: WriteOptions,
): Promise<{ arrow: ArrowChecksums; summary: Summary }> {
  const { plan, shape } = job;
  const file = createArrowFile(path, shape);
  const flusher = flushBehind(file.fd);
  try {
    const request = (index: number): { index: number; fd: number; position: number } => ({
      index,
      fd: file.fd,
      position: file.bodyPosition(index),
    });
    let [index, done] = [0, 0];
    let total: Sums | undefined;
    for await (const { crc32, sums } of inOrder(job, workers, { task: "write", request, ahead: AHEAD, signal })) {
      file.record(index, crc32);
      total = addSums(total, sums);
      done += batchAt(shape, index++).scenarios;
      flusher.nudge();
      onProgress?.(done, shape.scenarios);
    }
    await flusher.settle();
    return { arrow: file.finish(), summary: summarise(plan, shape, total ?? new Float64Array()) };
  } finally {
    // No thread may outlive the descriptor, whose number the next file would take.
    await Promise.allSettled([workers.close(), flusher.settle()]);
    file.close();
  }
}

/** Has the disk work while the processors do, so that little is left to flush at the end. */
function flushBehind(fd: number): { nudge(): void; settle(): Promise<void> } {
  let running: Promise<void> | undefined;
  let failure: unknown;
  return {
    nudge(): void {
      // The system reports a failed write once only, so it must not be lost here.
      if (failure) throw failure;
      running ??= promisify(fdatasync)(fd)
        .catch((error: unknown) => {
          failure = error;
        })
        .then(() => {
          running = undefined;
        });
    },
    async settle(): Promise<void> {
      await running;
      if (failure) throw failure;
    },
  };
}
