import { assetOf } from "../../base/names.js";
import type { Config } from "../../config/load.js";
import type { Stress } from "../../economy/stress.js";
import { makePlan, type Plan } from "../../engine/plan.js";
import type { PlannedLayer } from "../../layers/layer.js";
import { type Holding, MATCHING } from "../../layers/scheme/fund/allocation.js";
import { fund as fundLayer } from "../../layers/scheme/fund/layer.js";
import type { FundSettings } from "../../layers/scheme/fund/schema.js";
import type { FundPlan } from "../../layers/scheme/fund/simulate.js";
import { findRoot } from "../../numerics/roots.js";
import { sum } from "../../numerics/sums.js";
import type { BalanceSheet } from "../../statistics/balance-sheets.js";
import { exposuresOf } from "./exposures.js";

export interface Sensitivities {
  /** The assets include the hedge. The liabilities are on their own basis. */
  readonly today: BalanceSheet;
  /** What each gains if nominal and real yields fall by 1bp. */
  readonly pv01: BalanceSheet;
  /** What each gains if the inflation priced in rises by 1bp. */
  readonly ie01: BalanceSheet;
  /** The assets' figure over the liabilities'. Null where the liabilities have none. */
  readonly hedgeRatio: { readonly rates: number | null; readonly inflation: number | null };
  /** Null for a fund that needs none: it has no hedge, and does not borrow to hold gilts. */
  readonly collateral: {
    /** Cash and gilts, less any borrowing. */
    readonly available: number;
    /** The rise in yields, as a decimal, that uses it up. Null if 10 points would not. */
    readonly headroom: number | null;
  } | null;
}

export const LARGEST_RISE = 0.1;
const BASIS_POINT = 1e-4;
/** A change of less than this share of a value is rounding. */
const ROUNDING = 1e-12;

/** Each figure is from planning the config again with a further `stress`, as `run` would. */
export function sensitivitiesOf(config: Config, plan: Plan, fund: string): Sensitivities {
  const [layer] = plan.layers.filter(({ name }) => name === fund);
  const today = balanceSheetOf(plan, fund);
  function change(key: "rates" | "inflation", move: number): BalanceSheet {
    const after = stressed(config, fund, key, move);
    const gain = (side: keyof BalanceSheet): number => beyondRounding(after[side] - today[side], today[side]);
    return { assets: gain("assets"), liabilities: gain("liabilities") };
  }
  const pv01 = change("rates", -BASIS_POINT);
  const ie01 = plan.model.realCurve ? change("inflation", BASIS_POINT) : { assets: 0, liabilities: 0 };
  const ratio = ({ assets, liabilities }: BalanceSheet): number | null =>
    liabilities === 0 ? null : assets / liabilities;
  const hedgeRatio = { rates: ratio(pv01), inflation: ratio(ie01) };
  return { today, pv01, ie01, hedgeRatio, collateral: collateralOf(config, plan, layer) };
}

export function balanceSheetOf({ layers }: Plan, fund: string): BalanceSheet {
  const [{ plan, findings }] = layers.filter(({ name }) => name === fund);
  return { assets: Number(findings.value), liabilities: (plan as FundPlan).bases[0].today };
}

/** With this move on top of any that the config has. */
function stressed(config: Config, fund: string, key: "rates" | "inflation", move: number): BalanceSheet {
  const given = config.settings.stress?.[key] ?? 0;
  const moved =
    typeof given === "number" ? given + move : given.map(({ term, value }) => ({ term, value: value + move }));
  const stress: Stress = { ...config.settings.stress, [key]: moved };
  return balanceSheetOf(makePlan({ ...config, settings: { ...config.settings, stress } }, [fund]), fund);
}

/** Revalues a fund that has the same gilts and hedge, and cash in place of all that cannot be posted. */
function collateralOf(
  config: Config,
  plan: Plan,
  { name, plan: own, findings }: PlannedLayer,
): Sensitivities["collateral"] {
  const { holdings, stages, opening } = own as FundPlan;
  // A move that takes time has yet to begin.
  const { weights, hedge } = stages[stages[opening.stage].over > 0 ? 0 : opening.stage];
  const exposures = exposuresOf(own as FundPlan, plan);
  const posted = holdings.flatMap((holding, at) =>
    exposures[at].collateral && weights[at] !== 0 ? { asset: nameOf(holding), weight: weights[at] } : [],
  );
  const borrowsForGilts = posted.some(({ weight }) => weight < 0) && posted.some(({ weight }) => weight > 0);
  if (hedge.rates === 0 && hedge.inflation === 0 && !borrowsForGilts) return null;

  const assets = Number(findings.unstressedValue ?? findings.value);
  const gilts = posted.filter(({ asset }) => asset !== "cash");
  const allocation = Object.fromEntries([...gilts.map(({ asset, weight }) => [asset, weight]), ["cash", "rest"]]);
  const settings: FundSettings = { liabilities: [...(findings.liabilities ?? [])], assets, allocation, hedge };
  const pool = { ...config, layers: new Map(config.layers).set(name, { type: fundLayer.type, settings }) };
  const others = assets * (1 - sum(posted.map(({ weight }) => weight)));
  const left = (rise: number): number => stressed(pool, name, "rates", rise).assets - others;
  const available = beyondRounding(left(0), assets);
  return { available, headroom: available <= 0 ? 0 : (findRoot(left, 0, LARGEST_RISE, 1e-8) ?? null) };
}

function beyondRounding(amount: number, size: number): number {
  return Math.abs(amount) <= ROUNDING * Math.abs(size) ? 0 : amount;
}

function nameOf(holding: Holding): string {
  if (holding === MATCHING) return MATCHING;
  return assetOf(holding.layer === undefined ? holding.column : `${holding.layer}_${holding.column}`);
}
