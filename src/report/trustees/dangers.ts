import { TAIL } from "../../decisions/figures/definitions.js";
import { linesChart } from "../charts/over-time.js";
import { type Content, html } from "../html.js";
import { figure } from "../parts.js";
import { basisInWords } from "../words/bases.js";
import {
  acrossStrategies,
  asBalance,
  asChance,
  balances,
  byStrategy,
  compared,
  type Figure,
  line,
  saidOf,
} from "./comparisons.js";
import { bySource } from "./sources.js";
import { type Brief, only, type Part } from "./strategy.js";

/** What could go wrong, in money, and from what. */
export function dangersPart(brief: Brief): Part {
  const { strategies, wording, soon, horizon, milestones, subject } = brief;
  const { money, when } = wording;
  const tailAt =
    (time: number): Figure =>
    ({ at }) =>
      at(time)?.tailDeficit;
  const { noun, write } = balances(brief, milestones.map(tailAt));
  const table = acrossStrategies(
    brief,
    `Average ${noun} in the worst 5% of futures`,
    milestones.map((time) => line(time === 0 ? "Today" : `In ${when(time)}`, tailAt(time), write)),
    true,
  );
  const lines = strategies.map(({ heading, charts }) => ({
    name: heading,
    samples: charts.surplus.map(({ time, lowTail }) => ({ time, value: -lowTail })),
  }));
  const chart = linesChart(lines, { ...brief.frame("The deficit in the worst 5% of futures", money), reference: 0 });
  const inWorst = (time: number): string =>
    `In the worst 5% of futures, the average position in ${when(time)} is ${compared(brief, tailAt(time), asBalance(brief))}`;
  const onTheWay =
    `Each future also has its own lowest point up to ${when(horizon)}. In a bad outcome (1 in 20) that is ` +
    `${compared(brief, ({ overall }) => overall.worstDeficit, asBalance(brief))}.`;
  const runsOut =
    strategies.some(({ overall }) => overall.ranOutChance.value > 0) &&
    `The chance that the assets run out by ${when(horizon)} is ${compared(brief, ({ overall }) => overall.ranOutChance, asChance)}.`;
  const body = html`<p>These figures are on ${basisInWords(subject, strategies[0].fund, undefined)}, after what the sponsor has paid in
      or taken out by then. The futures that are worst in one year need not be the worst in another. ${onTheWay}
    ${runsOut && `${runsOut} Benefits are then taken to be paid by borrowing, and the deficits here include that debt, with its interest.`}</p>
    <div class="charts halves">${figure(inWorst(horizon), "The average deficit in the worst 5% of futures; below 0 is a surplus", chart)}${table}</div>
    ${bySource(brief)}${sponsorFails(brief)}`;
  const isLikely = strategies.some(({ overall }) => overall.ranOutChance.value >= TAIL);
  const finding = [`${inWorst(soon)}.`, onTheWay, isLikely && runsOut, failureChance(brief)];
  return { id: "dangers", title: "What could go wrong", body, findings: [finding.filter(Boolean).join(" ")] };
}

function failureChance(brief: Brief): string | false {
  const exposed = only(brief, ({ journey }) => journey.defaultRate);
  if (exposed.strategies.length === 0) return false;
  const chance = compared(exposed, ({ overall }) => overall.failureChance, asChance);
  const by = brief.wording.when(brief.horizon);
  return saidOf(
    brief,
    exposed.strategies,
    `the chance that the sponsor fails by ${by}, while the scheme still depends on it, is ${chance}.`,
  );
}

function sponsorFails(brief: Brief): Content {
  const chance = failureChance(brief);
  if (!chance)
    return html`<p>All these figures suppose that the sponsor never fails, and pays all that is asked of it.</p>`;
  const others = brief.strategies.filter(({ journey }) => !journey.defaultRate);
  return html`<div class="together"><h3>If the sponsor fails</h3>
    <p>${chance} ${coverOnFailure(only(brief, ({ overall }) => overall.coveredOnFailure))}
    ${others.length > 0 && saidOf(brief, others, "the sponsor is supposed never to fail.")}</p></div>`;
}

function coverOnFailure(failing: Brief): Content {
  const { strategies, subject } = failing;
  if (strategies.length === 0) return false;
  const basis = byStrategy(failing, ({ fund, journey }) => basisInWords(subject, fund, journey.priceBasis));
  const covered = compared(failing, ({ overall }) => overall.coveredOnFailure, asChance);
  return [
    `The scheme is then wound up. On ${basis}, the share of the benefits that its assets cover is on average ${covered}. `,
    strategies.some(({ journey }) => journey.priceBasis === undefined) &&
      "No separate price from an insurer is assumed, and a real one may buy less. ",
    "That counts nothing from the failed sponsor, or from a protection fund.",
  ];
}
