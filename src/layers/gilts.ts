import * as z from "zod";
import { InputError } from "../base/errors.js";
import { term } from "../base/terms.js";
import { exponential } from "../economy/columns.js";
import type { EconomyModel } from "../economy/model.js";
import { zeroPremium } from "../economy/step-law.js";
import { logRolledZero } from "../economy/zeros.js";
import { indexColumn, onlyBond } from "./bonds/columns.js";
import type { Claim, MatchingGilt } from "./claims.js";
import type { LayerType } from "./layer.js";
import { checkTerm } from "./settings.js";

const schema = z.strictObject({ term: term.describe("The zero's term in years, which stays the same.") });
type Settings = z.output<typeof schema>;

export const gilt: LayerType<Settings, Settings> = {
  type: "gilt",
  summary: "A zero-coupon gilt of constant term, rolled each step.",
  schema,
  columns: ({ term }) => [indexColumn(onlyBond(term), "gilts")],
  calibrate({ term }, { model }) {
    checkTerm(model, term);
    return { plan: { term }, findings: {}, claims: claimsOf(model, { term }) };
  },
  simulate: ({ term }, { economy }) => ({ readers: { index: exponential(economy, logRolledZero(economy, term)) } }),
  revalue: (_, { after, zero }) => zero(after.plan.term),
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
    { kind: "earns", column: "index", premium: zeroPremium(model, gilt.term, gilt.real ? "real" : "nominal") },
  ];
}
