import { count, someOf } from "../../base/format.js";
import type { Journey } from "../../layers/manifest-entry.js";
import { endingsOf } from "../../statistics/funds.js";
import type { JourneyFigures } from "../../statistics/journey.js";
import { chartRows, rowAt } from "../../statistics/rows.js";
import { edges, type Frame, fanChart, fanLegend, lineChart, pileChart, type Sample } from "../charts/over-time.js";
import { type Evidence, pointAt, type Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { figure, figuresTable, type Section } from "../parts.js";
import { CHANCE, inPercent, period, type Unit } from "../units.js";
import { inWords } from "../wording.js";
import { levelsShown } from "./funding.js";
import { valuesTable } from "./market-values.js";

const LEVEL = inPercent(1);
const ENDED = { boughtOut: "#3f8f5f", failed: "#ad1f1f" };

/** What becomes of each managed fund: its levels, its stages and endings, and what it costs and gives its sponsor. */
export function journeySection(evidence: Evidence): Section | undefined {
  const { subjects } = evidence;
  const { money, name } = subjects[0].wording;
  const funds = [...subjects[0].journeys].filter(([, { isManaged }]) => isManaged);
  if (funds.length === 0) return undefined;
  const blocks = funds.map(([fund, figures]) => {
    const { journey, lacking } = figures;
    return html`<div class="together"><h3>${name(fund)}</h3><p>Its target is ${targetInWords(journey)}.
        ${journey.recoveryPayment !== undefined && `Its first recovery payment is ${money.text(journey.recoveryPayment)} a year.`}</p>
      <div class="charts large">${charts(evidence, fund, figures)}</div></div>
      ${lacking.length > 0 && html`<p class="note">Some figures are not shown. Add these to output.columns: <code>${someOf(lacking, 8)}</code>.</p>`}
      ${progressTable(evidence, fund, journey)}${levelsTable(evidence, fund, journey)}
      ${failureTable(subjects, fund)}${valuesTable(subjects, fund)}`;
  });
  const body = html`<p>A scheme that has ended pays and receives nothing more, and keeps the funding levels that it ended
    with. The chance of the target is that of having met it at some row so far, whatever came after.</p>
    ${fanLegend(subjects.at(1)?.label, true)}${blocks}`;
  return { id: "journey", title: "The journey", body };
}

export function targetInWords({ target: { level, basis }, buysOut, priceBasis }: Journey): string {
  if (buysOut && level === 1 && basis === priceBasis) return "to cover the buy-out price";
  return `${LEVEL.tick(level)} funding${basis === undefined ? "" : ` on the ${inWords(basis)} basis`}`;
}

function charts({ subjects, selection }: Evidence, fund: string, own: JourneyFigures): Content {
  const { money, name } = subjects[0].wording;
  const all = subjects.map(({ journeys }) => journeys.get(fund));
  const frame = (what: string, unit: Unit): Frame => ({
    label: `${name(fund)}: ${what.toLowerCase()}`,
    unit,
    years: selection.scope.years,
    large: true,
  });
  const reached = subjects.map(({ set }, at) =>
    [...(all[at]?.reached ?? [])].map((value, row) => ({ time: set.times[row], value })),
  );
  const levels = [...own.levels].filter(([, points]) => points.length > 0);
  const shown = levels.flatMap(([, points]) => points);
  const [range] = levelsShown(edges(shown), Math.max(0, ...levels.map(([, points]) => points[0].median)));
  const thinned = (samples: Sample[]): Sample[] =>
    chartRows(
      samples.map(({ time }) => time),
      selection.scope.years,
    ).map((row) => samples[row]);
  return [
    statesFigure(subjects[0].set.times, own, frame("Stages and endings", CHANCE)),
    own.reached &&
      figure(
        "Chance of the target",
        "Share of scenarios that have met it",
        lineChart(
          reached.map((each) => (each.length > 0 ? thinned(each) : [])),
          { ...frame("Chance of the target", CHANCE), range: [0, 1] },
        ),
      ),
    own.contributions.length > 0 &&
      figure(
        "Contributions a year",
        "With recovery payments, in the money of each year",
        fanChart(
          all.map((each) => each?.contributions ?? []),
          { ...frame("Contributions", money), reference: 0 },
          true,
        ),
      ),
    levels.map(([basis]) =>
      figure(
        `Funding level: ${inWords(basis)}`,
        "Assets over the benefits' value on this basis",
        fanChart(
          all.map((each) => each?.levels.get(basis) ?? []),
          { ...frame(`Level on ${basis}`, LEVEL), range, reference: 1 },
        ),
      ),
    ),
  ];
}

/** Each state that the fund can be in, with its place among the shares. Later stages are darker. */
function statesOf(journey: Journey): { name: string; at: number; colour: string }[] {
  const { stages } = journey;
  const going = Array.from({ length: stages + 1 }, (_, at) => ({
    name: stages === 0 ? "Going on" : `Stage ${at}`,
    at,
    colour: `hsl(210 55% ${Math.round(84 - (stages === 0 ? 0 : (44 * at) / stages))}%)`,
  }));
  const ended = {
    bought_out: { name: "Bought out", at: stages + 1, colour: ENDED.boughtOut },
    failed: { name: "Sponsor failed", at: stages + 2, colour: ENDED.failed },
  };
  return [...going, ...endingsOf(journey).map((ending) => ended[ending])];
}

function statesFigure(times: readonly number[], { journey, states }: JourneyFigures, frame: Frame): Content {
  const all = statesOf(journey);
  if (!states || all.length === 1) return false;
  const rows = chartRows(times, frame.years);
  const parts = all.map(({ at, colour }) => ({ colour, shares: rows.map((row) => states[at][row]) }));
  const key = all.map(({ name, colour }) => html`<li><i class="fill" style="--colour: ${colour}"></i>${name}</li>`);
  return figure("Where the scheme stands", "Share of scenarios", [
    html`<ul class="legend">${key}</ul>`,
    pileChart(
      rows.map((row) => times[row]),
      parts,
      frame,
    ),
  ]);
}

function byYear(
  { subjects, selection }: Evidence,
  fund: string,
  caption: string,
  headings: string[],
  cells: (figures: JourneyFigures, time: number, row: number) => Content[],
): Content {
  const rows = selection.scope.fundHorizons.map((time) => ({
    heading: time === 0 ? "Today" : `In ${period(time)}`,
    cells({ journeys, set }: Subject) {
      const [figures, row] = [journeys.get(fund), rowAt(set.times, time)];
      return figures && row !== undefined ? cells(figures, time, row) : undefined;
    },
  }));
  return figuresTable(subjects, `${subjects[0].wording.name(fund)}: ${caption}`, ["When", ...headings], rows);
}

function progressTable(evidence: Evidence, fund: string, journey: Journey): Content {
  const names = statesOf(journey)
    .map(({ name }) => name)
    .filter((_, __, all) => all.length > 1);
  const headings = ["Target met", ...names, "Mean contributions a year", "1-in-20 contributions"];
  return byYear(evidence, fund, "chances and contributions", headings, (figures, time, row) => {
    const shares = names.map(
      (name) => figures.states?.[statesOf(figures.journey).find((state) => state.name === name)?.at ?? -1]?.[row],
    );
    const paid = pointAt(figures.contributions, time);
    return [
      ...[figures.reached?.[row], ...shares].map(CHANCE.text),
      ...[paid?.mean, paid?.p95].map(evidence.subjects[0].wording.money.text),
    ];
  });
}

function levelsTable(evidence: Evidence, fund: string, { bases }: Journey): Content {
  const names = Object.keys(bases);
  const headings = names.flatMap((name) => [`${name}: 1-in-20`, `${name}: median`]);
  return (
    names.length > 0 &&
    byYear(evidence, fund, "funding levels on other bases", headings, ({ levels }, time) =>
      names
        .map((name) => pointAt(levels.get(name), time))
        .flatMap((point) => [point?.p5, point?.median].map(LEVEL.text)),
    )
  );
}

function failureTable(subjects: readonly Subject[], fund: string): Content {
  const cells = ({ journeys }: Subject): Content[] | undefined => {
    const covered = journeys.get(fund)?.covered;
    if (!covered) return undefined;
    const { failures, inFull, mean, median, p5 } = covered;
    return [count(failures), ...[mean, median, p5].map(LEVEL.text), CHANCE.text(inFull / failures)];
  };
  const headings = ["When the sponsor fails", "Scenarios", "Mean", "Median", "1-in-20 low", "Chance of all of it"];
  return (
    cells(subjects[0]) &&
    figuresTable(subjects, `${subjects[0].wording.name(fund)}: what members get`, headings, [
      { heading: "Share of the buy-out price", cells },
    ])
  );
}
