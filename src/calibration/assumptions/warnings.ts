import { parse } from "yaml";
import { several, someOf } from "../../base/format.js";
import { percent } from "../../base/quantities.js";
import { type EconomyModel, riskPricesAt } from "../../economy/model.js";
import { impliedPremiums, viewWarnings } from "../../economy/views/implied.js";
import { makePlan } from "../../engine/plan.js";
import { dot, mean } from "../../numerics/sums.js";
import { changeNeeded, loadBase } from "../base-config.js";
import { type Base, droppedKeys, type Ties } from "./base.js";
import { CORRELATION_TOLERANCE, type Fit, type Problem } from "./fit.js";
import type { Named } from "./labels.js";
import { returnVolatility } from "./moments.js";
import type { ClassRow } from "./returns-table.js";

/** A pair's correlation in the table, and what it has become. */
export interface PairChange {
  readonly names: readonly [string, string];
  readonly from: number;
  readonly to: number;
}

const BONDS =
  /bond|gilt|treasur|fixed.i|credit|debt|corporate|govern|sovereign|linker|linked|\btips\b|\bmuni|high.yield|securiti[sz]ed|aggregate|\b(ig|ldi|emd|[am]bs)\b/i;
const MOST_LISTED = 6;
/** As a share of the volatility. */
const VOLATILITY_TOLERANCE = 0.03;
/** Nothing has earned a Sharpe ratio of 1. Well beyond it, a few scenarios carry the deflator's whole mean. */
const BELIEVABLE = 1;
const WILD = 1.5;

/** Where the yearly returns will not be as the table has them. @param misses the largest first. */
export function fitWarnings(
  named: readonly Named[],
  { backdrop, classes }: Problem,
  fit: Fit,
  misses: readonly PairChange[],
  { years, baseYears }: Readonly<Record<"years" | "baseYears", number>>,
): string[] {
  const quiet = named.filter((_, at) => fit.classes[at].tooQuiet).map(({ name }) => name);
  const ofQuiet = named.flatMap(({ name }, at) => {
    if (!quiet.includes(name)) return [];
    const [worst] = misses.filter(({ names }) => names.includes(name));
    const off = worst ? `, and correlations out by up to ${Math.abs(worst.to - worst.from).toFixed(2)}` : "";
    return (
      `${name} is too quiet to fit: it earns cash, and the base's cash alone has a volatility of ` +
      `${percent(Math.sqrt(backdrop.cashVariance), 2)} over ${several(years, "year")}. It will have a volatility of ` +
      `${percent(fit.classes[at].wholeVolatility, 3)}, not ${percent(classes[at].volatility)}${off}. Leave it out of --assets: ` +
      "a set has cash_index and price_level, which views.spot_1y and views.inflation steer."
    );
  });
  const missed = misses.filter(
    ({ names, from, to }) => Math.abs(to - from) > CORRELATION_TOLERANCE && !names.some((name) => quiet.includes(name)),
  );
  const drifting = named.flatMap(({ name }, at) => {
    const fitted = fit.classes[at];
    const [first, last] = [0, Math.max(years, baseYears) - 1].map((year) => {
      const then = { ...backdrop, cashVariance: backdrop.cashVariances[year] };
      return returnVolatility(then, fitted, fitted.growth);
    });
    const drifts =
      !fitted.tooQuiet &&
      [first, last].some((then) => Math.abs(then / fitted.wholeVolatility - 1) > VOLATILITY_TOLERANCE);
    return drifts ? `${name} (${percent(first, 2)} to ${percent(last, 2)})` : [];
  });
  return [
    ...ofQuiet,
    ...when(
      missed,
      `${several(missed.length, "correlation")} will miss the table's by more than ${CORRELATION_TOLERANCE}: ` +
        `${firstOf(missed.map(describeChange))}. All classes share the base's cash and crashes, and no matrix gives ` +
        "these beside them. Leave the quietest or the most alike out of --assets, or match fewer --years.",
    ),
    ...when(
      drifting,
      `cash grows more variable with the years, so these have the table's volatility only over years 1 to ${years} ` +
        `together, which --years sets. From year 1 to year ${Math.max(years, baseYears)} it rises: ${firstOf(drifting)}.`,
    ),
  ];
}

export function describeChange({ names, from, to }: PairChange): string {
  return `${names.join(" with ")} is ${Number(to.toFixed(4))} for ${Number(from.toFixed(4))}`;
}

export function bondWarnings(classes: readonly (Named & ClassRow)[]): string[] {
  const bonds = classes.filter(({ label, group }) =>
    BONDS.test(`${label} ${/cash|inflation/i.test(label) ? "" : group}`.replaceAll("_", " ")),
  );
  const which = bonds.length > 0 ? ` These look like bonds: ${firstOf(bonds.map(({ name }) => name))}.` : "";
  return when(
    bonds,
    "a bond class fitted this way has no duration: it does not move with yields, and so hedges no liability. " +
      `Such classes belong in layers, as a gilt or a credit layer.${which}`,
  );
}

/** What becomes of the base's own equities. */
export function baseWarnings(base: Base, names: readonly string[], { others, kept }: Ties): string[] {
  const { path, config } = base;
  const apart = Object.keys(config.settings.equities ?? {}).filter((name) => others.includes(name));
  const steadied = names.filter((name) => droppedKeys(base, name).includes("stochasticVolatility"));
  const alone = apart.length === Object.keys(config.settings.equities ?? {}).length;
  return [
    ...when(
      apart,
      `${path} has ${firstOf(apart)}, and the table does not say how that moves with the classes. It shares ` +
        `${alone ? "only cash and crashes" : "little but cash and crashes"} with them, as does any credit that it drives, which flatters a fund that holds both. ` +
        `To put a class in its place, write "${apart[0]}=LABEL" in --assets.`,
    ),
    ...when(
      steadied,
      `the YAML takes away the stochasticVolatility of ${firstOf(steadied)}: the fit is for a steady one.`,
    ),
    ...(kept < 1
      ? [
          `the table's correlations cannot hold beside those that ${path} gives its equities with its other drivers, ` +
            `so the YAML cuts the latter to ${percent(kept)} of what they were.`,
        ]
      : []),
    ...(config.settings.measure === "risk-neutral"
      ? [`${path} is risk-neutral, and so meets no view. Only a set with measure: real-world has the table's figures.`]
      : []),
  ];
}

/** Lays the YAML over the base, as the user will, and says what is hard to believe in the result. */
export async function premiumWarnings({ path }: Base, yaml: string, names: readonly string[]): Promise<string[]> {
  let model: EconomyModel;
  try {
    const laidOver = { extends: path, ...parse(yaml, { uniqueKeys: false }), measure: "real-world" };
    model = makePlan(await loadBase(laidOver)).model;
  } catch (error) {
    return [changeNeeded(path, error)];
  }
  const [doubts, implied] = [viewWarnings(model), impliedPremiums(model)];
  const doubted = names
    .filter((name) => doubts.some(({ key }) => key[1] === name))
    .map((name) => {
      const ratios = implied.filter(({ part }) => part === name).map(({ sharpeRatio }) => sharpeRatio);
      const [least, most] = [Math.min(...ratios), Math.max(...ratios)];
      return `${name} (${(most > Math.max(BELIEVABLE, -least) ? most : least).toFixed(2)})`;
    });
  const squares = Array.from({ length: model.grid.steps }, (_, step) => {
    const { drifts, riskPrices } = riskPricesAt(model, step);
    return dot(drifts, riskPrices);
  });
  const best = Math.sqrt(mean(squares));
  const wild = ", the deflator is too noisy to value anything, and validate will be inconclusive";
  return [
    ...when(
      doubted,
      `against the base's cash, these have Sharpe ratios that are hard to believe: ${firstOf(doubted)}. ` +
        "Check that the table is in the base's currency, and give the base the table's view of cash, with views.spot_1y.",
    ),
    ...(best > BELIEVABLE
      ? [
          `the best long and short mix of the classes has a Sharpe ratio of ${best.toPrecision(2)}, which is hard to believe. ` +
            `Returns are as fitted, but an optimiser will lean on it${best > WILD ? wild : ""}. ` +
            "With --assets, leave out the quiet classes, and those that are mixes or near copies of others.",
        ]
      : []),
  ];
}

function when(found: readonly unknown[], warning: string): string[] {
  return found.length > 0 ? [warning] : [];
}

function firstOf(items: readonly string[]): string {
  return someOf(items, MOST_LISTED);
}
