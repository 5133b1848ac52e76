import type { Command } from "commander";
import { InputError } from "../../base/errors.js";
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

function inWords({ variants }: Comparison, said: ComparisonTable, page?: string): string {
  const { labels, groups } = said;
  const numbers = variants.map(({ efficient }, at) => `${at + 1}${efficient ? "*" : ""}`);
  const numbered = ({ headings, rows }: ComparisonTable["labels"], named?: ComparisonTable["labels"]): string =>
    table(
      [
        ["", ...(named?.headings ?? []), ...headings],
        ...numbers.map((number, at) => [number, ...(named?.rows[at] ?? []), ...rows[at]]),
      ],
      1 + (named?.headings.length ?? 0),
    );
  return [
    said.subject,
    ...groups.flatMap(({ figures, notes }, at) => [numbered(figures, at === 0 ? labels : undefined), notes.join("\n")]),
    [`* ${said.efficiency}`, ...said.premiums].join("\n"),
    said.errors,
    ...groups.map(({ differences }) => numbered(differences)),
    ...(page === undefined ? [] : [`Wrote ${page}`]),
  ].join("\n\n");
}
