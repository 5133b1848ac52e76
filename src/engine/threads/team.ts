import { availableParallelism } from "node:os";
import { shapeOf } from "../../sets/manifest.js";
import { type StoredSet, withoutMethods } from "../../sets/read.js";
import { unlessAborted } from "./schedule.js";
import type { TaskList } from "./serve.js";
import { createWorkers, type WorkerFile, type Workers } from "./workers.js";

/** Threads that answer separate questions of one set. No answer depends on which thread gives it. */
export interface Team<Tasks extends TaskList<Tasks>> {
  /**
   * Offers a task to the workers, and gives the function that fetches its result. That does the task itself if no
   * worker has begun it, and others that are on offer while it waits.
   * @param long puts it before the rest, so that it does not end last.
   */
  offer<Name extends keyof Tasks>(
    name: Name,
    request: Parameters<Tasks[Name]>[0],
    options?: { readonly long?: boolean },
  ): () => Promise<Awaited<ReturnType<Tasks[Name]>>>;
}

export interface TeamOptions {
  /** Default: all cores, up to 4, or one thread for a small set. */
  readonly threads?: number;
  readonly signal?: AbortSignal;
}

/** The file of a team's workers, and the tasks that it serves. */
export interface Trade<Tasks> {
  readonly file: WorkerFile;
  createTasks(set: StoredSet, signal?: AbortSignal): Tasks;
}

/** No task is split, so more threads would only take memory. */
const MOST_THREADS = 4;
/** Fewer values are read before a worker has started. */
const WORTH_A_WORKER = 4e6;

/** Gives `work` a team, which is stopped when it ends. */
export async function withTeam<Tasks extends TaskList<Tasks>, Result>(
  set: StoredSet,
  { file, createTasks }: Trade<Tasks>,
  { threads = usefulThreads(set), signal }: TeamOptions,
  work: (team: Team<Tasks>) => Promise<Result>,
): Promise<Result> {
  const workers = createWorkers<Tasks>(threads, file);
  try {
    await workers.warmUp();
    return await work(teamOf(workers, withoutMethods(set), createTasks(set, signal), signal));
  } finally {
    await workers.close();
  }
}

function usefulThreads({ manifest }: StoredSet): number {
  const { scenarios, rowsPerScenario, columns } = shapeOf(manifest);
  const isSmall = scenarios * rowsPerScenario * columns.length < WORTH_A_WORKER;
  return isSmall ? 1 : Math.min(MOST_THREADS, availableParallelism());
}

function teamOf<Tasks extends TaskList<Tasks>>(
  workers: Workers<Tasks>,
  set: StoredSet,
  own: Tasks,
  signal?: AbortSignal,
): Team<Tasks> {
  const onOffer: ((where: "here" | "there") => Promise<void>)[] = [];
  // The second task keeps a worker busy while the calling thread cannot hand out more.
  let places = 2 * workers.count;
  function handOut(): void {
    for (; places > 0 && onOffer.length > 0; places--) {
      onOffer
        .shift()?.("there")
        .then(() => {
          places++;
          handOut();
        });
    }
  }
  return {
    offer<Name extends keyof Tasks>(name: Name, request: Parameters<Tasks[Name]>[0], { long = false } = {}) {
      let result: Promise<unknown> | undefined;
      let [ended, hasEnded] = [Promise.resolve(), false];
      const end = (): void => {
        hasEnded = true;
      };
      const here = async (): Promise<unknown> => own[name](request as never);
      const begin = (where: "here" | "there"): Promise<void> => {
        result = where === "here" ? here() : workers.run(set, name, request);
        // A failure waits for whoever fetches the result.
        ended = result.then(end, end);
        return ended;
      };
      onOffer.splice(long ? 0 : onOffer.length, 0, begin);
      handOut();
      const fetch = async (): Promise<unknown> => {
        while (!hasEnded) {
          const [next] = onOffer.splice(Math.max(0, onOffer.indexOf(begin)), 1);
          await unlessAborted(next?.("here") ?? ended, signal);
        }
        return result;
      };
      return fetch as () => Promise<Awaited<ReturnType<Tasks[Name]>>>;
    },
  };
}
