import { ALL_SOURCES, type ValueAtRisk } from "../../decisions/risk/sources.js";
import { barChart, type Span } from "../charts/by-asset.js";
import { linesChart } from "../charts/over-time.js";
import { type Content, html } from "../html.js";
import { figure } from "../parts.js";
import { deficitText } from "../units.js";
import { inList } from "../wording.js";
import {
  acrossStrategies,
  type Brief,
  balance,
  byStrategy,
  isCrowded,
  ODDS,
  type Part,
  ranked,
  type Strategy,
  titled,
} from "./strategy.js";

const SOURCES: Readonly<Record<keyof ValueAtRisk["sources"], string>> = {
  rates: "Interest rates",
  inflation: "Inflation",
  equities: "Equities",
  credit: "Company bonds",
  currencies: "Currencies",
  longevity: "Longer lives",
  other: "Other",
};
/** A source that is less than this share of the whole, for every strategy, is not drawn. */
const UNSEEN = 0.005;

/** What could go wrong, in money, and from what. */
export function dangersPart(brief: Brief): Part {
  const { strategies, wording, soon, milestones, subject } = brief;
  const { money, when } = wording;
  const lines = strategies.map(({ name, fund }) => ({
    name,
    samples: (subject.description.fundCharts.get(fund)?.surplus ?? []).map(({ time, p5 }) => ({ time, value: -p5 })),
  }));
  const chart = linesChart(lines, { ...brief.frame("The deficit in a bad outcome", money), reference: 0 });
  const table = acrossStrategies(
    brief,
    "The deficit in a bad outcome",
    milestones.map((time) => [
      time === 0 ? "Today" : `In ${when(time)}`,
      ({ at }: Strategy) => deficitText(at(time).surplus?.p5, money),
    ]),
  );
  const body = html`<p>In 1 future in 20 the deficit is worse than is shown here, and it can be much worse. These figures are
      after any contributions that the sponsor has paid by then. A scheme that has ended keeps the deficit that it ended with.</p>
    <div class="charts halves">${figure(worstDeficit(brief), "The deficit in a bad outcome; below 0 is a surplus", chart)}${table}</div>
    ${bySource(brief)}${sponsorFails(brief)}`;
  const finding = `A bad outcome (1 in 20) by ${when(soon)} would leave ${byStrategy(brief, ({ at }) => balance(at(soon).surplus?.p5, wording))}.`;
  return { id: "dangers", title: "What could go wrong", body, finding };
}

/** A bad outcome's surplus, at the date in the tables at which it is lowest. */
export function worstSurplus({ milestones }: Brief, { at }: Strategy): number {
  return Math.min(...milestones.filter((time) => time > 0).map((time) => at(time).surplus?.p5 ?? 0));
}

/** For the riskiest strategy and the safest. */
function worstDeficit(brief: Brief): string {
  const worst = (strategy: Strategy): number => worstSurplus(brief, strategy);
  const order = ranked(brief, worst);
  const ends = order.length > 2 ? [order[0], order[order.length - 1]] : order;
  return `At its worst, a bad outcome is ${byStrategy({ ...brief, strategies: ends }, (strategy) => balance(worst(strategy), brief.wording))}`;
}

function bySource(brief: Brief): Content {
  const {
    subject: { risks },
    strategies,
    wording: { money },
  } = brief;
  const found = strategies.flatMap((strategy) => {
    const risk = typeof risks === "string" ? undefined : risks.get(strategy.fund);
    return risk ? [{ strategy, ...risk }] : [];
  });
  if (found.length === 0)
    return html`<p>What a loss would come from could not be worked out. Your actuary's own report says why.</p>`;
  const shown = ALL_SOURCES.filter((source) =>
    found.some(({ sources, valueAtRisk }) => Math.abs(sources[source].contribution) > UNSEEN * valueAtRisk),
  );
  const reach = found.flatMap(({ sources, valueAtRisk }) => [
    valueAtRisk,
    ...shown.map((source) => sources[source].contribution),
  ]);
  const charts = found.map(({ strategy, sources, valueAtRisk }) => {
    const bar = (name: string, to: number, shade: Span["shade"]): Parameters<typeof barChart>[0][number] => ({
      name,
      bars: [[{ from: 0, to, shade }]],
    });
    const [largest] = shown.toSorted((one, other) => sources[other].contribution - sources[one].contribution);
    const finding =
      valueAtRisk > 0 && largest
        ? `a bad year costs ${money.text(valueAtRisk)}, and the largest part, ${money.text(sources[largest].contribution)}, is from ${largest === "other" ? "other causes" : SOURCES[largest].toLowerCase()}`
        : "next year's result does not depend on markets";
    const bars = [
      ...shown.map((source) => bar(SOURCES[source], sources[source].contribution, "mid")),
      bar("In all", valueAtRisk, "dark"),
    ];
    return figure(
      titled(brief, strategy, finding),
      "",
      barChart(bars, "Loss in a bad year", money, { width: 320, rowHeight: isCrowded(strategies) ? 16 : 20, reach }),
    );
  });
  return html`<div class="together"><h3>What a bad year would come from</h3>
    <p>This is how far a bad outcome falls short of the average one, a year from now. The parts add up to the whole, and one below
      0 offsets the others.</p><div class="charts halves">${charts}</div></div>`;
}

function sponsorFails(brief: Brief): Content {
  const { strategies, wording, horizon, subject } = brief;
  const exposed = { ...brief, strategies: strategies.filter(({ figures }) => figures.journey.defaultRate) };
  const others = strategies.filter((strategy) => !exposed.strategies.includes(strategy)).map(({ name }) => `“${name}”`);
  if (exposed.strategies.length === 0)
    return html`<p>All these figures suppose that the sponsor never fails, and pays all that is asked of it.</p>`;
  const failing = { ...brief, strategies: exposed.strategies.filter(({ figures }) => figures.covered?.failures) };
  const covered =
    failing.strategies.length > 0 &&
    `When that happens, at any time up to ${wording.when(subject.set.manifest.shape.years)}, the share of members' benefits that ` +
      `can be bought from an insurer is on average ${byStrategy(failing, ({ figures }) => ODDS.text(figures.covered?.mean))}. ` +
      "That counts nothing from the failed sponsor, or from a protection fund.";
  return html`<div class="together"><h3>If the sponsor fails</h3>
    <p>The chance that the sponsor fails by ${wording.when(horizon)}, while the scheme still depends on it, is
    ${byStrategy(exposed, ({ at }) => ODDS.text(at(horizon).failed))}. ${covered}
    Where such futures are fewer than 1 in 20, the later deficits above do not show them.
    ${others.length > 0 && `With ${inList(others)}, the sponsor is supposed never to fail.`}</p></div>`;
}
