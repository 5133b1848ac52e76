import { isClear } from "../../decisions/estimates.js";
import { type Measured, withError } from "../estimates.js";
import type { Subject } from "../evidence.js";
import { EARLY_YEARS, type Investment } from "../study/returns-assumed.js";
import { inPercent, period } from "../units.js";
import { assetInWords } from "./holdings.js";

const RATE = inPercent(1);
/** A premium smaller than this would print as 0.0%. */
const NEGLIGIBLE = 5e-4;

/** With more equities than this, only the range of their premiums is given. */
const MOST_NAMED = 2;
/** The premium of the early years is given too, where it differs by this much. */
const NOTABLE = 0.0025;

/** What a page's figures rest on: the premiums on gilts and on equities, and that a hedge earns the first. */
export function restsOn(subject: Subject, horizon: number): string[] {
  const { investments } = subject.returns;
  const matching = investments.filter(({ layer, kind }) => kind === "matching" && layer === undefined);
  const equities = investments.filter(({ kind }) => kind === "equities" || kind === "foreign equities");
  if (matching.length === 0) return [];
  const premiums = (
    some: readonly Investment[],
    part: "premium" | "ratesLeg" | "inflationLeg" = "premium",
  ): Measured[] => some.map((each) => withError(each[part] ?? each.premium));
  const [{ premium, earlyPremium }] = matching;
  const early =
    matching.length === 1 &&
    earlyPremium &&
    signOf(withError(earlyPremium)) !== 0 &&
    Math.abs(earlyPremium.value - premium.value) >= NOTABLE
      ? ` (${premiumInWords([withError(earlyPremium)]).replace(/ than cash$/, "")} in the first ${period(EARLY_YEARS)})`
      : "";
  const ofEquities =
    equities.length > MOST_NAMED
      ? [`that on equities and the like is ${premiumInWords(premiums(equities))}`]
      : equities.map(
          (each) => `that on “${assetInWords(subject, each.fund, each)}” is ${premiumInWords(premiums([each]))}`,
        );
  const ofGilts = `the return on gilts that match the benefits is ${premiumInWords(premiums(matching))}${early}`;
  return [
    `These figures rest on assumed returns. On average over ${period(horizon)}, ${[ofGilts, ...ofEquities].join(", and ")}.`,
    ...hedgeInWords(premiums(matching), premiums(matching, "ratesLeg"), premiums(matching, "inflationLeg")),
  ];
}

/** `2.2% a year more than cash`; or a range, for one asset in several markets. */
export function premiumInWords(premiums: readonly Measured[]): string {
  const texts = premiums
    .toSorted((one, other) => one.value - other.value)
    .map((premium) => {
      const size = RATE.estimate(Math.abs(premium.value), premium.standardError);
      if (isUnsure(premium)) return "too uncertain, in so few futures, to be told from cash";
      return [`${size} a year less than cash`, "about the same as cash", `${size} a year more than cash`][
        signOf(premium) + 1
      ];
    });
  const [low, high] = [texts[0], texts[texts.length - 1]];
  return low === high ? low : `from ${low} to ${high}`;
}

/** What the premium on the portfolio that matches the benefits means for the size of a hedge, and what each leg earns. */
export function hedgeInWords(
  matching: readonly Measured[],
  rates: readonly Measured[],
  inflation: readonly Measured[],
): string[] {
  if (matching.some(isUnsure)) return ["A hedge earns whatever those gilts do over cash."];
  const signs = new Set(matching.map(signOf));
  const whole =
    signs.size > 1
      ? "A hedge earns what those gilts do over cash, so its best size depends on the market assumed."
      : [
          "A hedge bears that shortfall on gilts, so a larger hedge costs more here, and looks worse for it.",
          "A hedge earns what those gilts do over cash, so a larger one adds little to the average return.",
          "A hedge earns that premium on gilts, so a larger hedge earns more here, and looks better for it.",
        ][signOf(matching[0]) + 1];
  // The two legs may pull in opposite ways, and a user may vary either alone.
  if (inflation.every((leg) => signOf(leg) === 0)) return [whole];
  return [
    whole,
    `Taken apart, hedging interest rates ${earnings(rates)}, and hedging inflation ${earnings(inflation)}.`,
  ];
}

/** `earns 2.6% a year`, `loses 0.7% a year`, or a range. */
function earnings(legs: readonly Measured[]): string {
  if (legs.every((leg) => signOf(leg) === 0)) return "neither clearly earns nor loses";
  const sign = legs.every((leg) => signOf(leg) <= 0) ? -1 : 1;
  const sizes = legs
    .toSorted((one, other) => sign * (one.value - other.value))
    .map(({ value, standardError }) => RATE.estimate(sign < 0 ? Math.max(0, -value) : value, standardError));
  return `${sign < 0 ? "loses" : "earns"} ${[...new Set([sizes[0], sizes.at(-1)])].join(" to ")} a year`;
}

/** Whether the scenarios are too few to show a premium that would matter. */
function isUnsure(premium: Measured): boolean {
  return signOf(premium) === 0 && premium.standardError > NOTABLE;
}

function signOf({ value, standardError }: Measured): number {
  return Math.abs(value) >= NEGLIGIBLE && isClear(value, 0, standardError) ? Math.sign(value) : 0;
}
