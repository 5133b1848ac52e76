import type { Column } from "../../base/columns.js";
import type { Check, CheckName, Horizons } from "../../validation/validate.js";
import { BAND, type Estimate, estimateChart, legend } from "../charts/over-time.js";
import type { Evidence, Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { figure, figuresTable, leftOut, nameOf, type Section } from "../parts.js";
import { inDecimals, period } from "../units.js";
import { capitalised } from "../wording.js";
import { badge, checkFigure, detectableFigure, errorFigure, foundFigure, tallyTable } from "./checks.js";

const HEADINGS = ["Asset", "Found", "Standard error", "Allowance", "Would be caught", "Verdict"];

interface LunchTable {
  readonly check: CheckName;
  readonly caption: string;
  readonly note: string;
}

const ALL_STATES: LunchTable = {
  check: "free-lunch",
  caption: "The free lunch in each asset, a year",
  note:
    "A free lunch is a return that no risk accounts for, and should be 0 but for sampling error and any allowance. One of the size in " +
    "“would be caught” would fail the check nine times in ten.",
};

const WIDE_STATES: LunchTable = {
  check: "wide-spreads",
  caption: "The free lunch in credit when spreads are widest, a year",
  note:
    "A bias in a crisis can hide in an average, so credit is tested again in the tenth of states with the widest " +
    "spreads. Where an asset has no spread column, they are those in which it has lost most against gilts.",
};

export function testsSection(evidence: Evidence): Section {
  const body = html`<p>The checks are made on the stored numbers. Their thresholds are fixed beforehand and corrected
      for the number of checks. A check with too little to go on is inconclusive, not passed.</p>
    ${tallyTable(evidence.subjects)}${freeLunches(evidence, ALL_STATES)}${freeLunches(evidence, WIDE_STATES)}${martingales(evidence)}`;
  return { id: "tests", title: "The checks", body };
}

function freeLunches({ subjects, selection }: Evidence, table: LunchTable): Content {
  if (subjects[0].validation.pickedFrom) return false;
  const checkOf = ({ validation }: Subject, column: Column): Check | undefined =>
    validation.checks.find(({ name, series }) => name === table.check && series === column.name);
  const tested = (column: Column): boolean => checkOf(subjects[0], column) !== undefined;
  const [shown, all] = [selection.tables.returns.shown.filter(tested), selection.tables.returns.all.filter(tested)];
  const rows = shown.map((column) => ({
    heading: nameOf(column),
    cells(subject: Subject) {
      const check = checkOf(subject, column);
      if (!check) return undefined;
      return [
        foundFigure(check),
        errorFigure(check),
        checkFigure(check, check.allowance),
        detectableFigure(check),
        badge(check.verdict, check.approximate ? "known bias" : check.verdict),
      ];
    },
  }));
  return (
    rows.length > 0 &&
    html`${figuresTable(subjects, table.caption, HEADINGS, rows)}
      <p class="note">${table.note}</p>${leftOut({ shown, all }, "assets", subjects[0].wording.series)}`
  );
}

function martingales({ subjects, selection }: Evidence): Content {
  const { years } = selection.scope;
  const assets = new Set(selection.charts.returns.all.map(({ name }) => name));
  const charted = new Set(selection.charts.returns.shown.map(({ name }) => name));
  const all = subjects[0].validation.horizons.map(({ series }) => series);
  const shown = all.filter((series) => charted.has(series) || !assets.has(series));
  if (subjects[0].validation.pickedFrom) return false;
  if (all.length === 0) {
    return html`<p class="note">There are no martingale charts: they need the deflator and an index.</p>`;
  }
  const inWords = (series: string): string => {
    const column = subjects[0].set.columns.find(({ name }) => name === series);
    return column ? subjects[0].wording.series(column) : capitalised(series);
  };
  const charts = shown.map((series) => {
    const estimates = subjects.map(({ validation }) => estimatesOf(validation.horizons, series, years));
    const { deflator } = subjects[0].validation.horizons.find((each) => each.series === series) ?? {};
    const label = `Mean of ${deflator ?? "deflator"} times ${series}`;
    const chart = estimateChart(estimates, { label, unit: inDecimals(2), years, reference: 1 });
    return figure(
      inWords(series),
      assets.has(series) ? (deflator ? "By the market deflator" : "") : "Equal weights in every asset",
      chart,
    );
  });
  const other = subjects.at(1);
  return html`<h3>The classic martingale test</h3>
    <p>Today's value of 1 invested in any asset is 1, so deflator times index should average 1 in every year.
      ${judgedAt(subjects[0])} ${subjects[0].set.manifest.measure === "real-world" && LONG_RUN}</p>
    ${legend([["own", "Mean of deflator times index"], BAND, other && ["dashed", other.label]])}
    <div class="charts">${charts}</div>${leftOut({ shown, all }, "series", inWords)}`;
}

/** Validation judges each line at the last date at which the deflator's tail is light enough, which may be early. */
function judgedAt({ validation }: Subject): string {
  const times = validation.checks.flatMap(({ name, verdict, time }) =>
    name === "martingale" && verdict !== "inconclusive" && time !== undefined ? time : [],
  );
  if (times.length === 0) return "The checks could not judge these lines.";
  const [first, last] = [Math.min(...times), Math.max(...times)];
  return `The checks judge a line at one date only: ${first === last ? "" : `from ${period(first)} to `}${period(last)} ahead.`;
}

const LONG_RUN =
  "Far ahead, much of that average can lie in scenarios too rare to be drawn. The line then wanders, often below 1, and " +
  "the band is too narrow. Assets that share a deflator wander together. The free-lunch test works from row to row, " +
  "and so avoids this.";

function estimatesOf(horizons: readonly Horizons[], series: string, years: number): Estimate[] {
  const points = horizons.find((each) => each.series === series)?.points ?? [];
  return points
    .filter(({ time }) => time <= years)
    .map(({ time, mean, standardError }) => ({ time, value: mean, standardError }));
}
