import { type Curve, logDiscount } from "../curves/curve.js";
import type { EconomyModel } from "../economy/model.js";
import { lineChart } from "./charts/over-time.js";
import type { Subject } from "./evidence.js";
import { type Content, html } from "./html.js";
import { figure } from "./parts.js";
import { inPercent } from "./units.js";
import { capitalised, dateInWords, inWords } from "./wording.js";

/** Curves are drawn at these terms, of which the last is beyond most markets' quotes. */
const TERMS = [0.5, ...Array.from({ length: 50 }, (_, at) => at + 1)];
const YIELD = inPercent(2);

/** Today's zero yields, after any shift or stress, and where each curve came from. */
export function curvesToday(subjects: readonly Subject[]): Content {
  const models = subjects.map(({ model }) => model);
  const draw = (
    title: string,
    detail: string,
    yieldOf: (model: EconomyModel, term: number) => number | undefined,
  ): Content => {
    const lines = models.map((model) =>
      TERMS.flatMap((time) => [yieldOf(model, time) ?? []].flat().map((value) => ({ time, value }))),
    );
    const frame = { label: title, unit: YIELD, years: TERMS[TERMS.length - 1], along: "Term in years", large: true };
    return lines[0].length > 0 && figure(title, detail, lineChart(lines, frame));
  };
  const spot = (curve: Curve, term: number): number => -logDiscount(curve, term) / term;
  const source = (key: string): string => capitalised(sourceOf(subjects[0], key));
  const figures = [
    draw("Nominal yields", source("rates.curve"), ({ curve }, term) => spot(curve, term)),
    draw("Real yields", source("inflation.realCurve"), ({ realCurve }, term) => realCurve && spot(realCurve, term)),
    draw(
      "The inflation priced in",
      "Nominal yields less real ones",
      ({ curve, realCurve }, term) => realCurve && spot(curve, term) - spot(realCurve, term),
    ),
    ...models[0].currencies.map(({ name }) =>
      draw(`${capitalised(inWords(name))} yields`, source(`currencies.${name}.curve`), ({ currencies }, term) => {
        const foreign = currencies.find((each) => each.name === name)?.market.realCurve;
        return foreign && spot(foreign, term);
      }),
    ),
  ];
  return html`<div class="together"><h3>Today's curves</h3>
    <p class="note">Zero yields, continuously compounded, after any shift or stress. Beyond its last quote a curve is extrapolated.</p>
    <div class="charts large">${figures}</div></div>`;
}

/** `from gilts.csv, dated 9 October 2025`. */
export function sourceOf({ set }: Subject, key: string): string {
  const found = set.manifest.curves?.find((curve) => curve.key === key);
  if (!found) return "as in the set's config, which does not record its source";
  return `from ${found.source}, ${found.date ? `dated ${dateInWords(found.date)}` : "with no date"}`;
}
