import { count, several } from "../base/format.js";
import { documentOf } from "./document.js";
import type { Evidence, Subject } from "./evidence.js";
import { html } from "./html.js";
import { sectionOf } from "./parts.js";
import { assumptionsSection } from "./sections/assumptions/assumptions.js";
import { correlationsSection } from "./sections/correlations.js";
import { creditSection } from "./sections/credit/credit.js";
import { historySection } from "./sections/credit/history.js";
import { criteriaSection } from "./sections/criteria.js";
import { differencesSection } from "./sections/differences.js";
import { currenciesSection, othersSection, spreadsSection, yieldsSection } from "./sections/fans.js";
import { fundingSection } from "./sections/funding.js";
import { headlines } from "./sections/headlines.js";
import { journeySection } from "./sections/journey.js";
import { recordSection } from "./sections/record.js";
import { returnsSection } from "./sections/returns.js";
import { riskSection } from "./sections/risk.js";
import { testsSection } from "./sections/tests.js";
import { today } from "./sections/today.js";
import { verdicts } from "./sections/verdict.js";
import { viewsSection } from "./sections/views.js";
import { period } from "./units.js";

/** In the page's order. One that has nothing to show gives nothing. */
const SECTIONS = [
  differencesSection,
  fundingSection,
  riskSection,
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

/** The reviewer's page. */
export function renderPage(evidence: Evidence): string {
  const [own, other] = [evidence.subjects[0], evidence.subjects.at(1)];
  const sections = SECTIONS.flatMap((section) => section(evidence) ?? []);
  const lines = html`<p>${other && html`<b>${own.label}:</b> `}${shapeOf(own)}</p>
    ${other && html`<p class="other"><b>Against ${other.label}:</b> ${shapeOf(other)}</p>`}`;
  return documentOf(
    { ...own.wording, kicker: "Scenario report", lines },
    html`${verdicts(evidence)}${today(evidence)}${headlines(evidence)}
    <nav aria-label="Contents">${sections.map(({ id, title }) => html`<a href="#${id}">${title}</a> `)}</nav>
    ${sections.map(sectionOf)}`,
  );
}

function shapeOf({ set, config, wording: { date } }: Subject): string {
  const { seed, measure, shape, shard } = set.manifest;
  const scenarios = several(shape.scenarios, `${shape.antithetic ? "antithetic " : ""}${measure} scenario`);
  const details = [
    `${scenarios} of ${period(shape.years)}${date ? ` from ${date}` : ""}`,
    `at ${several(shape.stepsPerYear, "step")} a year`,
    shape.every > 1 && `with a row every ${period(set.times[1]).replace(/^1 /, "")}`,
    config.settings.stress !== undefined && "after a stress",
    shape.pickedFrom !== undefined && `picked from ${count(shape.pickedFrom)}`,
    shard !== undefined && `in shard ${shard.index} of ${shard.count}`,
  ];
  return `${details.filter((detail) => detail !== false).join(", ")}. Seed “${seed}”.`;
}
