import { join } from "node:path";
import { count } from "../base/format.js";
import { loadConfigText } from "../config/load.js";
import { makePlan } from "../engine/plan.js";
import { DamagedSetError } from "../sets/damage.js";
import { ARROW_FILE, CONFIG_FILE, MANIFEST_FILE } from "../sets/format.js";
import { findDamage } from "../sets/integrity.js";
import { openSet, type ScenarioSet, scanSet } from "../sets/read.js";
import type { Check, Validation } from "./checks.js";
import { examineCriteria } from "./criteria/examine.js";
import { readCriteria, type WrittenCriterion } from "./criteria/read.js";
import { examineBlocks } from "./examine.js";
import { describeSubject } from "./expected-set.js";
import { counted, untested } from "./trial.js";

export { CHECKS, type Check, type CheckName, type Horizons, type Validation, type Verdict } from "./checks.js";

export interface ValidateOptions {
  /** Files of criteria to hold the set to: paths, or `almgen:NAME`. */
  readonly criteria?: string | readonly string[];
  readonly signal?: AbortSignal;
}

/** Tests the numbers of the set in this folder against what its config implies. */
export async function validate(folder: string, options: ValidateOptions = {}): Promise<Validation> {
  return validateSet(await openSet(folder), options, readCriteria(options.criteria));
}

/** The same, for a set that is open. Its config is calibrated afresh: the manifest's findings are not relied on. */
export async function validateSet(
  set: ScenarioSet,
  { signal }: Pick<ValidateOptions, "signal"> = {},
  criteria: readonly WrittenCriterion[] = [],
): Promise<Validation> {
  const config = await loadConfigText(set.configText, join(set.folder, CONFIG_FILE));
  const subject = describeSubject(config, makePlan(config), { ...set.manifest.shape, columns: set.columns });
  if (subject.times.length !== set.times.length) {
    const [described, stored] = [subject.times, set.times].map(({ length }) => count(length));
    throw new DamagedSetError(
      set.folder,
      CONFIG_FILE,
      `describes ${described} rows to a scenario, not the ${stored} stored`,
    );
  }
  const dropped = config.columns.written
    .filter(({ name, kind }) => !subject.has(name) && !["scenario", "step"].includes(kind))
    .map(({ name }) =>
      untested({ name: "layout", series: name }, "The config writes this column, but the file lacks it."),
    );
  const asked = [examineCriteria(subject, config.settings, criteria)];
  const earlier = [...(await checksums(set.folder, signal)), ...dropped];
  const blocks = scanSet(set, subject.columns.map(({ name }) => name), +(process.env.BS??512));
  return examineBlocks(subject, blocks, { earlier, asked, signal });
}

/** A file that can be read but has been changed is one failed check, so that its numbers are still tested. */
async function checksums(folder: string, signal?: AbortSignal): Promise<Check[]> {
  const damage = await findDamage(folder, signal);
  const unsealed = damage.some(({ file }) => file === MANIFEST_FILE);
  return [ARROW_FILE, CONFIG_FILE, MANIFEST_FILE].map((series) => {
    const topic = { name: "checksum", series } as const;
    if (damage.some(({ file }) => file === series)) {
      return counted(topic, 1, "It has changed since it was written. almgen verify says where.");
    }
    return unsealed ? untested(topic, "A manifest that has changed cannot vouch for it.") : counted(topic, 0);
  });
}
