import * as z from "zod";
import { fraction, interestRate, rate } from "../base/quantities.js";
import { bond } from "../credit/bonds/bond.js";
import { convertible } from "../credit/bonds/convertible.js";
import { cev } from "../credit/merton/cev.js";
import { compoundingSchema } from "../curves/schema.js";
import { defineModel } from "./model.js";
import * as key from "./shared-inputs.js";

const anyYield = rate({ above: -1, max: 10, slip: 0.25 });

/** Plain bonds, and the models that start from the share price. */
export const bondModels = [
  defineModel({
    name: "bond",
    summary: "the price, yield, spread and duration of a zero or a coupon bond",
    source: "Seddik 2018, 1-4",
    keys: {
      ...key.bondTerms,
      price: key.money.optional().describe("With accrued interest. Give this, or one of the next three."),
      cleanPrice: key.money.optional().describe("Without accrued interest."),
      yield: anyYield.optional().describe("The yield to maturity."),
      spread: anyYield.optional().describe("The yield less rate."),
      rate: interestRate.optional().describe("The yield of the gilt of the same term."),
      compounding: compoundingSchema.optional().describe("Of those three: continuous (default), annual or semiannual."),
    },
    example: { term: 10, couponRate: "5%", price: 96.5, rate: "4.5%" },
    evaluate: bond,
  }),
  defineModel({
    name: "cev",
    summary: "a share that can fall to 0: the chance that it does, and a call on it",
    source: "lecture, III",
    keys: {
      ...key.share,
      term: key.term,
      rate: key.risklessRate,
      payout: key.optionalPayout,
      drift: key.drift,
      strike: key.moneyOrNothing.optional().describe("The strike of the call. Without it there is none."),
    },
    example: { sharePrice: 100, volatility: "30%", term: 10, rate: "4%", drift: "6%", strike: 100 },
    evaluate: cev,
  }),
  defineModel({
    name: "convertible",
    summary: "a convertible, callable or puttable bond on that share, by finite differences",
    source: "lecture, III",
    keys: {
      ...key.share,
      rate: key.risklessRate,
      payout: key.optionalPayout,
      ...key.bondTerms,
      conversionRatio: z.number().min(0).describe("Shares for one bond. 0 makes it a straight bond."),
      recovery: fraction.optional().describe("The share of face paid when the share price reaches 0. Default: 0."),
      calls: key.byNumber(key.money).optional().describe("{year: price}: the issuer may redeem from then on."),
      puts: key.byNumber(key.money).optional().describe("{year: price}: the holder may redeem on that date."),
    },
    example: {
      sharePrice: 50,
      volatility: "30%",
      rate: "5%",
      payout: "2%",
      term: 5,
      couponRate: "4%",
      conversionRatio: 1.6,
      recovery: "30%",
      calls: "{2: 105}",
      puts: "{3: 100}",
    },
    evaluate: convertible,
  }),
];
