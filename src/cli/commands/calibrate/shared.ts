import { type Command, Option } from "commander";
import { DATE_ORDERS, UNITS } from "../../../base/notation.js";
import type { Comparison } from "../../../calibration/history/changes.js";
import type { Calibration } from "../../../calibration/sources.js";
import { decimalList, decimalMarkOption } from "../../arguments.js";
import { fixedPoints, printResult, printWarnings, table } from "../../print.js";

const SOURCES = "\nEach <file> is a CSV, TSV or .xlsx file. To pick a series, write file#column or file#sheet!column.";
const CURVES = `
A history of curves is a table of dates by terms, or one of the Bank of England's archives as downloaded.
Several files are joined by date. To pick a sheet, write file#sheet.`;

/** Adds the flags that every fit has, and its action. */
export function finish<Options, Result extends Calibration>(
  command: Command,
  fit: (options: Options) => Promise<Result>,
  inWords = (result: Result): string => result.yaml,
): void {
  command
    .addOption(decimalMarkOption())
    .option("--json", "print the result as JSON")
    .action(async ({ json, ...options }) => {
      const result = await fit(options);
      printWarnings(result.warnings);
      printResult(result, json, inWords);
    });
}

export function withHistoryOptions(command: Command): Command {
  return command
    .option("--from <month>", "the first year or month to use, such as 2011 or 2011-02")
    .option("--to <month>", "the last year or month to use")
    .addOption(new Option("--values <kind>", "what the histories of total return hold").choices(["prices", "returns"]))
    .addOption(new Option("--unit <unit>", "the unit of returns").choices(UNITS))
    .addOption(new Option("--date-order <order>", "settles a date such as 01/02/2025").choices(DATE_ORDERS))
    .addHelpText("after", SOURCES);
}

export function withCurveOptions(command: Command, usualTerms: string): Command {
  return command
    .option("--terms <years...>", `the history's terms to fit to (default: the nearest to ${usualTerms})`, decimalList)
    .option("--from <month>", "the history's first year or month to use, such as 1993 or 1993-02")
    .option("--to <month>", "its last year or month to use")
    .addOption(new Option("--date-order <order>", "settles a date such as 01/02/2025").choices(DATE_ORDERS))
    .addHelpText("after", CURVES);
}

export function besideHistory({ yaml, comparisons }: { yaml: string; comparisons: readonly Comparison[] }): string {
  const rows = comparisons.map(({ figure, unit, observed, standardError, fitted }) => [
    `# ${figure}`,
    ...[observed, standardError, fitted].map((value) => (unit === "rate" ? fixedPoints(value) : value.toFixed(2))),
  ]);
  return `${yaml}\n\n${table([["# Over 12 months", "observed", "standard error", "fitted"], ...rows])}`;
}
