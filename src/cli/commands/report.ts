import { type Command, Option } from "commander";
import { byteSize, count } from "../../base/format.js";
import type { ReportedSet, ReportOptions, ReportResult } from "../../report/report.js";
import { commaList, decimal, repeated, wholeNumber } from "../arguments.js";
import { interruptible } from "../interrupt.js";
import { printResult, printWarnings } from "../print.js";

export function addReport(program: Command): void {
  program
    .command("report")
    .description("validate a set, and write a page about it in its folder: report.html, or trustees.html")
    .argument("<set>", "the set's folder")
    .option("--against <set>", "a set to compare it with, such as the base of a stress")
    .addOption(new Option("--for <reader>", "who is to read it (default: reviewer)").choices(["reviewer", "trustees"]))
    .option("--fund <names>", "for trustees: the funds to show, up to four (default: the first four)", commaList)
    .option("--horizon <years>", "for trustees: how far to look ahead (default: 20, or the set's last year)", decimal)
    .option("--criteria <file>", "also test the criteria in this file, or in almgen:NAME (repeatable)", repeated)
    .option("--threads <count>", "how many threads (default: all cores, up to 4)", wholeNumber)
    .option("--json", "print the result as JSON")
    .action(async (folder: string, { json, ...options }: ReportOptions & { json?: boolean }) => {
      const { report } = await import("../../report/report.js");
      const result = await interruptible((signal) => report(folder, { ...options, signal }));
      printWarnings(result.warnings);
      printResult(result, json, inWords);
    });
}

function inWords(result: ReportResult): string {
  const sets = result.against ? [result, result.against] : [result];
  return [...sets.map(verdictOf), `Wrote ${result.file} (${byteSize(result.bytes)}).`].join("\n");
}

function verdictOf({ folder, verdict, checks, replay }: ReportedSet): string {
  const tally = Object.entries(checks).flatMap(([each, number]) => (number > 0 ? `${count(number)} ${each}` : []));
  const validation = `Validation of ${folder}: ${verdict} (checks: ${tally.join(", ")}).`;
  return replay.verdict === "passed" ? validation : `${validation}\nReplay of ${folder}: failed (${replay.detail}).`;
}
