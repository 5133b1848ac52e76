import * as z from "zod";
import { InputError } from "../base/errors.js";
import { correlation, fraction, interestRate, rate } from "../base/quantities.js";
import { MAX_YEARS } from "../base/terms.js";
import { defaultFrequency } from "../credit/merton/default-frequency.js";
import { earningsValue } from "../credit/merton/earnings-value.js";
import { jumpDebt } from "../credit/merton/jump-debt.js";
import { mixture } from "../credit/merton/lognormal-mixture.js";
import { margrabe } from "../credit/merton/margrabe.js";
import { merton } from "../credit/merton/merton.js";
import { mertonImplied } from "../credit/merton/merton-implied.js";
import { defineModel } from "./model.js";
import * as key from "./shared-inputs.js";

const mertonKeys = {
  debt: key.debt,
  term: key.term,
  rate: key.risklessRate,
  payout: key.optionalPayout,
  drift: key.drift,
  assetValue: key.money.optional().describe("The value of the assets. Give this and the next, or the two after."),
  assetVolatility: key.assets.assetVolatility.optional(),
  equityValue: key.money.optional().describe("The market value of all the shares."),
  equityVolatility: key.equityVolatility.optional(),
};

const impliedKeys = {
  defaultProbability: rate({ above: 0, below: 1, slip: 1 }).describe("The real-world chance of default by term."),
  equityVolatility: key.equityVolatility,
  equityRiskPremium: key.equityRiskPremium,
  term: key.term,
};
const aaFirm = { defaultProbability: "1%", equityVolatility: "30%", equityRiskPremium: "4%", term: 10 };

/** The models in which default can come only at maturity. */
export const firmModels = [
  defineModel({
    name: "merton",
    summary: "debt and equity as options on the firm, from its assets or from its shares",
    source: "Merton 1974; Seddik 2018, 5-13; lecture, II A",
    keys: mertonKeys,
    example: { assetValue: 200, assetVolatility: "20%", debt: 100, term: 5, rate: "6%" },
    evaluate: merton,
  }),
  defineModel({
    name: "merton-implied",
    summary: "the firm and the spread behind a default probability",
    source: "Exley & Smith 2002, 4.5-4.8",
    keys: impliedKeys,
    example: aaFirm,
    evaluate: mertonImplied,
  }),
  defineModel({
    name: "mixture",
    summary: "two lognormals and a deflator that give both a default probability and a spread",
    source: "Exley & Smith 2002, 4.8",
    keys: {
      ...impliedKeys,
      spread: key.spread.describe("The spread to reach."),
      recovery: fraction.optional().describe("The share of face value paid in default. Default: lenders get the firm."),
      crisisProbability: fraction
        .optional()
        .describe("The second lognormal's weight. Default: defaultProbability / 2."),
      crisisFall: fraction.optional().describe("How far its mean lies below the first's. Default: 95%."),
    },
    example: { ...aaFirm, spread: "90bp", recovery: 0 },
    evaluate: mixture,
  }),
  defineModel({
    name: "default-frequency",
    summary: "a distance to default as a frequency, through your own table",
    source: "Exley & Smith 2002, 4.10-4.11",
    keys: {
      table: key.byNumber(fraction).describe("{distance: frequency}, or {file: ...} with those two columns."),
      beyond: z.enum(["refuse", "hold"]).optional().describe("Beyond the table: refuse (default), or hold its end."),
      distanceToDefault: z.number().optional().describe("In standard deviations. Or give the keys of merton, below."),
      ...z.object(mertonKeys).partial().shape,
    },
    tables: { table: "default-frequencies" },
    example: { distanceToDefault: 3, table: "{1: 15%, 2: 5%, 4: 0.5%, 6: 0.04%}" },
    evaluate({ table, beyond, distanceToDefault, ...firm }) {
      const { debt, term, rate } = firm;
      if (distanceToDefault !== undefined && Object.keys(firm).length === 0) {
        return defaultFrequency({ table, beyond, distanceToDefault });
      }
      if (distanceToDefault !== undefined || debt === undefined || term === undefined || rate === undefined) {
        throw new InputError("give either distanceToDefault, or the keys of merton with debt, term and rate");
      }
      return defaultFrequency({ ...merton({ ...firm, debt, term, rate }), table, beyond });
    },
  }),
  defineModel({
    name: "jump-debt",
    summary: "Merton's debt with jumps in the firm's value, so that short spreads are not 0",
    source: "Merton 1976; lecture, IV",
    keys: {
      ...key.indebtedFirm,
      jumpIntensity: rate({ min: 0, max: 500 }).describe("Jumps a year, under the risk-neutral measure."),
      jumpMean: rate({ min: -10, max: 3, slip: 3 }).describe("The mean jump in the log of the assets."),
      jumpVolatility: rate({ min: 0, max: 3, slip: 3 }).describe("The standard deviation of that jump."),
    },
    example: {
      assetValue: 200,
      assetVolatility: "20%",
      debt: 100,
      term: 0.25,
      rate: "6%",
      jumpIntensity: 0.1,
      jumpMean: -0.5,
      jumpVolatility: "30%",
    },
    evaluate: jumpDebt,
  }),
  defineModel({
    name: "earnings-value",
    summary: "a firm's value and payout, from its earnings",
    source: "lecture, II",
    keys: {
      earnings: key.money.describe("Money a year, today."),
      growth: interestRate.describe("Their real-world expected growth."),
      volatility: key.volatility.describe("Their volatility."),
      priceOfRisk: z.number().min(-5).max(5).describe("The risk premium for each unit of that volatility."),
      rate: key.risklessRate,
    },
    example: { earnings: 10, growth: "3%", volatility: "20%", priceOfRisk: 0.2, rate: "4%" },
    evaluate: earningsValue,
  }),
  defineModel({
    name: "margrabe",
    summary: "the option to exchange one asset for another",
    source: "Margrabe 1978; Exley & Smith 2002, 5.34-5.35",
    keys: {
      value1: key.money.describe("The value of the asset received."),
      value2: key.money.describe("The value of the asset given up."),
      volatility1: key.volatility.describe("The volatility of the first."),
      volatility2: key.volatility.describe("The volatility of the second."),
      correlation: correlation.describe("Between the two."),
      yield1: interestRate.optional().describe("The income yield of the first. Default: 0."),
      yield2: interestRate.optional().describe("The income yield of the second. Default: 0."),
      term: z.number().min(0).max(MAX_YEARS).describe("Years to the exchange."),
    },
    example: { value1: 100, value2: 95, volatility1: "18%", volatility2: "7%", correlation: 0.2, term: 1 },
    evaluate: margrabe,
  }),
];
