import * as z from "zod";
import { grade } from "../base/names.js";
import { DATE_ORDERS, DECIMAL_MARKS, type DecimalMark, UNITS } from "../base/notation.js";
import { term } from "../base/terms.js";
import { compoundingSchema, extrapolationSchema, frequencySchema, quoteSchema } from "../curves/schema.js";

const nameOrPosition = z.union([z.string().min(1), z.int().min(0)], { error: "expected a name, or a position from 1" });

/** The keys that say where in a sheet a table lies, for any layout that is not found without them. */
export const selectionSchema = z.strictObject({
  range: z
    .string()
    .regex(/^\$?[A-Z]{1,3}\$?\d*:\$?[A-Z]{1,3}\$?\d*$|^\d+:\d+$/i, "expected cells such as B5:F40, B5:F, B:F or 5:40")
    .optional()
    .describe("The cells that hold the table, with its headings: B5:F40, or B5:F to the last row."),
  headerRow: z.int().min(1).optional().describe("The row that holds the headings, from 1."),
  keyColumn: nameOrPosition
    .optional()
    .describe("The column of terms, times or dates: its heading, or its position from 1."),
  where: z
    .record(z.string(), z.union([z.string(), z.number(), z.array(z.union([z.string(), z.number()])).min(1)]))
    .optional()
    .describe("Keeps the rows that have this value, or one of these, under each heading: { Curve: GILT }."),
});
export type Selection = z.output<typeof selectionSchema>;

/** Where in a file a table lies, and how its numbers are written, for the readers that flags and options reach. */
export interface TableRequest extends Selection {
  readonly member?: string;
  readonly sheet?: string;
  readonly decimalMark?: DecimalMark;
}

const { keyColumn, ...withoutKey } = selectionSchema.shape;

const common = {
  file: z.string().min(1).describe("A CSV, TSV, .xlsx or zip file, relative to the file that names it."),
  member: z.string().min(1).optional().describe("Which file of a zip: its name, or a part of it, such as OIS."),
  sheet: nameOrPosition.optional().describe("Which sheet of a workbook: its name, or its position from 1."),
  decimalMark: z.enum(DECIMAL_MARKS).optional().describe("Settles whether 1,234 is in the thousands."),
  ...withoutKey,
};
const over = nameOrPosition
  .optional()
  .describe("For a table of yields, the series that is taken off the others; or none, if they are spreads already.");
const column = nameOrPosition.optional().describe("Which series: its heading, or its column or row from 1.");
const unit = z.enum(UNITS).optional().describe("The unit of numbers that have no % or bp.");
const dateOrder = z.enum(DATE_ORDERS).optional().describe("Settles a date such as 01/02/2025.");
const date = z.iso
  .date({ error: "expected a date, such as 2025-10-09" })
  .optional()
  .describe("Which date's rates. Default: valuationDate, or else the latest.");

export const curveFileSchema = z.strictObject({
  ...common,
  keyColumn,
  column,
  date,
  dateOrder,
  unit,
  quote: quoteSchema
    .optional()
    .describe("Zero yields (spot), par yields and swap rates (par), forward rates, or discount factors."),
  compounding: compoundingSchema
    .optional()
    .describe("How spot or forward rates are compounded. Default: continuous, but annual for yearly forwards."),
  frequency: frequencySchema.optional().describe("Coupons a year of par rates. Default: 1."),
  extrapolation: extrapolationSchema.optional(),
});

export const termSpreadsFileSchema = z.strictObject({ ...common, keyColumn, column, date, dateOrder, unit, over });

export const gradeSpreadsFileSchema = z.strictObject({
  ...common,
  keyColumn,
  unit,
  over,
  term: term.optional().describe("The term of every spread, where the file gives none."),
});

export const matrixFileSchema = z.strictObject({
  ...common,
  grades: z.array(grade).min(1).optional().describe("Names for the rows, best first, where the file has none."),
  remainder: z
    .enum(["default", "not-rated"])
    .optional()
    .describe("Where what a row lacks of 100% has gone, if the file leaves that column out."),
  horizon: z
    .literal(1, { error: "a matrix must be for 1 year" })
    .optional()
    .describe("1, to say that the matrix is for one year whatever its title says."),
});

export const cashflowsFileSchema = z.strictObject({ ...common, keyColumn, column, dateOrder });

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
