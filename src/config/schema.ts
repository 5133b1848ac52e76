import * as z from "zod";
import type { KeyPath } from "../base/errors.js";
import { count } from "../base/format.js";
import { columnPrefix, pageText } from "../base/names.js";
import type { TableKind } from "../base/tables.js";
import { MAX_YEARS } from "../base/terms.js";
import { economyShape } from "../economy/schema.js";
import { acceptSchema } from "./accept.js";

const MAX_SCENARIOS = 100_000_000;
const MAX_STEPS_PER_YEAR = 365;
export const MAX_COLUMNS = 2000;
export const MAX_PICK = 20_000;

/** The economy's keys that may be given as `{file: ...}`, with `*` for any name. */
export const CURVES: readonly { readonly key: KeyPath; readonly kind: TableKind }[] = [
  { key: ["rates", "curve"], kind: "nominal-curve" },
  { key: ["inflation", "realCurve"], kind: "real-curve" },
  { key: ["currencies", "*", "curve"], kind: "nominal-curve" },
];

/** A count from 1 to a limit that the error names. */
function upTo(limit: number, what: string): z.ZodNumber {
  return z
    .number()
    .min(1)
    .max(limit, { error: `this is over the limit of ${count(limit)} ${what}. Lower it`, abort: true })
    .int();
}

function isFolderName(name: string): boolean {
  return name.length <= 200 && !/^\.*$|[/\\]/.test(name) && [...name].every((character) => character >= " ");
}

export const valuationDate = z.iso.date({ error: "expected a date written as YYYY-MM-DD, such as 2025-10-09" });

const output = z.strictObject({
  every: z.number().int().min(1).prefault(1).describe("Steps to a row."),
  precision: z
    .enum(["float64", "float32"])
    .prefault("float64")
    .describe("Of every column but scenario, step and time."),
  columns: z
    .array(z.string())
    .min(1)
    .optional()
    .describe("Names, or globs with * and ?. Default: all. Scenario, step and time are always written."),
});

/** A config's keys, but for `extends`, and for each layer's own. */
export const configSchema = z.strictObject({
  name: z
    .string()
    .refine(isFolderName, "a name is also a folder's name, so it has no / or \\. Use --out for a path")
    .describe("The set's name. Default: the file's name."),
  title: pageText(120).optional().describe("The reports' heading. Default: the name."),
  money: pageText(8)
    .optional()
    .describe("The symbol that the reports put before amounts, such as £. It converts nothing."),
  caveat: pageText(300).optional().describe("A line at the top of every page of the reports."),
  seed: z
    .string({ error: "expected any text or number, such as 2025" })
    .min(1)
    .describe("Any text or number, taken as typed."),
  scenarios: upTo(MAX_SCENARIOS, "scenarios").prefault(1000).describe("How many scenarios."),
  years: z
    .number()
    .positive()
    .max(MAX_YEARS, `this is over the limit of ${MAX_YEARS} years. Lower it`)
    .prefault(30)
    .describe("The horizon."),
  stepsPerYear: upTo(MAX_STEPS_PER_YEAR, "steps a year").prefault(1).describe("Simulation steps in a year."),
  measure: z
    .enum(["real-world", "risk-neutral"])
    .prefault("real-world")
    .describe("The measure under which scenarios are drawn."),
  antithetic: z
    .boolean()
    .prefault(false)
    .describe("Scenarios 2k-1 and 2k mirror each other's normal draws, and share their crash times."),
  valuationDate: valuationDate.optional().describe("Picks a file's row, and dates cash flows."),
  output: output.prefault({}).describe("What is written."),
  ...economyShape,
  spreadMultiple: z
    .number()
    .positive()
    .max(100)
    .prefault(1)
    .describe("Multiplies every spread that a layer is given for today, for another market. Long-run spreads stay."),
  layers: z
    .record(columnPrefix, z.unknown())
    .optional()
    .describe("Assets and liabilities on top of the economy, by name."),
  accept: acceptSchema
    .optional()
    .describe(
      "Warnings that you have considered: a reason for each code, or for each key of a code. It changes no number.",
    ),
  pick: z
    .array(upTo(MAX_SCENARIOS, "scenarios"), { error: "expected a list of scenarios' numbers, such as [3, 17, 250]" })
    .min(1)
    .max(MAX_PICK, `this is over the limit of ${count(MAX_PICK)} scenarios. Pick fewer`)
    .optional()
    .describe("Write only these of the scenarios, in this order, numbered afresh from 1. `select` makes the list."),
});

export type Settings = z.output<typeof configSchema>;
