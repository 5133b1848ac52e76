import { count } from "../../base/format.js";
import type { Check } from "../../validation/validate.js";
import type { Evidence, Subject } from "../evidence.js";
import { type Content, html, type Markup } from "../html.js";
import { checkFigure, doubtsTable, failuresTable, MARKS, withVerdict } from "./checks.js";
import { cautions } from "./warnings.js";

const HEADLINES = { passed: "passed", failed: "failed", inconclusive: "is inconclusive" };

export function verdicts({ subjects }: Evidence): Markup {
  return html`<section id="verdict">${subjects.map((subject) => [replayFailure(subject, subjects.length > 1), verdictOf(subject, subjects.length > 1)])}${cautions(subjects)}</section>`;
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

function verdictOf(subject: Subject, named: boolean): Markup {
  const { verdict } = subject.validation;
  return html`<div class="verdict ${verdict}">
      <h2><span aria-hidden="true">${MARKS[verdict]}</span> Validation ${named && `of ${subject.label} `}${HEADLINES[verdict]}</h2>
      <p>${meaning(subject)}</p></div>
    ${failuresTable(subject)}${doubtsTable(subject)}`;
}

function meaning({ validation: { verdict, checks, pickedFrom } }: Subject): string {
  const all = count(checks.length);
  const these = count(withVerdict(checks, verdict).length);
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
  return (
    `All ${all} checks passed: the scenarios agree with the curves that were supplied, and with the stated assumptions. ` +
    `${sharpness(checks)}The checks do not say whether those curves are today's, or the assumptions the right ones.`
  );
}

function sharpness(checks: readonly Check[]): string {
  const lunches = checks.filter(({ name }) => name === "free-lunch");
  if (lunches.length === 0) return "";
  const bluntest = lunches.reduce((one, other) => ((other.detectable ?? 0) > (one.detectable ?? 0) ? other : one));
  const size = checkFigure(bluntest, bluntest.detectable);
  return `No asset shows a free lunch${checks.some(({ approximate }) => approximate) ? " on average" : ""}, and one of ${size} a year would very likely have been caught in any of them. `;
}
