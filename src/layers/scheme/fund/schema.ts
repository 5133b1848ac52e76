import * as z from "zod";
import { columnPrefix, label } from "../../../base/names.js";
import { rate } from "../../../base/quantities.js";
import { MAX_YEARS } from "../../../base/terms.js";
import { firmKeys } from "../../firm/firm.js";
import { amount } from "../liabilities/cashflows.js";
import { discountSchema } from "../liabilities/discount.js";
import { allocationSchema, REST } from "./allocation.js";

const MAX_STAGES = 20;
const MAX_BASES = 10;

const level = rate({ above: 0, max: 100, slip: 5 });
const years = z.number().min(0).max(MAX_YEARS);
const money = amount.min(0, "cannot be negative");
const basis = z.string({ error: "expected the name of one of the fund's bases" }).optional();
const share = rate({ min: 0, max: 5, slip: 2 }).optional();

const hedge = z.strictObject({
  rates: share.describe("The share of the liabilities' value on gilts that is hedged against interest rates."),
  inflation: share.describe("The share that is hedged against inflation."),
});

const CONDITION = "a stage needs a condition, as in from: { fundingLevel: 100% } or from: { year: 10 }";

const stage = z.strictObject({
  from: z
    .strictObject(
      {
        fundingLevel: level.optional().describe("The funding level from which it applies."),
        basis: basis.describe("The basis of that level. Default: the liabilities' own."),
        year: years.optional().describe("The years from now at which it applies, whatever the level."),
      },
      {
        error: ({ code }) =>
          code === "invalid_type" ? "expected a condition, such as { fundingLevel: 100% }" : undefined,
      },
    )
    .superRefine(({ fundingLevel, basis, year }, context) => {
      if (fundingLevel === undefined && year === undefined) context.addIssue({ code: "custom", message: CONDITION });
      else if (fundingLevel === undefined && basis !== undefined) {
        const message = "a basis is that of a fundingLevel. Give one, or remove this";
        context.addIssue({ code: "custom", message, path: ["basis"] });
      }
    })
    .describe("Its condition: whichever of these comes first."),
  over: years.optional().describe("The years that the fund takes to move, in a straight line. Default: 0."),
  allocation: allocationSchema.optional().describe("Its whole allocation. Default: that of the stage above."),
  hedge: hedge.optional().describe("Its hedge. A share that is left out is that of the stage above."),
});

/** A fund that gives any of these is a managed one, as is one that allocates a `rest`. */
const managedKeys = {
  assets: money.optional().describe("Today's assets, in money. Not with fundingLevel."),
  bases: z
    .record(
      columnPrefix.refine((name) => name !== "funding", "funding_level is the fund's own column. Choose another name"),
      z.strictObject({
        label,
        discount: discountSchema.prefault("gilts").describe("As for liabilities."),
        loading: rate({ above: -1, max: 10, slip: 1 }).prefault(0).describe("Added to the value, as a share of it."),
      }),
    )
    .refine((bases) => Object.keys(bases).length <= MAX_BASES, `the limit is ${MAX_BASES} bases. Give fewer`)
    .optional()
    .describe("Further ways to value the same benefits, by name. Each has a column of funding levels."),
  hedge: hedge.optional().describe("An unfunded swap on top of the allocation. A share that is left out is 0."),
  stages: z
    .array(stage)
    .max(MAX_STAGES, `the limit is ${MAX_STAGES} stages. Give fewer, and let over fill the gaps`)
    .optional()
    .describe("The fund goes to the last stage whose condition holds, and never goes back."),
  recovery: z
    .strictObject({
      every: years.positive().prefault(3).describe("The years between valuations, of which the first is today."),
      years: years.positive().describe("Each valuation sets the yearly payment to the deficit over this."),
      cap: money.optional().describe("The most that is paid in a year. Default: no limit."),
    })
    .optional()
    .describe("Payments that the sponsor makes towards a deficit, besides contributions."),
  expenses: z
    .strictObject({
      assets: rate({ min: 0, max: 1, slip: 0.1 }).optional().describe("A share of the assets, a year."),
      amount: money.optional().describe("An amount a year, which is not indexed."),
    })
    .optional()
    .describe("What the fund costs to run."),
  release: z
    .strictObject({
      above: level.describe("The funding level above which assets are released."),
      basis: basis.describe("The basis of that level. Default: the liabilities' own."),
    })
    .optional()
    .describe("Surplus that goes to the sponsor at each year's end."),
  target: z
    .strictObject({
      level: level.prefault(1).describe("The funding level to reach."),
      basis: basis.describe("The basis of that level. Default: the liabilities' own."),
    })
    .optional()
    .describe("What the reports measure. Default: buy-out, or else 100%."),
  buyout: z
    .strictObject({
      basis: basis.describe("The basis of the price. Default: the one named buyout, or else the liabilities' own."),
    })
    .optional()
    .describe("The scheme is bought out once its assets cover the price, and the rest is released."),
  sponsor: z
    .strictObject({
      defaultRate: rate({ min: 0, below: 1, slip: 0.25 }).describe(
        "Its chance of failing in a year, in the real world.",
      ),
      ...firmKeys,
    })
    .optional()
    .describe("A firm whose failure winds the scheme up."),
};

export const fundSchema = z
  .strictObject({
    liabilities: z
      .union([z.string(), z.array(z.string()).min(1)], {
        error: "expected a liabilities layer's name, or a list of them",
      })
      .describe("The liabilities layer whose benefits it pays, or a list of them for a scheme with tranches."),
    fundingLevel: rate({ min: 0, max: 100, slip: 5 })
      .optional()
      .describe("Today's assets over today's value of the liabilities. Default: 100%, unless assets are given."),
    allocation: allocationSchema.describe(
      "Weights by asset, restored each step, which add up to 100%; one may be rest. An asset is an _index column " +
        "without that ending, or matching: the portfolio that matches all the fund's liabilities. Only cash may be negative.",
    ),
    contributions: z
      .record(
        z.string(),
        amount.min(0, "a contribution cannot be negative. Money going out goes in a liabilities layer"),
      )
      .optional()
      .describe("Money paid in, as { time: amount } or { file, column }, with times as for cashflows. Not indexed."),
    ...managedKeys,
  })
  .superRefine(({ assets, fundingLevel }, context) => {
    if (assets === undefined || fundingLevel === undefined) return;
    const message =
      "this and fundingLevel each set today's assets. Keep one; to drop one that is inherited, set it to null";
    context.addIssue({ code: "custom", message, path: ["assets"] });
  })
  .overwrite((keys) => (keys.assets === undefined ? { ...keys, fundingLevel: keys.fundingLevel ?? 1 } : keys));

export type FundSettings = z.output<typeof fundSchema>;

export function isManaged(settings: FundSettings): boolean {
  const given = Object.entries(settings).some(([key, value]) => key in managedKeys && value !== undefined);
  return given || Object.values(settings.allocation).includes(REST);
}
