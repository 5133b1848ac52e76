import type { KeyPath } from "./errors.js";
import { sentence } from "./format.js";

/**
 * Every kind of warning that a config can give, with what it means. Configs accept warnings by these codes, so a code
 * is never renamed or removed. The manual's list is generated from this one.
 */
export const NOTICE_CODES = {
  // How the config is put together
  "bare-number":
    "A number with no unit is large for its key, such as 0.05 for a margin. If that is meant, write its unit.",
  "curve-left-behind":
    "There is a new curve or `valuationDate`, beside an inherited curve. If that is meant, state the inherited " +
    "curve again.",
  "curve-dates":
    "The curves come from files of different dates. If that is meant, give `valuationDate`, and each file its `date`.",
  "data-file": "A data file's reader had to guess, left something out, or doubts a number.",
  "idle-null": "A `null` removes nothing.",
  "keys-undone":
    "Two files of an `extends` list both extend one base, which undoes the first file's keys. If that is meant, set " +
    "those keys in the file that lists both.",
  "table-merged":
    "Cash flows, an allocation, spreads or a mapping given to `--vary` keep inherited entries. If that is meant, " +
    "state them again.",
  "windows-name": "Windows cannot hold a folder of the set's name.",
  // The economy
  "absurd-levels":
    "A yield or a year's inflation has a mean that leaves −2% to 15%, or a 99% range that leaves −10% to 25%. These " +
    "limits move out by as much as today's rate is below 0% or above 5%.",
  "crash-rises": "A crash raises prices.",
  "extreme-view": "A view implies a Sharpe ratio that is hard to believe.",
  "heavy-deflator":
    "A real-world set writes a deflator, and over 10% of the benefits' value lies in scenarios so rare that the set " +
    "expects two or fewer. The share follows from the prices of risk, the crashes, the benefits' times and " +
    "`scenarios`. A run of under 1,000 scenarios is warned of only if one of 1,000 would be. The share leaves out a " +
    "credit cycle's rebound, which makes `deflator` heavier still. `compare` and the trustees' page use no " +
    "deflator, and ignore it.",
  "long-end":
    "The forward rate that goes on beyond a curve's last quote is 0.6 points from that of its last segment, or the " +
    "inflation that it implies is 0.4 from it, and that moves the price of the latest payment that the set values " +
    "by 2% or more. Any `extrapolation` settles it.",
  "no-premium": "An equity has no `riskPremium`, so it earns no more than cash.",
  uncorrelated: "No chain of correlations ties an equity to the others. If that is meant, give a correlation of 0.",
  // Stresses
  "idle-stress": "A stress has nothing to move, or leaves out something that it might be thought to move.",
  "not-a-stress": "A shift gives another market, and does not revalue what a fund holds.",
  "stress-added": "A shipped stress comes on top of an inherited shift, which in release 1.0 it replaced.",
  "stress-resized": "A shift or `spreadMultiple` resizes a shipped stress, as in release 1.0.",
  "stress-replaced": "One file's stress replaces another's, and does not add to it.",
  // Bonds
  "extreme-spread": "A spread's volatility is far too large for its process.",
  "free-lunch": "A `fixed-spread` layer earns its spread for no risk.",
  "grade-order": "A better grade has a wider spread, or defaults more, than a worse one.",
  "high-defaults":
    "A rated bond defaults at over 4 times the highest yearly rate that Exley & Smith (2002, 3.3) give its grade. " +
    "That limit rises with the square of any widening of today's spreads.",
  "matrix-adjusted": "A transition matrix was rescaled, or its unrated column shared out.",
  "matured-holdings": "Holdings of a ladder have matured, and are left out.",
  "nearest-grade": "A ladder's holdings are priced at the nearest grade that has spreads.",
  "negative-loss":
    "A bond's expected loss, less its trading cost, is below zero, since its risk earns more than the spread that " +
    "its holder keeps. `frontier` says so too, of any such asset that it is offered, even if the config accepts it.",
  "no-spreads": "No holding of a ladder has a spread, so all are gilts.",
  "rough-fit": "A `margrabe` layer's calibration fails at some dates, or has a large standard error.",
  "two-weights": "Two equity weights give the volatility that was asked for.",
  "unused-key": "A key has no effect, given the others.",
  // Liabilities and funds
  "buyout-basis": "The buy-out price is the liabilities' own value, which is not on gilts.",
  "buyout-today": "A fund can afford its buy-out today.",
  "crash-sponsor":
    "A sponsor has no `firm`, so takes the credit cycle's, and two thirds or more of its failures come in steps " +
    "that have a crash.",
  "funding-level": "A fund starts under 20% or over 500% funded.",
  "great-ages": "Much of a tranche's value is paid when next to none of its members are alive.",
  "ladder-runs-off":
    "A fund rebalances into a ladder, and a tenth or more of the ladder's value is repaid while the fund runs. A " +
    "fund that holds only the ladder is warned of only if the ladder ends first.",
  "longevity-approximation":
    "Shocks to mortality move flows at great ages too far for their first-order approximation.",
  "mid-year": "Amounts by calendar year are taken as paid in the middle of each year.",
  "no-compounding": "A discount rate does not say how it is compounded.",
  "no-collateral":
    "A fund that hedges, or borrows to hold gilts, has no collateral today, after a stress or in a later stage.",
  "over-hedged": "A fund's hedge ratio is above 105%, today or in a later stage.",
  "past-flows": "Cash flows on or before the valuation date are left out.",
  "recovery-overpays": "A recovery plan goes on paying after it has cleared the deficit.",
  "unpaid-tranche":
    "There is a fund, and no fund pays or holds some liabilities. The same cash flows on another `discount` are not " +
    "warned of.",
  "unreachable-rule": "A fund's stage or release can never happen.",
  // Acceptances
  "idle-acceptance": "An entry of `accept` matches no warning. This one cannot be accepted.",
} as const;

export type NoticeCode = keyof typeof NOTICE_CODES;

/** Something that a config is allowed to say, but that its writer may not have meant. */
export interface Notice {
  readonly code: NoticeCode;
  /** The key that it is about. A layer gives one of its own keys, and the plan puts `layers.<name>` before it. */
  readonly key: KeyPath;
  /** What is amiss, with no full stop at the end. */
  readonly message: string;
  /** What to do about it, where the message does not say. */
  readonly remedy?: string;
  /** What is printed before the message, such as a file and line. */
  readonly where?: string;
}

/** A notice as a manifest and `check` give it. */
export interface NoticeRecord {
  readonly code: string;
  /** Dotted, as in `layers.plan.sponsor`. */
  readonly key: string;
  readonly text: string;
  /** The reason that the config gives for accepting it. It is then not among the `warnings`. */
  readonly accepted?: string;
}

export function noticeText({ where, message, remedy }: Notice): string {
  return `${where ? `${where}: ` : ""}${sentence(message)}${remedy ? ` ${sentence(remedy)}` : ""}`;
}

/** A notice about part of a layer, as one of the layer. */
export function within(key: KeyPath, notice: Notice): Notice {
  return { ...notice, key: [...key, ...notice.key], message: `in ${key.join(".")}, ${notice.message}` };
}

/** A layer's notice, as one of the whole config. */
export function ofLayer({ name, type }: { readonly name: string; readonly type: string }, notice: Notice): Notice {
  return { ...notice, key: ["layers", name, ...notice.key], where: `layers.${name} (${type})` };
}

/** The texts of the notices that have not been accepted. */
export function openWarnings(notices: readonly NoticeRecord[]): string[] {
  return notices.flatMap(({ text, accepted }) => (accepted === undefined ? text : []));
}
