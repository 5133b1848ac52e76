import { endingsOf } from "../../statistics/funds.js";
import { chartRows } from "../../statistics/rows.js";
import { edges, fanChart, legend, linesChart } from "../charts/over-time.js";
import { type Content, html } from "../html.js";
import { figure } from "../parts.js";
import { levelsShown } from "../sections/funding.js";
import { inPercent } from "../units.js";
import { aimInWords } from "./plain-words.js";
import {
  acrossStrategies,
  type Brief,
  byStrategy,
  ODDS,
  type Part,
  ranked,
  type Strategy,
  titled,
} from "./strategy.js";

const LEVEL = inPercent(0);
/** Chances that are closer than this are not told apart. */
const ALIKE = 0.02;
const MOST_DATES = 5;

/** Where we are heading, and the chance of getting there by which year. */
export function headingPart(brief: Brief): Part {
  const { strategies, wording, horizon, milestones, subject } = brief;
  const { times } = subject.set;
  const aim = byStrategy(brief, ({ figures }) => aimInWords(figures.journey));
  const lines = strategies.map(({ name, figures: { reached } }) => ({
    name,
    samples: chartRows(times, horizon).map((row) => ({ time: times[row], value: reached?.[row] ?? Number.NaN })),
  }));
  const dates = milestones.filter((time) => time > 0).slice(-MOST_DATES);
  const table = acrossStrategies(brief, "The chance of having reached the target", [
    ...dates.map(
      (time) => [`By ${wording.when(time)}`, ({ at }: Strategy) => ODDS.text(at(time).targetChance)] as const,
    ),
    ["It is an even chance by", (strategy) => evenChance(brief, strategy)],
  ]);
  const chart = linesChart(lines, { ...brief.frame("Chance of having reached the target", ODDS), range: [0, 1] });
  const isMet = strategies.every(({ at }) => at(0).targetChance === 1);
  const goesOn = strategies.some(({ figures }) => !figures.journey.buysOut);
  const ends = strategies.some(({ figures }) => endingsOf(figures.journey).length > 0);
  const body = html`<p>The target is ${aim}.
      ${goesOn && "A scheme that reaches its target but is not bought out can slip back, and still counts here as having reached it."}</p>
    ${!isMet && html`<div class="charts halves">${figure(bestChance(brief), "Share of futures in which the target has been reached", chart)}${table}</div>`}
    <div class="together">${legend([
      ["own", "Middle outcome"],
      ["inner", "Half of futures"],
      ["outer", "9 futures in 10"],
    ])}
    <div class="charts halves">${levelCharts(brief)}</div></div>
    ${ends && html`<p class="note">Once the scheme has been bought out or wound up, these charts keep the funding level that it ended with.</p>`}`;
  const by = wording.when(horizon);
  const finding = isMet
    ? `The target, ${aim}, is met today. The chance of a deficit in ${by} is ${byStrategy(brief, ({ at }) => ODDS.text(at(horizon).deficitChance))}.`
    : `The target is ${aim}. The chance of reaching it by ${by} is ${byStrategy(brief, ({ at }) => ODDS.text(at(horizon).targetChance))}.`;
  return { id: "heading", title: "Where we are heading", body, finding };
}

/** When half of the futures have met the target. */
export function evenChance({ subject, wording, horizon }: Brief, { figures }: Strategy): string {
  const row = figures.reached?.findIndex((share) => share >= 0.5) ?? -1;
  const time = subject.set.times[row];
  if (row === 0) return "today";
  return row < 0 || time > horizon ? `not by ${wording.when(horizon)}` : wording.when(time);
}

function bestChance(brief: Brief): string {
  const { horizon, wording } = brief;
  const chance = ({ at }: Strategy): number => at(horizon).targetChance ?? 0;
  const [best, ...others] = ranked(brief, chance).toReversed();
  const [by, figure] = [`by ${wording.when(horizon)}`, ODDS.text(chance(best))];
  if (others.length === 0) return `The chance of reaching the target ${by} is ${figure}`;
  if (chance(best) - chance(others[0]) >= ALIKE)
    return `“${best.name}” has the best chance of reaching its target ${by}: ${figure}`;
  return `No one strategy has clearly the best chance ${by}: the highest is ${figure}`;
}

function levelCharts(brief: Brief): Content {
  const { strategies, subject, wording, horizon } = brief;
  const fans = strategies.map(({ fund }) => subject.description.fundCharts.get(fund)?.fundingLevel ?? []);
  const [range, cut] = levelsShown(edges(fans.flat()), Math.max(...fans.map((fan) => fan[0].median)));
  return strategies.map((strategy, at) => {
    const [now, then] = [0, horizon].map((time) => strategy.at(time).level?.median ?? 0);
    const ending = then < 0 ? "the assets have run out" : `funding goes from ${LEVEL.text(now)} to ${LEVEL.text(then)}`;
    return figure(
      titled(brief, strategy, `in the middle outcome, ${ending} by ${wording.when(horizon)}`),
      `Assets as a share of liabilities${cut ? ", cut off at the chart's edges" : ""}`,
      fanChart([fans[at]], { ...brief.frame(`${strategy.name}: funding level`, LEVEL), range, reference: 1 }),
    );
  });
}
