import { count } from "../../base/format.js";
import { THIN_TAIL, tailSize } from "../../decisions/estimates.js";
import { ALL_SOURCES, type ValueAtRisk } from "../../decisions/risk/sources.js";
import { barChart, type Span } from "../charts/by-asset.js";
import { type Evidence, onceEach, type Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { figure, figuresTable, leftOut, roughly, type Section } from "../parts.js";
import { CONFIDENCE } from "../study/risk-evidence.js";
import { inPercent, NO_FIGURE } from "../units.js";
import { sensitivitiesToday } from "./sensitivities.js";

const HEADING = { id: "risk", title: "Risk and hedging" };
const ROWS = [...ALL_SOURCES, "total" as const];

/** Each fund's sensitivities and collateral today, and its value at risk over the first year. */
export function riskSection(evidence: Evidence): Section | undefined {
  const { funds } = evidence.selection;
  if (funds.shown.length === 0) return undefined;
  const unshown = leftOut(funds, "funds", evidence.subjects[0].wording.name);
  return { ...HEADING, body: [sensitivitiesToday(evidence), bySource(evidence), unshown] };
}

function bySource({ subjects, selection }: Evidence): Content {
  const funds = selection.funds.shown.filter((fund) => riskOf(subjects[0], fund));
  const notes = onceEach(subjects, notesOn).map((note) => html`<p class="note">${note}</p>`);
  if (funds.length === 0) return notes;
  // One scale for all, so that funds can be compared by eye.
  const reach = funds.flatMap((fund) =>
    subjects.flatMap((subject) => ROWS.flatMap((name) => Object.values(figuresOf(riskOf(subject, fund), name) ?? {}))),
  );
  return html`<h3>Risk by source</h3><p>The value at risk is the mean surplus after a year, less its 5th percentile, before any is released. Each source is what the fund
      holds, hedges and owes that moves with it: a corporate bond's gilt part is rates, and the rest of it credit. Other is what
      is left, such as what the fund's rules add or take. Alone is a source's value at risk by itself. Before rounding, the
      contributions add up to the total, and a negative one offsets the others. A risk that the config does not model shows as 0.</p>
    ${notes}${funds.map((fund) => fundBlock(subjects, fund, reach))}`;
}

function riskOf({ risks }: Subject, fund: string): ValueAtRisk | undefined {
  return typeof risks === "string" ? undefined : risks.get(fund);
}

function notesOn({ risks, set, config }: Subject): string[] {
  if (typeof risks === "string") return [`Value at risk is not shown. ${risks}`];
  const [{ measure, shape }, [first]] = [set.manifest, risks.values()];
  if (!first) return [];
  const tail = tailSize(CONFIDENCE, first.scenarios);
  return [
    measure === "risk-neutral" && "The set is risk-neutral, so its value at risk is no forecast.",
    config.settings.stress !== undefined &&
      "The value at risk starts from after the stress, and leaves out what that cost.",
    shape.pickedFrom !== undefined &&
      "The scenarios were picked, and the standard errors are those of a random sample of as many.",
    first.scenarios < shape.scenarios &&
      `The value at risk takes the first ${count(first.scenarios)} of the ${count(shape.scenarios)} scenarios. For more, run almgen risk.`,
    tail < THIN_TAIL &&
      `The value at risk rests on the worst ${Math.ceil(tail)} of ${count(first.scenarios)} scenarios, so it and its standard errors are rough.`,
  ].filter((note) => note !== false);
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
      const shareError = name === "total" ? 0 : error.contribution / risk.valueAtRisk;
      return [
        money.estimate(found.alone, error.alone),
        money.estimate(found.contribution, error.contribution),
        roughly(money, error.contribution),
        risk.valueAtRisk > 0 ? inPercent(0).estimate(found.contribution / risk.valueAtRisk, shareError) : NO_FIGURE,
      ];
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
