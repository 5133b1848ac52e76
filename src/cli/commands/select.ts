import type { Command } from "commander";
import { count, someOf } from "../../base/format.js";
import { termKey } from "../../base/terms.js";
import type { Selection, SelectOptions } from "../../decisions/select/select.js";
import { commaList, decimalList, wholeNumber } from "../arguments.js";
import { interruptible } from "../interrupt.js";
import { fixedPercent, printResult, printWarnings, table } from "../print.js";

const FIGURES = {
  mean: "mean",
  deviation: "standard deviation",
  p5: "5th percentile",
  p95: "95th percentile",
} as const;
const MOST_NAMED = 60;

export function addSelect(program: Command): void {
  program
    .command("select")
    .description("write a few scenarios that stand in for a whole set, for a slower model")
    .argument("<set>", "the set's folder")
    .requiredOption("--scenarios <count>", "how many to keep", wholeNumber)
    .requiredOption("--out <folder>", "the subset's folder")
    .option(
      "--columns <a,b>",
      "the columns to match, as names or globs (default: the market's and the scheme's)",
      commaList,
    )
    .option("--horizons <a,b>", "the years at which to match them (default: 1,5,10,20 and the last)", decimalList)
    .option("--force", "replace a finished set")
    .option("--json", "print the result as JSON")
    .action(async (folder: string, { json, ...options }: SelectOptions & { json?: boolean }) => {
      const { select } = await import("../../decisions/select/select.js");
      const selection = await interruptible((signal) => select(folder, { ...options, signal }));
      printWarnings(selection.warnings);
      printResult(selection, json, inWords);
    });
}

function inWords({ folder, scenarios, from, columns, horizons, unmatched, errors, matched }: Selection): string {
  const rows = (["mean", "deviation", "p5", "p95"] as const).map((figure) => {
    const sizes = matched.map(({ whole, subset }) => Math.abs(subset[figure] - whole[figure]) / whole.deviation);
    const worst = sizes.indexOf(Math.max(...sizes));
    const { column, horizon } = matched[worst];
    const typical = [errors.selected[figure], errors.random[figure]].map((error) => fixedPercent(error));
    return [`  ${FIGURES[figure]}`, ...typical, fixedPercent(sizes[worst]), `${column}, year ${termKey(horizon)}`];
  });
  return [
    `Wrote ${count(scenarios)} of ${count(from)} scenarios to ${folder}, equally weighted and numbered from 1.`,
    wrapped(`Matched in years ${horizons.map(termKey).join(", ")}: ${listed(columns)}.`),
    "The errors that remain, in per cent of each column's standard deviation. Typical is the root mean square.\n" +
      table([["", "typical", "random subset's", "largest", "in"], ...rows]),
    wrapped(
      "Nothing is promised of other years, of correlations, or of deflated values" +
        (unmatched.length > 0 ? `, nor of the columns that were not matched: ${listed(unmatched)}.` : "."),
    ),
  ].join("\n\n");
}

function listed(names: readonly string[]): string {
  return someOf(names, MOST_NAMED) + (names.length > MOST_NAMED ? ", which --json lists" : "");
}

function wrapped(text: string): string {
  return text.replace(/(.{1,116})(?: |$)/g, "$1\n  ").trimEnd();
}
