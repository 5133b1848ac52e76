import * as z from "zod";
import { InputError } from "../../../base/errors.js";
import { count } from "../../../base/format.js";
import { grade } from "../../../base/names.js";
import { rate } from "../../../base/quantities.js";
import { MAX_HOLDINGS } from "../../../base/tables.js";
import { MAX_YEARS } from "../../../base/terms.js";
import { monthsOn, yearsBetween } from "../../../base/times.js";
import { paymentSchedule } from "../../../credit/bonds/payments.js";
import { frequencySchema } from "../../../curves/schema.js";
import type { RunContext } from "../../layer.js";
import type { Flow } from "../../scheme/liabilities/cashflows.js";

const MATURITY = `expected years from now, up to ${MAX_YEARS}, or a date such as 2035-12-07`;

const holdingSchema = z.strictObject({
  name: z.union([z.string(), z.number()]).optional().describe("What messages call it, such as its ISIN."),
  maturity: z
    .union([z.number().positive(MATURITY).max(MAX_YEARS, MATURITY), z.iso.date({ error: MATURITY })], {
      error: MATURITY,
    })
    .describe("Years from now, or a date. Coupons are counted back from it."),
  coupon: rate({ min: 0, max: 1, slip: 0.2 }).describe("A year's coupons, as a share of the nominal. May be 0."),
  nominal: z
    .number({ error: "expected an amount, as a plain number such as 1250000" })
    .min(0, "a ladder cannot be short of a bond. Give 0 or more")
    .max(1e30)
    .describe("What is repaid at maturity; for a linked bond, in today's money."),
  frequency: frequencySchema.optional().describe("Coupons a year. Default: the ladder's."),
  linked: z.boolean().optional().describe("Whether its flows follow prices in full."),
  spread: rate({ min: 0, max: 1, slip: 0.25 })
    .optional()
    .describe("Over gilts, continuously compounded. With 0, or with neither this nor a grade, it is a gilt."),
  grade: z
    .union([grade, z.int().transform(String)])
    .optional()
    .describe("With no spread, each flow takes this grade's in the credit layer. With one, it is only a label."),
});

export const holdingsSchema = z
  .array(holdingSchema, { error: "expected a list such as [{ maturity: 10, coupon: 4%, nominal: 100 }], or { file }" })
  .min(1, "give at least one holding, as in [{ maturity: 10, coupon: 4%, nominal: 100 }]")
  .max(MAX_HOLDINGS, `the limit is ${count(MAX_HOLDINGS)} holdings. Add like bonds together, or use two ladders`);

export type Holding = z.output<typeof holdingSchema>;

/** What a holding has still to pay, in order of time. Nothing, if it has matured. */
export function promisedFlows(holding: Holding, frequency: number, { model, valuationDate }: RunContext): Flow[] {
  const { maturity, coupon, nominal } = holding;
  const { stepsPerYear } = model.grid;
  const times =
    typeof maturity === "number"
      ? paymentSchedule({ term: maturity, couponRate: coupon, frequency }).payments.map(({ time }) => time)
      : couponTimes(maturity, frequency, valuationDate).slice(coupon === 0 ? -1 : 0);
  return times.map((time, at) => {
    // Two years back from 2.3 is to be the very 0.3 that a scheme's flow has, and a twelfth is to be on its step.
    const step = Math.round(time * stepsPerYear);
    const onStep = step > 0 && Math.abs(time * stepsPerYear - step) < 1e-7;
    const typed = typeof maturity === "number" && at < times.length - 1 ? Math.round(time * 1e12) / 1e12 : time;
    const amount = (nominal * coupon) / frequency + (at === times.length - 1 ? nominal : 0);
    return { time: onStep ? step / stepsPerYear : typed, amount };
  });
}

/** Dates are whole months back from maturity. Their times are counted from anniversaries, as a scheme's are. */
function couponTimes(maturity: string, frequency: number, valuationDate: string | undefined): number[] {
  if (valuationDate === undefined) {
    throw new InputError("a date needs a valuationDate. Add one to the config, or give years from now", ["maturity"]);
  }
  const [today, end] = [new Date(valuationDate), new Date(maturity)];
  if (end.getTime() > monthsOn(today, 12 * MAX_YEARS)) {
    throw new InputError(`this is over the limit of ${MAX_YEARS} years away. Move it, or remove it`, ["maturity"]);
  }
  const times: number[] = [];
  for (let date = end.getTime(); date > today.getTime(); date = monthsOn(end, (-12 * times.length) / frequency)) {
    times.push(yearsBetween(today, new Date(date)));
  }
  return times.reverse();
}
