import { someOf } from "../../base/format.js";
import type { Point } from "../../statistics/survey.js";
import { type Range, rangeOf } from "../charts/draw.js";
import { edges, type Frame, fanChart, fanLegend, lineChart, type Sample } from "../charts/over-time.js";
import { type Evidence, pointAt, type Subject } from "../evidence.js";
import { type Content, html } from "../html.js";
import { figure, figuresTable, leftOut, type Section } from "../parts.js";
import { strategiesTable, YEARS_AHEAD } from "../strategies.js";
import { CHANCE, deficitText, inPercent, period } from "../units.js";

/** As liabilities run off, a surplus becomes any multiple of them, which would flatten the years that matter. */
const LEVELS_SHOWN = { least: 0, most: 2.5 };
const HEADING = { id: "funding", title: "Funding" };
const LEVEL = inPercent(1);
const HEADINGS = [
  "When",
  "Chance of a deficit",
  "1-in-20 deficit",
  "Mean deficit in worst 5%",
  "Median deficit",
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
  const { funds, unwritten, scope } = selection;
  const { money, name } = subjects[0].wording;
  const lacking =
    unwritten.length > 0 &&
    html`<p class="note">These funds are not shown: ${someOf(unwritten.map(name), 8)}. Add their funding levels to output.columns.</p>`;
  if (funds.all.length === 0) return lacking ? { ...HEADING, body: lacking } : undefined;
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
      levels[0].length > 0 &&
        figure(
          "Funding level",
          "Assets over liabilities",
          fanChart(levels, { ...frame("Funding level"), unit: LEVEL, range: levelRange, reference: 1 }),
        ),
      figure(
        "Chance of a deficit",
        "Share of scenarios below 100%",
        lineChart(chances, { ...frame("Chance of a deficit"), unit: CHANCE, range: chanceRange }),
      ),
      deficits[0].length > 0 &&
        figure(
          "1-in-20 deficit",
          "Below 0 is a surplus",
          lineChart(deficits, { ...frame("1-in-20 deficit"), unit: money, range: deficitRange, reference: 0 }),
        ),
    ];
    const unknown =
      deficits[0].length === 0 &&
      html`<p class="note">The size of the deficit is not shown: the set lacks some of this fund's columns, or the value of its
        liabilities. Add them to output.columns.</p>`;
    return html`<div class="together"><h3>${name(fund)}</h3><div class="charts large">${charts}</div>${unknown}</div>`;
  });
  const body = html`<p>The deficit is liabilities less assets, in the money of each year. The 1-in-20 deficit is exceeded in
      one scenario in 20. A fund that runs out borrows to pay its benefits, so its funding level
      goes below 0; and as liabilities run off, a small surplus or deficit becomes a large multiple of them.
      ${[...subjects[0].journeys.values()].some(({ isManaged }) => isManaged) && "A scheme that has been bought out or wound up keeps the level and the deficit that it ended with."}
      ${cut && `The funding charts are cut off outside ${LEVEL.tick(levelRange[0])} to ${LEVEL.tick(levelRange[1])}.`}</p>
    ${funds.shown.length > 1 && strategiesTable(evidence, scope.fundHorizons.findLast((time) => time <= YEARS_AHEAD) ?? 0)}
    ${fanLegend(subjects.at(1)?.label)}${blocks}
    ${funds.shown.map((fund) => fundTable(evidence, fund))}${leftOut(funds, "funds", name)}${lacking}`;
  return { ...HEADING, body };
}

function linesOf(subjects: readonly Subject[], fund: string): Lines {
  const found = subjects.map(({ description }) => description.fundCharts.get(fund));
  return {
    levels: found.map((each) => each?.fundingLevel ?? []),
    chances: found.map((each) => each?.margin.map(({ time, shareNegative }) => ({ time, value: shareNegative })) ?? []),
    deficits: found.map((each) => each?.surplus.map(({ time, p5 }) => ({ time, value: -p5 })) ?? []),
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
  const rows = selection.scope.fundHorizons.map((time) => ({
    heading: time === 0 ? "Today" : `In ${period(time)}`,
    cells: ({ description, wording }: Subject) => {
      const found = description.fundTables.get(fund);
      const [level, surplus] = [pointAt(found?.fundingLevel, time), pointAt(found?.surplus, time)];
      return [
        CHANCE.text(pointAt(found?.margin, time)?.shareNegative),
        ...[surplus?.p5, surplus?.lowTail, surplus?.median].map((each) => deficitText(each, wording.money)),
        ...[level?.p5, level?.median].map(LEVEL.text),
      ];
    },
  }));
  return figuresTable(subjects, `${subjects[0].wording.name(fund)}: year by year`, HEADINGS, rows);
}
