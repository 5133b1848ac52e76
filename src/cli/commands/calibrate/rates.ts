import { type Command, Option } from "commander";
import { UNITS } from "../../../base/notation.js";
import { expiryLabel, termLabel } from "../../../base/terms.js";
import type { RatesHistoryCalibration } from "../../../calibration/history/yields.js";
import type { RatesCalibration, RatesOptions } from "../../../calibration/rates/rates.js";
import { decimal } from "../../arguments.js";
import { table } from "../../print.js";

import { besideHistory, finish, withCurveOptions } from "./shared.js";

export function addRates(calibrate: Command): void {
  const rates = calibrate
    .command("rates")
    .description("the rate factors and their correlation, from swaption volatilities or a history of yields")
    .option("--swaptions <file>", "at-the-money normal volatilities by expiry and tenor; file#sheet picks a sheet")
    .option("--curve <rate|file>", "the yield curve of the same date: a flat rate, or a file (default: 3%)")
    .option("--config <file>", "or else a config, whose nominal curve is used")
    .option("--factors <number>", "1 or 2 (default: 2)", decimal)
    .option("--frequency <number>", "payments a year on the swaps' fixed legs (default: 1)", decimal)
    .addOption(new Option("--rows <what>", "what the matrix has down its side").choices(["expiries", "tenors"]))
    .addOption(new Option("--unit <unit>", "the unit of the volatilities or yields").choices(UNITS))
    .option("--history <file...>", "or else a history of nominal zero yields");
  finish(
    withCurveOptions(rates, "1,2,5,10,20"),
    async (options: RatesOptions) => (await import("../../../calibration/rates/rates.js")).calibrateRates(options),
    (result: RatesCalibration | RatesHistoryCalibration) =>
      "residuals" in result ? withResiduals(result) : besideHistory(result),
  );
}

function withResiduals({ yaml, residuals }: RatesCalibration): string {
  const [expiries, tenors] = (["expiry", "tenor"] as const).map((key) =>
    [...new Set(residuals.map((each) => each[key]))].sort((one, other) => one - other),
  );
  const cell = (expiry: number, tenor: number): string => {
    const found = residuals.find((each) => each.expiry === expiry && each.tenor === tenor);
    return found ? (Math.round(found.residual * 1e5) / 10).toFixed(1) : "";
  };
  const rows = expiries.map((expiry) => [`# ${expiryLabel(expiry)}`, ...tenors.map((tenor) => cell(expiry, tenor))]);
  return `${yaml}\n\n# Model less market, in bp, with expiries down and tenors across:\n${table([["#", ...tenors.map(termLabel)], ...rows])}`;
}
