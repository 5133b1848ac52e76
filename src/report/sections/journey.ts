import { count, someOf } from "../../base/format.js";
import type { Journey } from "../../layers/manifest-entry.js";
import { endingsOf } from "../../statistics/funds.js";
import type { JourneyFigures } from "../../statistics/journey.js";
import { chartRows, rowAt } from "../../statistics/rows.js";
import { edges, type Frame, fanChart, fanLegend, lineChart, pileChart } from "../charts/over-time.js";
import { amountText, estimateText } from "../estimates.js";
import { type Evidence, pointAt, type Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { figure, figuresTable, measured, type Section } from "../parts.js";
import { CHANCE, inPercent, period, type Unit } from "../units.js";
import { capitalised } from "../wording.js";
import { aimInWords, basisInWords } from "../words/bases.js";
import { levelsShown } from "./funding.js";
import { valuesTable } from "./market-values.js";

const LEVEL = inPercent(1);
const ENDED = { boughtOut: "#3f8f5f", failed: "#ad1f1f" };

/** What becomes of each managed fund: its levels, its stages and endings, and what it costs and gives its sponsor. */
export function journeySection(evidence: Evidence): Section | undefined {
  const { subjects } = evidence;
  const { money, name } = subjects[0].wording;
  const funds = [...subjects[0].journeys];
  if (funds.length === 0) return undefined;
  const blocks = funds.map(([fund, figures]) => {
    const { journey, lacking } = figures;
    return html`<div class="together"><h3>${name(fund)}</h3><p>Its target is ${aimInWords(subjects[0], fund)}.
        ${journey.recoveryPayment !== undefined && `Its first recovery payment is ${money.text(journey.recoveryPayment)} a year.`}</p>
      <div class="charts large">${charts(evidence, fund, figures)}</div></div>
      ${lacking.length > 0 && html`<p class="note">Some figures are not shown. Add these to output.columns: <code>${someOf(lacking, 8)}</code>.</p>`}
      ${progressTable(evidence, fund, journey)}${levelsTable(evidence, fund, journey)}
      ${failureTable(subjects, fund)}${valuesTable(subjects, fund)}`;
  });
  const body = html`<p>A scheme that has ended pays and receives nothing more, and keeps the funding levels that it ended
    with. It counts as at its target if it has been bought out, and as having met it if it has been there at any step so
    far, whatever came after.</p>
    ${fanLegend(subjects.at(1)?.label, true)}${blocks}`;
  return { id: "journey", title: "The journey", body };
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
  const projected = subjects.map(({ prospects }) => prospects.get(fund)?.charts);
  const levels = [...own.levels].filter(([, points]) => points.length > 0);
  const shown = levels.flatMap(([, points]) => points);
  const [range] = levelsShown(edges(shown), Math.max(0, ...levels.map(([, points]) => points[0].median)));
  return [
    statesFigure(subjects[0].set.times, own, frame("Stages and endings", CHANCE)),
    figure(
      "Chance of the target",
      "Share of scenarios that are at it, or bought out",
      lineChart(
        projected.map((each) => each?.funded.map(({ time, mean }) => ({ time, value: mean })) ?? []),
        { ...frame("Chance of the target", CHANCE), range: [0, 1] },
      ),
    ),
    projected[0]?.paidInYear.some(({ mean }) => mean > 0) &&
      figure(
        "Contributions a year",
        "With recovery payments, in the money of each year",
        fanChart(
          projected.map((each) => each?.paidInYear ?? []),
          { ...frame("Contributions", money), reference: 0 },
          true,
        ),
      ),
    levels.map(([basis]) =>
      figure(
        `Funding level on ${basisInWords(subjects[0], fund, basis)}`,
        "Assets over the benefits' value on this basis",
        fanChart(
          all.map((each) => each?.levels.get(basis) ?? []),
          { ...frame(`Level on ${basisInWords(subjects[0], fund, basis)}`, LEVEL), range, reference: 1 },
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
  cells: (figures: JourneyFigures, time: number, subject: Subject) => Content[],
): Content {
  const rows = selection.dates.times.map((time) => ({
    heading: time === 0 ? "Today" : `In ${period(time)}`,
    cells(subject: Subject) {
      const figures = subject.journeys.get(fund);
      return figures && cells(figures, time, subject);
    },
  }));
  return figuresTable(subjects, `${subjects[0].wording.name(fund)}: ${caption}`, ["When", ...headings], rows);
}

function progressTable(evidence: Evidence, fund: string, journey: Journey): Content {
  const names = statesOf(journey)
    .map(({ name }) => name)
    .filter((_, __, all) => all.length > 1);
  const headings = ["At its target", "Has met it", ...names, "Mean contributions in the year", "1-in-20 contributions"];
  return byYear(evidence, fund, "chances and contributions", headings, (figures, time, { set, prospects, wording }) => {
    const { scenarios, antithetic } = set.manifest.shape;
    const shares = names.map((name) => {
      const state = statesOf(figures.journey).find((each) => each.name === name);
      return figures.states?.[state?.at ?? -1]?.[rowAt(set.times, time) ?? -1];
    });
    const found = prospects.get(fund)?.dated.get(time);
    const paid = time > 0 && Number.isInteger(time) ? found : undefined;
    return [
      ...[found?.fundedChance, found?.targetChance].map((each) => estimateText(each, CHANCE)),
      ...shares.map((share) => shareText(share, scenarios / (antithetic ? 2 : 1))),
      ...[paid?.meanYearlyPayment, paid?.highYearlyPayment].map((each) => amountText(each, wording.money)),
    ];
  });
}

/** The share of some independent draws, with no more digits than their number allows. */
function shareText(share: number | undefined, draws: number): string {
  return CHANCE.estimate(share, share && Math.sqrt((share * (1 - share)) / draws));
}

function levelsTable(evidence: Evidence, fund: string, { bases }: Journey): Content {
  const names = Object.keys(bases);
  const headings = names
    .map((name) => capitalised(basisInWords(evidence.subjects[0], fund, name)))
    .flatMap((basis) => [`${basis}: 1-in-20`, `${basis}: median`]);
  return (
    names.length > 0 &&
    byYear(evidence, fund, "funding levels on other bases", headings, ({ levels }, time) =>
      names
        .map((name) => pointAt(levels.get(name), time))
        .flatMap((point) => (["p5", "median"] as const).map((key) => measured(LEVEL, point, key))),
    )
  );
}

function failureTable(subjects: readonly Subject[], fund: string): Content {
  const [own] = subjects;
  const basis = basisInWords(own, fund, own.journeys.get(fund)?.journey.priceBasis);
  const cells = ({ journeys }: Subject): Content[] | undefined => {
    const covered = journeys.get(fund)?.covered;
    if (!covered) return undefined;
    const { failures, inFull } = covered;
    const shares = (["mean", "median", "p5"] as const).map((key) => measured(LEVEL, covered, key));
    return [count(failures), ...shares, shareText(inFull / failures, failures)];
  };
  const headings = [
    `When the sponsor fails within ${period(own.set.manifest.shape.years)}, with benefits to pay`,
    "Scenarios",
    "Mean",
    "Median",
    "1-in-20 low",
    "Chance of all of it",
  ];
  return (
    cells(subjects[0]) &&
    figuresTable(subjects, `${subjects[0].wording.name(fund)}: cover if the sponsor fails`, headings, [
      { heading: `Share of the benefits that the assets cover, on ${basis}`, cells },
    ])
  );
}
