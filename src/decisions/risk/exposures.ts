import type { Plan } from "../../engine/plan.js";
import { type Holding, MATCHING } from "../../layers/scheme/fund/allocation.js";
import type { Exposure } from "../../layers/scheme/fund/gains/holding.js";
import type { FundPlan } from "../../layers/scheme/fund/simulate.js";
import { liabilities } from "../../layers/scheme/liabilities/layer.js";

export interface Held extends Exposure {
  /** Cash, or gilts at home, which can be posted as collateral. */
  readonly collateral?: boolean;
}

const CASH: Held = { rest: "rates", collateral: true };

/** What each of a fund's holdings is exposed to, from what its layer claims of it. */
export function exposuresOf({ holdings, gilts }: FundPlan, plan: Plan): Held[] {
  return holdings.map((holding) => (holding === MATCHING ? matching(gilts.layers) : exposureOf(holding, plan)));
}

function matching(benefits: readonly string[]): Held {
  return { benefits, rest: "inflation", collateral: true };
}

function exposureOf({ column, layer }: Exclude<Holding, typeof MATCHING>, plan: Plan): Held {
  if (layer === undefined) return inEconomy(column, plan);
  const [{ type, claims }] = plan.layers.filter(({ name }) => name === layer);
  if (type === liabilities.type) return matching([layer]);
  const own = claims.find((claim) => claim.kind === "martingale" && claim.column === column);
  const abroad = claims.find((claim) => claim.kind === "abroad");
  if (own?.kind !== "martingale" || !(own.gilt || own.flows || (abroad && own.creditFree))) {
    throw new Error(`a layer of type ${type} does not say which gilts its ${column} is like`);
  }
  if (abroad) return { rest: "rates", currency: column === abroad.unhedged ? abroad.currency : undefined };
  const { gilt, flows, riskless, benchmark, creditFree } = own;
  const safe = gilt?.real || flows?.linked.length ? "inflation" : "rates";
  return { gilt, flows, rest: riskless ? safe : "credit", collateral: benchmark || creditFree };
}

function inEconomy(column: string, { model }: Plan): Held {
  if (column === "cash_index") return CASH;
  for (const { name: currency, equities } of model.currencies) {
    if (column === `${currency}_cash_index`) return { rest: "rates", currency };
    if (equities.some(({ name }) => column === `${name}_index`)) return { rest: "equities", currency };
  }
  return { rest: "equities" };
}
