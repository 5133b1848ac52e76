import { count, several } from "../base/format.js";
import type { Comparison } from "../decisions/compare/compare.js";
import { COLOURS } from "./charts/draw.js";
import { variantsChart } from "./charts/variants.js";
import { type ComparisonTable, comparisonTable } from "./comparison-table.js";
import { documentOf } from "./document.js";
import { html, type Markup } from "./html.js";
import { figure, table } from "./parts.js";
import { period } from "./units.js";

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
  const { name, seed, scenarios, horizon, variants, warnings } = comparison;
  const { labels, figures, differences, notes } = comparisonTable(comparison);
  const funds = [...new Set(variants.map(({ fund }) => fund))];
  const efficient = variants.filter((variant) => variant.efficient).length;
  const paysAlike = variants.every(({ contributions }) => contributions === variants[0].contributions);
  const tabulate = (caption: string, { headings, rows }: ComparisonTable["figures"]): Markup =>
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
  const lines = html`<p>${several(variants.length, "variant")} of ${funds.join(", ")} over ${period(horizon)}, in ${several(scenarios, "scenario")}. Seed “${seed}”.</p>`;
  const main = html`${warnings.length > 0 && html`<ul class="cautions">${warnings.map((text) => html`<li>${text}</li>`)}</ul>`}
    <section><h2>Chance against cost</h2>
    <p>${count(efficient)} of the ${count(variants.length)} ${efficient === 1 ? "is" : "are"} efficient: no other is as good on chance, deficit and contributions, and
      better on one of them. Higher and further left is better.</p>
    <ul class="legend"><li><b>●</b> Efficient</li><li>○ Beaten by another</li></ul>
    <div class="charts halves">
    ${figure("Chance against deficit", "The deficit is worse than this in 1 scenario in 20", variantsChart(variants, "deficit", "1-in-20 deficit"))}
    ${!paysAlike && figure("Chance against contributions", "The mean, discounted at cash", variantsChart(variants, "contributions", "Contributions"))}
    </div></section>
    <section><h2>Figures</h2>${tabulate("Each variant", figures)}<p class="note">${notes.join(" ")}</p>
    ${tabulate("Differences from the first, ± one standard error", differences)}
    <p class="note">The errors are paired, draw by draw; the first row has those of its own figures. A difference of less than two standard
      errors may be luck, and so may the efficiency that rests on it. They measure sampling alone, and not whether the model is right.</p>
    </section>`;
  return documentOf(
    { kicker: "Strategies compared", title: comparison.title ?? name, caveat: comparison.caveat, lines },
    main,
    OWN_STYLE,
  );
}
