import * as z from "zod";
import { InputError, under } from "../../../base/errors.js";
import { rate } from "../../../base/quantities.js";
import { suggest } from "../../../base/suggest.js";
import { sum } from "../../../numerics/sums.js";
import type { CalibrationContext, LayerType } from "../../layer.js";
import { amount, dateFlows } from "../liabilities/cashflows.js";
import { liabilities, MONEY } from "../liabilities/layer.js";
import type { LiabilitiesPlan } from "../liabilities/simulate.js";
import { allocationSchema, resolveAllocation } from "./allocation.js";
import { type FundPlan, simulateFund } from "./simulate.js";

const schema = z.strictObject({
  liabilities: z
    .union([z.string(), z.array(z.string()).min(1)], {
      error: "expected a liabilities layer's name, or a list of them",
    })
    .describe("The liabilities layer whose benefits it pays, or a list of them for a scheme with tranches."),
  fundingLevel: rate({ min: 0, max: 100, slip: 5 })
    .prefault(1)
    .describe("Today's assets over today's value of the liabilities."),
  allocation: allocationSchema.describe(
    "Weights by asset, restored each step, which add up to 100%. An asset is an _index column without that ending, " +
      "or matching: the portfolio that matches all the fund's liabilities. Only cash may be negative.",
  ),
  contributions: z
    .record(z.string(), amount.min(0, "a contribution cannot be negative. Money going out goes in a liabilities layer"))
    .optional()
    .describe("Money paid in, as { time: amount } or { file, column }, with times as for cashflows. Not indexed."),
});

export const fund: LayerType<z.output<typeof schema>, FundPlan> = {
  type: "fund",
  summary: "A scheme's assets, which follow an allocation, pay its benefits and take its contributions.",
  schema,
  tables: { contributions: "cashflows" },
  columns: () => [
    {
      name: "assets",
      kind: "value",
      unit: MONEY,
      description: "The fund's assets; below 0, what it has had to borrow",
    },
    {
      name: "funding_level",
      kind: "ratio",
      unit: "decimal",
      description: "Assets over liabilities; once all is paid, the cover that there was for the last payment",
    },
  ],
  calibrate(settings, context) {
    const names = [settings.liabilities].flat();
    const tranches = under(["liabilities"], () => findTranches(names, context));
    const holdings = under(["allocation"], () => resolveAllocation(settings.allocation, names, context));
    const { flows, warnings } = under(["contributions"], () => dateFlows(settings.contributions ?? {}, 0, context));
    const owed = tranches.reduce((sum, { value }) => sum + value, 0);
    const notes = warnings.map((warning) => `in contributions, ${warning}`);
    const { stressed } = context;
    const owedBefore = stressed && sum(findTranches(names, stressed.before).map(({ value }) => value));
    const unstressedValue = owedBefore && settings.fundingLevel * owedBefore;
    let { fundingLevel } = settings;
    if (stressed && owedBefore) {
      const multiples = holdings.map(({ weight, index }) => {
        if (weight === 0) return 0;
        if (index === "matching") return (weight * owed) / owedBefore;
        return (
          weight * under(["allocation"], () => stressed.revalue(index.column, index.layer, (text) => notes.push(text)))
        );
      });
      fundingLevel *= (sum(multiples) * owedBefore) / owed;
    }
    const lastBenefit = Math.max(...tranches.map(({ lastTime }) => lastTime));
    return {
      plan: { liabilities: names, fundingLevel, holdings, contributions: flows, lastBenefit },
      findings: { liabilities: names, value: fundingLevel * owed, unstressedValue },
      claims: [
        { kind: "starts-at", column: "assets", value: fundingLevel * owed },
        { kind: "starts-at", column: "funding_level", value: fundingLevel },
      ],
      warnings: notes,
    };
  },
  simulate: simulateFund,
};

function findTranches(names: readonly string[], context: CalibrationContext): { value: number; lastTime: number }[] {
  return names.map((name, at) => {
    if (names.indexOf(name) < at) throw new InputError(`${name} is named twice, which would pay it twice. Keep one`);
    const { type, plan, findings } = context.layer(name);
    if (type !== liabilities.type || findings.value === undefined) {
      const known = context.columns.flatMap(({ name, layer }) => (layer && name === `${layer}_paid` ? layer : []));
      throw new InputError(`${name} is a layer of type ${type}, not liabilities. ${suggest(name, known)}`);
    }
    const { flows } = plan as LiabilitiesPlan;
    return { value: findings.value, lastTime: flows[flows.length - 1].time };
  });
}
