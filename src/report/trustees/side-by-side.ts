import { html } from "../html.js";
import type { Section } from "../parts.js";
import { deficitText } from "../units.js";
import { inList } from "../wording.js";
import { worstSurplus } from "./dangers.js";
import { evenChance } from "./heading.js";
import { aimInWords } from "./plain-words.js";
import { acrossStrategies, type Brief, ODDS, type Strategy } from "./strategy.js";

/** The strategies in the same futures, with no verdict: which figure matters most is for the trustees. */
export function sideBySide(brief: Brief): Section {
  const { wording, horizon, soon, strategies } = brief;
  const { money, when } = wording;
  const by = when(horizon);
  const table = acrossStrategies(brief, `Up to ${by}`, [
    [`Chance of reaching the target by ${by}`, ({ at }) => ODDS.text(at(horizon).targetChance)],
    ["It is an even chance by", (strategy) => evenChance(brief, strategy)],
    [`Chance of a buy-out by ${by}`, ({ at }) => ODDS.text(at(horizon).boughtOut)],
    [`Chance of a deficit in ${by}`, ({ at }) => ODDS.text(at(horizon).deficitChance)],
    [`Deficit in ${when(soon)}, in a bad outcome`, ({ at }) => deficitText(at(soon).surplus?.p5, money)],
    ["Deficit in a bad outcome, at its worst", (strategy) => deficitText(worstSurplus(brief, strategy), money)],
    [
      "Share of benefits covered if the sponsor fails, on average",
      ({ figures }) => ODDS.text(figures.covered?.failures ? figures.covered.mean : undefined),
    ],
    ["Contributions, on average", ({ at }) => money.text(at(horizon).contributed?.mean)],
    ["Contributions, in a bad outcome", ({ at }) => money.text(at(horizon).contributed?.p95)],
  ]);
  const isAlike = (say: (strategy: Strategy) => unknown): boolean => new Set(strategies.map(say)).size === 1;
  const unlike = [
    !isAlike(({ figures }) => aimInWords(figures.journey)) && "targets",
    !isAlike(({ standing }) => standing.now.liabilities) && "liabilities",
    !isAlike(({ standing }) => money.text(standing.now.assets)) && "assets today",
  ].filter((text) => text !== false);
  const body = html`<p>Each strategy meets the very same futures. A better chance or a lower average cost usually comes with a worse
    bad outcome, and how to weigh them is for the trustees.
    ${unlike.length > 0 && `These strategies have different ${inList(unlike)}, so they are not like for like.`}</p>${table}`;
  return { id: "strategies", title: "The strategies side by side", body };
}
