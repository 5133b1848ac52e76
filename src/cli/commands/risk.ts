import type { Command } from "commander";
import type { RiskOptions } from "../../decisions/risk/risk.js";
import { decimal, wholeNumber } from "../arguments.js";
import { interruptible } from "../interrupt.js";
import { printResult, printWarnings } from "../print.js";
import { progressBar } from "../progress.js";

export function addRisk(program: Command): void {
  program
    .command("risk")
    .description("split a fund's value at risk by source, and give its PV01, IE01, hedge ratios and collateral")
    .argument("<set>", "the set's folder")
    .option("--fund <name>", "the fund (default: the set's only one)")
    .option("--horizon <years>", "the time over which it could lose (default: 1)", decimal)
    .option("--confidence <level>", "the share of scenarios that lose no more (default: 95%)")
    .option("--threads <count>", "how many threads (default: all cores)", wholeNumber)
    .option("--json", "print the result as JSON")
    .action(async (folder: string, { json, ...flags }: RiskOptions & { json?: boolean }) => {
      const bar = progressBar();
      const found = await interruptible(async (signal) => {
        const { risk } = await import("../../decisions/risk/risk.js");
        return risk(folder, { ...flags, signal, onProgress: bar?.update });
      }).finally(bar?.clear);
      const { describeRisk } = await import("../describe-risk.js");
      printWarnings(found.warnings);
      printResult(found, json, describeRisk);
    });
}
