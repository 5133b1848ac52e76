import { type Command, InvalidArgumentError } from "commander";
import type { RunOptions, RunResult } from "../../engine/run.js";
import { wholeNumber } from "../arguments.js";
import { describeSet, describeStress, describeValues } from "../describe-set.js";
import { interruptible } from "../interrupt.js";
import { withOverrides } from "../overrides.js";
import { fixedPercent, fixedPoints, printResult, printWarnings, quoted, table } from "../print.js";
import { progressBar } from "../progress.js";

/** Beyond this many rows, a table is no longer read at a glance. */
const MOST_ROWS = 30;

export function addRun(program: Command): void {
  withOverrides(program.command("run").description("write a scenario set"))
    .option("--out <folder>", "the set's folder (default: outputs/<name>)")
    .option("--threads <count>", "how many threads (default: all cores)", wholeNumber)
    .option("--shard <I/N>", "write only part I of N, from 1; in a job array, auto (Slurm) or auto/N", parseShard)
    .option("--force", "replace a finished set")
    .option("--quiet", "print no progress and no summary")
    .action(async (config: string, flags: RunOptions & { json?: boolean; quiet?: boolean }) => {
      const bar = flags.quiet ? undefined : progressBar();
      const { runApart } = await import("../run-apart.js");
      const { checkWindowsPath } = await import("../../sets/publish/windows-names.js");
      const unportable = flags.out ? checkWindowsPath(flags.out) : [];
      const result = await interruptible((signal) =>
        runApart(config, { ...flags, signal, onProgress: bar?.update }),
      ).finally(bar?.clear);
      printWarnings([...result.manifest.warnings, ...unportable], result.manifest.notices);
      if (flags.json || !flags.quiet) printResult(result, flags.json, inWords);
    });
}

function parseShard(text: string): RunOptions["shard"] {
  if (text === "auto") return { index: "auto" };
  const [, index, count] = /^(\d+|auto)\/(\d+)$/.exec(text) ?? [];
  if (index === undefined || Number(count) === 0) {
    throw new InvalidArgumentError("Write I/N with I from 1 to N, such as 2/8. In a job array, write auto or auto/N.");
  }
  return index === "auto" ? { index, count: Number(count) } : { index: Number(index), count: Number(count) };
}

function inWords({ folder, manifest, summary }: RunResult): string {
  const { shard } = manifest;
  const what = shard ? `shard ${shard.index}/${shard.count}` : "";
  if (!summary) return `${folder} already holds ${what}, finished and sound. Add --force to write it again.`;
  const { assets, inflation, rates } = summary;
  const returns = assets.map(({ asset, meanReturn, volatility }) => [
    asset,
    fixedPercent(meanReturn),
    fixedPercent(volatility, 1),
  ]);
  const levels = rates.map(({ column, today, year, rollsOver, mean, deviation }) => {
    const text = (value: number): string => (column.endsWith("_spread") ? fixedPoints(value) : fixedPercent(value));
    if (!rollsOver) return [column, ...[today, mean, deviation].map(text)];
    return year < manifest.shape.years - 1e-9
      ? [
          column,
          ...[today, mean, deviation].map(text),
          `in year ${Number(year.toFixed(2))}, before its bond is replaced`,
        ]
      : [column, text(today), text(mean), "", "a new bond's, in every row"];
  });
  return [
    `Wrote ${shard ? `${what} to ` : ""}${folder} in ${process.uptime().toFixed(1)} s\n${describeSet(manifest, manifest.checksums["scenarios.arrow"].bytes)}`,
    describeStress(manifest.calibration),
    shortTable(["Return a year", "mean", "volatility"], returns),
    inflation === undefined ? "" : `Inflation averages ${fixedPercent(inflation)} a year.`,
    shortTable(["Yields and spreads", "today", `mean in year ${manifest.shape.years}`, "s.d."], levels),
    describeValues(manifest.calibration),
    shard ? "Next: almgen merge, once every shard is written" : `Next: almgen validate ${quoted(folder)}`,
  ]
    .filter((part) => part !== "")
    .join("\n\n");
}

function shortTable(heading: string[], rows: string[][]): string {
  if (rows.length === 0) return "";
  const rest = rows.length > MOST_ROWS ? `\nand ${rows.length - MOST_ROWS} more, which --json lists` : "";
  return table([heading, ...rows.slice(0, MOST_ROWS)]) + rest;
}
