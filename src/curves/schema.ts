import * as z from "zod";
import { interestRate, type Rate, rate } from "../base/quantities.js";
import { byTerm, term } from "../base/terms.js";

export const compoundingSchema = z.enum(["continuous", "annual", "semiannual"]);
export type Compounding = z.output<typeof compoundingSchema>;

export const frequencySchema = z.literal([1, 2, 4, 12]);

const smithWilsonSchema = z.strictObject({
  ufr: rate({ min: -0.1, max: 0.5, slip: 0.25 }).describe("The ultimate forward rate, annually compounded."),
  alpha: rate({ min: 0.001, max: 1, slip: 1 }).describe("The speed at which forward rates approach it, a year."),
  lastLiquid: term.optional().describe("The last liquid term. Longer quotes are not used. Default: the last quote."),
});
export type SmithWilsonSettings = z.output<typeof smithWilsonSchema>;

const EXTRAPOLATIONS =
  "expected last-segment, last-slope, { forward: 4% }, or Smith-Wilson's { ufr: 3.3%, alpha: 0.1 }";

export const extrapolationSchema = z
  .union(
    [
      z.enum(["last-slope", "last-segment"], { error: EXTRAPOLATIONS }),
      smithWilsonSchema,
      z.strictObject({
        forward: interestRate.describe("The forward rate beyond the last quote, continuously compounded."),
      }),
    ],
    { error: EXTRAPOLATIONS },
  )
  .describe(
    "What goes on beyond the last quote: the forward rate at that quote (last-slope, the default), the mean forward rate " +
      "between the last two (last-segment), a forward rate of your own, or Smith-Wilson's ufr and alpha.",
  );

const spotSchema = z.strictObject({
  spot: byTerm(interestRate).describe("Zero yields by term."),
  compounding: compoundingSchema.default("continuous").describe("How the zero yields are compounded."),
  extrapolation: extrapolationSchema.optional(),
});

const parSchema = z.strictObject({
  par: byTerm(interestRate).describe("Par yields or swap rates by term."),
  frequency: frequencySchema.default(1).describe("Coupons a year."),
  extrapolation: extrapolationSchema.optional(),
});

const forwardSchema = z.strictObject({
  forward: byTerm(interestRate).describe("Forward rates, each for the period from the term before to its own."),
  compounding: compoundingSchema.default("continuous").describe("How the forward rates are compounded."),
  extrapolation: extrapolationSchema.optional(),
});

/** Above this, a factor is in percent or is something else: 100 years at -0.4% come to less. */
export const MAX_DISCOUNT_FACTOR = 1.5;
const FACTOR = "expected a discount factor, such as 0.96";

const discountSchema = z.strictObject({
  discount: byTerm(z.number({ error: FACTOR }).positive(FACTOR).max(MAX_DISCOUNT_FACTOR, FACTOR)).describe(
    "Discount factors by term: today's price of 1 paid then.",
  ),
  extrapolation: extrapolationSchema.optional(),
});

const QUOTED = [spotSchema, parSchema, forwardSchema, discountSchema] as const;

export const quoteSchema = z.enum(["spot", "par", "forward", "discount"]);
export type QuoteKind = z.output<typeof quoteSchema>;

export type QuotedCurveSpec = z.output<(typeof QUOTED)[number]>;

/** A yield curve as a config gives it: a flat, continuously compounded rate, or quotes in order of term. */
export type CurveSpec = number | QuotedCurveSpec;

export type WrittenCurve = Rate | z.input<(typeof QUOTED)[number]>;

export const curveSchema: z.ZodType<CurveSpec, WrittenCurve> = z.union([interestRate, ...QUOTED], {
  error:
    "expected a curve: a flat rate such as 4%, { spot: { 10: 4.8% } }, the same with par, forward or discount, or { file: NAME }",
});
