import { type Command, Option } from "commander";
import { UNITS } from "../../../base/notation.js";
import type { EquityOptions } from "../../../calibration/equity.js";

import { finish, withHistoryOptions } from "./shared.js";

export function addEquity(calibrate: Command): void {
  const equity = calibrate
    .command("equity")
    .description("an equity's volatility, premium and crashes, from its history of total return")
    .requiredOption("--equity <file>", "the equity's prices or returns")
    .option("--cash <file>", "the prices or returns of cash, over which the premium is measured")
    .option("--cash-rate <rate|file>", "or else cash's interest rate: such as 2%, or a history of yields")
    .addOption(new Option("--cash-rate-unit <unit>", "the unit of that history").choices(UNITS))
    .option("--name <name>", "the equity's name in the YAML (default: uk)");
  finish(withHistoryOptions(equity), async (options: EquityOptions) =>
    (await import("../../../calibration/equity.js")).calibrateEquity(options),
  );
}
