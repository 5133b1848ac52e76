import type { Comparison, Variant } from "../decisions/compare/compare.js";
import type { Figures } from "../decisions/compare/figures.js";
import { targetText, valueText } from "../decisions/compare/text.js";
import { AMOUNT, CHANCE, deficitText, inPercent, period } from "./units.js";

/** A comparison in words, for the terminal and for the page. */
export interface ComparisonTable {
  /** What tells the variants apart: their fund, and each key that varies. */
  readonly labels: Part;
  readonly figures: Part;
  /** From the first variant, each with its standard error. The first's row has only its own errors. */
  readonly differences: Part;
  readonly notes: readonly string[];
}

interface Part {
  readonly headings: readonly string[];
  /** One for each variant. */
  readonly rows: readonly (readonly string[])[];
}

interface Column {
  readonly name: keyof Figures;
  readonly heading: string;
  text(value: number): string;
  /** For a difference, and for an error. */
  change(value: number): string;
}

const LEVEL = inPercent(1);

const COLUMNS: readonly Column[] = [
  { name: "targetChance", heading: "Chance of target", text: CHANCE.text, change: LEVEL.text },
  { name: "deficit", heading: "1-in-20 deficit", text: (value) => deficitText(-value, AMOUNT), change: AMOUNT.text },
  { name: "contributions", heading: "Contributions", text: AMOUNT.text, change: AMOUNT.text },
  { name: "medianFundingLevel", heading: "Median funding", text: LEVEL.text, change: LEVEL.text },
  { name: "valueAtRisk", heading: "1-year VaR", text: AMOUNT.text, change: AMOUNT.text },
];

export function comparisonTable({ variants, horizon }: Comparison): ComparisonTable {
  const [first] = variants;
  const keys = Object.keys(first.settings);
  const oneFund = keys.length > 0 && variants.every(({ fund }) => fund === first.fund);
  const own = `layers.${first.fund}.`;
  const targets = new Set(variants.map(({ target }) => targetText(target)));
  const headings = COLUMNS.map(({ heading }) => heading);
  return {
    labels: {
      headings: oneFund ? keys.map((key) => (key.startsWith(own) ? key.slice(own.length) : key)) : ["Fund", ...keys],
      rows: variants.map(({ fund, settings }) => [
        ...(oneFund ? [] : [fund]),
        ...Object.values(settings).map(valueText),
      ]),
    },
    figures: { headings, rows: variants.map((variant) => COLUMNS.map(({ name, text }) => text(variant[name]))) },
    differences: {
      headings,
      rows: variants.map((variant) => COLUMNS.map((column) => difference(column, variant, first))),
    },
    notes: [
      `The chance is of being ${targets.size === 1 ? targetText(first.target) : "on the fund's own target"} at some time within ${period(horizon)}.`,
      "The deficit and the funding level are at the horizon, or at its end for a scheme that has ended.",
      "Contributions are the mean of those paid by then, discounted at cash.",
      "VaR is the mean surplus after a year, less its 1-in-20 low.",
    ],
  };
}

function difference({ name, change }: Column, variant: Variant, first: Variant): string {
  // Adding and subtracting large sums leaves a remainder that is no difference at all.
  const rounded = (value: number): number => (Math.abs(value) > 1e-9 * Math.abs(first[name]) ? value : 0);
  const error = `± ${change(Number(rounded(variant.standardErrors[name]).toPrecision(2)))}`;
  const gap = rounded(variant[name] - first[name]);
  return variant === first ? error : `${gap > 0 ? "+" : ""}${change(gap)} ${error}`;
}
