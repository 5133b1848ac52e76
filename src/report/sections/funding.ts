import { endingsOf, journeyOf } from "../../statistics/funds.js";
import type { Point } from "../../statistics/survey.js";
import { type Range, rangeOf } from "../charts/draw.js";
import { edges, type Frame, fanChart, fanLegend, lineChart, type Sample } from "../charts/over-time.js";
import { balanceText, estimateText } from "../estimates.js";
import type { Evidence, Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { figure, figuresTable, leftOut, type Section } from "../parts.js";
import { strategiesTables } from "../strategies.js";
import { CHANCE, inPercent, period } from "../units.js";

/** As liabilities run off, a surplus becomes any multiple of them, which would flatten the years that matter. */
const LEVELS_SHOWN = { least: 0, most: 2.5 };
const HEADING = { id: "funding", title: "Funding" };
const LEVEL = inPercent(1);
const HEADINGS = [
  "When",
  "Chance of a deficit",
  "Mean of the worst 5%",
  "1-in-20 position",
  "Median position",
  "1-in-20 funding level",
  "Median funding level",
];

/** What is charted of one fund, for each set. */
interface Lines {
  readonly levels: readonly (readonly Point[])[];
  readonly chances: readonly Sample[][];
  readonly deficits: readonly Sample[][];
}

export function fundingSection(evidence: Evidence): Section | undefined {
  const { subjects, selection } = evidence;
  const { funds, scope } = selection;
  const [{ set, wording }] = subjects;
  const { money, name } = wording;
  if (funds.all.length === 0) return undefined;
  const lines = funds.shown.map((fund) => linesOf(subjects, fund));
  const levels = edges(lines.flatMap((each) => each.levels.flat()));
  const [levelRange, cut] = levelsShown(levels, Math.max(...lines.map((each) => each.levels[0][0]?.median ?? 0)));
  const valuesOf = (key: "chances" | "deficits"): number[] =>
    lines.flatMap((each) => each[key].flat()).map(({ value }) => value);
  const chanceRange = rangeOf([0, 0.1, ...valuesOf("chances")], CHANCE);
  const deficitRange = rangeOf([0, ...valuesOf("deficits")], money);

  const blocks = funds.shown.map((fund, at) => {
    const { levels, chances, deficits } = lines[at];
    const frame = (what: string): Omit<Frame, "unit"> => ({
      label: `${name(fund)}: ${what.toLowerCase()}`,
      years: scope.years,
      large: true,
    });
    const charts = [
      figure(
        "Funding level",
        "Assets over liabilities, on their own basis",
        fanChart(levels, { ...frame("Funding level"), unit: LEVEL, range: levelRange, reference: 1 }),
      ),
      figure(
        "Chance of a deficit",
        "Share of scenarios below 100%",
        lineChart(chances, { ...frame("Chance of a deficit"), unit: CHANCE, range: chanceRange }),
      ),
      figure(
        "Deficit in the worst 5%",
        "Their mean; below 0 is a surplus",
        lineChart(deficits, { ...frame("Deficit in the worst 5%"), unit: money, range: deficitRange, reference: 0 }),
      ),
    ];
    return html`<div class="together"><h3>${name(fund)}</h3><div class="charts large">${charts}</div></div>`;
  });
  const body = html`<p>These figures come from simulating the set's scenarios again, with every step in view. A position is assets less
      liabilities on their own basis, in the money of each year. The 1-in-20 position is worse in one scenario in 20; it is
      unsteady where about that many sponsors fail, and the mean of the worst 5% is not. A fund that runs out borrows to pay its benefits, so its funding level
      goes below 0; and as liabilities run off, a small surplus or deficit becomes a large multiple of them.
      ${funds.shown.some((fund) => endingsOf(journeyOf(set, fund)).length > 0) && "A scheme that has been bought out or wound up keeps the level and the deficit that it ended with."}
      ${cut && `The funding charts are cut off outside ${LEVEL.tick(levelRange[0])} to ${LEVEL.tick(levelRange[1])}.`}</p>
    ${strategiesTables(evidence)}
    ${fanLegend(subjects.at(1)?.label)}${blocks}
    ${funds.shown.map((fund) => fundTable(evidence, fund))}${leftOut(funds, "funds", name)}`;
  return { ...HEADING, body };
}

function linesOf(subjects: readonly Subject[], fund: string): Lines {
  const found = subjects.map(({ prospects }) => prospects.get(fund)?.charts);
  return {
    levels: found.map((each) => each?.level ?? []),
    chances: found.map((each) => each?.inDeficit.map(({ time, mean }) => ({ time, value: mean })) ?? []),
    deficits: found.map((each) => each?.surplus.map(({ time, lowTail }) => ({ time, value: -lowTail })) ?? []),
  };
}

export function levelsShown(levels: readonly number[], today: number): [Range, cut: boolean] {
  const [low, high] = rangeOf([0.95, 1.05, ...levels], LEVEL);
  const { least } = LEVELS_SHOWN;
  const most = Math.max(LEVELS_SHOWN.most, Math.ceil(2 * today));
  const cut = low < least || high > most;
  return [cut ? [least, most] : [low, high], cut];
}

function fundTable({ subjects, selection }: Evidence, fund: string): Content {
  const rows = selection.dates.times.map((time) => ({
    heading: time === 0 ? "Today" : `In ${period(time)}`,
    cells: ({ prospects, wording }: Subject) => {
      const found = prospects.get(fund)?.dated.get(time);
      return [
        estimateText(found?.deficitChance, CHANCE),
        ...[found?.tailDeficit, found?.deficit, found?.medianDeficit].map((each) => balanceText(each, wording.money)),
        ...[found?.lowFundingLevel, found?.medianFundingLevel].map((each) => estimateText(each, LEVEL)),
      ];
    },
  }));
  return figuresTable(subjects, `${subjects[0].wording.name(fund)}: year by year`, HEADINGS, rows);
}
