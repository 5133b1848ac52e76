import { emptyOutcomes, OUTCOMES, type Outcomes, outcomesOf } from "../../engine/outcomes/follow.js";
import { inOrder } from "../../engine/threads/schedule.js";
import type { Workers } from "../../engine/threads/workers.js";
import type { Pass } from "./passes.js";

/** Room for the outcomes of any one of these passes. */
export function roomFor(passes: readonly Pass[]): Outcomes {
  return emptyOutcomes(Math.max(...passes.map(({ job, variants }) => job.shape.scenarios * variants.length)));
}

/** Each of a pass's variants' outcomes, in every scenario. They lie in `room`, so the next pass overwrites them. */
export async function simulatePass(
  { job, variants }: Pass,
  room: Outcomes,
  workers: Workers,
  signal: AbortSignal | undefined,
  onBatch: (scenarios: number) => void,
): Promise<Outcomes[]> {
  const { scenarios } = job.shape;
  const all = variants.map((_, at) => outcomesOf((name) => room[name].subarray(at * scenarios, (at + 1) * scenarios)));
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
