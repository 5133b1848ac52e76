import { count } from "../../base/format.js";
import type { Notice } from "../../base/notices.js";
import { percent } from "../../base/quantities.js";
import type { Config } from "../../config/load.js";
import type { EconomyModel } from "../../economy/model.js";
import { unsampledShare } from "../../economy/warnings/unsampled-value.js";
import type { PlannedLayer } from "../../layers/layer.js";
import { type Flow, meanTime, totalOf } from "../../layers/scheme/liabilities/cashflows.js";
import { benefitsAmong } from "../../layers/scheme/liabilities/layer.js";
import { sum } from "../../numerics/sums.js";
import { MAX_TAIL } from "../../numerics/tail-mass.js";

/** Benefits are gathered into about this many payments of like value, for each kind of indexation. */
const PAYMENTS = 12;
/** A smaller run is a trial, in which any figure is rough. It is warned of only if a run of this size would be. */
const TRIAL = 1000;

/** A real-world set whose deflator, with this many scenarios, cannot find the value of the config's own benefits. */
export function deflatorWarnings(config: Config, model: EconomyModel, layers: readonly PlannedLayer[]): Notice[] {
  const { measure, scenarios, pick } = config.settings;
  const written = config.columns.written.map(({ name }) => name).filter((name) => /^(market_)?deflator$/.test(name));
  const benefits = benefitsAmong(layers.filter(({ isVariant }) => !isVariant));
  if (measure !== "real-world" || pick || written.length === 0 || benefits.length === 0) return [];
  const payments = (["nominal", "real"] as const).flatMap((basis) => {
    const own = benefits.filter(({ plan }) => (plan.indexation === "none") === (basis === "nominal"));
    return gathered(own.flatMap(({ plan }) => plan.prices)).map((flow) => ({ ...flow, basis }));
  });
  const shareWith = (sample: number): number =>
    sum(payments.map(({ time, amount, basis }) => amount * unsampledShare(model, time, basis, sample))) /
    totalOf(payments);
  const share = shareWith(scenarios);
  if (!(share > MAX_TAIL) || (scenarios < TRIAL && shareWith(TRIAL) <= MAX_TAIL)) return [];
  const message =
    `the deflator is too heavy-tailed to value these benefits with ${count(scenarios)} scenarios: ` +
    `about ${percent(share, 2)} of their value rests on scenarios so rare that the set can expect only two at each date, ` +
    "so a mean of deflated payments will usually be too low, and so will its standard error. " +
    `That touches only values that are found with the column ${written.join(" or ")}, such as a fund's market values ` +
    "on the reviewer's page. Today's values, funding levels, chances and the trustees' page do not use it";
  const remedy = "To value cash flows, run the same config with --set measure=risk-neutral";
  return [{ code: "heavy-deflator", key: ["measure"], where: "measure", message, remedy }];
}

/** Neighbouring prices as one, at their mean time. */
function gathered(prices: readonly Flow[]): Flow[] {
  const size = totalOf(prices) / PAYMENTS;
  const groups: Flow[][] = [];
  let held = Number.POSITIVE_INFINITY;
  for (const price of prices.filter(({ amount }) => amount > 0).sort((one, other) => one.time - other.time)) {
    if (held + price.amount > size) {
      groups.push([]);
      held = 0;
    }
    groups[groups.length - 1].push(price);
    held += price.amount;
  }
  return groups.map((group) => ({ time: meanTime(group), amount: totalOf(group) }));
}
