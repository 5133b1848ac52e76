import type { Reading } from "../../engine/outcomes/maker.js";
import type { Return } from "../../engine/outcomes/returns.js";
import type { Plan } from "../../engine/plan.js";
import { fundPlanOf, nameOf } from "../../engine/today/holdings.js";
import { type Holding, MATCHING } from "../../layers/scheme/fund/allocation.js";

/** The names of the parts of a matching portfolio's premium that the two legs of a hedge earn. */
export const LEGS = { ratesLeg: "hedge.rates", inflationLeg: "hedge.inflation" } as const;

/** A premium over cash on which a fund's figures rest, and where to read it. */
interface PremiumReading {
  /** As an allocation names it, or one of `LEGS`. */
  readonly asset: string;
  /** The first of the funds that it bears on. */
  readonly fund: string;
  readonly reading: Reading;
}

/**
 * The premiums behind these funds, up to a step: that of the portfolio that matches their benefits, with its
 * two legs, and that of each equity that they hold. Each is listed once.
 */
export function premiumsBehind(plan: Plan, funds: readonly string[], step: number): PremiumReading[] {
  const found = new Map<string, PremiumReading[]>();
  for (const fund of funds) {
    const { holdings, exposures, gilts } = fundPlanOf(plan, fund);
    const equities = holdings.filter((_, at) => exposures[at].kind === "equities");
    for (const holding of [MATCHING, ...equities] as const) {
      const key = JSON.stringify(holding === MATCHING ? gilts.layers : holding);
      const entry = (asset: string, measure?: Return): PremiumReading => ({
        asset,
        fund,
        reading: premiumOf(plan, fund, holding, step, measure),
      });
      const legs =
        holding === MATCHING ? [entry(LEGS.ratesLeg, "ratesLeg"), entry(LEGS.inflationLeg, "inflationLeg")] : [];
      if (!found.has(key)) found.set(key, [entry(nameOf(holding)), ...legs]);
    }
  }
  return [...found.values()].flat();
}

/** Where to read a holding's premium up to a step. That of a matching portfolio stops with the last benefit. */
export function premiumOf(
  plan: Plan,
  fund: string,
  holding: Holding,
  step: number,
  measure: Return = "premium",
): Reading {
  const lastStep = Math.ceil(fundPlanOf(plan, fund).lastBenefit * plan.model.grid.stepsPerYear);
  return {
    series: { fund, holding, measure },
    step: holding === MATCHING ? Math.min(step, lastStep) : step,
  };
}
