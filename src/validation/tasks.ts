import { findDamage } from "../sets/integrity.js";
import { readInto, type StoredSet } from "../sets/read.js";
import { showBlocks } from "./examiner.js";
import { type Expectations, subjectOf } from "./expected-set.js";
import { examineSteps } from "./returns/one-step.js";
import type { Finding } from "./trial.js";

/** The parts of validation that a worker can do. Each is a pass over the set. */
export interface ValidationTasks {
  /** The names of the files that are not as they were written. */
  damage(request: undefined): Promise<string[]>;
  steps(expected: Expectations): Promise<Finding[]>;
}

export function validationTasks(set: StoredSet, signal?: AbortSignal): ValidationTasks {
  return {
    damage: async () => (await findDamage(set.folder, signal)).map(({ file }) => file),
    steps(expected): Promise<Finding[]> {
      const subject = subjectOf(expected);
      return showBlocks(subject, examineSteps(subject), readInto(set, subject.vectors), signal);
    },
  };
}
