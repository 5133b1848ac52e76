import type { Command } from "commander";
import { addAssumptions } from "./calibrate/assumptions.js";
import { addEquity } from "./calibrate/equity.js";
import { addInflation } from "./calibrate/inflation.js";
import { addMix } from "./calibrate/mix.js";
import { addRates } from "./calibrate/rates.js";
import { addSpreads } from "./calibrate/spreads.js";

export function addCalibrate(program: Command): void {
  const calibrate = program
    .command("calibrate")
    .description("fit parameters to your data, and print YAML to paste into a config");
  for (const add of [addMix, addEquity, addSpreads, addRates, addInflation, addAssumptions]) add(calibrate);
}
