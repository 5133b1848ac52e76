import type { Command } from "commander";
import { printResult, quoted } from "../print.js";

export function addInit(program: Command): void {
  program
    .command("init")
    .description("write a starter config, and the JSON Schema that editors complete it from")
    .argument("[folder]", "where to write them", ".")
    .option("--json", "print the result as JSON")
    .action(async (folder: string, flags: { json?: boolean }) => {
      const { init } = await import("../../engine/init.js");
      printResult(
        init(folder),
        flags.json,
        ({ config, schema }) => `Wrote ${config} and ${schema}\n\nNext: almgen run ${quoted(config)}`,
      );
    });
}
