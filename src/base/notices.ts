import type { KeyPath } from "./errors.js";
import { sentence } from "./format.js";

/**
 * Every kind of warning that a config can give, with what it means. Configs accept warnings by these codes, so a code
 * is never renamed or removed. The manual's list is generated from this one.
 */
export const NOTICE_CODES = {
  // How the config is put together
  "bare-number": "A number with no unit is large for its key, such as 0.05 for a margin.",
  "curve-left-behind": "There is a new curve or `valuationDate`, beside an inherited curve.",
  "curve-dates": "The curves come from files of different dates.",
  "data-file": "A data file's reader had to guess, left something out, or doubts a number.",
  "idle-null": "A `null` removes nothing.",
  "keys-undone": "Two files of an `extends` list both extend one base, which undoes the first file's keys.",
  "table-merged": "Cash flows, an allocation, spreads or a mapping given to `--vary` keep inherited entries.",
  "windows-name": "Windows cannot hold a folder of the set's name.",
  // The economy
  "absurd-levels": "A yield or a year's inflation reaches absurd levels within the horizon.",
  "crash-rises": "A crash raises prices.",
  "extreme-view": "A view implies a Sharpe ratio that is hard to believe.",
  "no-premium": "An equity has no `riskPremium`, so it earns no more than cash.",
  uncorrelated: "No chain of correlations ties an equity to the others.",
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
  "high-defaults": "A rated bond defaults far more often than its grade has done.",
  "matrix-adjusted": "A transition matrix was rescaled, or its unrated column shared out.",
  "matured-holdings": "Holdings of a ladder have matured, and are left out.",
  "nearest-grade": "A ladder's holdings are priced at the nearest grade that has spreads.",
  "negative-loss": "A bond's expected loss is below zero.",
  "no-spreads": "No holding of a ladder has a spread, so all are gilts.",
  "rough-fit": "A `margrabe` layer's calibration fails at some dates, or has a large standard error.",
  "two-weights": "Two equity weights give the volatility that was asked for.",
  "unused-key": "A key has no effect, given the others.",
  // Liabilities and funds
  "buyout-basis": "The buy-out price is the liabilities' own value, which is not on gilts.",
  "buyout-today": "A fund can afford its buy-out today.",
  "great-ages": "Much of a tranche's value is paid when next to none of its members are alive.",
  "mid-year": "Amounts by calendar year are taken as paid in the middle of each year.",
  "no-compounding": "A discount rate does not say how it is compounded.",
  "no-collateral": "A fund that hedges, or borrows to hold gilts, has no collateral today, or none after a stress.",
  "over-hedged": "A fund's hedge ratio is above 105%, today or in a later stage.",
  "past-flows": "Cash flows on or before the valuation date are left out.",
  "recovery-overpays": "A recovery plan goes on paying after it has cleared the deficit.",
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
