import type * as z from "zod";
import { several, someOf } from "../../base/format.js";
import { percent } from "../../base/quantities.js";
import type { AtTerm } from "../../base/terms.js";
import { type Config, settingsOfLayer } from "../../config/load.js";
import type { Settings } from "../../config/schema.js";
import type { Journey } from "../../layers/manifest-entry.js";
import { weightsOf } from "../../layers/scheme/fund/allocation.js";
import { fund as fundLayer } from "../../layers/scheme/fund/layer.js";
import type { FundSettings } from "../../layers/scheme/fund/schema.js";
import type { DiscountSettings } from "../../layers/scheme/liabilities/discount.js";
import type { indexationSchema } from "../../layers/scheme/liabilities/indexation.js";
import { liabilities } from "../../layers/scheme/liabilities/layer.js";
import { findingsOf } from "../../statistics/recorded-calibration.js";
import type { Subject } from "../evidence.js";
import { period } from "../units.js";
import { inList, inWords, type Wording } from "../wording.js";

// A config's rules, as sentences for a reader who has never seen one.

const MOST_ASSETS = 6;
const MOST_TRANCHES = 4;

export function aimInWords({ target: { level, basis }, buysOut, priceBasis }: Journey): string {
  if (buysOut && level === 1 && basis === priceBasis) return "to afford a buy-out with an insurer";
  return `to be ${level === 1 ? "fully" : share(level)} funded${against(basis)}`;
}

export function basisInWords(basis: string): string {
  return /^buy_?out$/.test(basis) ? "an insurer's buy-out price" : `the ${inWords(basis)} measure`;
}

export function shockInWords(stress: NonNullable<Settings["stress"]>, { name }: Wording): string {
  const moves = (values: readonly number[], size: (value: number) => string): string => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    if (low < 0 && high > 0) return `move by between ${size(low)} and ${size(high)}`;
    const sizes = [
      ...new Set(
        [low, high]
          .map(Math.abs)
          .sort((one, other) => one - other)
          .map(size),
      ),
    ];
    return `${high > 0 ? "rise" : "fall"} by ${sizes.join(" to ")}`;
  };
  const byTerm = (given: number | readonly AtTerm<number>[]): number[] =>
    typeof given === "number" ? [given] : given.map(({ value }) => value);
  const points = (value: number): string => several(Number((100 * value).toPrecision(3)), "percentage point");
  const each = (given: number | Readonly<Record<string, number>>, all: string): string[] =>
    typeof given === "number"
      ? [`${all} ${moves([given], share)}`]
      : Object.entries(given).map(([key, value]) => `${name(key)} ${moves([value], share)}`);
  const { rates, inflation, spreads, equities, currencies, mortality } = stress;
  const parts = [
    ...(rates === undefined ? [] : [`gilt yields ${moves(byTerm(rates), points)}`]),
    ...(inflation === undefined ? [] : [`expectations of inflation ${moves(byTerm(inflation), points)}`]),
    ...(spreads === undefined ? [] : [`the extra yield on company bonds is multiplied by ${spreads}`]),
    ...(equities === undefined ? [] : each(equities, "equities")),
    ...(currencies === undefined ? [] : each(currencies, "foreign currencies")),
    ...(mortality === undefined ? [] : [`death rates ${moves([mortality], share)}`]),
  ];
  return inList(parts) || "nothing moves";
}

/** A row for each of the first few tranches. */
export function benefitsInWords({ config, set, wording }: Subject, tranches: readonly string[]): string[][] {
  const rows = tranches.slice(0, MOST_TRANCHES).flatMap((tranche) => {
    const settings = settingsOfLayer(config, tranche, liabilities);
    const { value, duration = 0 } = findingsOf(set, tranche);
    if (!settings) return [];
    const worth = `worth ${wording.money.text(value)}, and are paid on average in ${several(Math.round(duration), "year")}`;
    const text = `The benefits ${increasesInWords(settings.indexation)}. They are valued at ${discountInWords(settings.discount)}, are ${worth}.`;
    return [[wording.name(tranche), text]];
  });
  const more = tranches.slice(MOST_TRANCHES).map(wording.name);
  return more.length > 0 ? [...rows, ["Other benefits", `${someOf(more, 8)}: see the actuary's report.`]] : rows;
}

export function rulesInWords(subject: Subject, fund: string): string {
  const settings = settingsOfLayer(subject.config, fund, fundLayer);
  if (!settings) return "";
  const { money, when } = subject.wording;
  const { allocation, hedge, stages = [], recovery, expenses, release, buyout, sponsor } = settings;
  const sentences = [`It starts with ${holdings(subject, allocation)}${hedging(hedge)}.`];
  const last = stages.at(-1);
  if (last) {
    const { fundingLevel, basis, year } = last.from;
    const level = fundingLevel === undefined ? [] : [`once it is ${share(fundingLevel)} funded${against(basis)}`];
    const condition = [
      ...level,
      ...(year === undefined ? [] : [`from ${when(year)}${level.length > 0 ? " at the latest" : ""}`]),
    ];
    const final = stages.findLast((stage) => stage.allocation)?.allocation ?? allocation;
    const hedged = Object.assign({}, hedge, ...stages.map((stage) => stage.hedge));
    const steps = stages.length > 1 ? ` in ${stages.length} steps, and takes the last` : "";
    sentences.push(
      `It moves to ${holdings(subject, final)}${hedging(hedged)}. It does so${steps} ${condition.join(", or ")}${last.over ? `, over ${period(last.over)}` : ""}.`,
    );
  }
  if (recovery) {
    const cap = recovery.cap === undefined ? "" : `, at up to ${money.text(recovery.cap)} a year`;
    sentences.push(
      `Every ${period(recovery.every)} the sponsor agrees to clear any deficit over ${period(recovery.years)}${cap}.`,
    );
  }
  const costs = [
    ...(expenses?.assets ? [`${share(expenses.assets)} of the assets`] : []),
    ...(expenses?.amount ? [money.text(expenses.amount)] : []),
  ];
  if (costs.length > 0) sentences.push(`It costs ${costs.join(" plus ")} a year to run.`);
  if (release)
    sentences.push(`Assets above ${share(release.above)} funding${against(release.basis)} go to the sponsor.`);
  if (buyout) sentences.push("It is bought out as soon as it can afford to be.");
  if (sponsor) sentences.push(`The sponsor's chance of failing is ${share(sponsor.defaultRate)} a year.`);
  return sentences.join(" ");
}

export function isHedged(config: Config, fund: string): boolean {
  const settings = settingsOfLayer(config, fund, fundLayer);
  return [settings, ...(settings?.stages ?? [])].some((each) => each?.hedge?.rates || each?.hedge?.inflation);
}

export function hasExpenses(config: Config, fund: string): boolean {
  const { assets, amount } = settingsOfLayer(config, fund, fundLayer)?.expenses ?? {};
  return Boolean(assets || amount);
}

function holdings({ config, wording }: Subject, allocation: FundSettings["allocation"]): string {
  const assets = Object.keys(allocation);
  const weights = weightsOf(allocation, assets);
  const inWords = (asset: string): string => {
    const column = config.columns.all.find(({ name }) => name === `${asset}_index`);
    const matches = !column || settingsOfLayer(config, column.layer ?? "", liabilities);
    return matches ? "gilts that match the benefits" : asset === "cash" ? "cash" : `“${wording.series(column)}”`;
  };
  const parts = assets
    .map((asset, at) => ({ asset, weight: weights[at] }))
    .filter(({ weight }) => Math.abs(weight) > 1e-9)
    .sort((one, other) => Math.abs(other.weight) - Math.abs(one.weight))
    .map(({ asset, weight }) => (weight < 0 ? `${share(-weight)} borrowed` : `${share(weight)} in ${inWords(asset)}`));
  return inList(
    parts.length > MOST_ASSETS
      ? [...parts.slice(0, MOST_ASSETS - 1), `${parts.length - MOST_ASSETS + 1} smaller holdings`]
      : parts,
  );
}

function hedging({ rates = 0, inflation = 0 }: FundSettings["hedge"] = {}): string {
  if (rates === inflation)
    return rates ? `, and a hedge of ${share(rates)} of the risk from interest rates and inflation` : "";
  const parts = [
    ...(rates ? [`${share(rates)} of the risk from interest rates`] : []),
    ...(inflation ? [`${share(inflation)} of the risk from inflation`] : []),
  ];
  return `, and a hedge of ${inList(parts)}`;
}

function increasesInWords(indexation: z.output<typeof indexationSchema>): string {
  if (indexation === "none") return "are fixed amounts, which do not move with inflation";
  if (indexation === "prices") return "rise with inflation";
  const { index, margin, floor, cap } = indexation;
  const limits = [
    ...(floor === undefined ? [] : [`at least ${share(floor)}`]),
    ...(cap === undefined ? [] : [`at most ${share(cap)}`]),
  ];
  return `rise with ${index ? inWords(index) : "inflation"}${plus(margin)}${limits.length > 0 ? `, by ${inList(limits)} a year` : ""}`;
}

function discountInWords(discount: DiscountSettings): string {
  if (discount === "gilts") return "gilt yields";
  if ("credit" in discount) return `the yields of ${discount.grade ?? ""} company bonds`;
  if ("rate" in discount) return `a fixed rate of ${share(discount.rate)}`;
  if ("curve" in discount) return "fixed rates, which do not move with markets";
  if (typeof discount.margin === "number") return `gilt yields${plus(discount.margin)}`;
  const margins = Object.values(discount.margin);
  return `gilt yields plus a margin of between ${share(Math.min(...margins))} and ${share(Math.max(...margins))}`;
}

function plus(margin: number): string {
  return margin === 0 ? "" : ` ${margin > 0 ? "plus" : "less"} ${share(Math.abs(margin))}`;
}

function against(basis: string | undefined): string {
  return basis === undefined ? "" : ` against ${basisInWords(basis)}`;
}

function share(value: number): string {
  return percent(value, 3);
}
