import { basename, join, resolve } from "node:path";
import { InputError } from "../base/errors.js";
import { outlookOf } from "../economy/outlook.js";
import { modelOf } from "../engine/plan.js";
import { MANIFEST_FILE, REPORT_FILE } from "../sets/format.js";
import { publishFile } from "../sets/publish/publish-file.js";
import { checkIntegrity, openSet, type ScenarioSet } from "../sets/read.js";
import { readManifest } from "../sets/read-manifest.js";
import { describeScenarios } from "../statistics/describe.js";
import type { JourneyFigures } from "../statistics/journey.js";
import { describeJourney } from "../statistics/journey.js";
import { readCriteria, type WrittenCriterion } from "../validation/criteria/read.js";
import { type Validation, type Verdict, validateSet } from "../validation/validate.js";
import { cautionsOf } from "./cautions.js";
import { configOf, spreadsAmongPaths, withCreditFindings } from "./credit-evidence.js";
import type { Subject } from "./evidence.js";
import { select } from "./scope.js";

export interface ReportOptions {
  /** The folder of a set to compare with, such as the base of a stress. */
  readonly against?: string;
  /** Files of criteria to hold each set to: paths, or `almgen:NAME`. */
  readonly criteria?: string | readonly string[];
  readonly signal?: AbortSignal;
}

/** How a set fared in validation. */
export interface ReportedSet {
  readonly folder: string;
  readonly verdict: Verdict;
  /** How many checks came to each verdict. */
  readonly checks: Readonly<Record<Verdict, number>>;
}

export interface ReportResult extends ReportedSet {
  readonly file: string;
  readonly bytes: number;
  readonly against?: ReportedSet;
  readonly warnings: readonly string[];
}

/** Validates a set, and writes report.html in its folder. A set that fails gets its page; a damaged one is refused. */
export async function report(folder: string, { against, criteria, signal }: ReportOptions = {}): Promise<ReportResult> {
  const sets = [await openSet(folder), ...(against === undefined ? [] : [await openSet(against)])];
  const validations: Validation[] = [];
  const asked = readCriteria(criteria);
  for (const set of sets) validations.push(await validateWhole(set, asked, signal));
  for (const [at, set] of sets.entries()) sets[at] = await withCreditFindings(set);
  const selection = select(sets[0]);
  const labels = labelsOf(sets);
  const subjects: Subject[] = [];
  for (const [at, set] of sets.entries()) {
    const description = await describeScenarios(set, selection.scope, signal);
    const journeys = new Map<string, JourneyFigures>();
    for (const fund of selection.funds.shown) {
      const figures = await describeJourney(set, fund, selection.scope.fundHorizons, signal);
      if (figures) journeys.set(fund, figures);
    }
    const history = await spreadsAmongPaths(set, signal);
    subjects.push({
      label: labels[at],
      set,
      validation: validations[at],
      description,
      journeys,
      history,
      outlook: outlookOf(modelOf(await configOf(set))),
    });
  }

  // The chart libraries take longer to load than all the rest of the package.
  const { renderPage } = await import("./page.js");
  const file = join(folder, REPORT_FILE);
  const bytes = await publishFile(
    file,
    { force: true, signal },
    whileUnchanged(sets[0], renderPage({ subjects, selection })),
  );
  const [own, other] = subjects.map(outcomeOf);
  const warnings = subjects.flatMap(({ set, label }) =>
    cautionsOf(set).map((text) => (other ? `${label}: ${text}` : text)),
  );
  return { file, bytes, ...own, ...(other && { against: other }), warnings };
}

/** Validation takes a changed file for one failed check, but a page would go on to describe its numbers. */
async function validateWhole(set: ScenarioSet, asked: WrittenCriterion[], signal?: AbortSignal): Promise<Validation> {
  const validation = await validateSet(set, { signal }, asked);
  const changed = validation.checks.some(({ name, verdict }) => name === "checksum" && verdict !== "passed");
  if (changed) await checkIntegrity(set, signal);
  return validation;
}

/** A stress often has its base's name, and then the folders tell them apart. */
function labelsOf(sets: readonly ScenarioSet[]): string[] {
  const choices = [sets.map(({ manifest }) => manifest.name), sets.map(({ folder }) => basename(resolve(folder)))];
  return choices.find(([one, other]) => one !== other) ?? ["this set", "the other set"];
}

/** A page must never be left beside a set that has replaced the one that it describes. */
async function* whileUnchanged({ folder, manifest }: ScenarioSet, page: string): AsyncIterable<string> {
  yield page;
  const now = readManifest(folder).manifest;
  if (now.checksums[MANIFEST_FILE].sha256 !== manifest.checksums[MANIFEST_FILE].sha256) {
    throw new InputError(`The set ${folder} changed while it was read. Try again.`);
  }
}

function outcomeOf({ set, validation: { verdict, checks } }: Subject): ReportedSet {
  const counted = (wanted: Verdict): number => checks.filter((check) => check.verdict === wanted).length;
  const tally = { passed: counted("passed"), failed: counted("failed"), inconclusive: counted("inconclusive") };
  return { folder: set.folder, verdict, checks: tally };
}
