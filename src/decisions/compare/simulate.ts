import { emptyOutcomes, OUTCOMES, type Outcomes } from "../../engine/outcomes/follow.js";
import { inOrder } from "../../engine/threads/schedule.js";
import type { Workers } from "../../engine/threads/workers.js";
import type { Pass } from "./passes.js";

/** Each of a pass's variants' outcomes, in every scenario. */
export async function simulatePass(
  { job, variants }: Pass,
  workers: Workers,
  signal: AbortSignal | undefined,
  onBatch: (scenarios: number) => void,
): Promise<Outcomes[]> {
  const all = variants.map(() => emptyOutcomes(job.shape.scenarios));
  const ahead = 3 * workers.count;
  let done = 0;
  for await (const batch of inOrder(job, workers, {
    task: "outcomes",
    request: (index) => ({ index }),
    ahead,
    signal,
  })) {
    for (const [at, outcomes] of batch.entries()) for (const name of OUTCOMES) all[at][name].set(outcomes[name], done);
    done += batch[0].level.length;
    onBatch(batch[0].level.length);
  }
  return all;
}
