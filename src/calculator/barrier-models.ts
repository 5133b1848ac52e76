import * as z from "zod";
import { correlation, fraction, interestRate, rate, rateVolatility } from "../base/quantities.js";
import { barrierDebt } from "../credit/barrier/barrier-debt.js";
import { decompose } from "../credit/barrier/decompose.js";
import { firstPassage } from "../credit/barrier/first-passage.js";
import { lelandToft } from "../credit/barrier/leland-toft.js";
import { longstaffSchwartz } from "../credit/barrier/longstaff-schwartz.js";
import { defineModel } from "./model.js";
import * as key from "./shared-inputs.js";

const firm = { assetValue: 200, assetVolatility: "20%" };

/** The models in which a firm defaults when its assets fall to a barrier. */
export const barrierModels = [
  defineModel({
    name: "first-passage",
    summary: "the chance that the assets fall to a barrier, and the value of 1 paid then",
    source: "Black & Cox 1976; lecture, II B",
    keys: {
      ...key.assets,
      barrier: key.barrier,
      term: key.term,
      rate: key.risklessRate,
      payout: key.optionalPayout,
      drift: key.drift,
    },
    example: { ...firm, barrier: 100, term: 10, rate: "4%", drift: "7%" },
    evaluate: firstPassage,
  }),
  defineModel({
    name: "barrier-debt",
    summary: "debt as a call spread, with early default, re-gearing or both",
    source: "Exley & Smith 2002, 4.14-4.17",
    keys: {
      ...key.indebtedFirm,
      priorClaims: key.moneyOrNothing.optional().describe("What others take before this debt. Default: 0."),
      barrier: key.moneyOrNothing.optional().describe("The value of the assets at which the firm defaults early."),
      barrierRecovery: fraction.optional().describe("The share of debt paid then. Default: barrier less priorClaims."),
      regearAt: key.money.optional().describe("Above this, all claims grow with the highest value of the assets."),
      refinanceAt: key.money.optional().describe("Or else: at this value the debt is repaid at its riskless value."),
    },
    example: { ...firm, debt: 100, term: 10, rate: "4%", priorClaims: 10, barrier: 60, regearAt: 240 },
    evaluate: barrierDebt,
  }),
  defineModel({
    name: "longstaff-schwartz",
    summary: "coupon debt with a barrier, a write-down and correlated random rates",
    source: "Longstaff & Schwartz 1995; lecture, II B",
    keys: {
      ...key.assets,
      barrier: key.barrier,
      payout: key.optionalPayout,
      ...key.bondTerms,
      writeDown: fraction.describe("The share of a claim lost in default."),
      recoveryOf: z
        .enum(["each-payment", "face"])
        .optional()
        .describe("each-payment, when due (default), or face, at default."),
      rate: interestRate.describe("The short rate today."),
      longRunRate: interestRate.describe("The level that it reverts to, under the risk-neutral measure."),
      meanReversion: rate({ min: 0 }).describe("The speed at which it does, a year."),
      rateVolatility: rateVolatility.describe("Its volatility."),
      correlation: correlation.describe("Between the assets and the short rate."),
    },
    example: {
      ...firm,
      barrier: 100,
      term: 10,
      couponRate: "8%",
      writeDown: "50%",
      rate: "4%",
      longRunRate: "6%",
      meanReversion: 1,
      rateVolatility: "3.16%",
      correlation: -0.25,
    },
    evaluate: longstaffSchwartz,
  }),
  defineModel({
    name: "leland-toft",
    summary: "rolling debt whose shareholders choose when to default",
    source: "Leland & Toft 1996",
    keys: {
      ...key.assets,
      principal: key.money.describe("The principal of all the bonds in issue."),
      coupon: key.moneyOrNothing.describe("Their coupons, in money a year."),
      term: key.term.describe("The term of each new bond."),
      rate: key.risklessRate,
      payout: key.optionalPayout,
      ...key.frictions,
    },
    example: {
      assetValue: 100,
      assetVolatility: "20%",
      principal: 40,
      coupon: 3.15,
      term: 5,
      rate: "7.5%",
      payout: "7%",
      taxRate: "35%",
      bankruptcyCost: "50%",
    },
    evaluate: lelandToft,
  }),
  defineModel({
    name: "decompose",
    summary: "a spread as expected loss, uncertainty about loss and a non-credit residual",
    source: "Webber & Churm 2007, annex",
    keys: {
      spread: key.spread.describe("The spread in the market."),
      rate: key.risklessRate,
      equityVolatility: key.shareVolatility.optional().describe("The volatility of the issuer's shares."),
      assetVolatility: key.volatility.optional().describe("Or else that of its assets."),
      equityRiskPremium: key.equityRiskPremium,
      leverage: fraction.describe("Principal over assets. The paper has 41.6%, and 68.4% for high yield."),
      term: key.term.describe("The term of the bond, in whole half years."),
      payout: key.payout,
      recovery: fraction.describe("The share of each payment still made after default."),
      ...key.frictions,
    },
    example: {
      spread: "200bp",
      rate: "4.5%",
      equityVolatility: "35%",
      equityRiskPremium: "4%",
      leverage: "41.6%",
      term: 10,
      payout: "5%",
      recovery: "50%",
      taxRate: "15%",
      bankruptcyCost: "30%",
    },
    evaluate: decompose,
  }),
];
