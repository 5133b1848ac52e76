import type { Column } from "../../base/columns.js";
import { count } from "../../base/format.js";
import { VERSION } from "../../base/version.js";
import { MANIFEST_FILE } from "../../sets/format.js";
import { findingsOf } from "../../statistics/recorded-calibration.js";
import type { Point } from "../../statistics/survey.js";
import { sourceOf } from "../curves.js";
import { pointAt } from "../evidence.js";
import { type Content, html } from "../html.js";
import { figuresTable, leftOut, type Row, type Section, wordsTable } from "../parts.js";
import { inPercent } from "../units.js";
import { inList } from "../wording.js";
import { benefitsInWords, hasExpenses, isHedged, rulesInWords } from "./plain-words.js";
import type { Brief } from "./strategy.js";

const RATE = inPercent(1);
const MOST_ROWS = 10;

/** What was assumed, and what was left out. */
export function assumedSection(brief: Brief): Section {
  const { subject, strategies } = brief;
  const { set, config, validation } = subject;
  const tranches = [...new Set(strategies.flatMap(({ fund }) => findingsOf(set, fund).liabilities ?? []))];
  const { longevity } = config.settings;
  const livesVary = longevity && tranches.some((tranche) => findingsOf(set, tranche).lifeExpectancy !== undefined);
  const omitted = [
    livesVary ? "errors in the members' data or the base mortality table" : "members living longer than expected",
    "tax",
    "changes in the law",
    ...(strategies.some(({ fund }) => isHedged(config, fund)) ? ["having to sell assets to support the hedge"] : []),
    ...(strategies.every(({ fund }) => !hasExpenses(config, fund)) ? ["the scheme's running costs"] : []),
  ];
  const checked =
    validation.verdict === "passed" &&
    `The futures passed all ${count(validation.checks.length)} checks that they keep these assumptions. No check can say that the assumptions are right.`;
  const body = html`${marketsTable(brief)}
    ${wordsTable(
      "The benefits and the strategies",
      ["", "Assumed"],
      [
        ...benefitsInWords(subject, tranches),
        ...strategies.map(({ name, fund }) => [name, rulesInWords(subject, fund)]),
      ],
    )}
    <p>The figures leave out ${inList(omitted)}. Other reasonable assumptions would give other figures, most of all for the
      returns on equities and gilts over cash. ${checked}</p>
    <p class="note">${set.manifest.curves && `Today's interest rates are ${sourceOf(subject, "rates.curve")}.`} Written by almgen ${VERSION}, from the set of futures
      sealed ${set.manifest.checksums[MANIFEST_FILE].sha256.slice(0, 12)}.</p>`;
  return { id: "assumed", title: "What was assumed", body };
}

/** What the futures themselves show, so that it is true whatever keys brought it about. */
function marketsTable({ subject, wording, horizon, soon }: Brief): Content {
  const all = subject.set.columns.filter(({ name }) => subject.description.tables.has(name));
  const row = (column: Column, ...values: (number | undefined)[]): Row => ({
    heading:
      column.kind === "index" && findingsOf(subject.set, column.layer).duration
        ? `Gilts that match “${wording.series(column)}”`
        : wording.series(column),
    cells: () => values.map(RATE.text),
  });
  const at = ({ name }: Column, time: number): Point | undefined => pointAt(subject.description.tables.get(name), time);
  const assets = all.filter(({ kind }) => kind === "index");
  const returns = assets
    .slice(0, MOST_ROWS)
    .map((column) => row(column, at(column, horizon)?.median, at(column, soon)?.p5));
  const levels = all
    .filter(({ kind }) => kind !== "index")
    .slice(0, MOST_ROWS / 2)
    .map((column) =>
      row(
        column,
        at(column, soon)?.median,
        ...(["median", "p5", "p95"] as const).map((key) => at(column, horizon)?.[key]),
      ),
    );
  const [first, last] = [soon, horizon].map(wording.when);
  return html`${figuresTable([subject], "Investments", ["", `Middle return${horizon > 1 ? " a year" : ""} to ${last}`, `Bad return${soon > 1 ? " a year" : ""} to ${first}`], returns)}
    ${leftOut({ shown: assets.slice(0, MOST_ROWS), all: assets }, "investments", wording.series)}
    ${figuresTable([subject], "Interest rates and inflation", ["", `Middle in ${first}`, `Middle in ${last}`, `Low in ${last} (1 in 20)`, `High in ${last} (1 in 20)`], levels)}`;
}
