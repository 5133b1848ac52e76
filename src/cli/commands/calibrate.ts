import { type Command, Option } from "commander";
import { DATE_ORDERS, UNITS } from "../../base/notation.js";
import { expiryLabel, termLabel } from "../../base/terms.js";
import type { AssumptionsOptions } from "../../calibration/assumptions/assumptions.js";
import type { Comparison } from "../../calibration/cycle/comparison.js";
import type { CycleCalibration, CycleOptions } from "../../calibration/cycle/cycle.js";
import type { EquityOptions } from "../../calibration/equity.js";
import type { InflationOptions } from "../../calibration/history/inflation.js";
import type { RatesHistoryCalibration } from "../../calibration/history/yields.js";
import type { MixOptions } from "../../calibration/mix.js";
import type { RatesCalibration, RatesOptions } from "../../calibration/rates/rates.js";
import type { Calibration } from "../../calibration/sources.js";
import type { SpreadsCalibration, SpreadsOptions } from "../../calibration/spreads/spreads.js";
import { decimal, decimalMarkOption, repeated } from "../arguments.js";
import { printResult, printWarnings, table } from "../print.js";
import { addInflation, besideHistory, withYieldHistory } from "./calibrate-history.js";

const SOURCES = "\nEach <file> is a CSV, TSV or .xlsx file. To pick a series, write file#column or file#sheet!column.";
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

export function addCalibrate(program: Command): void {
  const calibrate = program
    .command("calibrate")
    .description("fit parameters to your data, and print YAML to paste into a config");

  const mix = calibrate
    .command("mix")
    .description("the equity weight and noise of an equity-gilt-mix, from three histories of total return")
    .requiredOption("--bond <file>", "the corporate bonds' prices or returns")
    .requiredOption("--equity <file>", "the equity's prices or returns")
    .requiredOption("--gilt <file>", "the prices or returns of government bonds of a like term")
    .option("--spread <rate>", "with --term: also give Merton's hedge ratio at this spread, such as 90bp")
    .option("--term <years>", "the bonds' term", decimal);
  finish(withHistoryOptions(mix), async (options: MixOptions) =>
    (await import("../../calibration/mix.js")).calibrateMix(options),
  );

  const equity = calibrate
    .command("equity")
    .description("an equity's volatility, premium and crashes, from its history of total return")
    .requiredOption("--equity <file>", "the equity's prices or returns")
    .option("--cash <file>", "the prices or returns of cash, over which the premium is measured")
    .option("--cash-rate <rate|file>", "or else cash's interest rate: such as 2%, or a history of yields")
    .addOption(new Option("--cash-rate-unit <unit>", "the unit of that history").choices(UNITS))
    .option("--name <name>", "the equity's name in the YAML (default: uk)");
  finish(withHistoryOptions(equity), async (options: EquityOptions) =>
    (await import("../../calibration/equity.js")).calibrateEquity(options),
  );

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
      (written: string, earlier: number[] = []) => [
        ...earlier,
        ...written
          .trim()
          .split(/\s*,\s*|\s+/)
          .map(decimal),
      ],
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

  const rates = calibrate
    .command("rates")
    .description("the rate factors and their correlation, from swaption volatilities or a history of yields")
    .option("--swaptions <file>", "at-the-money normal volatilities by expiry and tenor; file#sheet picks a sheet")
    .option("--curve <rate|file>", "the yield curve of the same date: a flat rate, or a file (default: 3%)")
    .option("--config <file>", "or else a config, whose nominal curve is used")
    .option("--factors <number>", "1 or 2 (default: 2)", decimal)
    .option("--frequency <number>", "payments a year on the swaps' fixed legs (default: 1)", decimal)
    .addOption(new Option("--rows <what>", "what the matrix has down its side").choices(["expiries", "tenors"]))
    .addOption(new Option("--unit <unit>", "the unit of the volatilities or yields").choices(UNITS));
  finish(
    withYieldHistory(rates),
    async (options: RatesOptions) => (await import("../../calibration/rates/rates.js")).calibrateRates(options),
    (result: RatesCalibration | RatesHistoryCalibration) =>
      "residuals" in result ? withResiduals(result) : besideHistory(result),
  );

  finish(
    addInflation(calibrate),
    async (options: InflationOptions) =>
      (await import("../../calibration/history/inflation.js")).calibrateInflation(options),
    besideHistory,
  );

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
    (await import("../../calibration/assumptions/assumptions.js")).calibrateAssumptions(options),
  );
}

async function fitSpreads({ cycle, ...flags }: SpreadsFlags): Promise<SpreadsCalibration | CycleCalibration> {
  const { calibrateSpreads } = await import("../../calibration/spreads/spreads.js");
  if (cycle) return calibrateSpreads({ ...flags, cycle } as CycleOptions);
  const { spreads, term, grade } = flags;
  const several = (["spreads", "term", "grade"] as const).filter((flag) => (flags[flag]?.length ?? 0) > 1);
  printWarnings(several.map((flag) => `only the last --${flag} is used. Add --cycle to fit several grades.`));
  return calibrateSpreads({ ...flags, spreads: spreads[spreads.length - 1], term: term?.at(-1), grade: grade?.at(-1) });
}

function withHistoryOptions(command: Command): Command {
  return command
    .option("--from <month>", "the first year or month to use, such as 2011 or 2011-02")
    .option("--to <month>", "the last year or month to use")
    .addOption(new Option("--values <kind>", "what the histories of total return hold").choices(["prices", "returns"]))
    .addOption(new Option("--unit <unit>", "the unit of returns").choices(UNITS))
    .addOption(new Option("--date-order <order>", "settles a date such as 01/02/2025").choices(DATE_ORDERS))
    .addHelpText("after", SOURCES);
}

function finish<Options, Result extends Calibration>(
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

function withComparisons({ yaml, comparisons }: CycleCalibration): string {
  const formats: Record<Comparison["unit"], (value: number) => string> = {
    spread: (value) => `${(value * 1e4).toFixed(0)}bp`,
    share: (value) => `${(value * 100).toFixed(value < 0.1 ? 2 : 1)}%`,
    number: (value) => value.toFixed(2),
  };
  const rows = comparisons.map(({ grade, term, figure, unit, observed, fitted, paths }) => [
    `# ${grade} ${termLabel(term)}`,
    figure,
    ...[observed, fitted, ...(paths ? [paths.low, paths.high] : [])].map(formats[unit]),
    ...(paths ? [`${(paths.rank * 100).toFixed(0)}%`] : []),
  ]);
  const legend =
    "# Fitted is the median of simulated histories as long as yours. Rank is the share of them below the observed.";
  return `${yaml}\n\n${legend}\n${table([["#", "", "observed", "fitted", "5%", "95%", "rank"], ...rows], 2)}`;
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
