import * as z from "zod";
import { InputError } from "../base/errors.js";
import { term, termLabel } from "../base/terms.js";
import { exponential } from "../economy/columns.js";
import { FOREIGN, findCurrency } from "../economy/currencies/calibrate.js";
import { foreignColumns, foreignReaders } from "../economy/currencies/columns.js";
import { zeroPremium } from "../economy/gaussian/step-law.js";
import { logRolledZero } from "../economy/gaussian/zeros.js";
import { byDate, type EconomyModel } from "../economy/model.js";
import { foreignMultiple } from "../economy/stress.js";
import { indexColumn, onlyBond } from "./bonds/columns.js";
import { abroadIn, type Claim, type MatchingGilt } from "./claims.js";
import type { LayerType } from "./layer.js";
import { checkTerm } from "./settings.js";

const schema = z.strictObject({ term: term.describe("The zero's term in years, which stays the same.") });
type Settings = z.output<typeof schema>;

const giltSchema = schema.extend({
  currency: z.string().optional().describe("One of the currencies, for its government's zero. Default: home."),
});

type GiltSettings = z.output<typeof giltSchema>;

export const gilt: LayerType<GiltSettings, GiltSettings> = {
  type: "gilt",
  summary: "A zero-coupon gilt of constant term, rolled each step.",
  schema: giltSchema,
  columns: ({ term, currency }) =>
    currency === undefined
      ? [indexColumn(onlyBond(term), "gilts")]
      : foreignColumns(`${termLabel(term)} government bonds`, currency, term),
  calibrate({ term, currency }, { model }) {
    checkTerm(model, term);
    if (currency === undefined) return { plan: { term }, findings: {}, claims: claimsOf(model, { term }) };
    findCurrency(model, currency);
    const claims: Claim[] = [
      { kind: "martingale", column: "index", creditFree: true },
      { kind: "martingale", column: "hedged_index", creditFree: true },
      abroadIn(currency),
    ];
    return { plan: { term, currency }, findings: {}, claims };
  },
  simulate({ term, currency }, { economy }) {
    if (currency === undefined) return { readers: { index: exponential(economy, logRolledZero(economy, term)) } };
    const paths = economy.currency(currency);
    const makers = foreignReaders(paths, logRolledZero(paths, term, FOREIGN));
    return { readers: Object.fromEntries(Object.entries(makers).map(([column, make]) => [column, make()])) };
  },
  revalue(column, { name, stress, after, zero, warn }) {
    const { term, currency } = after.plan;
    if (currency === undefined) return zero(term);
    if (stress.rates)
      warn({
        code: "idle-stress",
        key: ["allocation", name],
        message: `stress.rates moves yields at home, and leaves the price of ${name} in ${currency} as it was`,
      });
    return foreignMultiple(stress, currency, 1, column !== "index");
  },
};

export const indexLinkedGilt: LayerType<Settings, Settings> = {
  type: "index-linked-gilt",
  summary: "A zero-coupon index-linked gilt of constant term, rolled each step.",
  schema,
  columns: ({ term }) => [indexColumn(onlyBond(term), "index-linked gilts")],
  calibrate({ term }, { model }) {
    if (!model.realCurve) throw new InputError("an index-linked gilt needs inflation. Add an inflation section");
    checkTerm(model, term);
    return { plan: { term }, findings: {}, claims: claimsOf(model, { term, real: true }) };
  },
  simulate: ({ term }, { economy }) => ({
    // index = the real zero, rolled · price level
    readers: { index: exponential(economy, logRolledZero(economy, term, "real"), economy.logPriceLevel) },
  }),
  revalue: (_, { after, zero }) => zero(after.plan.term, "real"),
};

function claimsOf(model: EconomyModel, gilt: MatchingGilt): Claim[] {
  return [
    { kind: "martingale", column: "index", gilt, riskless: true, benchmark: true },
    { kind: "explained", column: "index", gilt },
    {
      kind: "earns",
      column: "index",
      premium: byDate(model, (step) => zeroPremium(model, gilt.term, gilt.real ? "real" : "nominal", step)),
    },
  ];
}
