import { money, several } from "../../../base/format.js";
import { type Notice, within } from "../../../base/notices.js";
import { percent } from "../../../base/quantities.js";
import type { Grid } from "../../../economy/model.js";
import type { CalibrationContext } from "../../layer.js";
import { totalOf } from "../liabilities/cashflows.js";
import { type Discount, discountWarnings, GILTS } from "../liabilities/discount.js";
import { priceToday } from "../liabilities/pricer.js";
import { MATCHING } from "./allocation.js";
import { tranchesOf } from "./bases.js";
import { reaches } from "./ledger.js";
import type { FundSettings } from "./schema.js";
import type { FundPlan } from "./simulate.js";
import { failuresInCrashes } from "./sponsor.js";

const USUAL_LEVELS = { from: 0.2, to: 5 };
/** A sponsor is doubted if crashes bring this share of its failures. */
const MOSTLY = 2 / 3;
/** A ladder stands for a lasting holding until this share of today's value has been repaid. */
const MOST_REPAID = 0.1;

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
      discountWarnings(discount, plan.lastBenefit).map((notice) => within(["bases", name], notice)),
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
    oddLevel(settings, plan, assets, context.stressed !== undefined),
    borrowedFirm(settings, plan, context.model.grid),
    ...plan.holdings.map((_, at) => ladderRunsOff(plan, at, context)),
  ];
  return found.flatMap((notice) => notice || []);
}

/** A funding level that suggests assets and benefits in different units. */
function oddLevel(
  settings: FundSettings,
  { opening, bases }: FundPlan,
  assets: number,
  stressed: boolean,
): Notice | undefined {
  const level = opening.fundingLevel;
  if (level >= USUAL_LEVELS.from && level <= USUAL_LEVELS.to) return undefined;
  const inMoney = settings.assets !== undefined;
  return {
    code: "funding-level",
    key: [inMoney ? "assets" : "fundingLevel"],
    message: `it starts ${percent(level, 3)} funded${stressed ? " after the stress" : ""}, with assets of ${money(assets)} for benefits worth ${money(bases[0].today)}`,
    remedy: inMoney
      ? "Check that assets and the cash flows are in the same unit, and not one in thousands or millions"
      : "Check fundingLevel, which is written as 90% or 0.9",
  };
}

/** The credit cycle's firm stands for a whole market in a crisis, and takes crashes far harder than one company does. */
function borrowedFirm({ sponsor }: FundSettings, { endings }: FundPlan, { dt }: Grid): Notice | undefined {
  if (!sponsor || sponsor.firm || !endings.sponsor) return undefined;
  const { steps, failures } = failuresInCrashes(endings.sponsor, sponsor.defaultRate, dt);
  if (failures < MOSTLY) return undefined;
  return {
    code: "crash-sponsor",
    key: ["sponsor"],
    message:
      `its sponsor has no firm of its own, so it takes the credit cycle's, and ${failures > 0.99 ? "over 99%" : percent(failures, 2)} of its failures ` +
      `come in the ${percent(steps, 2)} of steps that have a crash. That ties its failure to the fund's worst losses`,
    remedy: "Give sponsor.firm, as in { volatility: 25%, equityBeta: 0.7 }",
  };
}

/** A holding of fixed flows, whose index reinvests in what is left of them, and is cash once all are paid. */
function ladderRunsOff(plan: FundPlan, at: number, { model, layer }: CalibrationContext): Notice | undefined {
  const holding = plan.holdings[at];
  if (holding === MATCHING || holding.layer === undefined) return undefined;
  const claim = layer(holding.layer).claims.find(
    ({ kind, column }) => kind === "martingale" && column === holding.column,
  );
  if (claim?.kind !== "martingale" || !claim.flows) return undefined;
  const prices = [
    ...priceToday(model, claim.flows.level, GILTS, false),
    ...priceToday(model, claim.flows.linked, GILTS, true),
  ];
  const end = Math.min(model.grid.steps * model.grid.dt, plan.lastBenefit);
  const repaid = totalOf(prices.filter(({ time }) => time <= end)) / totalOf(prices);
  const last = prices.reduce((latest, { time }) => Math.max(latest, time), 0);
  const isCash = last <= end - 1;
  // A fund that holds nothing else makes no trades, so that is sound for as long as the ladder lasts.
  const stage = plan.stages.findIndex(({ weights }) => weights[at] > 0 && (weights[at] < 1 || isCash));
  if (stage < 0 || repaid < MOST_REPAID) return undefined;
  const year = (time: number): number => Number(time.toFixed(1));
  const fate = isCash
    ? `Its last bond is repaid in year ${year(last)}, and from then until year ${year(end)} that share is cash`
    : `By year ${year(end)}, flows that make up ${percent(repaid, 2)} of its value today have been paid, and that share is all in what is left`;
  return {
    code: "ladder-runs-off",
    key: [...(stage > 0 ? ["stages", stage - 1] : []), "allocation", holding.layer],
    message: `it keeps ${percent(plan.stages[stage].weights[at], 3)} of its assets in ${holding.layer}, a ladder that never buys new bonds. ${fate}`,
    remedy: "For bonds that keep their term, hold a gilt, index-linked-gilt or shadow-merton layer in its place",
  };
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
