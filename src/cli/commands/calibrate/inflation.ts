import { type Command, Option } from "commander";
import { UNITS } from "../../../base/notation.js";
import type { InflationOptions } from "../../../calibration/history/inflation.js";
import { decimal } from "../../arguments.js";

import { besideHistory, finish, withCurveOptions } from "./shared.js";

export function addInflation(calibrate: Command): void {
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
  finish(
    withCurveOptions(inflation, "5,10,20"),
    async (options: InflationOptions) =>
      (await import("../../../calibration/history/inflation.js")).calibrateInflation(options),
    besideHistory,
  );
}
