import { figureInWords, limitsInWords, sourceInWords } from "../../validation/criteria/criterion.js";
import type { Check } from "../../validation/validate.js";
import type { Evidence, Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { figuresTable, type Row, type Section } from "../parts.js";
import { NO_FIGURE, period } from "../units.js";
import { badge, errorFigure, foundFigure } from "./checks.js";

const HEADINGS = ["Figure", "Verdict", "Criterion", "Found", "Standard error"];

/** Each criterion beside the set's figure, in a table for each source. */
export function criteriaSection({ subjects }: Evidence): Section | undefined {
  const bySource = new Map<string, Row[]>();
  for (const [at, { criterion }] of criteriaOf(subjects[0]).entries()) {
    if (!criterion) continue;
    const caption = sourceInWords(criterion);
    const row: Row = {
      heading: `At ${period(criterion.years)}, the ${figureInWords(criterion)}`,
      cells(subject): Content[] {
        const check = criteriaOf(subject)[at];
        const { estimate, verdict } = check;
        const figures = [foundFigure(check), errorFigure(check)];
        const unsettled = estimate === null ? "not tested" : "inconclusive";
        return [
          badge(verdict, { passed: "met", failed: "missed", inconclusive: unsettled }[verdict]),
          limitsInWords(criterion),
          ...(estimate === null ? [NO_FIGURE, NO_FIGURE] : figures),
        ];
      },
    };
    bySource.set(caption, [...(bySource.get(caption) ?? []), row]);
  }
  if (bySource.size === 0) return undefined;
  const notes = subjects.flatMap((subject) => {
    const own = new Set(criteriaOf(subject).flatMap(({ criterion }) => criterion?.caution ?? []));
    return [...own].map((note) => html`<p class="note">${subjects.length > 1 && `${subject.label}: `}${note}</p>`);
  });
  const body = html`<p>The other checks hold the set's markets to its own config. These hold them to someone else's standard, and
      each is judged before its figure is rounded.
      A figure that misses by more than sampling error fails validation, and one that misses by less is inconclusive.</p>
    ${notes}${[...bySource].map(([caption, rows]) => figuresTable(subjects, caption, HEADINGS, rows))}`;
  return { id: "criteria", title: "Criteria", body };
}

function criteriaOf({ validation }: Subject): Check[] {
  return validation.checks.filter(({ name }) => name === "criterion");
}
