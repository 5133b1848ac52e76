import type { Block } from "../sets/block.js";
import { findDamage } from "../sets/integrity.js";
import { type StoredSet, scanSet } from "../sets/read.js";

import { type Expectations, type ExpectedSet, showBlocks, subjectOf } from "./expected-set.js";
import { examineSteps } from "./returns/one-step.js";
import type { Finding } from "./trial.js";

/** The parts of validation that a worker can do. Each is a pass over the set. */
export interface ValidationTasks {
  /** The names of the files that are not as they were written. */
  damage(request: undefined): Promise<string[]>;
  steps(expected: Expectations): Promise<Finding[]>;
}

/** So many rows of the columns that a check is at stay in the processor's cache. */
const ROWS_TO_A_BLOCK = 4096;

export function validationTasks(set: StoredSet, signal?: AbortSignal): ValidationTasks {
  return {
    damage: async () => (await findDamage(set.folder, signal)).map(({ file }) => file),
    steps(expected): Promise<Finding[]> {
      const subject = subjectOf(expected);
      return showBlocks(examineSteps(subject), blocksToTest(set, subject), signal);
    },
  };
}

export function blocksToTest(set: StoredSet, { columns, times }: ExpectedSet): AsyncIterable<Block> {
  const names = columns.map(({ name }) => name);
  return scanSet(set, names, 2 ** Math.max(0, Math.floor(Math.log2(ROWS_TO_A_BLOCK / times.length))));
}
