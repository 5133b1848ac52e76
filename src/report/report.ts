import { basename, join, resolve } from "node:path";
import { InputError } from "../base/errors.js";
import type { Replay } from "../engine/replay.js";
import { openStored } from "../engine/stored/open.js";
import type { TeamOptions } from "../engine/threads/team.js";
import { MANIFEST_FILE, REPORT_FILE, TRUSTEES_FILE } from "../sets/format.js";
import { publishFile } from "../sets/publish/publish-file.js";
import type { ScenarioSet } from "../sets/read.js";
import { readManifest } from "../sets/read-manifest.js";
import { readCriteria } from "../validation/criteria/read.js";
import type { Verdict } from "../validation/validate.js";
import { cautionsOf } from "./cautions.js";
import { onceEach, type Subject } from "./evidence.js";
import { figuresOf, type PageFigures } from "./page-figures.js";
import { select } from "./scope.js";
import { study } from "./study/study.js";
import { selectForTrustees } from "./trustees/scope.js";

export interface ReportOptions extends TeamOptions {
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
}

/** How a set fared in validation. */
export interface ReportedSet {
  readonly folder: string;
  readonly verdict: Verdict;
  /** How many checks came to each verdict. */
  readonly checks: Readonly<Record<Verdict, number>>;
  /** Whether its config gives its first scenarios again. */
  readonly replay: Replay;
}

export interface ReportResult extends ReportedSet {
  readonly file: string;
  readonly bytes: number;
  readonly against?: ReportedSet;
  /** The figures of the page's funds, each with its standard error. Left out where the set has no fund. */
  readonly figures?: PageFigures;
  readonly warnings: readonly string[];
}

/** Validates a set, and writes a page in its folder. A set that fails gets its page; a damaged one is refused. */
export async function report(folder: string, options: ReportOptions = {}): Promise<ReportResult> {
  const { against, threads, signal } = options;
  const forTrustees = isForTrustees(options);
  const sets = [await openStored(folder), ...(against === undefined ? [] : [await openStored(against)])];
  const selection = forTrustees ? selectForTrustees(sets[0], options) : select(sets[0]);
  const labels = labelsOf(sets);
  const subjects: Subject[] = [];
  const criteria = readCriteria(options.criteria);
  // The chart libraries take longer to load than all the rest of the package.
  const load = (): Promise<typeof import("./page.js")> =>
    forTrustees ? import("./trustees/page.js") : import("./page.js");
  for (const [at, set] of sets.entries()) {
    subjects.push({
      label: labels[at],
      ...(await study(set, selection, { criteria, threads, signal, meanwhile: load })),
    });
  }
  const { renderPage } = await load();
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
    ...(selection.funds.shown.length > 0 && { figures: figuresOf(subjects[0], selection) }),
    warnings: onceEach(subjects, ({ set, replay }) => [...replayWarnings(replay), ...cautionsOf(set)]),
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

function replayWarnings({ verdict, detail }: Replay): string[] {
  return verdict === "failed"
    ? [`The set does not replay: ${detail}. Run its config again, and report on that set.`]
    : [];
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

function outcomeOf({ set, replay, validation: { verdict, checks } }: Subject): ReportedSet {
  const counted = (wanted: Verdict): number => checks.filter((check) => check.verdict === wanted).length;
  const tally = { passed: counted("passed"), failed: counted("failed"), inconclusive: counted("inconclusive") };
  return { folder: set.folder, verdict, checks: tally, replay };
}
