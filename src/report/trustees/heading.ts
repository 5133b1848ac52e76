import { type Estimate, standardError } from "../../decisions/estimates.js";
import { fundPlanOf } from "../../engine/today/holdings.js";
import { endingsOf } from "../../statistics/funds.js";
import { edges, fanChart, legend, linesChart } from "../charts/over-time.js";
import { estimateText } from "../estimates.js";
import { type Content, html } from "../html.js";
import { figure } from "../parts.js";
import { levelsShown } from "../sections/funding.js";
import { inPercent, NO_FIGURE } from "../units.js";
import { aimInWords, aimsAtBuyOut, basisInWords } from "../words/bases.js";
import { acrossStrategies, asChance, byStrategy, compared, type Line, line, namesOf, saidOf } from "./comparisons.js";
import { type Brief, ODDS, only, type Part, type Strategy, titled } from "./strategy.js";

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
  const body = html`<p>${aim} ${metToday(brief)} ${runOff(brief)}
    ${strategies.some(({ journey }) => journey.defaultRate) && "A scheme that is wound up when its sponsor fails counts only if it was at its target, and its assets covered the benefits in full."}</p>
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
      : [
          `The target is met ${subject.config.settings.stress ? "after the shock" : "today"}${met.length < strategies.length ? ` with ${namesOf(met)}` : ""}, ${rest}.`,
        ];
  };
  const first = wording.when(1 / subject.set.manifest.shape.stepsPerYear);
  return [
    ...sentence(true, `but the buy-out is first tested in ${first}, and markets may have moved by then`),
    ...sentence(false, "but the scheme has to stay there"),
  ].join(" ");
}

/** Where the benefits end within the horizon, nothing is left to be funded. */
function runOff(brief: Brief): string {
  const { subject, wording, horizon } = brief;
  const lastOf = ({ fund }: Strategy): number => fundPlanOf(subject.plan, fund).lastBenefit;
  const ended = only(brief, (strategy) => lastOf(strategy) <= horizon);
  if (ended.strategies.length === 0) return "";
  const when = byStrategy(ended, (strategy) => wording.when(lastOf(strategy)));
  return saidOf(
    brief,
    ended.strategies,
    `the last benefit is paid in ${when}. From then, the funding level stays at the cover that there was for that payment.`,
  );
}

/** The rows on buying out, and on first reaching a target that is not met today. Those that would repeat the chance of being at it are left out. */
export function reachingLines(brief: Brief): (Line | false)[] {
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
  const differs = (name: "targetChance" | "boughtOutChance"): boolean =>
    brief.strategies.some(({ overall }) => overall[name].value !== overall.fundedChance.value);
  const buyOut = line(`Chance of a buy-out by ${by}`, ({ overall }) => overall.boughtOutChance, asChance);
  const buysOut = brief.strategies.some(({ journey }) => journey.buysOut);
  return [buysOut && differs("boughtOutChance") && buyOut, differs("targetChance") && ever, even];
}

/** A date that luck could have moved says so, and has no month if it could have moved by more than one. */
function dateText({ wording }: Brief, years: Estimate): string {
  const error = standardError(years);
  const time = error > 1 / 12 ? Math.max(1, Math.round(years.value)) : years.value;
  return `${error > 0 ? "about " : ""}${wording.when(time)}`;
}

/** A level that is short of full funding must not read as full funding. */
function levelText(level: Estimate | undefined): string {
  const text = estimateText(level, LEVEL);
  return level && level.value < 1 && text === "100%" ? "just under 100%" : text;
}

function levelCharts(brief: Brief): Content {
  const { strategies, subject, wording, horizon } = brief;
  const fans = strategies.map(({ charts }) => charts.level);
  const [range, cut] = levelsShown(edges(fans.flat()), Math.max(...fans.map((fan) => fan[0].median)));
  return strategies.map((strategy, at) => {
    const [now, then] = [strategy.at(0)?.medianFundingLevel, strategy.overall.medianFundingLevel];
    const ending =
      then.value < 0 ? "the assets have run out" : `funding goes from ${levelText(now)} to ${levelText(then)}`;
    return figure(
      titled(brief, strategy, `in the middle outcome, ${ending} by ${wording.when(horizon)}`),
      `The funding level on ${basisInWords(subject, strategy.fund, undefined)}${cut ? ", cut off at the chart's edges" : ""}`,
      fanChart([fans[at]], { ...brief.frame(`${strategy.name}: funding level`, LEVEL), range, reference: 1 }),
    );
  });
}
