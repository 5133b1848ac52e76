import { type Command, Option } from "commander";
import { DATE_ORDERS, UNITS } from "../../base/notation.js";
import type { Comparison } from "../../calibration/history/changes.js";
import { decimal } from "../arguments.js";
import { table } from "../print.js";

const CURVES = `
A history of curves is a table of dates by terms, or one of the Bank of England's archives as downloaded.
Several files are joined by date. To pick a sheet, write file#sheet.`;

/** The flags with which `calibrate rates` fits to a history. */
export function withYieldHistory(rates: Command): Command {
  rates.option("--history <file...>", "or else a history of nominal zero yields");
  return withCurveOptions(rates, "1,2,5,10,20");
}

export function addInflation(calibrate: Command): Command {
  const inflation = calibrate
    .command("inflation")
    .description("inflation's volatilities and correlations, from histories of implied inflation and of a price index")
    .option("--implied <file...>", "a history of implied inflation, by term")
    .option("--nominal <file...>", "a history of nominal zero yields, for the correlations with the rate factors")
    .option("--real <file...>", "with --nominal, in place of --implied: a history of real zero yields")
    .option("--prices <file>", "the price index that linkers follow, such as the ONS's RPI; file#column picks a series")
    .option("--index <file>", "a further price index, such as CPI, for its margin and volatility")
    .option("--name <name>", "that index's name in the YAML (default: cpi)")
    .option("--factors <number>", "how many rate factors there are: 1 or 2 (default: 2)", decimal)
    .addOption(new Option("--unit <unit>", "the unit of the yields").choices(UNITS));
  return withCurveOptions(inflation, "5,10,20");
}

export function besideHistory({ yaml, comparisons }: { yaml: string; comparisons: readonly Comparison[] }): string {
  const rows = comparisons.map(({ figure, unit, observed, standardError, fitted }) => [
    `# ${figure}`,
    ...[observed, standardError, fitted].map((value) =>
      unit === "rate" ? `${(value * 1e4).toFixed(0)}bp` : value.toFixed(2),
    ),
  ]);
  return `${yaml}\n\n${table([["# Over 12 months", "observed", "standard error", "fitted"], ...rows])}`;
}

function withCurveOptions(command: Command, usualTerms: string): Command {
  return command
    .option(
      "--terms <years...>",
      `the history's terms to fit to (default: the nearest to ${usualTerms})`,
      (written: string, earlier: number[] = []) => [...earlier, ...written.split(",").map(decimal)],
    )
    .option("--from <month>", "the history's first year or month to use, such as 1993 or 1993-02")
    .option("--to <month>", "its last year or month to use")
    .addOption(new Option("--date-order <order>", "settles a date such as 01/02/2025").choices(DATE_ORDERS))
    .addHelpText("after", CURVES);
}
