import * as z from "zod";
import { InputError, under } from "../../../base/errors.js";
import { type Notice, within } from "../../../base/notices.js";
import { interestRate, rate } from "../../../base/quantities.js";
import { suggest } from "../../../base/suggest.js";
import { type AtTerm, valueAtTerm } from "../../../base/terms.js";
import { byTime, inOrderOfTime } from "../../../base/times.js";
import { buildCurve } from "../../../curves/build.js";
import { toContinuous } from "../../../curves/compounding.js";
import { type Curve, logDiscount } from "../../../curves/curve.js";
import { longEndWarnings } from "../../../curves/long-end.js";
import { compoundingSchema, curveSchema } from "../../../curves/schema.js";
import { sum } from "../../../numerics/sums.js";
import type { CalibrationContext } from "../../layer.js";
import { chosenGrade } from "../../settings.js";

const EXPECTED =
  "expected gilts, { margin: 0.5% }, { credit: LAYER, grade: AA }, { rate: 5%, compounding: annual } or { curve: ... }";

export const discountSchema = z.union(
  [
    z.literal("gilts", { error: EXPECTED }),
    z.strictObject({
      margin: z
        .union([interestRate, byTime(interestRate)], {
          error: "expected a rate such as 0.5%, or one by time as in { 0: 1.5%, 15: 0.5% }",
        })
        .describe(
          "Added to the scenario's continuously compounded gilt yields. By years from now or by date, it is a forward " +
            "margin: linear between those times, and level beyond.",
        ),
    }),
    z.strictObject({ curve: curveSchema.describe("A fixed curve, whose forward rates apply in every scenario.") }),
    z.strictObject({
      credit: z
        .string({ error: "expected the name of a layer" })
        .describe("A layer with spreads by grade, such as a shadow-merton or a spread-process."),
      grade: chosenGrade.describe("Whose spreads are added to gilt yields: linear between its terms, and flat beyond."),
    }),
    z.strictObject({
      rate: rate({ above: -1, max: 1, slip: 0.25 }).describe("The same rate at every term, time and scenario."),
      compounding: compoundingSchema
        .optional()
        .describe("How it is compounded. If left out, continuous, with a warning."),
    }),
  ],
  { error: EXPECTED },
);

export type DiscountSettings = z.output<typeof discountSchema>;

/** The yield at which a flow is discounted: the sum of these parts, continuously compounded. */
export interface Discount {
  /** Whether the scenario's gilt yield is one of them. */
  readonly gilts: boolean;
  readonly rate: number;
  /** A forward margin, by years from today. */
  readonly taper?: readonly AtTerm<number>[];
  readonly curve?: Curve;
  /** In order of term. None but on a grade's curve. */
  readonly spreads: readonly SpreadPoint[];
}

interface SpreadPoint {
  readonly layer: string;
  readonly column: string;
  readonly term: number;
  readonly today: number;
}

export const GILTS: Discount = { gilts: true, rate: 0, spreads: [] };

export function resolveDiscount(given: DiscountSettings, context: CalibrationContext): Discount {
  if (given === "gilts") return GILTS;
  if ("margin" in given) {
    const { margin } = given;
    if (typeof margin === "number") return { ...GILTS, rate: margin };
    return { ...GILTS, taper: under(["margin"], () => inOrderOfTime(margin, context.valuationDate)) };
  }
  if ("curve" in given) return { ...GILTS, gilts: false, curve: under(["curve"], () => buildCurve(given.curve)) };
  if ("credit" in given) return { ...GILTS, spreads: spreadCurve(given.credit, given.grade, context) };
  const { rate, compounding = "continuous" } = given;
  return { gilts: false, rate: toContinuous(rate, compounding), spreads: [] };
}

/** @param lastBenefit the year of the last payment that is discounted. */
export function discountWarnings(given: DiscountSettings, lastBenefit: number): Notice[] {
  if (typeof given === "object" && "curve" in given) {
    const notices = longEndWarnings([], given.curve, buildCurve(given.curve), lastBenefit);
    return notices.map((notice) => within(["discount", "curve"], notice));
  }
  if (typeof given !== "object" || !("rate" in given) || given.compounding) return [];
  return [
    {
      code: "no-compounding",
      key: ["discount"],
      message: "the discount rate is taken as continuously compounded",
      remedy: "Add compounding: annual or continuous",
    },
  ];
}

/** The log discount from today to this time, of the parts that are the same in every scenario. */
export function logFixedDiscount({ rate, taper, curve }: Discount, time: number): number {
  if (curve) return logDiscount(curve, time);
  if (!taper) return -rate * time;
  // The margin is linear between these times, so the trapezium rule is exact.
  const times = [0, ...taper.map(({ term }) => term).filter((term) => term > 0 && term < time), time];
  const margins = times.map((each) => valueAtTerm(taper, each));
  return -sum(times.slice(1).map((end, at) => ((end - times[at]) * (margins[at] + margins[at + 1])) / 2));
}

/** The share that each point of the curve has in the spread at this term. */
export function spreadShares({ spreads }: Discount, term: number): number[] {
  return spreads.map((point, at) => {
    const neighbour = spreads[term < point.term ? at - 1 : at + 1];
    return neighbour ? Math.max(0, (neighbour.term - term) / (neighbour.term - point.term)) : 1;
  });
}

/** Exley & Smith (2002), 5.18. */
function spreadCurve(layer: string, wanted: string, context: CalibrationContext): SpreadPoint[] {
  const { claims } = under(["credit"], () => context.layer(layer));
  const spreads = context.columns.filter((column) => column.layer === layer && column.kind === "spread");
  const grades = [...new Set(spreads.flatMap((column) => column.grade ?? []))];
  if (grades.length === 0) {
    const reason =
      spreads.length === 0
        ? `${layer} has no spreads to discount on`
        : `the spreads of ${layer} are those of single bonds, whose terms shorten as they age, so they make no curve`;
    throw new InputError(`${reason}. Name a layer with spreads by grade, such as a shadow-merton`, ["credit"]);
  }
  if (!grades.includes(wanted)) {
    throw new InputError(`${layer} has no grade ${wanted}. ${suggest(wanted, grades)}`, ["grade"]);
  }
  const points = spreads
    .filter((column) => column.grade === wanted)
    .map(({ name, term }): SpreadPoint => {
      const column = name.slice(layer.length + 1);
      const start = claims.find((claim) => claim.kind === "starts-at" && claim.column === column);
      if (start?.kind !== "starts-at" || term === undefined) throw new Error(`${name} has no term or no value today`);
      return { layer, column, term, today: start.value };
    });
  return points.sort((one, other) => one.term - other.term);
}
