import { dot } from "../../../numerics/sums.js";
import type { Claim } from "../../claims.js";
import type { CalibrationContext } from "../../layer.js";
import { matchingAllowance } from "../liabilities/layer.js";
import { MATCHING } from "./allocation.js";
import { tranchesOf } from "./bases.js";
import { levelColumn } from "./columns.js";
import type { FundSettings } from "./schema.js";
import type { FundPlan } from "./simulate.js";
import { failureChance } from "./sponsor.js";
import { stageToday } from "./stages.js";

/** What `validate` is to test of a managed fund, beyond today's assets and funding level. */
export function managedClaims(
  settings: FundSettings,
  plan: FundPlan,
  assets: number,
  context: CalibrationContext,
): Claim[] {
  const { bases, stages, endings } = plan;
  const { grid, measure } = context.model;
  const claims: Claim[] = [
    selfFinancing(plan, assets, context),
    ...bases
      .slice(1)
      .map(({ name, today }): Claim => ({ kind: "starts-at", column: levelColumn(name), value: assets / today })),
    { kind: "starts-at", column: "stage", value: Math.max(plan.opening.stage, stageToday(stages, bases, assets)) },
    { kind: "within", column: "stage", min: 0, max: stages.length - 1 },
    ...["contributed", "released"].map((column): Claim => ({ kind: "within", column, min: 0 })),
    ...Object.entries({ bought_out: endings.buysOut, failed: endings.sponsor }).flatMap(
      ([column, possible]): Claim[] => [
        { kind: "starts-at", column, value: 0 },
        { kind: "within", column, min: 0, max: possible ? 1 : 0 },
      ],
    ),
  ];
  if (!settings.sponsor || measure !== "real-world") return claims;
  // A scheme that has been bought out has no sponsor to lose, but none has been within the first step.
  const time = (endings.buysOut ? 1 : grid.steps) / grid.stepsPerYear;
  return [
    ...claims,
    { kind: "averages", column: "failed", time, value: failureChance(settings.sponsor.defaultRate, time) },
  ];
}

function selfFinancing(plan: FundPlan, value: number, context: CalibrationContext): Claim {
  const { holdings, stages, bases } = plan;
  const ofMatching = Math.max(...tranchesOf(bases[0], context).map(matchingAllowance));
  const allowances = holdings.map((holding) => {
    if (holding === MATCHING) return ofMatching;
    const claims = holding.layer === undefined ? [] : context.layer(holding.layer).claims;
    const claim = claims.find(({ kind, column }) => kind === "martingale" && column === holding.column);
    return (claim?.kind === "martingale" && claim.allowance) || 0;
  });
  return {
    kind: "self-financing",
    column: "assets",
    value,
    paidIn: "contributed",
    paidOut: ["spent", "released"],
    stage: "stage",
    holds: holdings.flatMap((each) => (each === MATCHING ? [] : [each.layer, each.column].filter(Boolean).join("_"))),
    liabilities: bases[0].layers,
    owed: bases[0].today,
    allowance: Math.max(...stages.map(({ weights, hedge }) => dot(weights, allowances) + hedge.inflation * ofMatching)),
  };
}
