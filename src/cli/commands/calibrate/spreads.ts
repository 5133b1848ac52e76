import { type Command, Option } from "commander";
import { UNITS } from "../../../base/notation.js";
import { termLabel } from "../../../base/terms.js";
import type { Comparison } from "../../../calibration/cycle/comparison.js";
import type { CycleCalibration, CycleOptions } from "../../../calibration/cycle/cycle.js";
import type { SpreadsCalibration, SpreadsOptions } from "../../../calibration/spreads/spreads.js";
import { decimal, decimalList } from "../../arguments.js";
import { fixedPercent, fixedPoints, printWarnings, table } from "../../print.js";

import { finish, withHistoryOptions } from "./shared.js";

const CYCLE_EXAMPLE = `
To fit a credit cycle:
  almgen calibrate spreads --cycle --spreads aaa.csv bbb.csv hy.csv --grade AAA,BBB,B --term 7,7,4 \\
    --equity equity.csv --defaults defaults.csv --config base.yaml`;

/** Flags that may be repeated arrive as lists. */
type SpreadsFlags = Omit<SpreadsOptions, "cycle" | "spreads" | "term" | "grade"> & {
  readonly cycle?: true;
  readonly spreads: string[];
  readonly term?: number[];
  readonly grade?: string[];
};

export function addSpreads(calibrate: Command): void {
  const spreads = calibrate
    .command("spreads")
    .description(
      "a shadow-merton layer's re-gearing, firm and long-run spread, from spread and equity histories; " +
        "with --cycle, the credit cycle, from several grades and their default rates",
    )
    .requiredOption("--spreads <file...>", "one grade's spreads; with --cycle, a history for each grade")
    .requiredOption("--equity <file>", "the equity's prices or returns")
    .option(
      "--term <years...>",
      "the duration of the bonds behind the spreads (default: 10); with --cycle, one for all or one for each: 7,7,4",
      decimalList,
    )
    .option(
      "--grade <grade...>",
      "the grade's name in the YAML (default: from the heading); with --cycle, one for each",
      // A grade may have a space in it.
      (written: string, earlier: string[] = []) => [
        ...earlier,
        ...written.split(",").flatMap((each) => each.trim() || []),
      ],
    )
    .option(
      "--firm-volatility <rate>",
      "the firm's whole volatility, which spreads cannot show (default: 25%; with --cycle, the config's or 31%)",
    )
    .option("--config <file>", "the config that the layer is for: its equity and crashes bear on the fit")
    .option("--name <name>", "which equity of that config, if it has several")
    .option("--recovery <rate>", "a fixed recovery, if the layer is to have one")
    .addOption(new Option("--spread-unit <unit>", "the unit of the spreads").choices(UNITS))
    .option("--cycle", "fit a creditCycle, and a layer that stands on it")
    .option(
      "--defaults <file>",
      "with --cycle: cumulative default rates by grade and horizon; file#sheet picks a sheet",
    )
    .addOption(new Option("--defaults-unit <unit>", "their unit, if the file does not say").choices(UNITS))
    .option(
      "--bankruptcy-cost <rate>",
      "with --cycle: the share of the firm lost on default (default: the config's or 45%)",
    )
    .option("--crash-exposure <multiple>", "with --cycle: hold crashExposure at this, and do not fit it", decimal)
    .option("--rebound <rate>", "with --cycle: hold rebound at this")
    .option("--trading-cost <rate>", "with --cycle: hold tradingCost at this");
  finish(withHistoryOptions(spreads).addHelpText("after", CYCLE_EXAMPLE), fitSpreads, (result) =>
    "comparisons" in result ? withComparisons(result) : result.yaml,
  );
}

async function fitSpreads({ cycle, ...flags }: SpreadsFlags): Promise<SpreadsCalibration | CycleCalibration> {
  const { calibrateSpreads } = await import("../../../calibration/spreads/spreads.js");
  if (cycle) return calibrateSpreads({ ...flags, cycle } as CycleOptions);
  const { spreads, term, grade } = flags;
  const several = (["spreads", "term", "grade"] as const).filter((flag) => (flags[flag]?.length ?? 0) > 1);
  printWarnings(several.map((flag) => `only the last --${flag} is used. Add --cycle to fit several grades.`));
  return calibrateSpreads({ ...flags, spreads: spreads[spreads.length - 1], term: term?.at(-1), grade: grade?.at(-1) });
}

function withComparisons({ yaml, comparisons }: CycleCalibration): string {
  const formats: Record<Comparison["unit"], (value: number) => string> = {
    spread: fixedPoints,
    share: (value) => fixedPercent(value, value < 0.1 ? 2 : 1),
    number: (value) => value.toFixed(2),
  };
  const rows = comparisons.map(({ grade, term, figure, unit, observed, fitted, paths }) => [
    `# ${grade} ${termLabel(term)}`,
    figure,
    ...[observed, fitted, ...(paths ? [paths.low, paths.high] : [])].map(formats[unit]),
    ...(paths ? [fixedPercent(paths.rank, 0)] : []),
  ]);
  const legend =
    "# Fitted is the median of simulated histories as long as yours. Rank is the share of them below the observed.";
  return `${yaml}\n\n${legend}\n${table([["#", "", "observed", "fitted", "5%", "95%", "rank"], ...rows], 2)}`;
}
