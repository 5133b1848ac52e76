import type { Column } from "../../../base/columns.js";
import { assetOf } from "../../../base/names.js";
import type { BondFindings } from "../../../layers/manifest-entry.js";
import { bondOf, findingsOf } from "../../../statistics/recorded-calibration.js";
import { barChart, type Span } from "../../charts/by-asset.js";
import { legend } from "../../charts/over-time.js";
import { type Evidence, freeLunchOf, pointAt, type Subject } from "../../evidence.js";
import { type Content, html } from "../../html.js";
import { breakable, figure, figuresTable, leftOut, measured, nameOf, type Row, type Section } from "../../parts.js";
import { inDecimals, inPercent, inPoints, NO_FIGURE } from "../../units.js";
import { freeLunchText } from "../checks.js";
import { afterStress } from "../fans.js";
import { returnOver } from "../returns.js";
import { defaults } from "./defaults.js";
import { impliedVolatilities } from "./implied-volatilities.js";

const [POINTS, PERCENT, DECIMAL] = [inPoints(0), inPercent(1), inDecimals(2)];

const AVERAGED =
  "For a bond priced as an option, the premium is averaged over its life, and the loss is the rest of today's spread.";

const LADDER =
  "A ladder's figures are means over its bonds' lives, with any gilts among them, and its term is its duration.";
const LUNCH =
  "A free lunch is a return that no risk accounts for. It is measured over all the years, and given with its standard error.";
const REBOUND =
  "The credit cycle starts away from its level. The rebound is the return expected on top of the premium at first, as it goes back.";
const LOSS_COLUMN =
  "A _loss column is not the expected loss. It is what the spread and its change should have earned, less what was " +
  "earned, so it is below zero in a good year. Its mean need not be the expected loss, as it is a mean of logs, " +
  "and it takes up any drift in the spread.";

export function creditSection(evidence: Evidence): Section | undefined {
  const { subjects, selection } = evidence;
  const { shown, all } = selection.tables.returns;
  const isCredit = (column: Column): boolean => bondOf(subjects[0].set, column) !== undefined;
  const credit = shown.filter(isCredit);
  if (credit.length === 0) return undefined;
  const withGilts = shown.filter((column) => isCredit(column) || column.term !== undefined);
  const [{ set, wording }] = subjects;
  const bonds = credit.flatMap((column) => bondOf(set, column) ?? []);
  const any = (key: keyof BondFindings): boolean => bonds.some((bond) => bond[key] !== undefined);
  const hasLoss = set.columns.some(({ kind, unit }) => kind === "flow" && unit === "log return");
  const hasLadder = credit.some(({ layer }) => findingsOf(set, layer).duration !== undefined);
  const body = html`<p>A model splits a spread into what is expected to be lost, to defaults, downgrades and any cost of
      trading, and a premium for the risk of losing more (Exley &amp; Smith 2002). The split is the model's own, and is for the
      real world. The returns are measured on the scenarios${set.manifest.measure === "risk-neutral" && ", which are risk-neutral and so hold no such premium"}.</p>
    <div class="charts halves">${splitChart(evidence, credit)}${rangeChart(evidence, withGilts)}</div>
    ${splitTable(evidence, credit)}
    <p class="note">Spreads, losses and premiums are a year${afterStress(evidence)}.
      ${any("hedgeRatio") && "The hedge ratio here is the share of the bond that behaves like the issuer's assets."}
      ${any("equityWeight") && "The equity weight is the share of equity in the mix of equity and gilts that is most like it."}
      ${any("impliedVolatilities") && AVERAGED} ${hasLadder && LADDER}
      ${bonds.some(({ rebound }) => rebound) && REBOUND} ${hasLoss && LOSS_COLUMN}</p>
    ${defaults(evidence, credit)}
    ${sideBySide(evidence, withGilts)}
    <p class="note">${withGilts.length > credit.length && "Government bonds are there to compare with."}
      ${withGilts.some((column) => typeof freeLunchOf(subjects[0], column)?.estimate === "number") ? LUNCH : "No free lunch could be measured in this set."}</p>
    ${leftOut({ shown: credit, all: all.filter(isCredit) }, "credit assets", wording.series)}
    ${impliedVolatilities(evidence, credit)}`;
  return { id: "credit", title: "The credit layers, side by side", body };
}

function splitChart({ subjects }: Evidence, columns: readonly Column[]): Content {
  const all = columns.map((column) => ({
    name: nameOf(column),
    bars: subjects.map((subject) => split(bondOf(subject.set, column))),
  }));
  const rows = all.filter(({ bars }) => bars[0].length > 0);
  const unsplit = all.filter((row) => !rows.includes(row)).map(({ name }) => name);
  const key = legend([
    ["dark", "Expected loss"],
    ["inner", "Risk premium"],
  ]);
  const chart = (): Content => [
    barChart(rows, "Spread today, a year", POINTS),
    unsplit.length > 0 && html`<p class="note">With no split to draw: ${unsplit.join(", ")}.</p>`,
  ];
  return rows.length > 0 && figure("What the spread pays for", key, chart());
}

/** The premium runs on from the loss to the spread: backwards, if it is negative. */
function split({ expectedLoss, riskPremium }: Partial<BondFindings> = {}): Span[] {
  if (expectedLoss === undefined || riskPremium === undefined) return [];
  const spans: Span[] = [
    { from: 0, to: expectedLoss, shade: "dark" },
    { from: expectedLoss, to: expectedLoss + riskPremium, shade: "mid", thin: expectedLoss * riskPremium < 0 },
  ];
  return spans.filter(({ from, to }) => from !== to);
}

function rangeChart({ subjects, selection }: Evidence, columns: readonly Column[]): Content {
  const [time] = selection.scope.horizons;
  const bar = ({ description }: Subject, { name }: Column): Span[] => {
    const point = pointAt(description.tables.get(name), time);
    if (!point) return [];
    return [
      { from: point.lowTail, to: point.p5, shade: "light", thin: true },
      { from: point.p5, to: point.p95, shade: "light" },
      { from: point.p25, to: point.p75, shade: "mid" },
      { from: point.median, to: point.median, shade: "dark" },
    ];
  };
  const rows = columns.map((column) => ({ name: nameOf(column), bars: subjects.map((each) => bar(each, column)) }));
  const key = legend([
    ["inner", "Middle half"],
    ["outer", "9 in 10"],
    ["tail", "To the mean of the worst 5%"],
  ]);
  return figure("What it may return", key, barChart(rows, returnOver(time), PERCENT));
}

function splitTable({ subjects }: Evidence, columns: readonly Column[]): Content {
  const rows = columns.map(
    (column): Row => ({
      heading: html`${breakable(nameOf(column))} <small>${findingsOf(subjects[0].set, column.layer).type}</small>`,
      cells(subject) {
        const bond = bondOf(subject.set, column);
        if (!bond) return undefined;
        const points = [bond.spread, bond.expectedLoss, bond.tradingCost, bond.riskPremium, bond.rebound].map(
          POINTS.text,
        );
        return [...points, ...[bond.hedgeRatio, bond.equityWeight].map(PERCENT.text)];
      },
    }),
  );
  const headings = [
    "Asset",
    "Spread",
    "Expected loss",
    "Trading cost in it",
    "Risk premium",
    "Rebound",
    "Hedge ratio",
    "Equity weight",
  ];
  return figuresTable(subjects, "How today's spread splits", headings, rows);
}

function sideBySide({ subjects, selection: { scope, equity } }: Evidence, columns: readonly Column[]): Content {
  const [time] = scope.horizons;
  const rows = columns.map(
    (column): Row => ({
      heading: nameOf(column),
      cells(subject) {
        const { description } = subject;
        const point = pointAt(description.tables.get(column.name), time);
        const lunch = freeLunchOf(subject, column);
        const correlation = equity && description.correlation(column.name, equity.name);
        return [
          ...(["mean", "deviation"] as const).map((key) => measured(inPercent(2), point, key)),
          measured(DECIMAL, point, "skew"),
          measured(PERCENT, point, "lowTail"),
          DECIMAL.estimate(correlation?.value, correlation?.standardError),
          lunch ? freeLunchText(lunch) : NO_FIGURE,
        ];
      },
    }),
  );
  const correlation = `Correlation with ${assetOf(equity?.name ?? "equity")}`;
  const headings = ["Asset", "Mean", "Standard deviation", "Skew", "Mean of worst 5%", correlation, "Free lunch"];
  return figuresTable(subjects, `${returnOver(time)}, and the free lunch a year`, headings, rows);
}
