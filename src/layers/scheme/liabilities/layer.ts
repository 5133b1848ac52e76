import * as z from "zod";
import type { Column } from "../../../base/columns.js";
import { InputError, under } from "../../../base/errors.js";
import type { Notice } from "../../../base/notices.js";
import { MAX_YEARS } from "../../../base/terms.js";
import { lifeExpectancyOf, membersSchema } from "../../../economy/longevity/cohorts.js";
import type { Claim } from "../../claims.js";
import type { LayerType, PlannedLayer } from "../../layer.js";
import { amount, dateFlows, meanTime, totalOf } from "./cashflows.js";
import { discountSchema, discountWarnings, resolveDiscount } from "./discount.js";
import { firstOrderWarnings } from "./first-order.js";
import { calibrateIndexation, indexationSchema, inTodaysMoney } from "./indexation.js";
import { type LiabilitiesPlan, simulateLiabilities } from "./simulate.js";
import { ageWarnings, calibrateLives, stressedSurvival, volatilityOfNews } from "./survival.js";

const schema = z.strictObject({
  cashflows: z
    .record(z.string(), amount.min(0, "a benefit cannot be negative. Money coming in goes in a fund's contributions"))
    .describe(
      "The benefits, as { time: amount } or { file, column }. A time is years from now, a date, or a calendar year, " +
        "which means 1 July. Indexed amounts are in today's money.",
    ),
  offset: z
    .number()
    .min(-MAX_YEARS)
    .max(MAX_YEARS)
    .prefault(0)
    .describe("Years added to each time: -0.5 moves flows listed at year ends to the middle of their years."),
  indexation: indexationSchema
    .prefault("none")
    .describe(
      "How benefits grow: none, with prices in full, or by each year's inflation on an index, with a margin, floor and cap.",
    ),
  discount: discountSchema
    .prefault("gilts")
    .describe("The basis of the value: gilts, a margin over gilts, a credit grade's curve, or a fixed rate or curve."),
  longevity: membersSchema.optional().describe("Its members' ages, by which shocks to mortality move its flows."),
});
type Settings = z.output<typeof schema>;

export const MONEY = "money of the day, in the unit of the cash flows";

/** What `validate` allows the method for capped and floored increases: of today's value, and in the index a year. */
const LPI_ALLOWANCE = { value: 1e-3, yearly: 1e-4 };
/** The same for condensing close flows, which matters only where volatility is too small to hide it. */
const PLAIN_ALLOWANCE = { value: 1e-7, yearly: 1e-8 };

/** Exley & Smith (2002), 5.18. */
export const liabilities: LayerType<Settings, LiabilitiesPlan> = {
  type: "liabilities",
  summary: "A scheme's benefits, indexed along each scenario and valued on that scenario's curves.",
  schema,
  tables: { cashflows: "cashflows", "discount.curve": "nominal-curve" },
  columns: (settings): Column[] => [
    { name: "value", kind: "value", unit: MONEY, description: "Present value of the benefits due after this time" },
    { name: "paid", kind: "flow", unit: MONEY, description: "Benefits paid since the row before, with cash interest" },
    ...(onGilts(settings) ? [MATCHING] : []),
  ],
  calibrate(settings, context) {
    const { model, stressed } = context;
    const { flows: dated, warnings: ofFlows } = under(["cashflows"], () =>
      dateFlows(settings.cashflows, settings.offset, context),
    );
    if (dated.length === 0) {
      const problem = "no benefit is due after the valuation date. Give at least one, as in { 10: 1000 }";
      throw new InputError(problem, ["cashflows"]);
    }
    const discount = under(["discount"], () => resolveDiscount(settings.discount, context));
    const warnings = [
      ...ofFlows.map((notice): Notice => ({ ...notice, key: ["cashflows"] })),
      ...discountWarnings(settings.discount, dated[dated.length - 1].time),
    ];
    const members = settings.longevity;
    const lives = members && under(["longevity"], () => calibrateLives(model, members, dated));
    const alive = (time: number): number => (lives && members ? stressedSurvival(lives.longevity, members, time) : 1);
    const flows = inTodaysMoney(dated, settings.indexation, stressed?.before.model ?? model).map(
      ({ time, amount }) => ({ time, amount: amount * alive(time) }),
    );
    const { indexation, index, prices } = calibrateIndexation(model, flows, discount, settings.indexation);
    const covered = prices.map(({ time, amount }) => ({ time, amount: amount / alive(time) }));
    const ofAges = lives && members ? ageWarnings(lives, members, prices) : [];
    const ofShocks = lives && members ? firstOrderWarnings(lives, members, prices, model.grid, context.scenarios) : [];
    warnings.push(...ofAges, ...ofShocks);
    const value = totalOf(prices);
    const allowed = typeof indexation === "string" ? PLAIN_ALLOWANCE : LPI_ALLOWANCE;
    const claims: Claim[] = [
      { kind: "starts-at", column: "value", value },
      { kind: "within", column: "value", min: 0 },
    ];
    if (onGilts(settings)) {
      claims.push(
        { kind: "pays-its-value", column: "value", paid: "paid", allowance: allowed.value },
        { kind: "martingale", column: "index", allowance: allowed.yearly, creditFree: true },
      );
    }
    const longevityVolatility = lives && volatilityOfNews(lives, prices, model.grid.dt);
    if (longevityVolatility !== undefined && onGilts(settings)) {
      claims.push({
        kind: "longevity",
        column: "value",
        paid: "paid",
        index: "index",
        volatility: longevityVolatility,
        beyondFirstOrder: ofShocks.length > 0,
      });
    }
    const unstressedValue = stressed?.before.layer(context.name).findings.value;
    const lifeExpectancy = lives && members && lifeExpectancyOf(lives.longevity, members);
    const findings = { value, unstressedValue, duration: meanTime(prices), lifeExpectancy, longevityVolatility };
    return { plan: { flows, indexation, index, lives, discount, prices, covered }, findings, claims, warnings };
  },
  simulate: simulateLiabilities,
  revalue: (_, { before, after }) => totalOf(after.plan.covered) / totalOf(before().plan.covered),
};

/** The liabilities among these layers. */
export function benefitsAmong(layers: readonly PlannedLayer[]): { name: string; plan: LiabilitiesPlan }[] {
  return layers.flatMap(({ name, type, plan }) =>
    type === liabilities.type ? { name, plan: plan as LiabilitiesPlan } : [],
  );
}

/** The most by which the matching portfolio's return is known to be biased, a year. */
export function matchingAllowance({ indexation }: LiabilitiesPlan): number {
  return (typeof indexation === "string" ? PLAIN_ALLOWANCE : LPI_ALLOWANCE).yearly;
}

const MATCHING: Column = {
  name: "index",
  kind: "index",
  unit: "from 1",
  description: "Total return on the portfolio that matches the benefits, and on cash once all are paid",
};

function onGilts({ discount }: Settings): boolean {
  return discount === "gilts";
}
