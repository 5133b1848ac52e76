import { several } from "../base/format.js";
import type { Evidence, Subject } from "./evidence.js";
import { html, Markup } from "./html.js";
import { assumptionsSection } from "./sections/assumptions.js";
import { correlationsSection } from "./sections/correlations.js";
import { creditSection } from "./sections/credit.js";
import { criteriaSection } from "./sections/criteria.js";
import { differencesSection } from "./sections/differences.js";
import { currenciesSection, othersSection, spreadsSection, yieldsSection } from "./sections/fans.js";
import { fundingSection } from "./sections/funding.js";
import { headlines } from "./sections/headlines.js";
import { historySection } from "./sections/history.js";
import { journeySection } from "./sections/journey.js";
import { recordSection } from "./sections/record.js";
import { returnsSection } from "./sections/returns.js";
import { testsSection } from "./sections/tests.js";
import { today } from "./sections/today.js";
import { verdicts } from "./sections/verdict.js";
import { viewsSection } from "./sections/views.js";
import { settingsOf } from "./settings.js";
import { STYLE } from "./style.js";
import { period } from "./units.js";

/** In the page's order. One that has nothing to show gives nothing. */
const SECTIONS = [
  differencesSection,
  fundingSection,
  journeySection,
  assumptionsSection,
  viewsSection,
  yieldsSection,
  returnsSection,
  currenciesSection,
  spreadsSection,
  historySection,
  creditSection,
  correlationsSection,
  othersSection,
  criteriaSection,
  testsSection,
  recordSection,
];

/** The whole page. It holds no script, asks for no other file, and does not depend on the clock. */
export function renderPage(evidence: Evidence): string {
  const [own, other] = [evidence.subjects[0], evidence.subjects.at(1)];
  const { name } = own.set.manifest;
  const sections = SECTIONS.flatMap((section) => section(evidence) ?? []);
  return html`<!doctype html>
    <html lang="en-GB"><head><meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <title>${name}: scenario report</title><style>${new Markup(STYLE)}</style></head>
    <body><header><p class="kicker">Scenario report</p><h1>${name}</h1>
    <p>${other && html`<b>${own.label}:</b> `}${shapeOf(own)}</p>
    ${other && html`<p class="other"><b>Against ${other.label}:</b> ${shapeOf(other)}</p>`}</header>
    <main>${verdicts(evidence)}${today(evidence)}${headlines(evidence)}
    <nav aria-label="Contents">${sections.map(({ id, title }) => html`<a href="#${id}">${title}</a> `)}</nav>
    ${sections.map(({ id, title, body }) => html`<section id="${id}"><h2>${title}</h2>${body}</section>\n`)}
    </main></body></html>\n`.text;
}

function shapeOf({ set }: Subject): string {
  const { seed, measure, shape } = set.manifest;
  const date = settingsOf(set.configText).get("valuationDate");
  const scenarios = several(shape.scenarios, `${shape.antithetic ? "antithetic " : ""}${measure} scenario`);
  const from = typeof date === "string" ? ` from ${date}` : "";
  return `${scenarios} of ${period(shape.years)}${from}, at ${several(shape.stepsPerYear, "step")} a year. Seed “${seed}”.`;
}
