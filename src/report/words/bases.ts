import { percent } from "../../base/quantities.js";
import { settingsOfLayer } from "../../config/load.js";
import { fund as fundLayer } from "../../layers/scheme/fund/layer.js";
import type { DiscountSettings } from "../../layers/scheme/liabilities/discount.js";
import { liabilities } from "../../layers/scheme/liabilities/layer.js";
import { journeyOf } from "../../statistics/funds.js";
import { findingsOf } from "../../statistics/recorded-calibration.js";
import type { Subject } from "../evidence.js";
import { capitalised, inWords } from "../wording.js";

// How the pages name the ways in which a fund's benefits are valued.

/** What follows "on": `the buy-out basis`. With no name, it is the basis of the liabilities themselves. */
export function basisInWords({ config }: Subject, fund: string, basis: string | undefined): string {
  if (basis === undefined) return "the scheme's own basis";
  const { label } = settingsOfLayer(config, fund, fundLayer)?.bases?.[basis] ?? {};
  if (label !== undefined) return /\bbasis\b/i.test(label) ? `“${label}”` : `the “${label}” basis`;
  return `the ${/^buy_?out$/.test(basis) ? "buy-out" : inWords(basis).replace(/ basis$/, "")} basis`;
}

/** `fully funded on the buy-out basis`. */
export function levelInWords(subject: Subject, fund: string, level: number, basis: string | undefined): string {
  return `${level === 1 ? "fully" : share(level)} funded on ${basisInWords(subject, fund, basis)}`;
}

/** Whether a fund's target is the very level at which it is bought out. */
export function aimsAtBuyOut({ set }: Subject, fund: string): boolean {
  const { target, buysOut, priceBasis } = journeyOf(set, fund);
  return buysOut && target.level === 1 && target.basis === priceBasis;
}

/** A fund's target, to follow "The target is". */
export function aimInWords(subject: Subject, fund: string): string {
  const { level, basis } = journeyOf(subject.set, fund).target;
  return aimsAtBuyOut(subject, fund)
    ? `to afford a buy-out, priced on ${basisInWords(subject, fund, basis)}`
    : `to be ${levelInWords(subject, fund, level, basis)}`;
}

/** The liabilities layers that these funds pay. */
export function tranchesOf({ set }: Subject, funds: readonly string[]): string[] {
  return [...new Set(funds.flatMap((fund) => findingsOf(set, fund).liabilities ?? []))];
}

/** A sentence for each basis of these funds, which says how it values the benefits. */
export function basesInWords(subject: Subject, funds: readonly string[]): string {
  const { config } = subject;
  const discounts = tranchesOf(subject, funds).flatMap(
    (name) => settingsOfLayer(config, name, liabilities)?.discount ?? [],
  );
  const ways = new Map([[basisInWords(subject, funds[0], undefined), discounts.map(discountInWords)]]);
  for (const fund of funds) {
    for (const [name, { discount, loading }] of Object.entries(settingsOfLayer(config, fund, fundLayer)?.bases ?? {})) {
      const basis = basisInWords(subject, fund, name);
      const loaded =
        loading === 0 ? "" : `, and then ${loading > 0 ? "adds" : "takes off"} ${share(Math.abs(loading))}`;
      ways.set(basis, [...(ways.get(basis) ?? []), discountInWords(discount) + loaded]);
    }
  }
  const sentences = [...ways].map(([basis, all], at) => {
    const distinct = [...new Set(all)];
    const varies = distinct.length > 1 ? `, depending on the ${at === 0 ? "group of benefits" : "strategy"}` : "";
    return `${capitalised(basis)} values the benefits at ${distinct.join(", or at ")}${varies}.`;
  });
  return sentences.join(" ");
}

/** What follows "valued at". */
export function discountInWords(discount: DiscountSettings): string {
  if (discount === "gilts") return "gilt yields";
  if ("credit" in discount) return `the yields of ${discount.grade ? `${discount.grade} ` : ""}company bonds`;
  if ("rate" in discount) return `a fixed rate of ${share(discount.rate)}`;
  if ("curve" in discount) return "fixed rates, which do not move with markets";
  const margins = typeof discount.margin === "number" ? [discount.margin] : Object.values(discount.margin);
  const [low, high] = [Math.min(...margins), Math.max(...margins)];
  return `gilt yields${low === high ? plus(low) : ` plus a margin of between ${share(low)} and ${share(high)}`}`;
}

/** ` plus 1%`, ` less 1%`, or nothing. */
export function plus(margin: number): string {
  return margin === 0 ? "" : ` ${margin > 0 ? "plus" : "less"} ${share(Math.abs(margin))}`;
}

/** A rate that was given, to three figures. */
export function share(value: number): string {
  return percent(value, 3);
}
