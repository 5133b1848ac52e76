import type { Column } from "../../base/columns.js";
import { rowsInFlow, rowsInYear } from "../../statistics/rows.js";
import type { Point } from "../../statistics/survey.js";
import { rangeOf } from "../charts/draw.js";
import { edges, fanChart, fanLegend } from "../charts/over-time.js";
import { type Evidence, pointAt, type Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { breakable, figure, figuresTable, leftOut, measured, nameOf, type Section } from "../parts.js";
import type { Choice } from "../scope.js";
import { inPercent, NO_FIGURE, period, unitOf } from "../units.js";

export function yieldsSection(evidence: Evidence): Section | undefined {
  const { charts, tables } = evidence.selection;
  if (charts.yields.all.length === 0) return undefined;
  const hasInflation = charts.yields.all.some(({ kind }) => kind === "price-level");
  const hasYields = charts.yields.all.some(({ kind }) => kind !== "price-level");
  const title = hasYields ? `Yields${hasInflation ? " and inflation" : ""}` : "Inflation";
  const body = html`<p>${hasYields && "Yields are those of zero-coupon gilts, continuously compounded."}
      ${hasInflation && `Inflation is the rise in the price level ${lookBack(evidence, rowsInYear)}.`} The charts share one scale.</p>
    ${fans(evidence, charts.yields, { oneScale: true })}${levelsTable(evidence, hasYields ? "Yields" : "Inflation", tables.yields)}`;
  return { id: "yields", title, body };
}

export function currenciesSection(evidence: Evidence): Section | undefined {
  const { subjects, selection } = evidence;
  const { abroad } = selection.charts;
  const premiums = subjects[0].outlook.currencies.map(({ name }) => ({
    heading: name,
    cells({ outlook, model }: Subject) {
      const found = outlook.currencies.find((each) => each.name === name);
      const inForce = (premium: number): string => inPercent(2).text(model.measure === "risk-neutral" ? 0 : premium);
      return found && [found.riskPremium, found.termPremium].map(inForce);
    },
  }));
  if (premiums.length === 0) return undefined;
  const body = html`<p>An exchange rate is the home money for a unit, as a share of today's${afterStress(evidence)}. Foreign yields are continuously
      compounded. A foreign asset's local index is in its own currency. Its returns in home money are with the other returns.</p>
    ${abroad.all.length > 0 && fans(evidence, abroad)}
    ${figuresTable(subjects, "Premiums a year, today", ["Currency", "Its cash over home cash", "Its 10-year zero over its cash"], premiums)}`;
  return { id: "currencies", title: "Currencies", body };
}

export function spreadsSection(evidence: Evidence): Section | undefined {
  const { charts, tables } = evidence.selection;
  if (charts.spreads.all.length === 0) return undefined;
  const body = html`<p>A spread is a bond's yield over the gilt of the same term; 100bp is 1% a year. Where a bond is
      held to maturity, its spread is for the term that it has left, and starts afresh when the bond is replaced.
      Each chart has its own scale.</p>
    ${fans(evidence, charts.spreads)}${levelsTable(evidence, "Spreads", tables.spreads)}`;
  return { id: "spreads", title: "Credit spreads", body };
}

export function othersSection(evidence: Evidence): Section | undefined {
  const { others } = evidence.selection.charts;
  if (others.all.length === 0) return undefined;
  const body = html`<p>What else the layers record. Amounts are in the money of each year. A flow, such as a loss or
      a payment, is its amount ${lookBack(evidence, rowsInFlow)}. Each chart has its own scale.</p>${fans(evidence, others, { withMean: true })}`;
  return { id: "others", title: "Values, flows and shares", body };
}

export function fans(
  { subjects, selection }: Evidence,
  choice: Choice,
  { oneScale = false, withMean = false } = {},
): Content {
  const { money, series } = subjects[0].wording;
  const pointsOf = ({ name }: Column): (readonly Point[])[] =>
    subjects.map(({ description }) => description.charts.get(name) ?? []);
  const range = oneScale ? rangeOf(edges(choice.shown.flatMap(pointsOf).flat()), unitOf(choice.shown[0])) : undefined;
  const figures = choice.shown.map((column) => {
    const frame = { label: column.description, unit: unitOf(column, money), years: selection.scope.years, range };
    const chart = fanChart(pointsOf(column), { ...frame, reference: 0 }, withMean);
    return figure(series(column), html`${detailOf(column)} <code>${breakable(column.name)}</code>`, chart);
  });
  return html`${fanLegend(subjects.at(1)?.label, withMean)}<div class="charts">${figures}</div>${leftOut(choice, "series", series)}`;
}

/** Indices and exchange rates start at 1 after a stress, so they do not show what it cost. */
export function afterStress({ subjects }: Evidence): string | false {
  return subjects.some(({ config }) => config.settings.stress) && ", after any stress";
}

export function titleOf(column: Column): string {
  if (column.kind !== "price-level") return nameOf(column);
  return column.name === "price_level" ? "inflation" : `${column.name.replace(/_level$/, "")} inflation`;
}

function lookBack({ subjects: [{ set }] }: Evidence, rowsIn: (times: readonly number[]) => number): string {
  const years = set.times[rowsIn(set.times)];
  return years === 1 ? "over the year before" : `over the ${period(years)} before, as a rate a year`;
}

function detailOf({ name, kind, description }: Column): string {
  if (kind === "price-level") return `Rise in the ${name === "price_level" ? "price level" : "index"}, a year`;
  if (kind === "spread") return description.replace(" over the gilt of the same term", "");
  return kind === "flow" ? description.replace("since the row before", "in a year") : description;
}

function levelsTable({ subjects, selection }: Evidence, title: string, choice: Choice): Content {
  const { horizons } = selection.scope;
  const rows = choice.shown.map((column) => ({
    heading: titleOf(column),
    cells: ({ description }: Subject) => {
      const unit = unitOf(column);
      const later = horizons.map((time) => {
        const point = pointAt(description.tables.get(column.name), time);
        if (!point) return NO_FIGURE;
        const [low, median, high] = (["p5", "median", "p95"] as const).map((key) => measured(unit, point, key));
        return unit.text(point.p5) === unit.text(point.p95) ? median : html`${median} <small>${low} to ${high}</small>`;
      });
      return [unit.text(pointAt(description.charts.get(column.name), 0)?.median), ...later];
    },
  }));
  const headings = ["Series", "Today", ...horizons.map((time) => `In ${period(time)}`)];
  return [
    figuresTable(subjects, `${title}: the median, and 9 scenarios in 10`, headings, rows),
    leftOut(choice, "series", subjects[0].wording.series),
  ];
}
