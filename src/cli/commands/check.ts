import type { Command } from "commander";
import type { Overrides } from "../../config/overrides.js";
import { describeCheck, describeCheckInFull, fewerWarnings } from "../describe-check.js";
import { withOverrides } from "../overrides.js";
import { printResult, printWarnings } from "../print.js";

export function addCheck(program: Command): void {
  withOverrides(program.command("check").description("read and calibrate a config, and show what it means"))
    .option("--full", "print everything, with the resolved config and its columns (default: one screen)")
    .action(async (config: string, flags: Overrides & { json?: boolean; full?: boolean }) => {
      const { check } = await import("../../engine/check.js");
      const result = await check(config, flags);
      printResult(result, flags.json, flags.full ? describeCheckInFull : describeCheck);
      printWarnings(flags.full || flags.json ? result.warnings : fewerWarnings(result.notices), result.notices);
    });
}
