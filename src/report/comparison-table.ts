import { several } from "../base/format.js";
import type { Comparison, Variant } from "../decisions/compare/compare.js";
import type { Figures } from "../decisions/compare/figures.js";
import { targetText, valueText } from "../decisions/compare/text.js";
import { isClear } from "../decisions/estimates.js";
import { LEGS } from "../decisions/figures/premiums.js";
import { MATCHING } from "../layers/scheme/fund/allocation.js";
import { CHANCE, inMoney, inPercent, period, type Unit } from "./units.js";
import { capitalised, equityInWords, inList } from "./wording.js";
import { hedgeInWords, premiumInWords } from "./words/premiums.js";

/** A comparison in words, for the terminal and for the page. */
export interface ComparisonTable {
  /** What was compared, in a sentence. */
  readonly subject: string;
  /** What tells the variants apart: their fund, each key that varies, and the hedge ratio that those give. */
  readonly labels: Part;
  readonly groups: readonly Group[];
  /** What it is to be efficient. */
  readonly efficiency: string;
  /** What the figures rest on. */
  readonly premiums: readonly string[];
  /** How to read the differences. */
  readonly errors: string;
}

interface Part {
  readonly headings: readonly string[];
  /** One for each variant. */
  readonly rows: readonly (readonly string[])[];
}

/** As many figures as fit across a table. */
interface Group {
  readonly title: string;
  readonly figures: Part;
  /** From the first variant, each with its standard error. The first's row has only its own errors. */
  readonly differences: Part;
  readonly notes: readonly string[];
}

type Column = readonly [name: keyof Figures, heading: string, kind: "chance" | "level" | "money"];

const LEVEL = inPercent(1);

const WEIGHED: readonly Column[] = [
  ["fundedChance", "Chance funded", "chance"],
  ["tailDeficit", "Worst 5% deficit", "money"],
  ["netCost", "Net cost", "money"],
  ["contributions", "Contributions", "money"],
  ["released", "Released", "money"],
];

const OTHERS: readonly Column[] = [
  ["collateralChance", "Collateral runs out", "chance"],
  ["worstDeficit", "Worst on the way", "money"],
  ["deficit", "1-in-20 deficit", "money"],
  ["valueAtRisk", "1-year VaR", "money"],
  ["targetChance", "Target ever met", "chance"],
  ["medianFundingLevel", "Median funding", "level"],
];

export function comparisonTable(comparison: Comparison): ComparisonTable {
  const { variants, horizon, scenarios, seed } = comparison;
  const [first] = variants;
  const keys = Object.keys(first.settings);
  const oneFund = keys.length > 0 && variants.every(({ fund }) => fund === first.fund);
  const own = `layers.${first.fund}.`;
  const nameOf = ({ fund, label = fund }: Variant): string => label;
  const targets = new Set(variants.map(({ target }) => targetText(target)));
  const target = targets.size === 1 ? targetText(first.target) : "at the fund's own target";
  const sample = keys.includes("scenarios") ? "" : `, in ${several(scenarios, "scenario")}`;
  const money = inMoney(comparison.money);
  return {
    subject:
      `${several(variants.length, "variant")} of ${inList([...new Set(variants.map(nameOf))])} over ${period(horizon)}${sample}.` +
      (keys.includes("seed") ? "" : ` Seed “${seed}”.`),
    labels: {
      headings: [
        ...(oneFund ? keys.map((key) => (key.startsWith(own) ? key.slice(own.length) : key)) : ["Fund", ...keys]),
        "Hedge ratio",
      ],
      rows: variants.map((variant) => [
        ...(oneFund ? [] : [nameOf(variant)]),
        ...Object.values(variant.settings).map(valueText),
        inPercent(0).text(variant.hedgeRatio.rates ?? undefined),
      ]),
    },
    groups: [
      groupOf("Chance, risk and cost", WEIGHED, variants, money, [
        "The hedge ratio is today's, for interest rates, and counts bonds as well as any swap.",
        `The chance is of being ${target} after ${period(horizon)}, or bought out by then.`,
        "The deficit is the mean of the worst 5% then, on the fund's own basis. Below 0 is a surplus.",
        "A scheme that has ended keeps the deficit and the funding level that it ended with.",
        "One that was wound up counts as funded only if its assets also covered the price of the benefits.",
        "Net cost is contributions less surplus released: means up to the horizon, discounted at cash.",
        "Released includes what is left over at a buy-out, or when the sponsor fails.",
      ]),
      groupOf("Other figures", OTHERS, variants, money, [
        "No other figure counts the cost of running out of collateral: the hedge is taken to go on.",
        "Worst on the way is the 1-in-20 of each scenario's own largest deficit up to the horizon.",
        "VaR is the mean surplus after a year, less its 1-in-20 low, before any is released.",
      ]),
    ],
    efficiency:
      "A variant is efficient unless another is clearly better on chance, deficit or net cost, and clearly worse on none.",
    premiums: premiumsOf(comparison),
    errors:
      "Each difference from the first has ± one standard error, paired draw by draw; the first row has its own errors.\n" +
      "Figures under two standard errors apart are about the same.",
  };
}

function groupOf(title: string, columns: readonly Column[], variants: Variant[], money: Unit, notes: string[]): Group {
  const headings = columns.map(([, heading]) => heading);
  const part = (cell: (column: Column, variant: Variant) => string): Part => ({
    headings,
    rows: variants.map((variant) => columns.map((column) => cell(column, variant))),
  });
  const units = { chance: CHANCE, level: LEVEL, money };
  return {
    title,
    figures: part(([name, , kind], variant) => units[kind].estimate(variant[name], variant.ownErrors[name])),
    differences: part(([name, , kind], variant) =>
      difference(name, kind === "money" ? money : LEVEL, variant, variants[0]),
    ),
    notes,
  };
}

function difference(name: keyof Figures, unit: Unit, variant: Variant, first: Variant): string {
  const error = variant.standardErrors[name];
  // Adding and subtracting large sums leaves a remainder that is no error at all.
  const shown = `± ${unit.tick(error > 1e-9 * Math.abs(first[name]) ? Number(error.toPrecision(2)) : 0)}`;
  if (variant === first) return shown;
  if (!isClear(first[name], variant[name], error)) return "about the same";
  const gap = variant[name] - first[name];
  return `${gap > 0 ? "+" : ""}${unit.estimate(gap, error)} ${shown}`;
}

/** A sentence for each asset, with a range where the variants' markets or benefits differ, and one on the hedge. */
function premiumsOf({ premiums }: Comparison): string[] {
  const of = (asset: string): Comparison["premiums"] => premiums.filter((each) => each.asset === asset);
  const legs: string[] = Object.values(LEGS);
  const assets = new Set(premiums.flatMap(({ asset }) => (legs.includes(asset) ? [] : asset)));
  const sentences = [...assets].map((asset) => {
    const [{ label }] = of(asset);
    const name = asset === MATCHING ? "gilts that match the benefits" : (label ?? equityInWords(asset));
    return `${capitalised(name)}: ${premiumInWords(of(asset))}, on average.`;
  });
  return [...sentences, ...hedgeInWords(of(MATCHING), of(LEGS.ratesLeg), of(LEGS.inflationLeg))];
}
