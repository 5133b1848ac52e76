import type { Command } from "commander";
import type { MixOptions } from "../../../calibration/mix.js";
import { decimal } from "../../arguments.js";

import { finish, withHistoryOptions } from "./shared.js";

export function addMix(calibrate: Command): void {
  const mix = calibrate
    .command("mix")
    .description("the equity weight and noise of an equity-gilt-mix, from three histories of total return")
    .requiredOption("--bond <file>", "the corporate bonds' prices or returns")
    .requiredOption("--equity <file>", "the equity's prices or returns")
    .requiredOption("--gilt <file>", "the prices or returns of government bonds of a like term")
    .option("--spread <rate>", "with --term: also give Merton's hedge ratio at this spread, such as 90bp")
    .option("--term <years>", "the bonds' term", decimal);
  finish(withHistoryOptions(mix), async (options: MixOptions) =>
    (await import("../../../calibration/mix.js")).calibrateMix(options),
  );
}
