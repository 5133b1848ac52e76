import type { Criterion } from "./criteria/criterion.js";

export type Verdict = "passed" | "failed" | "inconclusive";

/** What `validate` found. */
export interface Validation {
  /** Failed if any check failed; passed only if every check passed. */
  readonly verdict: Verdict;
  readonly checks: readonly Check[];
  /** The classic test: the mean of deflator times index, for each asset and for the strategy `rebalanced`. */
  readonly horizons: readonly Horizons[];
  /** For a subset: how many scenarios it was picked from. Only its exact checks are judged, and it has no `horizons`. */
  readonly pickedFrom?: number;
  /** For a set of an earlier release: each of its results that has since been corrected. No check fails for that. */
  readonly warnings?: readonly string[];
}

/** One test of a set's numbers. A figure that could not be worked out is null. */
export interface Check {
  readonly name: CheckName;
  /** The column tested; for `checksum`, the file. */
  readonly series: string;
  /** The second column, where two are compared. */
  readonly other?: string;
  /** The horizon in years, where the check is of one. */
  readonly time?: number;
  readonly verdict: Verdict;
  readonly estimate: number | null;
  readonly expected: number | null;
  /** 0 where there is no sampling in the check. */
  readonly standardError: number | null;
  /** The smallest error that would fail the check nine times in ten. */
  readonly detectable: number | null;
  /** A known error of the method, which is not held against the set. */
  readonly allowance?: number;
  /** True where the set plainly shows that error, within the allowance. The note says how to be rid of it. */
  readonly approximate?: boolean;
  readonly note?: string;
  /** What a `criterion` asks. Its `expected` is the nearer of the limits. */
  readonly criterion?: Criterion;
}

export interface Horizons {
  readonly series: string;
  /** The column that it was deflated by, if that is not `deflator`. */
  readonly deflator?: string;
  readonly points: readonly { readonly time: number; readonly mean: number; readonly standardError: number }[];
}

/** `rate` is a decimal a year, best read in basis points; `fraction` is best read in per cent. */
export type CheckUnit = "rate" | "fraction" | "number" | "count";

export type CheckName = keyof typeof CHECKS;

const about = (
  title: string,
  unit: CheckUnit,
  explanation: string,
): { readonly title: string; readonly unit: CheckUnit; readonly explanation: string } => ({ title, unit, explanation });

/** Every kind of check, in the order in which they are listed. */
export const CHECKS = {
  checksum: about("Files as written", "count", "The set's files still have the checksums in its manifest."),
  layout: about("Rows and columns", "count", "The file holds the config's columns, with its rows in order."),
  finite: about("Finite values", "count", "No value is missing, infinite or not a number."),
  "initial-curve": about("Today's curves", "rate", "At time 0 each yield is the config's, in every scenario."),
  "initial-value": about(
    "Today's values",
    "number",
    "At time 0 each index is 1, each flow 0, and each spread is the config's.",
  ),
  "curve-shape": about("Shape of the curves", "count", "In every row the yields lie on one of the model's curves."),
  discount: about("Mean deflators", "number", "The mean deflator at a term is today's price of a gilt of that term."),
  "zero-return": about("Yields against the deflator", "rate", "A zero bought at this yield earns no free lunch."),
  "free-lunch": about(
    "Free lunch",
    "rate",
    "An index's deflated return from row to row is no more or less than a gilt's.",
  ),
  "wide-spreads": about(
    "Free lunch at wide spreads",
    "rate",
    "Credit earns no free lunch in the tenth of states in which its spread is widest.",
  ),
  timing: about(
    "Market timing",
    "rate",
    "Buying an index when rates are high, and selling it when they are low, earns nothing.",
  ),
  martingale: about("Classic martingale test", "number", "Deflator times index averages 1 at the horizon."),
  "pays-its-value": about("Cash flows", "number", "Deflated payments plus deflated value average to today's value."),
  "self-financing": about(
    "No rule makes money",
    "number",
    "What a fund pays out, less what is paid in, plus its closing assets, is worth its assets today.",
  ),
  attribution: about("Returns explained", "count", "A bond's return is its gilt's, plus its spread, less its losses."),
  tracking: about(
    "Returns tracked",
    "fraction",
    "Over rows of several steps, few returns stray from the gilt's, spread and loss.",
  ),
  currency: about(
    "Exchange rates",
    "count",
    "A foreign asset's unhedged index is its local one, at the exchange rate.",
  ),
  view: about("Views", "rate", "The set's means meet each view, as any stress has moved it."),
  margin: about("Price indices", "rate", "A price index outgrows the price level by its margins, on average."),
  longevity: about(
    "Longevity",
    "fraction",
    "News of mortality moves liabilities by nothing on average, and by as much as the config implies.",
  ),
  premium: about("Risk premiums", "rate", "An asset's expected return over cash is what the config implies."),
  drift: about("Drifts", "rate", "Yields, cash and prices move on average as the curves and premiums imply."),
  volatility: about("Volatilities", "fraction", "Changes from row to row are as volatile as the config implies."),
  correlation: about("Correlations", "number", "Changes from row to row are correlated as the config implies."),
  average: about("Layers' averages", "number", "A column's mean at a horizon is what its layer was calibrated to."),
  bounds: about("Bounds", "count", "Spreads and indices are never negative, and shares stay within their limits."),
  order: about("Grades in order", "count", "A lower grade's spread is never below that of the grade above."),
  "negative-spreads": about("Negative spreads", "fraction", "How often a spread that may go below 0 does so."),
  criterion: about("Criteria", "number", "The set's figure is within the limits that a file of criteria gives."),
} as const;
