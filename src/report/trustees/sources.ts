import { isClear } from "../../decisions/estimates.js";
import { ALL_SOURCES, type ValueAtRisk } from "../../decisions/risk/sources.js";
import { barChart, type Span } from "../charts/by-asset.js";
import { measuredAmountText } from "../estimates.js";
import { type Content, html } from "../html.js";
import { figure } from "../parts.js";
import { alikeGroups } from "../strategies.js";
import { inList } from "../wording.js";
import { assetInWords } from "../words/holdings.js";
import { acrossStrategies } from "./comparisons.js";
import { type Brief, type Strategy, titled } from "./strategy.js";

type Source = (typeof ALL_SOURCES)[number];

const SOURCES: Readonly<Record<Source, string>> = {
  rates: "Interest rates",
  inflation: "Inflation",
  equities: "Equities",
  credit: "Company credit",
  currencies: "Currencies",
  longevity: "Longer lives",
  other: "Other",
};

/** A source that is less than this share of the whole, for every strategy, is rounding. */
const NOTHING = 1e-9;

/** What a bad year would come from: a chart for each strategy, or one table for three or more. */
export function bySource(brief: Brief): Content {
  const { subject, strategies, wording, isCrowded } = brief;
  const { risks } = subject;
  const found = strategies.flatMap(({ fund }) => (typeof risks === "string" ? [] : (risks.get(fund) ?? [])));
  if (found.length < strategies.length)
    return html`<p>What a loss would come from could not be worked out. Your actuary's own report says why.</p>`;
  const riskOf = (strategy: Strategy): ValueAtRisk => found[strategies.indexOf(strategy)];
  const shown = ALL_SOURCES.filter((source) =>
    found.some(({ sources, valueAtRisk }) => Math.abs(sources[source].contribution) > NOTHING * Math.abs(valueAtRisk)),
  );
  const part = ({ sources, standardErrors }: ValueAtRisk, source: Source): string =>
    measuredAmountText(
      { value: sources[source].contribution, standardError: standardErrors.sources[source].contribution },
      wording.money,
    );
  const whole = ({ valueAtRisk, standardErrors }: ValueAtRisk): string =>
    measuredAmountText({ value: valueAtRisk, standardError: standardErrors.valueAtRisk }, wording.money);
  const lead = html`<p>This is how far a bad outcome (1 in 20) falls short of the average one, a year from now, before any surplus
    is paid out. The parts add up to the whole, but for rounding, and one below 0 offsets the others.
    ${shown.includes("other") && "“Other” is what the scheme's rules add or take, such as contributions and costs."}</p>`;
  if (isCrowded) {
    const table = acrossStrategies(brief, "What a bad year would come from", [
      ...shown.map((source) => ({
        heading: nameOf(brief, source),
        cell: (each: Strategy) => part(riskOf(each), source),
      })),
      { heading: "In all", figure: ({ overall }) => overall.valueAtRisk, cell: (each) => whole(riskOf(each)) },
    ]);
    return html`<div class="together">${table}${lead}</div>`;
  }

  const reach = found.flatMap(({ sources, valueAtRisk }) => [
    valueAtRisk,
    ...shown.map((each) => sources[each].contribution),
  ]);
  const bar = (name: string, to: number, shade: Span["shade"]): Parameters<typeof barChart>[0][number] => ({
    name,
    bars: [[{ from: 0, to, shade }]],
  });
  const charts = strategies.map((strategy) => {
    const risk = riskOf(strategy);
    const largest = largestOf(risk, shown);
    const named = inList(
      largest.map((each) => (each === "other" ? "other causes" : nameOf(brief, each).toLowerCase())),
    );
    const from =
      largest.length === 1
        ? `the largest part, ${part(risk, largest[0])}, is from ${named}${risk.sources[largest[0]].contribution > risk.valueAtRisk ? ", which others partly offset" : ""}`
        : `the largest parts, from ${named}, are about the same`;
    const finding =
      risk.valueAtRisk > 0
        ? `a bad year costs ${whole(risk)}, and ${from}`
        : "a bad year is no worse than an average one";
    const bars = [
      ...shown.map((source) => bar(nameOf(brief, source), risk.sources[source].contribution, "mid")),
      bar("In all", risk.valueAtRisk, "dark"),
    ];
    const chart = barChart(bars, "Loss in a bad year", wording.money, { width: 320, rowHeight: 18, reach });
    return figure(titled(brief, strategy, finding), "", chart);
  });
  const isAlike = alikeGroups(strategies.map(({ overall }) => overall.valueAtRisk)).length > 0;
  return html`<div class="together"><h3>What a bad year would come from</h3>${lead}
    ${isAlike && html`<p>The whole is about the same with both strategies.</p>`}<div class="charts halves">${charts}</div></div>`;
}

/** The largest source, and any that cannot be told from it. The error of a gap is at most the sum of the two errors. */
function largestOf({ sources, standardErrors: errors }: ValueAtRisk, shown: readonly Source[]): Source[] {
  const order = shown.toSorted((one, other) => sources[other].contribution - sources[one].contribution);
  const [first] = order;
  return order.filter(
    (each) =>
      !isClear(
        sources[first].contribution,
        sources[each].contribution,
        errors.sources[first].contribution + errors.sources[each].contribution,
      ),
  );
}

/** A config's equities may be property or any other asset that moves like one. */
function nameOf({ subject }: Brief, source: Source): string {
  const isOther = subject.returns.investments.some(
    (held) => held.kind.endsWith("equities") && !/equit|share|stock/i.test(assetInWords(subject, held.fund, held)),
  );
  return source === "equities" && isOther ? "Equities and the like" : SOURCES[source];
}
