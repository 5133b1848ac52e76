import { count } from "../../../base/format.js";
import type { SpreadFigures } from "../../../layers/bonds/market-history.js";
import { type AmongPaths, LIKE_HISTORY, pairWithHistory } from "../../../statistics/spread-paths.js";
import { barChart, type Span } from "../../charts/by-asset.js";
import { legend } from "../../charts/over-time.js";
import type { Evidence, Subject } from "../../evidence.js";
import { type Content, html } from "../../html.js";
import { breakable, figure, figuresTable, leftOut, measured, type Row, type Section } from "../../parts.js";
import { MOST_PAIRINGS } from "../../study/credit-evidence.js";
import { CHANCE, inDecimals, inPoints, NO_FIGURE, type Unit } from "../../units.js";

interface Measure {
  readonly key: keyof SpreadFigures;
  readonly title: string;
  readonly unit: Unit;
}

const MEASURES: readonly Measure[] = [
  { key: "worst", title: "Worst spread", unit: inPoints(0) },
  { key: "deviation", title: "Deviation of 12-month changes", unit: inPoints(0) },
  { key: "correlation", title: "Correlation with equities", unit: inDecimals(2) },
];
/** History is in the middle 90% of paths if no fewer than this share lie on each side of it. */
const TAIL = 0.05;

export function historySection({ subjects, selection }: Evidence): Section | undefined {
  const [{ set, history }] = subjects;
  if (selection.charts.spreads.all.length === 0) return undefined;
  const section = (body: Content): Section => ({ id: "history", title: "Spreads against history", body });
  if (history === undefined) {
    return section(
      html`<p class="note">This set's credit cannot be run unstressed for 30 years of months, to compare with history.</p>`,
    );
  }
  if (history.length === 0) {
    return section(html`<p class="note">There is history for the grades AAA, A, BBB and high yield (HY or B). This set
      has no column for a spread of those grades.</p>`);
  }
  const all = pairWithHistory(set.columns).map(({ column }) => column);
  const ranks = history.flatMap(({ gaps }) => MEASURES.map(({ key }) => gaps[key].shareNegative));
  const known = ranks.filter(Number.isFinite);
  const key = legend([
    ["inner", "Middle half of paths"],
    ["outer", "9 paths in 10"],
    ["tick", "History"],
  ]);
  return section(html`<p>History is one path, so a model is judged by whether that path could be one of its own.
      <b>History is within the middle 90% of this model's paths on ${known.filter(isUsual).length} of ${known.length} figures.</b></p>
    ${key}<div class="charts large">${MEASURES.map((measure) => chart(subjects, history, measure))}</div>
    ${ranksTable(subjects, history)}
    <p class="note">History is the ICE BofA US corporate indices at month ends since 1996, and their monthly correlation
      with the S&amp;P 500. To be like it, the paths are not this set's own rows: they are ${count(LIKE_HISTORY.scenarios)}
      real-world paths of ${LIKE_HISTORY.years} years of months, from the same config and seed, without any stress or spread multiple. A
      model that was fitted to these figures is not tested by them.</p>
    ${leftOut({ shown: all.slice(0, MOST_PAIRINGS), all }, "spreads that have a history")}`);
}

function isUsual(rank: number): boolean {
  return rank >= TAIL && rank <= 1 - TAIL;
}

function matching({ history }: Subject, { column }: AmongPaths): AmongPaths | undefined {
  return history?.find((each) => each.column.name === column.name);
}

function chart(subjects: readonly Subject[], shown: readonly AmongPaths[], { key, title, unit }: Measure): Content {
  const bar = (found?: AmongPaths): Span[] => {
    if (!found) return [];
    const [seen, { p5, p25, p75, p95 }] = [found.history[key], found.gaps[key]];
    return [
      { from: seen + p5, to: seen + p95, shade: "light" },
      { from: seen + p25, to: seen + p75, shade: "mid" },
      { from: seen, to: seen, shade: "dark" },
    ];
  };
  const oneLayer = shown.every(({ column }) => column.layer === shown[0].column.layer);
  const rows = shown.map((each) => ({
    name: oneLayer ? each.history.index : `${each.column.layer} ${each.column.grade}`,
    bars: subjects.map((subject) => bar(matching(subject, each))),
  }));
  return figure(title, "", barChart(rows, `Over ${LIKE_HISTORY.years} years`, unit, { width: 300, rowHeight: 26 }));
}

function ranksTable(subjects: readonly Subject[], shown: readonly AmongPaths[]): Content {
  const rows = shown.map(
    (each): Row => ({
      heading: html`${breakable(each.column.name)} <small>against ${each.history.index}</small>`,
      cells(subject) {
        const found = matching(subject, each);
        return MEASURES.map(({ key, unit }) => {
          const rank = found?.gaps[key].shareNegative ?? Number.NaN;
          if (Number.isNaN(rank)) return NO_FIGURE;
          const words = `above ${measured(CHANCE, found?.gaps[key], "shareNegative")} of paths`;
          return html`${unit.text(each.history[key])} <small>${isUsual(rank) ? words : html`<b>${words}: outside</b>`}</small>`;
        });
      },
    }),
  );
  const headings = ["Spread", ...MEASURES.map(({ title }) => title)];
  return figuresTable(subjects, "History's figures among the model's paths", headings, rows);
}
