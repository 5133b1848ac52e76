import { html } from "../html.js";
import type { Section } from "../parts.js";
import { inList } from "../wording.js";
import { aimInWords } from "../words/bases.js";
import { acrossStrategies, asChance, asMoney, balanceLine, type Line, line } from "./comparisons.js";
import { reachingLines } from "./heading.js";
import type { Brief, Strategy } from "./strategy.js";

/** The strategies in the same futures, with no verdict: which figure matters most is for the trustees. */
export function sideBySide(brief: Brief): Section {
  const { subject, wording, horizon, soon, strategies } = brief;
  const [by, money] = [wording.when(horizon), asMoney(brief)];
  /** A row that is left out if it is 0 for every strategy. */
  const ifAny = (heading: string, name: keyof Strategy["overall"], write: typeof money): Line | false =>
    strategies.some(({ overall }) => overall[name]?.value) && line(heading, ({ overall }) => overall[name], write);
  const tailAt = (time: number): Line =>
    balanceLine(
      brief,
      (noun) => `Average ${noun} in ${wording.when(time)}, in the worst 5% of futures`,
      ({ at }) => at(time)?.tailDeficit,
    );
  const buysOut = strategies.some(({ journey }) => journey.buysOut);
  const table = acrossStrategies(brief, `Up to ${by}`, [
    line(
      `Chance of being at the target in ${by}${buysOut ? ", or bought out" : ""}`,
      ({ overall }) => overall.fundedChance,
      asChance,
    ),
    ...reachingLines(brief),
    line(`Chance of a deficit in ${by}`, ({ overall }) => overall.deficitChance, asChance),
    soon < horizon && tailAt(soon),
    tailAt(horizon),
    balanceLine(
      brief,
      (noun) => `${noun} at the lowest point, in a bad outcome`,
      ({ overall }) => overall.worstDeficit,
    ),
    ifAny("Chance that the assets run out", "ranOutChance", asChance),
    ifAny("Chance that the collateral runs out", "collateralChance", asChance),
    ifAny("Chance that the sponsor fails while it is needed", "failureChance", asChance),
    ifAny("Share of benefits covered if the sponsor fails, on average", "coveredOnFailure", asChance),
    ifAny("Contributions, on average", "meanPaidIn", money),
    ifAny("Contributions, in a bad outcome", "highPaidIn", money),
    ifAny("Surplus released, on average", "meanPaidOut", money),
  ]);
  const isAlike = (say: (strategy: Strategy) => unknown): boolean => new Set(strategies.map(say)).size === 1;
  const unlike = [
    !isAlike(({ fund, journey }) => [aimInWords(subject, fund), journey.bases[journey.target.basis ?? ""]].join()) &&
      "targets",
    !isAlike(({ standing }) => standing.now.liabilities) && "liabilities",
    !isAlike(({ standing: { now, before = now } }) => wording.money.text(before.assets)) && "assets to start with",
    !isAlike(({ journey }) => journey.defaultRate ?? 0) && "chances of the sponsor failing",
  ].filter((text) => text !== false);
  const body = html`<p>Each strategy meets the very same futures. How to weigh the figures is for the trustees.
    ${unlike.length > 0 && `These strategies have different ${inList(unlike)}, so they are not like for like.`}</p>${table}`;
  return { id: "strategies", title: "The strategies side by side", body };
}
