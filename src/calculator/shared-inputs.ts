// The keys that several models share.

import * as z from "zod";
import { grade } from "../base/names.js";
import { fraction, interestRate, parseRate, rate } from "../base/quantities.js";
import { MAX_YEARS } from "../base/terms.js";
import { parseTenor } from "../inputs/cells/tenors.js";

export const money = z.number().positive();
export const moneyOrNothing = z.number().min(0);
/** Wider than a config's: a distressed firm's volatility is well over 100%. */
export const volatility = rate({ min: 0, max: 100, slip: 3 });
export const shareVolatility = rate({ min: 0, max: 100, slip: 5 });
export const spread = rate({ min: 0, max: 10, slip: 0.25 });
const expectedReturn = rate({ min: -1, max: 1, slip: 0.5 });

export const term = z
  .preprocess(
    (written) =>
      typeof written === "string" && /[a-z]\.?$/i.test(written) ? (parseTenor(written) ?? written) : written,
    z.number().positive().max(MAX_YEARS),
  )
  .describe("Years to maturity, or a tenor such as 6M.");
export const risklessRate = interestRate.describe("The riskless rate.");
export const payout = rate({ min: 0, max: 1, slip: 0.25 }).describe("The share of the value paid out a year.");
export const optionalPayout = payout.optional().describe("The share of the value paid out a year. Default: 0.");
export const drift = expectedReturn
  .optional()
  .describe("The real-world expected return, before payout. Default: rate.");
export const debt = money.describe("The face value of the debt, due at term.");
export const barrier = money.describe("The value of the assets at which the firm defaults.");
export const face = money.optional().describe("The face value. Default: 100.");
export const equityVolatility = shareVolatility.describe("The volatility of the shares.");
export const equityRiskPremium = expectedReturn.describe("The expected return of the shares, less the riskless rate.");

export const assets = {
  assetValue: money.describe("The value of the firm's assets."),
  assetVolatility: volatility.describe("The volatility of the assets."),
};

export const indebtedFirm = { ...assets, debt, term, rate: risklessRate, payout: optionalPayout };

export const share = {
  sharePrice: money.describe("Today's share price."),
  volatility: shareVolatility.describe("The share's volatility at today's price."),
};

export const bondTerms = {
  term,
  face,
  couponRate: rate({ min: 0, max: 1, slip: 0.25 }).optional().describe("A year's coupons over face. Default: 0."),
  frequency: z.int().min(1).max(12).optional().describe("Coupons a year, counted back from maturity. Default: 2."),
};

export const frictions = {
  taxRate: fraction.describe("The rate of tax relief on coupons."),
  bankruptcyCost: fraction.describe("The share of the assets lost at default."),
};

/** `{number: value}`, such as prices by year. */
export function byNumber<T>(value: z.ZodType<T>): z.ZodType<Record<string, T>> {
  const key = z.string().refine((written) => parseRate(written)?.bare, "expected a plain number as the key");
  return z.record(key, value);
}

const cell = rate({ min: 0 });

export const matrix = z
  .union([z.array(z.array(cell)), z.record(grade, z.record(grade, cell))], {
    error: "expected rows of probabilities, {from: {to: probability}} or {file: ...}",
  })
  .describe("A year's transitions: rows with default last, {from: {to: probability}} or {file: ...}.");
export const grades = z.array(grade).min(1).optional().describe("Names for rows that have none, best first.");
