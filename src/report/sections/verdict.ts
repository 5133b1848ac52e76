import { count, someOf } from "../../base/format.js";
import { fundNames } from "../../statistics/funds.js";
import { IN_SAMPLE } from "../../validation/assets.js";
import type { Check } from "../../validation/validate.js";
import type { Evidence, Subject } from "../evidence.js";
import { type Content, html, type Markup } from "../html.js";
import { detectableFigure, doubtsTable, failuresTable, MARKS, withVerdict } from "./checks.js";
import { cautions } from "./warnings.js";

const MOST_NAMES = 8;
const HEADLINES = { passed: "passed", failed: "failed", inconclusive: "is inconclusive" };

export function verdicts({ subjects }: Evidence): Markup {
  const named = subjects.length > 1;
  const covered = subjects.map(coverage);
  const boxes = subjects.map((subject, at) => [
    replayFailure(subject, named),
    verdictOf(
      subject,
      named,
      at > 0 && covered[at] === covered[0] ? "The checks cover what they do in the first set." : covered[at],
    ),
  ]);
  return html`<section id="verdict">${boxes}${cautions(subjects)}</section>`;
}

function replayFailure({ replay, label }: Subject, named: boolean): Content {
  return (
    replay.verdict === "failed" &&
    html`<div class="verdict failed">
      <h2><span aria-hidden="true">${MARKS.failed}</span> ${named ? label : "The set"} does not replay</h2>
      <p>Its first scenarios were made again from its own config, and ${replay.detail}. This page takes some figures from the
      stored scenarios and others from the config, so they may not belong together. Run the config again, and report on that set.</p></div>`
  );
}

function verdictOf(subject: Subject, named: boolean, covered: string): Markup {
  const { verdict } = subject.validation;
  return html`<div class="verdict ${verdict}">
      <h2><span aria-hidden="true">${MARKS[verdict]}</span> Validation ${named && `of ${subject.label} `}${HEADLINES[verdict]}</h2>
      <p>${meaning(subject)}</p><p>${covered}</p></div>
    ${failuresTable(subject)}${doubtsTable(subject)}`;
}

function meaning({ validation: { verdict, checks, pickedFrom } }: Subject): string {
  const all = count(checks.length);
  const these = count(withVerdict(checks, verdict === "failed" ? verdict : "inconclusive").length);
  if (verdict === "failed")
    return `${these} of ${all} checks failed. Do not rely on the series that failed until you know why.`;
  if (pickedFrom !== undefined) {
    return (
      `This is a subset, picked from ${count(pickedFrom)} scenarios, so only what must hold exactly is judged, and none of ` +
      `that failed. For the other ${these} of the ${all} checks, see the report on the whole set.`
    );
  }
  if (verdict === "inconclusive") {
    return `No check failed, but ${these} of ${all} could not be settled, so the set has not been shown to be sound.`;
  }
  return `All ${all} checks passed. ${sharpness(checks)}`;
}

/** What the checks test in this set, and what they leave alone. */
function coverage({ validation: { checks }, set, wording }: Subject): string {
  const layers = Object.keys(set.manifest.calibration);
  const funds = fundNames(set);
  const isKept = (fund: string): boolean =>
    checks.some(
      ({ name, series, verdict }) => name === "self-financing" && series === `${fund}_assets` && verdict === "passed",
    );
  const tested = new Set(checks.filter(({ verdict }) => verdict !== "inconclusive").map(({ series }) => series));
  const untested = layers.filter(
    (layer) => !set.columns.some((column) => column.layer === layer && tested.has(column.name)),
  );
  const kept = funds.filter(isKept);
  const names = (some: readonly string[]): string => someOf(some.map(wording.name), MOST_NAMES, "; ");
  return [
    "The checks test the scenarios' markets against the config's curves and its assumptions about markets. They do not say " +
      "whether those curves are today's, or the assumptions the right ones.",
    kept.length > 0 &&
      `They find that ${kept.length === funds.length ? "no fund makes money from nothing" : `these funds make no money from nothing: ${names(kept)}`}.`,
    funds.length > 0 &&
      "They do not test that a fund follows its rules: a wrong allocation, hedge, payment or change of stage would pass.",
    untested.length > 0 && `No column of these layers was tested: ${names(untested)}.`,
  ]
    .filter((sentence) => sentence !== false)
    .join(" ");
}

function sharpness(checks: readonly Check[]): string {
  const lunches = checks.filter(({ name }) => name === "free-lunch");
  if (lunches.length === 0) return "";
  const bluntest = lunches.reduce((one, other) => ((other.detectable ?? 0) > (one.detectable ?? 0) ? other : one));
  const tested =
    lunches.length === 1
      ? "The one index tested shows no"
      : `None of the ${count(lunches.length)} indices tested shows a`;
  const beyond = lunches.some(({ allowance }) => allowance) ? " beyond the known bias of its method" : "";
  return (
    `${tested} free lunch on average${beyond}, and one of ${detectableFigure(bluntest)} a year would very likely have been caught.` +
    (lunches.some(({ note }) => note?.includes(IN_SAMPLE))
      ? " But some were fitted to the very deflators that test them, which proves little."
      : "")
  );
}
