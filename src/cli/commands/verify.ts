import type { Command } from "commander";
import type { Verification, VerifyOptions } from "../../engine/verify.js";
import { wholeNumber } from "../arguments.js";
import { interruptible } from "../interrupt.js";
import { printResult, printWarnings, table } from "../print.js";

export function addVerify(program: Command): void {
  program
    .command("verify")
    .description("check that a set's files are as they were written")
    .argument("<set>", "the set's folder")
    .option("--replay", "also regenerate the set from its own config, and compare every value")
    .option("--threads <count>", "how many threads replay it (default: all cores)", wholeNumber)
    .option("--json", "print the result as JSON")
    .action(async (folder: string, { json, ...options }: VerifyOptions & { json?: boolean }) => {
      const { verify } = await import("../../engine/verify.js");
      const result = await interruptible((signal) => verify(folder, { ...options, signal }));
      printWarnings(result.warnings ?? []);
      printResult(result, json, inWords);
      if (result.verdict === "failed") process.exitCode = 1;
    });
}

function inWords({ folder, verdict, checks }: Verification): string {
  const rows = checks.map((check) => [check.verdict, check.name, check.detail]);
  const advice = "Do not use it. Copy the set again, or run its config again with --force.";
  return `${table(rows, 3)}\n\n${folder} ${verdict === "passed" ? "is as it was written." : `FAILED. ${advice}`}`;
}
