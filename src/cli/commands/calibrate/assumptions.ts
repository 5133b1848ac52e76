import { type Command, Option } from "commander";
import { UNITS } from "../../../base/notation.js";
import type { AssumptionsOptions } from "../../../calibration/assumptions/assumptions.js";
import { decimal, repeated } from "../../arguments.js";

import { finish } from "./shared.js";

export function addAssumptions(calibrate: Command): void {
  const assumptions = calibrate
    .command("assumptions")
    .description("equities, correlations and views, from a table of expected returns, volatilities and correlations")
    .requiredOption("--returns <file>", "each class's return and volatility; file#name picks a sheet or the returns")
    .requiredOption("--correlations <file>", "their matrix, whole or a triangle; file#sheet picks a sheet")
    .requiredOption("--config <file>", "the base that the YAML is for: its rates and crashes bear on the fit")
    .option("--assets <a,b...>", "the classes, by label or name; name=label renames one (default: all)", repeated)
    .addOption(
      new Option("--return-type <type>", "which mean the returns are, if no heading says").choices([
        "compound",
        "arithmetic",
      ]),
    )
    .option(
      "--years <number>",
      "match volatilities over these first years (default: 10, or the base's if fewer)",
      decimal,
    )
    .addOption(new Option("--unit <unit>", "the unit of the returns and volatilities").choices(UNITS));
  finish(assumptions, async (options: AssumptionsOptions) =>
    (await import("../../../calibration/assumptions/assumptions.js")).calibrateAssumptions(options),
  );
}
