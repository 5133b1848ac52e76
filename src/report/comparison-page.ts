import { count } from "../base/format.js";
import type { Comparison } from "../decisions/compare/compare.js";
import { COLOURS } from "./charts/draw.js";
import { variantsChart } from "./charts/variants.js";
import { type ComparisonTable, comparisonTable } from "./comparison-table.js";
import { documentOf } from "./document.js";
import { html, type Markup } from "./html.js";
import { figure, table } from "./parts.js";
import { inMoney } from "./units.js";

const OWN_STYLE = `
.efficient { background: ${COLOURS.inner}30; }
.efficient th { color: ${COLOURS.main}; font-weight: bold; }
.variants tbody th { min-width: 0; white-space: nowrap; }
.variants thead th + th { width: auto; }
.variants .label, .variants th:has(.label) { text-align: left; white-space: normal; }
.variants td.label { min-width: 4.5rem; }
.legend b { color: ${COLOURS.main}; }
`;

export function renderComparison(comparison: Comparison): string {
  const { name, title = name, caveat, variants, warnings } = comparison;
  const { subject, labels, groups, efficiency, premiums, errors } = comparisonTable(comparison);
  const money = inMoney(comparison.money);
  const efficient = variants.filter((variant) => variant.efficient).length;
  const costsAlike = variants.every(({ netCost }) => netCost === variants[0].netCost);
  const tabulate = (caption: string, { headings, rows }: ComparisonTable["labels"]): Markup =>
    table(
      "figures variants",
      caption,
      [
        "No.",
        ...labels.headings.map(
          (heading) => html`<span class="label">${heading.split(/(?<=\.)/).map((part) => html`${part}<wbr>`)}</span>`,
        ),
        ...headings,
      ],
      variants.map(
        (variant, at) => html`<tbody><tr class="${variant.efficient && "efficient"}">
          <th scope="row">${at + 1}${variant.efficient && html` <span title="efficient">●</span>`}</th>
          ${labels.rows[at].map((cell) => html`<td class="label">${cell}</td>`)}${rows[at].map((cell) => html`<td>${cell}</td>`)}</tr></tbody>`,
      ),
    );
  const chart = (cost: "tailDeficit" | "netCost", label: string, detail: string): Markup =>
    figure(`Chance against ${label.toLowerCase()}`, detail, variantsChart(variants, cost, label, money));
  const main = html`${warnings.length > 0 && html`<ul class="cautions">${warnings.map((text) => html`<li>${text}</li>`)}</ul>`}
    <section><h2>Chance against cost</h2>
    <p>${count(efficient)} of the ${count(variants.length)} ${efficient === 1 ? "is" : "are"} efficient. ${efficiency}
      Higher and further left is better.</p>
    <p>${premiums.join(" ")}</p>
    <ul class="legend"><li><b>●</b> Efficient</li><li>○ Beaten by another</li></ul>
    <div class="charts halves">
    ${chart("tailDeficit", "Deficit", "The mean of the worst 5% of deficits at the horizon")}
    ${!costsAlike && chart("netCost", "Net cost", "Mean contributions less surplus released, discounted at cash")}
    </div></section>
    <section><h2>Figures</h2>
    ${groups.map(({ title, figures, notes }) => html`${tabulate(title, figures)}<p class="note">${notes.join(" ")}</p>`)}</section>
    <section><h2>Differences from the first</h2>
    <p>${errors} The errors measure sampling alone, and not whether the model is right.</p>
    ${groups.map(({ title, differences }) => tabulate(`${title}: differences`, differences))}</section>`;
  const lines = html`<p>${subject}</p>`;
  return documentOf({ kicker: "Strategies compared", title, caveat, lines }, main, OWN_STYLE);
}
