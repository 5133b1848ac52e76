import * as z from "zod";
import { frequencySchema } from "../../../curves/schema.js";
import type { EconomyModel } from "../../../economy/model.js";
import { type Claim, type Martingale, suddenLossOn } from "../../claims.js";
import type { Issuer } from "../../firm/calibrate-pools.js";
import { firmKeys, tradingCostKey } from "../../firm/firm.js";
import type { LayerType } from "../../layer.js";
import { type Flow, meanTime, scaled, totalOf } from "../../scheme/liabilities/cashflows.js";
import { GILTS } from "../../scheme/liabilities/discount.js";
import { priceToday } from "../../scheme/liabilities/pricer.js";
import { ladderFindings, type ValuedFlow } from "./findings.js";
import type { RiskyFlow } from "./gather.js";
import { type Holding, holdingsSchema } from "./holdings.js";
import { coverOf, issuerOf } from "./issuer.js";
import { inHolding, type QuotedFlow, quoteFlows } from "./quotes.js";
import { type LadderPlan, simulateLadder } from "./simulate.js";

const MONEY = "money of the day, in the unit of the nominals";

/** What `validate` allows for gathering flows: of today's value, and in the index a year. */
const ALLOWANCE = { corporate: { value: 2e-5, yearly: 1e-5 }, gilts: { value: 1e-7, yearly: 1e-8 } };

const schema = z.strictObject({
  holdings: holdingsSchema.describe("The bonds, as a list or { file }."),
  frequency: frequencySchema.prefault(2).describe("Coupons a year, of each holding that does not give its own."),
  credit: z
    .string({ error: "expected the name of a layer" })
    .optional()
    .describe("A layer with spreads by grade. If it stands on a firm, so does the ladder, unless it gives its own."),
  ...firmKeys,
  firm: firmKeys.firm.describe("The firm behind the corporate bonds. Default: the credit layer's, or the cycle's."),
  tradingCost: tradingCostKey.describe(
    "A part of each spread that is paid out of the flows. Default: the credit layer's, the cycle's, or 0.",
  ),
});
type Settings = z.output<typeof schema>;

/** Exley & Smith (2002), 5.10 and 5.39. */
export const bondLadder: LayerType<Settings, LadderPlan> = {
  type: "bond-ladder",
  summary: "Gilts, linkers and corporate bonds with coupons, each held until it is paid.",
  schema,
  tables: { holdings: "holdings" },
  columns: () => [
    { name: "value", kind: "value", unit: MONEY, description: "Market value of the flows due after this time" },
    {
      name: "paid",
      kind: "flow",
      unit: MONEY,
      description: "Coupons and redemptions received since the row before, with cash interest",
    },
    {
      name: "defaulted",
      kind: "ratio",
      unit: "decimal",
      description: "The share of the flows due so far that was lost to defaults",
    },
    {
      name: "index",
      kind: "index",
      unit: "from 1",
      description: "Total return on the bonds, with income reinvested in what is left, and on cash once all are paid",
    },
  ],
  // A spread that comes from a grade is widened in the layer that gives it.
  widen: (settings, multiple) => ({
    ...settings,
    holdings: settings.holdings.map((each) => (each.spread ? { ...each, spread: multiple * each.spread } : each)),
  }),
  revalue: (_, { before, after }) => Number(after.findings.value) / Number(before().findings.value),
  calibrate(settings, context) {
    const { model, name } = context;
    const { holdings } = settings;
    const { flows, warnings } = quoteFlows(settings, context);
    const issuer = flows.some(({ spread }) => spread > 0) ? issuerOf(settings, context) : undefined;
    if (!issuer && (settings.firm || settings.credit)) {
      const message = "no holding has a spread or takes one from a grade, so all are gilts, and none can default";
      warnings.push({ code: "no-spreads", key: ["holdings"], message });
    }
    const kinds = [false, true].map((linked) => ({ linked, own: flows.filter((flow) => flow.linked === linked) }));
    const books = kinds.map(({ linked, own }) => ({
      linked,
      gilts: byDate(own.filter(({ spread }) => spread === 0)),
      risky: issuer ? riskyFlows(own, issuer, holdings) : [],
    }));
    const valued = kinds.flatMap(({ linked, own }) => valueToday(model, own, linked, holdings));
    const value = totalOf(valued);
    const findings = {
      value,
      unstressedValue: context.stressed?.before.layer(name).findings.value,
      duration: meanTime(valued),
      bonds: issuer && ladderFindings(model, name, issuer, valued),
    };
    const gilts = scaled(byDate(valued.filter(({ spread }) => spread === 0)), 1 / value);
    const giltPart = { share: issuer ? totalOf(gilts) : 1, flows: gilts };
    return { plan: { books, issuer, value }, findings, claims: claimsOf(value, giltPart, issuer, flows), warnings };
  },
  simulate: simulateLadder,
};

/** One flow to a date, as a scheme's are, so that a ladder which matches them is valued to the same last digits. */
function byDate(flows: readonly Flow[]): Flow[] {
  const amounts = new Map<number, number>();
  for (const { time, amount } of flows) amounts.set(time, (amounts.get(time) ?? 0) + amount);
  return [...amounts].map(([time, amount]) => ({ time, amount })).sort((one, other) => one.time - other.time);
}

/** The firm is fitted to the spread less the trading cost, so the cost comes out of the flow. */
function riskyFlows(flows: readonly QuotedFlow[], issuer: Issuer, holdings: readonly Holding[]): RiskyFlow[] {
  let cover = 0;
  return flows
    .filter(({ spread }) => spread > 0)
    .map(({ time, amount, spread, holding }) => {
      cover = inHolding(holdings, holding, () => coverOf(issuer, spread, time, cover));
      return { time, amount: amount * Math.exp(-issuer.tradingCost * time), cover };
    })
    .sort((one, other) => one.time - other.time);
}

function valueToday(
  model: EconomyModel,
  flows: readonly QuotedFlow[],
  linked: boolean,
  holdings: readonly Holding[],
): ValuedFlow[] {
  return priceToday(model, flows, GILTS, linked).map(({ time, amount }, at) => {
    const { spread, holding } = flows[at];
    const grade = spread > 0 ? holdings[holding].grade : undefined;
    return { time, amount: amount * Math.exp(-spread * time), spread, grade };
  });
}

function claimsOf(
  value: number,
  giltPart: Martingale["giltPart"],
  issuer: Issuer | undefined,
  flows: readonly QuotedFlow[],
): Claim[] {
  const allowed = issuer ? ALLOWANCE.corporate : ALLOWANCE.gilts;
  const suddenLoss = issuer && suddenLossOn(issuer.firm, issuer.recovery);
  return [
    { kind: "starts-at", column: "value", value },
    { kind: "within", column: "value", min: 0 },
    { kind: "within", column: "paid", min: 0 },
    { kind: "within", column: "defaulted", min: 0, max: issuer ? 1 : 0 },
    { kind: "pays-its-value", column: "value", paid: "paid", allowance: allowed.value },
    {
      kind: "martingale",
      column: "index",
      flows: asGilts(flows),
      giltPart,
      allowance: allowed.yearly,
      riskless: !issuer,
      creditFree: !issuer,
      suddenLoss,
    },
  ];
}

/** Each flow, less what its spread takes from its price. */
function asGilts(flows: readonly QuotedFlow[]): Martingale["flows"] {
  const [level, linked] = [false, true].map((wanted) =>
    byDate(
      flows
        .filter((flow) => flow.linked === wanted)
        .map(({ time, amount, spread }) => ({ time, amount: amount * Math.exp(-spread * time) })),
    ),
  );
  return { level, linked };
}
