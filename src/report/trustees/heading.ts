import { standardError } from "../../decisions/estimates.js";
import { endingsOf } from "../../statistics/funds.js";
import { edges, fanChart, legend, linesChart } from "../charts/over-time.js";
import { estimateText } from "../estimates.js";
import { type Content, html } from "../html.js";
import { figure } from "../parts.js";
import { levelsShown } from "../sections/funding.js";
import { inPercent, NO_FIGURE } from "../units.js";
import { aimInWords, aimsAtBuyOut, basisInWords } from "../words/bases.js";
import { acrossStrategies, asChance, compared, type Line, line, namesOf } from "./comparisons.js";
import { type Brief, ODDS, type Part, type Strategy, titled } from "./strategy.js";

const LEVEL = inPercent(0);
const MOST_DATES = 5;

/** Where we are heading, and the chance of being there in each year. */
export function headingPart(brief: Brief): Part {
  const { strategies, wording, horizon, milestones, subject } = brief;
  const aim = aims(brief);
  const by = wording.when(horizon);
  const isBuyOut = strategies.every(({ fund }) => aimsAtBuyOut(subject, fund));
  const orBoughtOut = strategies.some(({ journey }) => journey.buysOut) ? ", or bought out" : "";
  const event = isBuyOut ? `getting there by ${by}` : `being there in ${by}${orBoughtOut && `${orBoughtOut} by then,`}`;
  const chance = `The chance of ${event} is ${compared(brief, ({ overall }) => overall.fundedChance, asChance)}`;

  const lines = strategies.map(({ heading, charts }) => ({
    name: heading,
    samples: charts.funded.map(({ time, mean }) => ({ time, value: mean })),
  }));
  const chart = linesChart(lines, { ...brief.frame("Chance of being at the target", ODDS), range: [0, 1] });
  const dates = milestones.filter((time) => time > 0).slice(-MOST_DATES);
  const table = acrossStrategies(
    brief,
    `The chance of being at the target${orBoughtOut}`,
    [
      ...dates.map((time) => line(`In ${wording.when(time)}`, ({ at }) => at(time)?.fundedChance, asChance)),
      ...(strategies.length === 1 ? reachingLines(brief) : []),
    ],
    true,
  );
  const ends = strategies.some(({ journey }) => endingsOf(journey).length > 0);
  const body = html`<p>${aim} ${metToday(brief)}</p>
    <div class="charts halves">${figure(chance, `Share of futures in which the scheme is at its target${orBoughtOut}`, chart)}${table}</div>
    <div class="together">${legend([
      ["own", "Middle outcome"],
      ["inner", "Half of futures"],
      ["outer", "9 futures in 10"],
    ])}
    <div class="charts halves">${levelCharts(brief)}</div></div>
    ${ends && html`<p class="note">Once the scheme has been bought out or wound up, every figure keeps the funding level and the deficit that it ended with.</p>`}`;
  const findings = [[aim, metToday(brief), `${chance}.`].filter(Boolean).join(" ")];
  return { id: "heading", title: "Where we are heading", body, findings };
}

/** A sentence for each different target. */
function aims({ strategies, subject }: Brief): string {
  const said = strategies.map(({ fund }) => aimInWords(subject, fund));
  const distinct = [...new Set(said)];
  if (distinct.length === 1) return `The target is ${said[0]}.`;
  return distinct
    .map((aim) => `With ${namesOf(strategies.filter((_, at) => said[at] === aim))}, the target is ${aim}.`)
    .join(" ");
}

function isMetToday({ at }: Strategy): boolean {
  return at(0)?.targetChance.value === 1;
}

/** A target that is met today is not thereby secured. */
function metToday({ strategies, subject, wording }: Brief): string {
  const sentence = (buysOut: boolean, rest: string): string[] => {
    const met = strategies.filter((each) => isMetToday(each) && aimsAtBuyOut(subject, each.fund) === buysOut);
    return met.length === 0
      ? []
      : [`The target is met today${met.length < strategies.length ? ` with ${namesOf(met)}` : ""}, ${rest}.`];
  };
  const first = wording.when(1 / subject.set.manifest.shape.stepsPerYear);
  return [
    ...sentence(true, `but the buy-out is first tested in ${first}, and markets may have moved by then`),
    ...sentence(false, "but the scheme has to stay there"),
  ].join(" ");
}

/** The rows on first reaching a target, for strategies that have not met theirs today. */
export function reachingLines(brief: Brief): Line[] {
  const { wording, horizon } = brief;
  const by = wording.when(horizon);
  const ever = line(
    `Chance of reaching the target at some time by ${by}`,
    (strategy) => (isMetToday(strategy) ? undefined : strategy.overall.targetChance),
    asChance,
  );
  const even: Line = {
    heading: "Half of futures have reached the target by",
    figure: (strategy) => (isMetToday(strategy) ? undefined : strategy.overall.yearsToEvenChance),
    cell(strategy): string {
      const years = strategy.overall.yearsToEvenChance;
      if (isMetToday(strategy)) return NO_FIGURE;
      return years ? dateText(brief, years) : `not by ${by}`;
    },
  };
  const slips = brief.strategies.some(({ overall }) => overall.targetChance.value !== overall.fundedChance.value);
  return slips ? [ever, even] : [even];
}

/** A date that luck could have moved says so, and has no month if it could have moved by more than one. */
function dateText({ wording }: Brief, years: NonNullable<Strategy["overall"]["yearsToEvenChance"]>): string {
  const error = standardError(years);
  const time = error > 1 / 12 ? Math.max(1, Math.round(years.value)) : years.value;
  return `${error > 0 ? "about " : ""}${wording.when(time)}`;
}

function levelCharts(brief: Brief): Content {
  const { strategies, subject, wording, horizon } = brief;
  const fans = strategies.map(({ charts }) => charts.level);
  const [range, cut] = levelsShown(edges(fans.flat()), Math.max(...fans.map((fan) => fan[0].median)));
  return strategies.map((strategy, at) => {
    const [now, then] = [strategy.at(0)?.medianFundingLevel, strategy.overall.medianFundingLevel];
    const ending =
      then.value < 0
        ? "the assets have run out"
        : `funding goes from ${estimateText(now, LEVEL)} to ${estimateText(then, LEVEL)}`;
    return figure(
      titled(brief, strategy, `in the middle outcome, ${ending} by ${wording.when(horizon)}`),
      `The funding level on ${basisInWords(subject, strategy.fund, undefined)}${cut ? ", cut off at the chart's edges" : ""}`,
      fanChart([fans[at]], { ...brief.frame(`${strategy.name}: funding level`, LEVEL), range, reference: 1 }),
    );
  });
}
