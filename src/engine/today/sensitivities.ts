import type { Config } from "../../config/load.js";
import type { Stress } from "../../economy/stress.js";
import { needsCollateral } from "../../layers/scheme/fund/collateral.js";
import { findRoot } from "../../numerics/roots.js";
import { sum } from "../../numerics/sums.js";
import { makePlan, type Plan } from "../plan.js";
import { BASIS_POINT, beyondRounding, type HedgeRatio, hedgesIn, MOVES, type Move } from "./hedge-ratios.js";
import { type BalanceSheet, balanceSheetOf, fundPlanOf } from "./holdings.js";

export interface Sensitivities {
  /** The assets include the hedge. The liabilities are on their own basis. */
  readonly today: BalanceSheet;
  /** What each gains if nominal and real yields fall by 1bp. */
  readonly pv01: BalanceSheet;
  /** What each gains if the inflation priced in rises by 1bp. */
  readonly ie01: BalanceSheet;
  /** The assets' figure over the liabilities'. Null where the liabilities have none. */
  readonly hedgeRatio: HedgeRatio;
  /**
   * After a stress, the figures above are for the holdings and the swap as it left them. The fund then rebalances at
   * once, and holds these ratios over the first step. Null if there is no stress, or they are the same to 0.05 points.
   */
  readonly rebalancedHedgeRatio: HedgeRatio | null;
  /**
   * The ratios that each of the fund's `stages` would have in today's market, and the funding level, on the liabilities'
   * own basis, that they are for. That is the stage's trigger, or today's if it has only a year, or has been reached.
   */
  readonly stages: readonly (HedgeRatio & { readonly fundingLevel: number })[];
  /** Null for a fund that needs none: it has no hedge, and does not borrow to hold gilts. */
  readonly collateral: {
    /** Cash, less any borrowing, gilts and linkers, a ladder's too, and matching portfolios. */
    readonly available: number;
    /** The rise in yields, as a decimal, that uses it up. Null if 10 points would not. */
    readonly headroom: number | null;
  } | null;
}

export const LARGEST_RISE = 0.1;
/** Hedge ratios that differ by less than this are the same. */
const SAME_RATIO = 5e-4;

/** Those of each of these funds. PV01 and IE01 are from planning the config again with a further `stress`, as `run` would. */
export function sensitivitiesOf(config: Config, plan: Plan, funds: readonly string[]): Sensitivities[] {
  const rates = stressed(config, funds, "rates", -BASIS_POINT);
  const inflation = plan.model.realCurve ? stressed(config, funds, "inflation", BASIS_POINT) : plan;
  const hedgesOf = hedgesIn(plan);
  return funds.map((fund) => {
    const today = balanceSheetOf(plan, fund);
    const [pv01, ie01] = [rates, inflation].map((moved): BalanceSheet => {
      const after = balanceSheetOf(moved, fund);
      const gain = (side: keyof BalanceSheet): number => beyondRounding(after[side] - today[side], today[side]);
      return { assets: gain("assets"), liabilities: gain("liabilities") };
    });
    const ratio = ({ assets, liabilities }: BalanceSheet): number | null =>
      liabilities === 0 ? null : assets / liabilities;
    const hedgeRatio = { rates: ratio(pv01), inflation: ratio(ie01) };
    const { firstStep, stages } = hedgesOf(fund);
    const differs = MOVES.some(
      (move) => Math.abs(Number(firstStep.ratio[move]) - Number(hedgeRatio[move])) >= SAME_RATIO,
    );
    return {
      ...{ today, pv01, ie01, hedgeRatio },
      rebalancedHedgeRatio: config.settings.stress && differs ? firstStep.ratio : null,
      stages: stages.map(({ ratio, fundingLevel }) => ({ ...ratio, fundingLevel })),
      collateral: collateralOf(plan, fund),
    };
  });
}

/** The ratios that a fund holds from today: after any stress, and the rebalancing that follows it. */
export function ratiosHeld({ hedgeRatio, rebalancedHedgeRatio }: Sensitivities): HedgeRatio {
  return rebalancedHedgeRatio ?? hedgeRatio;
}

/** The plan of these funds, with this move on top of any that the config has. */
function stressed(config: Config, funds: readonly string[], key: Move, move: number): Plan {
  const given = config.settings.stress?.[key] ?? 0;
  const moved =
    typeof given === "number" ? given + move : given.map(({ term, value }) => ({ term, value: value + move }));
  const stress: Stress = { ...config.settings.stress, [key]: moved };
  return makePlan({ ...config, settings: { ...config.settings, stress } }, funds);
}

/** A rise in nominal and real yields together leaves inflation as it is, so each flow only loses to its discounting. */
function collateralOf(plan: Plan, fund: string): Sensitivities["collateral"] {
  const { exposures, stages, opening } = fundPlanOf(plan, fund);
  if (!needsCollateral(stages[opening.heldStage], exposures)) return null;
  const { collateral: available, atRisk } = opening;
  if (available <= 0) return { available, headroom: 0 };
  // left = available + Σ value·(exp(−rise·time) − 1)
  const left = (rise: number): number =>
    available + sum(atRisk.map(({ time, amount }) => amount * Math.expm1(-rise * time)));
  return { available, headroom: findRoot(left, 0, LARGEST_RISE, 1e-8) ?? null };
}
