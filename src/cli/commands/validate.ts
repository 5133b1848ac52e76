import type { Command } from "commander";
import type { ValidateOptions } from "../../validation/validate.js";
import { repeated, wholeNumber } from "../arguments.js";
import { interruptible } from "../interrupt.js";
import { printResult, printWarnings } from "../print.js";

export function addValidate(program: Command): void {
  program
    .command("validate")
    .description("test a set's numbers: fit, martingales, free lunches and targets")
    .argument("<set>", "the set's folder")
    .option("--criteria <file>", "also test the criteria in this file, or in almgen:NAME (repeatable)", repeated)
    .option("--strict", "exit with 1 if any check is inconclusive, too")
    .option("--threads <count>", "how many threads (default: all cores, up to 4)", wholeNumber)
    .option("--json", "print the result as JSON")
    .action(
      async (folder: string, { strict, json, ...options }: ValidateOptions & { strict?: boolean; json?: boolean }) => {
        const { validate } = await import("../../validation/validate.js");
        const { describeValidation } = await import("../describe-validation.js");
        const validation = await interruptible((signal) => validate(folder, { ...options, signal }));
        printWarnings(validation.warnings ?? []);
        printResult(validation, json, describeValidation);
        if (validation.verdict === "failed" || (strict && validation.verdict !== "passed")) process.exitCode = 1;
      },
    );
}
