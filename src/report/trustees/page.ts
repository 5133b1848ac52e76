import { count, several } from "../../base/format.js";
import { trusteesCautionsOf } from "../cautions.js";
import { COLOURS } from "../charts/draw.js";
import { documentOf } from "../document.js";
import type { Evidence } from "../evidence.js";
import { type Content, html } from "../html.js";
import { leftOut, sectionOf } from "../parts.js";
import { withVerdict } from "../sections/checks.js";
import { capitalised } from "../wording.js";
import { assumedPart } from "./assumed.js";
import { dangersPart } from "./dangers.js";
import { headingPart } from "./heading.js";
import { collateralGone, hedgePart } from "./hedge.js";
import { sideBySide } from "./side-by-side.js";
import { sponsorPart } from "./sponsor.js";
import { type Brief, briefOf } from "./strategy.js";
import { todayPart } from "./today.js";

const OWN_STYLE = `
body { max-width: 52rem; }
.summary { margin: 1rem 0; padding: .8rem 1.2rem .8rem 2.2rem; border-left: 6px solid ${COLOURS.main}; background: ${COLOURS.outer}55; font-size: 1.05rem; }
.summary li + li { margin-top: .35rem; }
.key { margin: .1rem 0; }
h1, th, td, li, p, figcaption { overflow-wrap: anywhere; }
.charts.halves { gap: 1rem 1.6rem; }
.halves figure { justify-content: space-between; }
figcaption { font-size: .95rem; }
.across thead th + th { width: calc(54% / var(--columns)); color: ${COLOURS.ink}; font-weight: bold; }
.across td { white-space: normal; overflow-wrap: normal; }
.figures.across th small { display: block; font-style: italic; white-space: normal; }
.words tbody th { width: 22%; }
@media screen and (max-width: 34rem) {
  .summary { padding-left: 1.6rem; font-size: 1rem; }
  .charts.halves { grid-template-columns: minmax(0, 1fr); }
  .across thead th + th { width: calc(62% / var(--columns)); }
}
@page { size: A4; }
@media print {
  :root { font-size: 12.5px; }
  body { max-width: none; }
  p { max-width: none; }
  .halves svg { font-size: 11px; }
}
`;

/** Keeps four strategies within six sheets. */
const FULLEST_STYLE = `
@media print {
  :root { font-size: 11.5px; }
  h2 { margin-top: 1.3rem; }
  h3 { margin-top: 1rem; }
  .together { break-inside: auto; }
}
`;

/** The trustees' page: the findings first, and then each in turn. */
export function renderPage(evidence: Evidence): string {
  const brief = briefOf(evidence);
  const { subject, wording, horizon, strategies } = brief;
  const parts = [todayPart, headingPart, dangersPart, hedgePart, sponsorPart, assumedPart].map((part) => part(brief));
  // The summary gives only ranges for three strategies or more, so their table comes as early as it can.
  const sections = strategies.length > 1 ? [parts[0], sideBySide(brief), ...parts.slice(1)] : parts;
  const lines = html`<p>${wording.date ? `The position on ${wording.date}, and the outlook` : "The outlook"} to ${wording.when(horizon)}.</p>`;
  return documentOf(
    { ...wording, kicker: "Report to the trustees", lines },
    html`${doubts(brief)}${key(brief)}<ul class="summary">${parts.flatMap(({ findings }) => findings).map((text) => html`<li>${text}</li>`)}</ul>
    <p>These figures come from ${count(subject.set.manifest.shape.scenarios)} possible futures for markets, drawn from the
      assumptions at the end. They show a range, and are no forecast. The <b>middle</b> outcome has half of the futures above
      it, and a <b>bad</b> one is so poor that only 1 future in 20 is worse. Another draw of futures would give slightly
      different figures, so each is rounded at its first unsure digit${strategies.length > 1 && html`, and strategies are <b>about the same</b> where the draw could explain the gap`}.
      Amounts are in the money of the year shown, with no allowance for what inflation does to its worth.</p>
    ${leftOut(evidence.selection.funds, "strategies", wording.name)}${sections.map(sectionOf)}`,
    OWN_STYLE + (strategies.length > 3 ? FULLEST_STYLE : ""),
  );
}

function key({ strategies, wording }: Brief): Content {
  const lettered = strategies.filter(({ fund, name }) => name !== wording.name(fund));
  return lettered.map(({ fund, name }) => html`<p class="key"><b>Strategy ${name}:</b> ${wording.name(fund)}</p>`);
}

/** What a trustee must know first. The details are for the actuary. */
function doubts(brief: Brief): Content {
  const {
    validation: { verdict, checks },
    replay,
    set,
  } = brief.subject;
  const these = `${count(withVerdict(checks, verdict).length)} of ${count(checks.length)} checks`;
  const warnings = trusteesCautionsOf(set).length;
  const cautions = [
    collateralGone(brief),
    verdict === "inconclusive" &&
      `${capitalised(these)} on these futures could not be settled, so they have not been shown to be sound.`,
    warnings > 0 &&
      `These figures came with ${several(warnings, "warning")}. Ask your actuary, whose own report lists ${warnings > 1 ? "them" : "it"}, before you act on them.`,
  ].filter((text) => text !== false);
  return [
    verdict === "failed" &&
      html`<div class="verdict failed"><h2>Do not rely on this page</h2><p>The futures behind it failed ${these}. Your actuary's own report says which.</p></div>`,
    replay.verdict === "failed" &&
      html`<div class="verdict failed"><h2>${verdict === "failed" ? "Its futures cannot be made again" : "Do not rely on this page"}</h2>
        <p>The assumptions recorded with these futures do not give the same futures when they are run again, so the figures
        here may not follow from them. Ask your actuary for a new run.</p></div>`,
    !!set.corrected?.length &&
      html`<div class="verdict failed"><h2>These figures need to be worked out again</h2>
        <p>They were made by an earlier release of almgen, with a fault that affects them and has since been corrected. Ask
        your actuary for a new run.</p></div>`,
    cautions.length > 0 && html`<ul class="cautions">${cautions.map((text) => html`<li>${text}</li>`)}</ul>`,
  ];
}
