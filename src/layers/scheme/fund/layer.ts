import { under } from "../../../base/errors.js";
import { within } from "../../../base/notices.js";
import type { LayerType } from "../../layer.js";
import type { Journey } from "../../manifest-entry.js";
import { dateFlows } from "../liabilities/cashflows.js";
import { MATCHING } from "./allocation.js";
import { basisOn, calibrateBases, findBasis, tranchesOf } from "./bases.js";
import { managedClaims } from "./claims.js";
import { fundColumns } from "./columns.js";
import { calibrateEndings } from "./endings.js";
import { exposureOf } from "./exposures.js";
import { isHedged } from "./hedge.js";
import { openFund } from "./opening.js";
import { calibrateRecovery, recoveryPayment } from "./recovery.js";
import { type FundSettings, fundSchema, isManaged } from "./schema.js";
import { type FundPlan, simulateFund } from "./simulate.js";
import { calibrateStages } from "./stages.js";
import { ruleWarnings } from "./warnings.js";

export const fund: LayerType<FundSettings, FundPlan> = {
  type: "fund",
  summary: "A scheme's assets, which follow an allocation and any rules, pay its benefits and take its contributions.",
  schema: fundSchema,
  tables: { contributions: "cashflows", "bases.*.discount.curve": "nominal-curve" },
  columns: fundColumns,
  calibrate(settings, context) {
    const { model } = context;
    const bases = calibrateBases(settings, context);
    const liabilities = bases[0].layers;
    const { holdings, stages } = calibrateStages(settings, bases, context);
    const usesGilts = isHedged(stages) || holdings.includes(MATCHING);
    const gilts = basisOn(liabilities, "gilts", context);
    const exposures = holdings.map((holding) => exposureOf(holding, gilts, context));
    const contributions = under(["contributions"], () => dateFlows(settings.contributions ?? {}, 0, context));
    const warnings = contributions.warnings.map((notice) => within(["contributions"], notice));
    const { opening, value, unstressedValue } = openFund(
      settings,
      { bases, gilts, holdings, exposures, stages },
      context,
      (notice) => warnings.push(notice),
    );
    const plan: FundPlan = {
      ...{ bases, gilts, opening, holdings, exposures, stages },
      mayMatch: usesGilts || holdings.some((each) => each !== MATCHING && liabilities.includes(each.layer ?? "")),
      lastBenefit: Math.max(...tranchesOf(bases[0], context).map(({ flows }) => flows[flows.length - 1].time)),
      contributions: contributions.flows,
      recovery: settings.recovery && calibrateRecovery(model, settings.recovery),
      expenses: { assets: 0, amount: 0, ...settings.expenses },
      endings: calibrateEndings(settings, bases, model),
    };
    const managed = isManaged(settings);
    return {
      plan,
      findings: {
        liabilities,
        value,
        unstressedValue,
        journey: managed ? journeyOf(settings, plan, value) : undefined,
      },
      claims: [
        { kind: "starts-at", column: "assets", value },
        { kind: "starts-at", column: "funding_level", value: opening.fundingLevel },
        ...(managed ? managedClaims(settings, plan, value, context) : []),
      ],
      warnings: [...warnings, ...ruleWarnings(settings, plan, value, context)],
    };
  },
  simulate: simulateFund,
};

function journeyOf(
  { target, sponsor }: FundSettings,
  { bases, stages, recovery, endings }: FundPlan,
  assets: number,
): Journey {
  const price = bases[endings.price].name;
  const aim = target ?? { level: 1, basis: endings.buysOut ? price : undefined };
  return {
    bases: Object.fromEntries(bases.flatMap(({ name, today }) => (name === undefined ? [] : [[name, today]]))),
    stages: stages.length - 1,
    target: { level: aim.level, basis: bases[findBasis(bases, aim.basis, ["target"])].name },
    priceBasis: price,
    buysOut: endings.buysOut,
    defaultRate: sponsor?.defaultRate,
    recoveryPayment: recovery && recoveryPayment(recovery, bases[0].today - assets),
  };
}
