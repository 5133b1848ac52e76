import { isClear, standardError } from "../../decisions/estimates.js";
import { reaches } from "../../layers/scheme/fund/ledger.js";
import { rangeOf } from "../charts/draw.js";
import { edges, fanChart, legend } from "../charts/over-time.js";
import { type Content, html } from "../html.js";
import { figure } from "../parts.js";
import { period } from "../units.js";
import {
  acrossStrategies,
  asBalance,
  asChance,
  asMoney,
  byStrategy,
  compared,
  line,
  namesOf,
  saidOf,
} from "./comparisons.js";
import { type Brief, only, type Part, type Strategy, titled } from "./strategy.js";

/** What the sponsor may pay, and get back. */
export function sponsorPart(brief: Brief): Part {
  const { strategies, wording, horizon } = brief;
  const [by, money] = [wording.when(horizon), asMoney(brief)];
  const cost = (name: "meanPaidIn" | "highPaidIn" | "meanPaidOut"): string =>
    compared(brief, ({ overall }) => overall[name], money);
  const pays = strategies.some(({ overall }) => overall.meanPaidIn.value > 0);
  const varies = strategies.some(({ overall }) => standardError(overall.meanPaidIn) > 0);
  const releases = strategies.some(({ overall }) => overall.released.value > 0);
  const paid = varies
    ? `Up to ${by}, what the sponsor pays is on average ${cost("meanPaidIn")}. In a bad outcome it is ${cost("highPaidIn")}.`
    : pays
      ? `Up to ${by} the sponsor pays ${byStrategy(brief, ({ overall }) => wording.money.text(overall.meanPaidIn.value))}, the same in every future.`
      : `The sponsor pays nothing up to ${by} in any future.`;
  const onFailure = strategies.some(({ overall }) => overall.meanPaidOutOnFailure.value > 0);
  const isAllOnFailure = strategies.every(
    ({ overall }) => !isClear(overall.meanPaidOut.value, overall.meanPaidOutOnFailure.value, 0),
  );
  const back =
    releases &&
    (isAllOnFailure
      ? `No surplus is released to it unless it fails. What is then left over, taken across all futures, is on average ${cost("meanPaidOut")}.`
      : `The surplus released to it is on average ${cost("meanPaidOut")}.`);
  const table = acrossStrategies(brief, `Payments up to ${by}`, [
    pays && line(`Contributions, added up${varies ? ": on average" : ""}`, ({ overall }) => overall.meanPaidIn, money),
    varies && line("Contributions, added up: in a bad outcome", ({ overall }) => overall.highPaidIn, money),
    varies &&
      line("The most paid in any one year, in a bad outcome", ({ overall }) => overall.largestYearlyPayment, money),
    {
      heading: "Yearly payment towards today's deficit",
      cell: ({ journey }) => wording.money.text(journey.recoveryPayment),
    },
    releases && line("Surplus released, added up: on average", ({ overall }) => overall.meanPaidOut, money),
    onFailure &&
      line("Of that, left over when the sponsor fails", ({ overall }) => overall.meanPaidOutOnFailure, money),
    pays && line("Contributions, discounted: on average", ({ overall }) => overall.contributions, money),
    releases && line("Surplus released, discounted: on average", ({ overall }) => overall.released, money),
  ]);
  const body = html`<p>${rules(brief)}</p>
    ${(pays || releases) && html`<div class="together">${table}<p class="note">Amounts that are added up are taken as they are paid. Those that are discounted are brought back to today at the return on cash. All are before tax.</p></div>`}
    ${varies && !brief.isCrowded && yearlyCharts(brief)}`;
  const findings = [[paid, back].filter(Boolean).join(" ")];
  return { id: "sponsor", title: `What the sponsor may pay${releases ? ", and get back" : ""}`, body, findings };
}

function hasRecovery({ journey }: Strategy): boolean {
  return journey.recoveryPayment !== undefined;
}

function rules(brief: Brief): string {
  const { strategies, wording, horizon } = brief;
  const [recovering, fixed] = [strategies.filter(hasRecovery), strategies.filter((each) => !hasRecovery(each))];
  return [
    recovering.length > 0 &&
      saidOf(
        brief,
        recovering,
        "each valuation sets the yearly payment afresh from the deficit at that time, so there is no date by which a deficit must be gone.",
      ),
    progress(
      only(brief, ({ recovered, journey }) => recovered && journey.recoveryPayment),
      strategies.length,
    ),
    fixed.length > 0 &&
      saidOf(
        brief,
        fixed,
        "no contribution answers a new deficit. In practice the sponsor would be asked to make one good.",
      ),
    `A deficit that is left in ${wording.when(horizon)} is a further cost.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** What is left of today's deficit when the years over which it is spread have passed. */
function progress(brief: Brief, among: number): string | false {
  const { strategies } = brief;
  if (strategies.length === 0) return false;
  const whose = strategies.length < among ? ` with ${namesOf(strategies)}` : "";
  const years = ({ recovered }: Strategy): number => recovered?.time ?? 0;
  const capped = only(brief, (each) => {
    const { now } = each.standing;
    return !reaches(Number(each.journey.recoveryPayment) * years(each), now.liabilities - now.assets);
  });
  const cap = (): string => byStrategy(capped, ({ journey }) => brief.wording.money.text(journey.recoveryPayment));
  const why =
    capped.strategies.length > 0 &&
    saidOf(brief, capped.strategies, `the payments fall short of that, as they are capped at ${cap()} a year. `);
  return (
    `Today's deficit${whose} is meant to be spread over ${byStrategy(brief, (each) => period(years(each)))}. ${why || ""}` +
    `At the end of that time the chance of a deficit is ${compared(brief, ({ recovered }) => recovered?.deficitChance, asChance)}, ` +
    `and the middle outcome is ${compared(brief, ({ recovered }) => recovered?.medianDeficit, asBalance(brief))}.`
  );
}

function yearlyCharts(brief: Brief): Content {
  const { money } = brief.wording;
  const drawn = brief.strategies.filter((each) => hasRecovery(each) && each.charts.paidInYear.length > 0);
  const points = drawn.flatMap(({ charts }) => charts.paidInYear);
  const range = rangeOf([0, ...edges(points), ...points.map(({ mean }) => mean)], money);
  const charts = drawn.map((strategy) => {
    const most = strategy.overall.largestYearlyPayment;
    const finding =
      most.value > 0
        ? `in a bad outcome the sponsor's dearest year costs ${asMoney(brief)(most)}`
        : "in at least 95% of futures the sponsor pays nothing";
    const frame = { ...brief.frame(`${strategy.name}: contributions`, money), range };
    return figure(
      titled(brief, strategy, finding),
      "Contributions in each year. The dearest year differs from future to future",
      fanChart([strategy.charts.paidInYear], frame, true),
    );
  });
  return (
    drawn.length > 0 &&
    html`<div class="together">${legend([
      ["own", "Middle outcome"],
      ["dotted", "Average"],
      ["inner", "Half of futures"],
      ["outer", "9 futures in 10"],
    ])}
    <div class="charts halves">${charts}</div></div>`
  );
}
