import { count } from "../base/format.js";
import { type Recipe, recipeOf } from "../engine/recipe.js";
import { openStored } from "../engine/stored/open.js";
import { type Team, type TeamOptions, withTeam } from "../engine/threads/team.js";
import { DamagedSetError } from "../sets/damage.js";
import { ARROW_FILE, CONFIG_FILE, MANIFEST_FILE } from "../sets/format.js";
import { readInto, type StoredSet } from "../sets/read.js";
import type { Check, Validation } from "./checks.js";
import { examineCriteria } from "./criteria/examine.js";
import { readCriteria, type WrittenCriterion } from "./criteria/read.js";
import { examineBlocks } from "./examine.js";
import { expectationsOf, subjectOf } from "./expected-set.js";
import { type ValidationTasks, validationTasks } from "./tasks.js";
import { counted, untested } from "./trial.js";

export { CHECKS, type Check, type CheckName, type Horizons, type Validation, type Verdict } from "./checks.js";

export interface ValidateOptions extends TeamOptions {
  /** Files of criteria to hold the set to: paths, or `almgen:NAME`. */
  readonly criteria?: string | readonly string[];
}

/** Tests the numbers of the set in this folder against what its config implies. */
export async function validate(folder: string, options: ValidateOptions = {}): Promise<Validation> {
  const set = await openStored(folder);
  const criteria = readCriteria(options.criteria);
  return withTeam(set, { file: "#validation-worker", createTasks: validationTasks }, options, async (team) => {
    const damage = team.offer("damage", undefined);
    const validation = await validateSet(set, await recipeOf(set), { team, damage, criteria, signal: options.signal });
    return set.corrected?.length ? { ...validation, warnings: set.corrected } : validation;
  });
}

interface Means {
  readonly team: Team<ValidationTasks>;
  /** The team's task, which is best offered first: it needs no calibration. */
  damage(): Promise<string[]>;
  readonly criteria: readonly WrittenCriterion[];
  readonly signal?: AbortSignal;
}

/** The same, for a set that is open. */
export async function validateSet(
  set: StoredSet,
  { config, plan }: Recipe,
  { team, damage, criteria, signal }: Means,
): Promise<Validation> {
  const expected = expectationsOf(config, plan, { ...set.manifest.shape, columns: set.columns });
  if (expected.times.length !== set.times.length) {
    const [described, stored] = [expected.times, set.times].map(({ length }) => count(length));
    throw new DamagedSetError(
      set.folder,
      CONFIG_FILE,
      `describes ${described} rows to a scenario, not the ${stored} stored`,
    );
  }
  const subject = subjectOf(expected);
  const dropped = config.columns.written
    .filter(({ name, kind }) => !subject.has(name) && !["scenario", "step"].includes(kind))
    .map(({ name }) =>
      untested({ name: "layout", series: name }, "The config writes this column, but the file lacks it."),
    );
  const asked = [examineCriteria(subject, config.settings, criteria)];
  const steps = team.offer("steps", expected, { long: true });
  return examineBlocks(subject, readInto(set, subject.vectors), {
    asked,
    elsewhere: async () => ({ files: [...checksums(await damage()), ...dropped], steps: await steps() }),
    signal,
  });
}

/** A file that can be read but has been changed is one failed check, so that its numbers are still tested. */
function checksums(damaged: readonly string[]): Check[] {
  return [ARROW_FILE, CONFIG_FILE, MANIFEST_FILE].map((series) => {
    const topic = { name: "checksum", series } as const;
    if (damaged.includes(series))
      return counted(topic, 1, "It has changed since it was written. almgen verify says where.");
    if (damaged.includes(MANIFEST_FILE)) return untested(topic, "A manifest that has changed cannot vouch for it.");
    return counted(topic, 0);
  });
}
