import { someOf } from "../../base/format.js";
import { liabilities } from "../../layers/scheme/liabilities/layer.js";
import { findingsOf } from "../../statistics/recorded-calibration.js";
import type { Point } from "../../statistics/survey.js";
import { type Evidence, pointAt, type Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { figuresTable, leftOut, measured, nameOf, type Section } from "../parts.js";
import { CHANCE, inDecimals, inPercent, period } from "../units.js";
import { afterStress, fans } from "./fans.js";

const HEADINGS = [
  "Asset",
  "Mean",
  "Standard deviation",
  "Skew",
  "Mean of worst 5%",
  "1-in-20 low",
  "Median",
  "1-in-20 high",
  "Chance of a loss",
];

export function returnsSection(evidence: Evidence): Section | undefined {
  const { charts, tables, scope } = evidence.selection;
  if (charts.returns.all.length === 0) return undefined;
  const [{ set, wording }] = evidence.subjects;
  const matched = tables.returns.all
    .filter(({ layer }) => findingsOf(set, layer).type === liabilities.type)
    .map(wording.series);
  const body = html`<p>Each chart shows the total return a year, compounded from today to the year shown${afterStress(evidence)}. It is not
      adjusted for inflation. Within the first year it is the return so far. A fan can narrow as good and bad years
      average out, while the range of outcomes in money goes on widening. Each chart has its own scale.
      ${matched.length > 0 && `Under the name of a layer of liabilities is the portfolio that matches its benefits: ${someOf(matched, 8, "; ")}.`}</p>
    ${fans(evidence, charts.returns)}
    <p>The tables describe that same compound return. Over several years risk drags on it, so its mean can be well below that
      of single years. One scenario in 20 falls below the 1-in-20 low. A negative skew means that the worst outcomes lie
      further from the mean than the best. A loss is one in money, before inflation.</p>
    ${scope.horizons.map((time) => returnsTable(evidence, time))}${leftOut(tables.returns, "assets", wording.series)}`;
  return { id: "returns", title: "Returns and risk", body };
}

function returnsTable({ subjects, selection }: Evidence, time: number): Content {
  const rows = selection.tables.returns.shown.map((column) => ({
    heading: nameOf(column),
    cells: ({ description }: Subject) => {
      const point = pointAt(description.tables.get(column.name), time);
      return point && cellsOf(point);
    },
  }));
  return figuresTable(subjects, returnOver(time), HEADINGS, rows);
}

export function returnOver(time: number): string {
  return `Return ${time > 1 ? "a year " : ""}over ${period(time)}`;
}

function cellsOf(point: Point): string[] {
  const rate = (key: keyof Point["errors"]): string => measured(inPercent(1), point, key);
  return [
    ...(["mean", "deviation"] as const).map(rate),
    measured(inDecimals(2), point, "skew"),
    ...(["lowTail", "p5", "median", "p95"] as const).map(rate),
    measured(CHANCE, point, "shareNegative"),
  ];
}
