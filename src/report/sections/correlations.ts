import type { Column } from "../../base/columns.js";
import type { Correlation } from "../../statistics/correlations.js";
import type { Evidence, Subject } from "../evidence.js";
import { html, type Markup } from "../html.js";
import { leftOut, type Section, table } from "../parts.js";
import { inDecimals, period } from "../units.js";
import { titleOf } from "./fans.js";

/** The style sheet has this many shades on each side of 0. */
export const SHADES = 5;

export function correlationsSection({ subjects, selection }: Evidence): Section | undefined {
  const { matrix, scope } = selection;
  const varying = matrix.shown.filter(
    ({ name }) => !Number.isNaN(subjects[0].description.correlation(name, name).value),
  );
  if (varying.length < 2) return undefined;
  const over = `Correlations over the first ${period(scope.horizons[0]).replace(/^1 /, "")}`;
  const tables = subjects.map((subject) =>
    matrixTable(subject, matrix.shown, subjects.length > 1 ? `${over}: ${subject.label}` : over),
  );
  const body = html`<p>How returns, inflation, and changes in yields and spreads move together, across
      scenarios. At 1 two things move in step, at −1 they move in
      opposite ways, and a dash marks a series that does not vary or could not be measured.</p>
    ${tables}${leftOut(matrix, "series", subjects[0].wording.series)}`;
  return { id: "correlations", title: "Correlations", body };
}

function matrixTable({ description }: Subject, columns: readonly Column[], caption: string): Markup {
  const rows = columns.map((column, at) => {
    const cells = columns.slice(0, at).map((other) => cell(description.correlation(column.name, other.name)));
    return html`<tr><th scope="row"><small>${at + 1}</small> ${titleOf(column)}</th>${cells}</tr>`;
  });
  const headings = ["Series", ...columns.slice(1).map((_, at) => at + 1)];
  return table("matrix", caption, headings, html`<tbody>${rows}</tbody>`);
}

function cell({ value, standardError }: ReturnType<Correlation>): Markup {
  const shade = Math.round(Math.abs(value) * SHADES) || 0;
  return html`<td class="${value < 0 ? "down" : "up"}${shade}">${inDecimals(2).estimate(value, standardError)}</td>`;
}
