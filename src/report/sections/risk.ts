import { count } from "../../base/format.js";
import { ALL_SOURCES, type ValueAtRisk } from "../../decisions/risk/sources.js";
import { barChart, type Span } from "../charts/by-asset.js";
import type { Evidence, Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { figure, figuresTable, type Section } from "../parts.js";
import { inPercent, NO_FIGURE } from "../units.js";

const HEADING = { id: "risk", title: "Risk by source" };
const ROWS = [...ALL_SOURCES, "total" as const];

export function riskSection({ subjects, selection }: Evidence): Section | undefined {
  const funds = selection.funds.shown.filter((fund) => riskOf(subjects[0], fund));
  const notes = subjects.flatMap((subject) => noteOn(subject, subjects.length > 1) || []);
  if (funds.length === 0) return notes.length > 0 ? { ...HEADING, body: notes } : undefined;
  // One scale for all, so that funds can be compared by eye.
  const reach = funds.flatMap((fund) =>
    subjects.flatMap((subject) => ROWS.flatMap((name) => Object.values(figuresOf(riskOf(subject, fund), name) ?? {}))),
  );
  const body = html`<p>The value at risk is the mean surplus after a year, less its 5th percentile. Each source is what the fund
      holds, hedges and owes that moves with it: a corporate bond's gilt part is rates, and the rest of it credit. Alone is a
      source's value at risk by itself. The contributions add up to the total, and a negative one offsets the others.
      A risk that the config does not model, as may be so of longevity, shows as 0.</p>
    ${funds.map((fund) => fundBlock(subjects, fund, reach))}${notes}`;
  return { ...HEADING, body };
}

function riskOf({ risks }: Subject, fund: string): ValueAtRisk | undefined {
  return typeof risks === "string" ? undefined : risks.get(fund);
}

function noteOn({ risks, set, label }: Subject, named: boolean): Content {
  const whose = named && `${label}: `;
  if (typeof risks === "string") return html`<p class="note">${whose}Value at risk is not shown. ${risks}</p>`;
  const [{ scenarios }, [first]] = [set.manifest.shape, risks.values()];
  return (
    first &&
    first.scenarios < scenarios &&
    html`<p class="note">${whose}This takes the first ${count(first.scenarios)} of the ${count(scenarios)} scenarios.
      For more, run almgen risk.</p>`
  );
}

function fundBlock(subjects: readonly Subject[], fund: string, reach: number[]): Content {
  const { money, name: nameOf } = subjects[0].wording;
  const bars = ROWS.map((name) => ({
    name,
    bars: subjects.map((subject): Span[] => {
      const found = figuresOf(riskOf(subject, fund), name);
      if (!found || (found.alone === 0 && found.contribution === 0)) return [];
      return [
        { from: 0, to: found.alone, shade: "mid" },
        { from: 0, to: found.contribution, shade: "dark", thin: name !== "total" },
      ];
    }),
  }));
  const rows = ROWS.map((name) => ({
    heading: name,
    cells(subject: Subject): string[] | undefined {
      const risk = riskOf(subject, fund);
      const [found, error] = [figuresOf(risk, name), figuresOf(risk?.standardErrors, name)];
      if (!risk || !found || !error) return undefined;
      const share = risk.valueAtRisk > 0 ? inPercent(0).text(found.contribution / risk.valueAtRisk) : NO_FIGURE;
      return [...[found.alone, found.contribution, Number(error.contribution.toPrecision(2))].map(money.text), share];
    },
  }));
  const other = subjects.length > 1 && `. Orange is ${subjects[1].label}`;
  const chart = barChart(bars, "Value at risk over a year", money, { rowHeight: 28, reach });
  return html`<div class="together"><div class="charts halves">
    ${figure(nameOf(fund), html`The light bar is the source alone, and the dark one its contribution${other}`, chart)}
    ${figuresTable(subjects, `${nameOf(fund)}: value at risk`, ["Source", "Alone", "Contribution", "Its standard error", "Share"], rows)}</div></div>`;
}

function figuresOf(
  risk: ValueAtRisk["standardErrors"] | undefined,
  name: (typeof ROWS)[number],
): ValueAtRisk["sources"]["rates"] | undefined {
  return risk && (name === "total" ? { alone: risk.valueAtRisk, contribution: risk.valueAtRisk } : risk.sources[name]);
}
