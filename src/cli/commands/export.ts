import { type Command, Option } from "commander";
import { byteSize, count } from "../../base/format.js";
import type { ExportOptions, ExportResult } from "../../sets/export/export.js";
import { COMPOUNDINGS, EXPORT_FORMATS } from "../../sets/export/formats.js";
import { commaList, decimal } from "../arguments.js";
import { interruptible } from "../interrupt.js";
import { printResult, printWarnings } from "../print.js";

export function addExport(program: Command): void {
  program
    .command("export")
    .description("write a set as long or wide CSV, Parquet or a workbook, or as an optimiser's returns or moments")
    .argument("<set>", "the set's folder")
    .addOption(new Option("--to <format>", "what to write").choices(EXPORT_FORMATS).makeOptionMandatory())
    .requiredOption("--out <file>", "the file to write")
    .option("--columns <a,b>", "the columns or assets to write, as names or globs (default: all)", commaList)
    .option("--horizon <years>", "for returns and moments: the time to which returns are measured", decimal)
    .option("--returns", "write indices and levels as simple returns since the row before")
    .addOption(new Option("--compounding <basis>", "restate yields (default: continuous)").choices(COMPOUNDINGS))
    .option("--force", "replace a file that is there")
    .option("--json", "print the result as JSON")
    .action(async (folder: string, { json, ...options }: ExportOptions & { json?: boolean }) => {
      const { exportSet } = await import("../../engine/stored/export.js");
      const result = await interruptible((signal) => exportSet(folder, { ...options, signal }));
      printWarnings(result.warnings);
      printResult(result, json, inWords);
    });
}

function inWords({ file, format, bytes, scenarios, columns, restated }: ExportResult): string {
  const noun = {
    csv: "columns",
    wide: "series",
    parquet: "columns",
    xlsx: "series",
    returns: "assets",
    moments: "assets",
  }[format];
  const changed = restated.length > 0 ? `, of which ${count(restated.length)} restated` : "";
  return `Wrote ${file} (${byteSize(bytes)}). Scenarios: ${count(scenarios)}; ${noun}: ${count(columns.length)}${changed}.`;
}
