import { several } from "../../../base/format.js";
import { type Notice, within } from "../../../base/notices.js";
import { percent } from "../../../base/quantities.js";
import type { Grid } from "../../../economy/model.js";
import type { CalibrationContext } from "../../layer.js";
import { type Discount, discountWarnings } from "../liabilities/discount.js";
import { tranchesOf } from "./bases.js";
import { reaches } from "./ledger.js";
import type { FundSettings } from "./schema.js";
import type { FundPlan } from "./simulate.js";

/** Rules that are allowed, but that cannot do what their writer meant. */
export function ruleWarnings(
  settings: FundSettings,
  plan: FundPlan,
  assets: number,
  context: CalibrationContext,
): Notice[] {
  const { bases = {}, recovery, buyout, sponsor, release } = settings;
  const { price, buysOut } = plan.endings;
  const cost = plan.bases[price].today;
  const offGilts = tranchesOf(plan.bases[0], context).some(({ discount }) => !isOnGilts(discount));
  const found: (Notice | false | undefined)[] = [
    ...Object.entries(bases).flatMap(([name, { discount }]) =>
      discountWarnings(discount).map((notice) => within(["bases", name], notice)),
    ),
    ...plan.stages.slice(1).map((_, at): Notice | undefined => {
      const reason = whyUnreachable(plan, at + 1, context.model.grid);
      const message = `stages.${at} (stage ${at + 1}) can never be reached: ${reason}`;
      return reason ? { code: "unreachable-rule", key: ["stages", at], message } : undefined;
    }),
    buysOut &&
      reaches(assets, cost) && {
        code: "buyout-today",
        key: ["buyout"],
        message: `it starts at ${percent(assets / cost, 4)} of its buy-out price, so most scenarios end in the first step`,
        remedy: "Check the assets and the basis of the price, or remove buyout",
      },
    (buyout || sponsor) &&
      price === 0 &&
      offGilts && {
        code: "buyout-basis",
        key: ["bases"],
        message: "the buy-out price is taken as the liabilities' own value, which is not on gilts",
        remedy: "Add the basis that an insurer would use, as in bases: { buyout: { discount: gilts, loading: 5% } }",
      },
    buysOut &&
      release &&
      plan.endings.release &&
      context.model.grid.stepsPerYear === 1 &&
      isAtLeast(plan, [release.above, plan.endings.release.basis], [1, price]) && {
        code: "unreachable-rule",
        key: ["release"],
        message: "release never happens: a fund that is above that level is bought out first",
        remedy: "Lower release.above, or remove it",
      },
    recovery &&
      recovery.years < recovery.every && {
        code: "recovery-overpays",
        key: ["recovery"],
        message:
          `recovery pays a deficit off in ${several(recovery.years, "year")}, but goes on paying until the next valuation, ` +
          `${several(recovery.every, "year")} on`,
        remedy: "Lower recovery.every, or raise recovery.years",
      },
  ];
  return found.flatMap((notice) => notice || []);
}

type Level = readonly [level: number, basis: number];

function whyUnreachable(plan: FundPlan, at: number, { steps, stepsPerYear }: Grid): string | undefined {
  const { stages, opening, endings } = plan;
  if (opening.stage === at) return undefined;
  if (opening.stage > at)
    return `the fund starts in stage ${opening.stage}, and never goes back. Remove it, or change its condition`;
  const { fromStep, fromLevel, basis } = stages[at];
  const own: Level = [fromLevel, basis];
  const later = stages.slice(at + 1);
  const { release } = endings;
  const byYear =
    (fromStep > steps && "its year is beyond the set's last") ||
    (later.some((stage) => stage.fromStep <= fromStep) && "a later stage's year comes no later than its own");
  const byLevel =
    (later.some((stage) => isAtLeast(plan, own, [stage.fromLevel, stage.basis])) &&
      "a later stage's level is no higher than its own") ||
    (endings.buysOut &&
      isAtLeast(plan, own, [1, endings.price]) &&
      "the fund is bought out before it has that level") ||
    (release &&
      stepsPerYear === 1 &&
      !isAtLeast(plan, [release.above, release.basis], own) &&
      isAtLeast(plan, own, [release.above, release.basis]) &&
      "release keeps the fund below that level");
  const reasons = [fromStep < Infinity ? byYear : "", fromLevel < Infinity ? byLevel : ""];
  if (reasons.some((reason) => reason !== "" && !reason)) return undefined;
  return `${reasons.filter(Boolean).join(", and ")}. List stages in the order in which they come, or change its condition`;
}

/** Whether a fund at one level is at the other in every scenario, which is known only of bases that discount alike. */
function isAtLeast({ bases }: FundPlan, [level, basis]: Level, [otherLevel, otherBasis]: Level): boolean {
  const [one, other] = [bases[basis], bases[otherBasis]];
  return one.layers.join() === other.layers.join() && level * one.multiple >= otherLevel * other.multiple;
}

function isOnGilts({ gilts, rate, taper, spreads }: Discount): boolean {
  return gilts && rate === 0 && !taper && spreads.length === 0;
}
