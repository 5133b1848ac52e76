import * as z from "zod";
import { InputError } from "../../../base/errors.js";
import { suggest } from "../../../base/suggest.js";
import { valueAtTerm } from "../../../base/terms.js";
import type { PriceIndex } from "../../../economy/inflation/price-indices.js";
import type { EconomyModel } from "../../../economy/model.js";
import { dueBy, type Flow, meanTime, totalOf } from "./cashflows.js";
import { type Discount, GILTS } from "./discount.js";
import { withMargins } from "./indexing.js";
import { calibrateLpi } from "./lpi/calibrate.js";
import { lpiSchema } from "./lpi/increase.js";
import { priceToday } from "./pricer.js";
import type { LiabilitiesPlan } from "./simulate.js";

const INDEXATIONS = "expected none, prices, or limits on each year's increase such as { floor: 0%, cap: 5% }";

export const indexationSchema = z.union([z.enum(["none", "prices"], { error: INDEXATIONS }), lpiSchema], {
  error: INDEXATIONS,
});

type Given = z.output<typeof indexationSchema>;

/** How the flows are indexed, and each one's price today. */
export function calibrateIndexation(
  model: EconomyModel,
  flows: readonly Flow[],
  discount: Discount,
  given: Given,
): Pick<LiabilitiesPlan, "indexation" | "index" | "prices"> {
  if (given !== "none" && !model.realCurve) {
    throw new InputError("indexed benefits need inflation. Add an inflation section", ["indexation"]);
  }
  if (typeof given === "string")
    return { indexation: given, prices: priceToday(model, flows, discount, given === "prices") };
  const { margin, floor, cap } = given;
  const index = findIndex(model, given.index);
  if (margin !== 0 || floor !== undefined || cap !== undefined)
    return calibrateLpi(model, flows, discount, { margin, floor, cap, index });
  return { indexation: "prices", index, prices: priceToday(model, withMargins(flows, index), discount, true) };
}

/** A tranche's `prices` on other gilt curves. Its flows, and any margin or spreads, stay as they are. */
export function pricesIn(model: EconomyModel, { flows, indexation, index, discount }: LiabilitiesPlan): Flow[] {
  if (typeof indexation !== "string") return calibrateLpi(model, flows, discount, indexation.lpi).prices;
  return priceToday(model, withMargins(flows, index), discount, indexation === "prices");
}

/**
 * A valuation's flows in today's money: without the increases that it assumed.
 * @param market the economy before any stress.
 */
export function inTodaysMoney(flows: readonly Flow[], given: Given, market: EconomyModel): readonly Flow[] {
  const assumed = typeof given === "string" ? undefined : given.assumed;
  if (assumed === undefined) return flows;
  if (assumed !== "market") return flows.map(({ time, amount }) => ({ time, amount: amount / (1 + assumed) ** time }));
  // Capped flows are priced as two to a year, so closer ones take a second pass, which makes each year's value exact.
  const once = divided(flows, flows, given, market);
  return flows.some(({ time }, at) => Math.ceil(time) === Math.ceil(flows[at + 2]?.time))
    ? divided(once, flows, given, market)
    : once;
}

/** The flows, each over the multiple by which, indexed, they are worth more than `wanted` are worth level. */
function divided(flows: readonly Flow[], wanted: readonly Flow[], given: Given, market: EconomyModel): Flow[] {
  const { prices } = calibrateIndexation(market, flows, GILTS, given);
  const level = priceToday(market, wanted, GILTS, false);
  if (prices.length === flows.length)
    return flows.map(({ time, amount }, at) => ({ time, amount: (amount * level[at].amount) / prices[at].amount }));
  const inYear = (all: readonly Flow[], year: number): number =>
    totalOf(all.slice(dueBy(all, year - 1), dueBy(all, year)));
  const years = [...new Set(flows.map(({ time }) => Math.ceil(time)))];
  const excess = new Map(years.map((year) => [year, inYear(prices, year) / inYear(level, year)]));
  if (flows !== wanted)
    return flows.map(({ time, amount }) => ({ time, amount: amount / Number(excess.get(Math.ceil(time))) }));
  // At first, each year's multiple is placed at its flows' mean time, and they follow the line through those.
  const logs = years.map((year) => ({
    term: meanTime(level.slice(dueBy(level, year - 1), dueBy(level, year))),
    value: Math.log(Number(excess.get(year))),
  }));
  const rates = logs.map(({ term, value }) => ({ term, value: value / term }));
  return flows.map(({ time, amount }) => ({ time, amount: amount * Math.exp(-valueAtTerm(rates, time) * time) }));
}

function findIndex({ priceIndices }: EconomyModel, name: string | undefined): PriceIndex | undefined {
  const found = priceIndices.find((index) => index.name === name);
  if (found || name === undefined || name === "prices") return found;
  const names = priceIndices.map((index) => index.name);
  const advice =
    names.length > 0 ? suggest(name, names) : `Add it, as in inflation: { indices: { ${name}: { margin: -0.9% } } }`;
  throw new InputError(`there is no price index ${name}. ${advice}`, ["indexation", "index"]);
}
