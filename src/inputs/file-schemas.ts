import * as z from "zod";
import { grade } from "../base/names.js";
import { DATE_ORDERS, DECIMAL_MARKS, UNITS } from "../base/notation.js";
import { compoundingSchema, extrapolationSchema, frequencySchema } from "../curves/schema.js";

const nameOrPosition = z.union([z.string().min(1), z.int().min(0)], { error: "expected a name, or a position from 1" });

const common = {
  file: z.string().min(1).describe("A CSV, TSV, .xlsx or zip file, relative to the file that names it."),
  member: z.string().min(1).optional().describe("Which file of a zip: its name, or a part of it, such as OIS."),
  sheet: nameOrPosition.optional().describe("Which sheet of a workbook: its name, or its position from 1."),
  decimalMark: z.enum(DECIMAL_MARKS).optional().describe("Settles whether 1,234 is in the thousands."),
};
const column = nameOrPosition.optional().describe("Which series: its heading, or its column or row from 1.");
const unit = z.enum(UNITS).optional().describe("The unit of numbers that have no % or bp.");
const dateOrder = z.enum(DATE_ORDERS).optional().describe("Settles a date such as 01/02/2025.");
const date = z.iso
  .date({ error: "expected a date, such as 2025-10-09" })
  .optional()
  .describe("Which date's rates. Default: valuationDate, or else the latest.");

export const curveFileSchema = z.strictObject({
  ...common,
  column,
  date,
  dateOrder,
  unit,
  quote: z.enum(["spot", "par"]).optional().describe("Zero yields (spot), or par yields and swap rates (par)."),
  compounding: compoundingSchema.optional().describe("How spot rates are compounded. Default: continuous."),
  frequency: frequencySchema.optional().describe("Coupons a year of par rates. Default: 1."),
  extrapolation: extrapolationSchema.optional(),
});

export const termSpreadsFileSchema = z.strictObject({ ...common, column, date, dateOrder, unit });

export const gradeSpreadsFileSchema = z.strictObject({ ...common, unit });

export const matrixFileSchema = z.strictObject({
  ...common,
  grades: z.array(grade).min(1).optional().describe("Names for the rows, best first, where the file has none."),
  remainder: z
    .enum(["default", "not-rated"])
    .optional()
    .describe("Where what a row lacks of 100% has gone, if the file leaves that column out."),
});

export const cashflowsFileSchema = z.strictObject({ ...common, column, dateOrder });

export const HOLDING_FIELDS = [
  "name",
  "isin",
  "maturity",
  "coupon",
  "nominal",
  "frequency",
  "linked",
  "indexRatio",
  "spread",
  "grade",
  "currency",
] as const;

export const holdingsFileSchema = z.strictObject({
  ...common,
  columns: z
    .partialRecord(z.enum(HOLDING_FIELDS), z.union([nameOrPosition, z.literal(false)]))
    .optional()
    .describe("By what it holds, a column's heading or its position from 1; or false, to use none."),
  units: z
    .strictObject({ coupon: unit, spread: unit })
    .optional()
    .describe("The units of coupons and spreads, where neither they nor their headings say."),
  dateOrder,
});

export type HoldingsRequest = z.output<typeof holdingsFileSchema>;
export type CurveRequest = z.output<typeof curveFileSchema>;
export type TermSpreadsRequest = z.output<typeof termSpreadsFileSchema>;
export type GradeSpreadsRequest = z.output<typeof gradeSpreadsFileSchema>;
export type MatrixRequest = z.output<typeof matrixFileSchema>;
export type CashflowsRequest = z.output<typeof cashflowsFileSchema>;

/** What a file gave. */
export interface FileTable {
  /** What could have been typed in place of `{file: ...}`. */
  readonly inline: unknown;
  /** How the file was read, in one line. */
  readonly understood: string;
  readonly warnings: string[];
}
