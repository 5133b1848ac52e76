import * as z from "zod";
import { columnPrefix, label } from "../base/names.js";
import { assetVolatility, correlation, interestRate, rate, rateVolatility, speed } from "../base/quantities.js";
import { term } from "../base/terms.js";
import { curveSchema } from "../curves/schema.js";
import { cycleSchema } from "./credit-cycle.js";
import { priceIndexSchema } from "./inflation/price-indices.js";
import { longevitySchema } from "./longevity/cohorts.js";
import { stressSchema } from "./stress.js";
import { viewsSchema } from "./views/views.js";

const MAX_NAMED = 20;

const meanReversion = speed.describe("How fast it returns to its level, a year. May be 0.");
const tenors = z.array(term).prefault([1, 5, 10, 20, 30]);
const shift = rate({ min: -1, max: 1, slip: 0.2 }).prefault(0);

const factor = z.strictObject({
  meanReversion,
  volatility: rateVolatility.describe("The factor's volatility, in the units of the rate."),
});

const rates = z.strictObject({
  curve: curveSchema.describe("Today's nominal gilt curve."),
  shift: shift.describe("Added to every continuous spot rate, for another market. To stress a fund, use stress."),
  factors: z.array(factor).min(1).max(2).describe("One or two Gaussian factors of the short rate: rates1 and rates2."),
  termPremium: rate({ min: -1, max: 1, slip: 0.1 })
    .prefault(0)
    .describe("Expected return of the 10-year zero over cash, a year, while its term is 10 years."),
  tenors: tenors.describe("Terms of the spot columns."),
});

const inflation = z.strictObject({
  realCurve: curveSchema.describe("Today's real gilt curve."),
  realShift: shift.describe("The same for real spot rates."),
  meanReversion,
  volatility: rateVolatility.describe("Volatility of expected inflation."),
  priceVolatility: rateVolatility.prefault(0).describe("Volatility of the price level's own shock."),
  riskPremium: rate({ min: -1, max: 1, slip: 0.1 })
    .prefault(0)
    .describe("How far long-run expected inflation lies below the inflation priced in."),
  tenors: tenors.describe("Terms of the real spot columns."),
  indices: z
    .record(columnPrefix, priceIndexSchema)
    .refine((indices) => Object.keys(indices).length <= MAX_NAMED, `the limit is ${MAX_NAMED} indices. Give fewer`)
    .optional()
    .describe("Further price indices, such as CPI or wages, by name."),
});

const currency = z.strictObject({
  curve: curveSchema.describe("Today's government curve in it."),
  factors: z.array(factor).min(1).max(2).describe("One or two factors of its short rate: NAME_rates1 and NAME_rates2."),
  termPremium: rate({ min: -1, max: 1, slip: 0.1 })
    .optional()
    .describe("As at home, in its own money. Default: what its correlations imply."),
  tenors: tenors.describe("Terms of its spot columns."),
  volatility: assetVolatility.describe("Volatility of the exchange rate's Brownian part, whose driver is NAME."),
  crashExposure: z
    .number()
    .min(-10)
    .max(10)
    .prefault(0)
    .describe("The multiple of a crash's log size that the exchange rate takes."),
  riskPremium: interestRate
    .optional()
    .describe("Of its cash, unhedged, over home cash. Default: what its correlations and crashes imply."),
});

const stochasticVolatility = z.strictObject({
  meanReversion,
  volatility: rate({ min: 0, max: 5, slip: 3 }).describe("Volatility of the log of the multiplier."),
  correlation: correlation.prefault(0).describe("Between the multiplier's shock and the equity's own."),
});

const equity = z.strictObject({
  label,
  currency: z
    .string()
    .optional()
    .describe("One of the currencies, in which its volatility and premium then are. Default: home."),
  volatility: assetVolatility.describe("Volatility of the Brownian part, without the crashes."),
  riskPremium: interestRate
    .optional()
    .describe("ln E[index / cash] a year, the crash premium included. 0 if left out, with a warning."),
  crashExposure: z.number().min(-10).max(10).prefault(1).describe("The multiple of a crash's log size that it takes."),
  stochasticVolatility: stochasticVolatility
    .optional()
    .describe("Scales the Brownian shock by a lognormal multiplier whose real-world mean is 1."),
});

const crashes = z.strictObject({
  intensity: rate({ min: 0, max: 50 }).describe("Crashes a year, in the real world."),
  mean: rate({ min: -5, max: 5, slip: 1 }).describe("Mean log size of a crash: negative for a fall."),
  volatility: assetVolatility.describe("Standard deviation of the log size."),
  riskAversion: z
    .number()
    .min(0)
    .max(50)
    .prefault(0)
    .describe("A crash of log size J multiplies the deflator by exp(-riskAversion × J)."),
});

/** The keys of a config that describe the economy. */
export const economyShape = {
  rates: rates.describe("Nominal interest rates."),
  inflation: inflation.optional().describe("Inflation and real rates. Without it a set has neither."),
  equities: z.record(columnPrefix, equity).optional().describe("Total-return equity indices, by name."),
  currencies: z
    .record(columnPrefix, currency)
    .refine(
      (currencies) => Object.keys(currencies).length <= MAX_NAMED,
      `the limit is ${MAX_NAMED} currencies. Give fewer`,
    )
    .optional()
    .describe("Foreign currencies, by name."),
  crashes: crashes.optional().describe("Jumps that all equities share."),
  correlations: z
    .record(z.string(), z.record(z.string(), correlation))
    .optional()
    .describe(
      "Between rates1, rates2, inflation, prices, the equities and the currencies' drivers, each pair once. 0 where not given.",
    ),
  creditCycle: cycleSchema
    .optional()
    .describe("Makes wide spreads forecast high returns, and gives credit layers their firm."),
  longevity: longevitySchema.optional().describe("Shocks to mortality, for liabilities that give their members' ages."),
  views: viewsSchema
    .optional()
    .describe(
      "Means that the set is to have, by years from now: of a spot column, of inflation, or of an equity's compound return.",
    ),
  stress: stressSchema
    .optional()
    .describe("A move in the market an instant after the valuation date, in which what funds hold is revalued."),
};

export type EconomySettings = z.output<z.ZodObject<typeof economyShape>>;
export type StochasticVolatility = z.output<typeof stochasticVolatility>;
