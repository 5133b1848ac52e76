import type { HedgeRatio } from "../../engine/today/hedge-ratios.js";
import { openingHoldings } from "../../engine/today/holdings.js";
import { LARGEST_RISE } from "../../engine/today/sensitivities.js";
import { MOST_HEDGED } from "../../engine/warnings/hedging.js";
import { type Content, html } from "../html.js";
import { inPercent, NO_FIGURE } from "../units.js";
import { basisInWords } from "../words/bases.js";
import {
  acrossStrategies,
  asChance,
  byStrategy,
  compared,
  exact,
  type Line,
  line,
  namesOf,
  saidOf,
} from "./comparisons.js";
import { type Brief, only, type Part, type Strategy } from "./strategy.js";

const RATIO = inPercent(0);

/** How much of the risk from yields and inflation is hedged, and whether the collateral would last. */
export function hedgePart(brief: Brief): Part {
  const { strategies, subject, wording, horizon, step } = brief;
  const by = wording.when(horizon);
  const ratio = (heading: string, move: keyof HedgeRatio): Line => ({
    heading: `${heading}${subject.config.settings.stress ? ", once the investments are back at their planned shares" : ""}`,
    cell: (strategy) => RATIO.text(strategy.hedgeRatio[move] ?? undefined),
  });
  const needsSome = strategies.some(
    ({ sensitivities, overall }) => sensitivities.collateral || overall.collateralChance.value,
  );
  const { stress } = subject.config.settings;
  const now = stress ? "after the shock" : "today";
  const table = acrossStrategies(brief, `The hedge ${now}`, [
    ratio("Hedge ratio for interest rates", "rates"),
    ratio("Hedge ratio for inflation", "inflation"),
    {
      heading: `Collateral${stress ? " as the shock left it" : ""}: cash and gilts, less any borrowing`,
      cell: ({ sensitivities: { collateral } }) => wording.money.text(collateral?.available),
    },
    { heading: "Sudden rise in yields that would use it up, in percentage points", cell: headroomText },
    needsSome &&
      line(`Chance that the collateral runs out by ${by}`, ({ overall }) => overall.collateralChance, asChance),
  ]);
  const isOver = ({ rates, inflation }: HedgeRatio): boolean => Math.max(rates ?? 0, inflation ?? 0) > MOST_HEDGED;
  const overNow = strategies.filter((each) => isOver(each.hedgeRatio));
  const overLater = strategies.filter((each) => {
    const { stage, heldStage } = openingHoldings(subject.plan, each.fund);
    const ahead = each.sensitivities.stages.filter((_, at) => at + 1 >= stage && at + 1 !== heldStage);
    return !overNow.includes(each) && ahead.some(isOver);
  });
  const tooMuch = [
    overNow.length > 0 &&
      saidOf(brief, overNow, "more is hedged than the liabilities need, which is a risk of its own."),
    overLater.length > 0 && saidOf(brief, overLater, "a later stage hedges more than the liabilities need."),
  ]
    .filter(Boolean)
    .join(" ");
  const chance = compared(brief, ({ overall }) => overall.collateralChance, asChance);
  const finding = [
    ...ratesHedged(brief),
    tooMuch,
    needsSome && `The chance that the collateral runs out by ${by} is ${chance}.`,
  ];
  const body = html`<p>A hedge ratio is how much the assets move when markets do, as a share of how much the liabilities move on
      ${basisInWords(subject, strategies[0].fund, undefined)}. It counts bonds as well as any swap. At 100% a small move leaves the deficit
      as it is, and above that a rise in yields, or a fall in inflation, makes it larger. ${tooMuch}
      ${
        needsSome &&
        `Losses on a swap, or on gilts bought with borrowed money, are paid from collateral. That is tested only at the end of each ${step}, and is then topped up from
      the other assets at no cost. No other figure here counts the harm of running out. Yields in these futures have no
      sudden jumps, so a crisis in gilts is rarer in them than it may be in fact.`
      }</p>${table}`;
  return { id: "hedge", title: "The hedge and its collateral", body, findings: [finding.filter(Boolean).join(" ")] };
}

/** Liabilities that are valued at fixed rates have no hedge ratio, so what yields do to the assets is given in money. */
function ratesHedged(brief: Brief): string[] {
  const [moving, fixed] = [true, false].map((moves) =>
    only(brief, (each) => (each.hedgeRatio.rates !== null) === moves),
  );
  const ratios = (): string =>
    compared(
      moving,
      (each) => exact(Number(each.hedgeRatio.rates)),
      (share) => RATIO.text(share?.value),
    );
  const losses = (): string =>
    byStrategy(fixed, ({ sensitivities }) => brief.wording.money.text(sensitivities.pv01.assets));
  return [
    moving.strategies.length > 0 &&
      saidOf(brief, moving.strategies, `the hedge ratio for interest rates is ${ratios()}.`),
    fixed.strategies.length > 0 &&
      saidOf(
        brief,
        fixed.strategies,
        "the liabilities are valued at fixed rates, so they have no hedge ratio for interest rates. A rise in yields of " +
          `0.01 percentage points leaves them as they are, while the assets, with any swap, lose about ${losses()}.`,
      ),
  ].filter((sentence) => sentence !== false);
}

/** What must be said before any other figure: that there is no collateral to start with. */
export function collateralGone(brief: Brief): Content {
  const { wording, subject, strategies } = brief;
  const short = only(brief, ({ sensitivities: { collateral } }) => collateral && collateral.available <= 0);
  if (short.strategies.length === 0) return false;
  const amounts = byStrategy(short, ({ sensitivities }) => wording.money.text(sensitivities.collateral?.available));
  const whose = short.strategies.length < strategies.length ? ` with ${namesOf(short.strategies)}` : "";
  const cause = subject.config.settings.stress ? "After the shock there is" : "There is";
  return (
    `${cause} no collateral for the hedge${whose}: cash and gilts, less what is owed, come to ${amounts}. The hedge ` +
    "would have to be cut, or other assets sold in a hurry. The figures below suppose that neither costs anything."
  );
}

function headroomText({ sensitivities: { collateral } }: Strategy): string {
  if (!collateral) return NO_FIGURE;
  if (collateral.available <= 0) return "none is left";
  return collateral.headroom === null ? `over ${100 * LARGEST_RISE}` : (100 * collateral.headroom).toFixed(1);
}
