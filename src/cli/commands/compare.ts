import type { Command } from "commander";
import { InputError } from "../../base/errors.js";
import { several } from "../../base/format.js";
import type { CompareOptions, Comparison } from "../../decisions/compare/compare.js";
import type { ComparisonTable } from "../../report/comparison-table.js";
import { commaList, decimal, repeated, wholeNumber } from "../arguments.js";
import { interruptible } from "../interrupt.js";
import { withOverrides } from "../overrides.js";
import { printResult, printWarnings, table } from "../print.js";
import { progressBar } from "../progress.js";

export function addCompare(program: Command): void {
  withOverrides(program.command("compare").description("compare funds, or variants of them, on the same draws"))
    .requiredOption("--horizon <years>", "the time by which they are judged", decimal)
    .option("--fund <a,b>", "the funds to compare (default: those whose keys vary, or else all)", commaList)
    .option("--vary <key=a,b,c>", "a key's values, as for --set (repeatable, up to 1,000 variants in all)", repeated)
    .option("--html <file>", "also write a page with charts")
    .option("--threads <count>", "how many threads (default: all cores)", wholeNumber)
    .action(async (config: string, { json, html, ...flags }: CompareOptions & { json?: boolean; html?: string }) => {
      const bar = progressBar();
      const comparison = await interruptible(async (signal) => {
        const writePage = html === undefined ? undefined : await pageWriter(html, signal);
        const { compare } = await import("../../decisions/compare/compare.js");
        const found = await compare(config, { ...flags, signal, onProgress: bar?.update });
        await writePage?.(found);
        return found;
      }).finally(bar?.clear);
      const { comparisonTable } = await import("../../report/comparison-table.js");
      printWarnings(comparison.warnings, comparison.notices);
      printResult(comparison, json, () => inWords(comparison, comparisonTable(comparison), html));
    });
}

/** Refuses a bad place before the work begins. Only a page may be replaced, so that a slip cannot cost a config. */
async function pageWriter(file: string, signal: AbortSignal): Promise<(comparison: Comparison) => Promise<unknown>> {
  if (!/\.html?$/i.test(file)) throw new InputError(`--html takes a file whose name ends in .html, not "${file}".`);
  const { checkFileDestination, publishFile } = await import("../../sets/publish/publish-file.js");
  try {
    checkFileDestination(file, true);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message.replace("with --out", "with --html")) : error;
  }
  async function* page(comparison: Comparison): AsyncIterable<string> {
    yield (await import("../../report/comparison-page.js")).renderComparison(comparison);
  }
  return (comparison) => publishFile(file, { force: true, signal }, page(comparison));
}

function inWords(
  { variants, horizon, scenarios }: Comparison,
  { labels, figures, differences, notes }: ComparisonTable,
  page?: string,
): string {
  const funds = [...new Set(variants.map(({ fund }) => fund))].join(", ");
  const numbers = variants.map(({ efficient }, at) => `${at + 1}${efficient ? "*" : ""}`);
  const own = numbers.map((number, at) => [number, ...labels.rows[at], ...figures.rows[at]]);
  return [
    `${several(variants.length, "variant")} of ${funds} to year ${horizon}, in ${several(scenarios, "scenario")}.`,
    table([["", ...labels.headings, ...figures.headings], ...own], 1 + labels.headings.length),
    ["* Efficient: no other is as good on chance, deficit and contributions, and better on one.", ...notes].join("\n"),
    "Differences from the first, ± one paired standard error. The first row has its own errors.",
    table([["", ...differences.headings], ...numbers.map((number, at) => [number, ...differences.rows[at]])]),
    ...(page === undefined ? [] : [`Wrote ${page}`]),
  ].join("\n\n");
}
