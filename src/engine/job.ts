import { writeBody } from "../sets/arrow/write-body.js";
import type { Block } from "../sets/block.js";
import type { SetShape } from "../sets/shape.js";
import { createBatchMaker } from "./batch.js";
import { createOutcomeMaker, type Reading } from "./outcomes/maker.js";
import type { Plan } from "./plan.js";
import { type Sums, sumBatch } from "./summary.js";

/** All that a thread needs to make any of a set's batches. */
export interface Job {
  readonly plan: Plan;
  readonly shape: SetShape;
  /** For `outcomes`. */
  readonly readings?: readonly Reading[];
}

/** What a thread can do with a batch. Arguments and results are plain data. */
export interface Tasks {
  /** Writes it into the open file, at its own position. */
  write(request: { index: number; fd: number; position: number }): { crc32: number; sums: Sums };
  block(request: { index: number }): Block;
  /** Each of the job's readings, in each of the batch's scenarios. */
  outcomes(request: { index: number }): Float64Array[];
}

export function createTasks({ plan, shape, readings = [] }: Job): Tasks {
  const make = whenWanted(() => createBatchMaker(plan, shape));
  const follow = whenWanted(() => createOutcomeMaker(plan, shape, readings));
  return {
    outcomes: ({ index }) => follow(index),
    write({ index, fd, position }) {
      const batch = make(index);
      return { crc32: writeBody(fd, batch.body, position), sums: sumBatch(plan, shape, batch) };
    },
    block({ index }) {
      const { firstScenario, scenarios, columns } = make(index);
      const copies = shape.columns.map(({ name }, at) => [name, new Float64Array(columns[at])]);
      return { firstScenario, scenarios, rowsPerScenario: shape.rowsPerScenario, columns: Object.fromEntries(copies) };
    },
  };
}

/** A job uses one maker, and each has a workspace of its own. */
function whenWanted<T>(create: () => (index: number) => T): (index: number) => T {
  let make: ((index: number) => T) | undefined;
  return (index) => {
    make ??= create();
    return make(index);
  };
}
