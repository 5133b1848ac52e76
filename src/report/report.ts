import { basename, join, resolve } from "node:path";
import { InputError } from "../base/errors.js";
import { outlookOf } from "../economy/outlook.js";
import { modelOf } from "../engine/plan.js";
import { MANIFEST_FILE, REPORT_FILE, TRUSTEES_FILE } from "../sets/format.js";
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
import { onceEach } from "./evidence.js";
import { risksOf } from "./risk-evidence.js";
import { type Selection, select } from "./scope.js";
import { selectForTrustees } from "./trustees/scope.js";
import { wordingOf } from "./wording.js";

export interface ReportOptions {
  /** The folder of a set to compare with, such as the base of a stress. */
  readonly against?: string;
  /** Default: the reviewer, who gets report.html. Trustees get trustees.html. */
  readonly for?: "reviewer" | "trustees";
  /** For trustees: the funds to show. Default: the first four. */
  readonly fund?: readonly string[];
  /** For trustees: how many years to look ahead. Default: 20, or as many as the set has. */
  readonly horizon?: number;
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

/** Validates a set, and writes a page in its folder. A set that fails gets its page; a damaged one is refused. */
export async function report(folder: string, options: ReportOptions = {}): Promise<ReportResult> {
  const { against, signal } = options;
  const forTrustees = isForTrustees(options);
  const sets = [await openSet(folder), ...(against === undefined ? [] : [await openSet(against)])];
  const selection = forTrustees ? selectForTrustees(sets[0], await configOf(sets[0]), options) : select(sets[0]);
  const labels = labelsOf(sets);
  const subjects: Subject[] = [];
  const criteria = readCriteria(options.criteria);
  for (const [at, set] of sets.entries()) {
    const validation = await validateWhole(set, criteria, signal);
    subjects.push({ label: labels[at], validation, ...(await study(set, selection, signal)) });
  }
  // The chart libraries take longer to load than all the rest of the package.
  const { renderPage } = await (forTrustees ? import("./trustees/page.js") : import("./page.js"));
  const file = join(folder, forTrustees ? TRUSTEES_FILE : REPORT_FILE);
  const bytes = await publishFile(
    file,
    { force: true, signal },
    whileUnchanged(sets[0], renderPage({ subjects, selection })),
  );
  const [own, other] = subjects.map(outcomeOf);
  return {
    file,
    bytes,
    ...own,
    ...(other && { against: other }),
    warnings: onceEach(subjects, ({ set }) => cautionsOf(set)),
  };
}

function isForTrustees({ for: reader = "reviewer", against, fund, horizon }: ReportOptions): boolean {
  if (reader !== "reviewer" && reader !== "trustees")
    throw new InputError(`A report is for the reviewer or for trustees, not for "${reader}".`);
  if (reader === "trustees" && against !== undefined)
    throw new InputError(
      "The trustees' page is of one set. Leave out --against: a stressed set's own page shows the fund before and after.",
    );
  if (reader === "reviewer" && (fund ?? horizon) !== undefined)
    throw new InputError("--fund and --horizon are for the trustees' page. Add --for trustees, or leave them out.");
  return reader === "trustees";
}

async function study(
  stored: ScenarioSet,
  selection: Selection,
  signal?: AbortSignal,
): Promise<Omit<Subject, "label" | "validation">> {
  const config = await configOf(stored);
  const set = withCreditFindings(stored, config);
  const journeys = new Map<string, JourneyFigures>();
  for (const fund of selection.funds.shown) {
    const figures = await describeJourney(set, fund, selection.scope.fundHorizons, signal);
    if (figures) journeys.set(fund, figures);
  }
  return {
    ...{ set, config, journeys },
    wording: wordingOf(config),
    description: await describeScenarios(set, selection.scope, signal),
    risks: await risksOf(set, selection.funds.shown, signal),
    history: selection.withHistory ? await spreadsAmongPaths(set, config, signal) : [],
    outlook: outlookOf(modelOf(config)),
  };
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
