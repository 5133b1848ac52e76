import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError } from "../../base/errors.js";
import { count } from "../../base/format.js";
import { termKey } from "../../base/terms.js";
import type { Group } from "../../decisions/frontier/bounds.js";
import type { Frontier, FrontierOptions } from "../../decisions/frontier/frontier.js";
import { commaList, decimal } from "../arguments.js";
import { fixedPercent, printResult, printWarnings, table } from "../print.js";

type Flags = Omit<FrontierOptions, "bounds" | "groups"> & { bounds?: string[]; group?: Group[]; json?: boolean };

const BOUND = /^([^=:]+)=([^=:]*):([^=:]*)$/;

export function addFrontier(program: Command): void {
  program
    .command("frontier")
    .description("find the efficient allocations, on assets alone or on a scheme's surplus")
    .argument("<set>", "the set's folder")
    .requiredOption("--horizon <years>", "the time for which an allocation is held", decimal)
    .addOption(new Option("--risk <measure>", "what counts as risk (default: variance)").choices(["variance", "cvar"]))
    .option("--confidence <level>", "for cvar: the mean loss is taken beyond this level (default: 95%)")
    .option("--points <number>", "how many allocations to find (default: 10)", decimal)
    .option("--columns <a,b>", "the assets on offer, as names or globs (default: all)", commaList)
    .option(
      "--bounds <asset=min:max>",
      "limits on a weight, such as uk=0:40%; cash=-50%: borrows (repeatable)",
      boundList,
    )
    .option("--group <a,b=min:max>", "limits on a total weight, such as uk,global=0:40% (repeatable)", groupList)
    .option("--liabilities <layer>", "work on the surplus over this liabilities layer, or over tranches a,b", commaList)
    .option("--funding-level <level>", "with --liabilities: today's assets over them (default: 100%)")
    .option("--json", "print the result as JSON")
    .action(async (folder: string, { json, bounds, group, ...options }: Flags) => {
      const { findFrontier } = await import("../../decisions/frontier/frontier.js");
      const frontier = await findFrontier(folder, { ...options, bounds: boundsByAsset(bounds ?? []), groups: group });
      printWarnings(frontier.warnings);
      printResult(frontier, json, inWords);
    });
}

function boundList(written: string, earlier?: string[]): string[] {
  // A space parts two bounds only before a name, since one may be written "uk = 0 : 40%".
  const items = written.split(/,|\s(?=[^\s=:,]+\s*=)/).flatMap((item) => item.trim() || []);
  const bounds = [...(earlier ?? []), ...items];
  if (bounds.every((bound) => BOUND.test(bound))) return bounds;
  throw new InvalidArgumentError("Write asset=min:max, such as uk=0:40%.");
}

function groupList(written: string, earlier: Group[] = []): Group[] {
  const [, assets, min, max] = BOUND.exec(written) ?? [];
  if (assets === undefined)
    throw new InvalidArgumentError("Write a,b=min:max, such as uk,global=0:40%, once for each group.");
  return [...earlier, { assets: commaList(assets), min: min.trim() || undefined, max: max.trim() || undefined }];
}

function boundsByAsset(written: readonly string[]): FrontierOptions["bounds"] {
  const bounds = new Map<string, { min?: string; max?: string }>();
  for (const bound of written) {
    const [name, min, max] = bound.split(/[=:]/).map((part) => part.trim());
    if (bounds.has(name)) throw new InputError(`--bounds names ${name} twice. Keep one.`);
    bounds.set(name, { min: min || undefined, max: max || undefined });
  }
  return Object.fromEntries(bounds);
}

function inWords(frontier: Frontier): string {
  const { portfolios, horizon, scenarios, riskMeasure, confidence, liabilities, fundingLevel = 1 } = frontier;
  const tranches = liabilities?.split(",") ?? [];
  const label = (asset: string): string => (tranches.includes(asset) ? `matching portfolio (${asset})` : asset);
  const line = (name: string, cell: (portfolio: Frontier["portfolios"][number]) => string): string[] => [
    name,
    ...portfolios.map(cell),
  ];
  const assets = Object.keys(portfolios[0].weights);
  const held = assets.filter((asset) => portfolios.some(({ weights }) => weights[asset] !== 0));
  const unheld = assets.filter((asset) => !held.includes(asset));
  const risk = confidence === undefined ? riskMeasure : `CVaR at ${Number((100 * confidence).toFixed(6))}%`;
  const rows = [
    ["portfolio", ...portfolios.map((_, at) => `${at + 1}`)],
    line(liabilities === undefined ? "expected return" : "expected surplus", ({ expectedReturn }) =>
      fixedPercent(expectedReturn, 2),
    ),
    line("standard deviation", ({ standardDeviation }) => fixedPercent(standardDeviation, 2)),
    ...(riskMeasure === "cvar" ? [line(risk, (portfolio) => fixedPercent(portfolio.risk, 2))] : []),
    [],
    ...held.map((asset) =>
      line(label(asset), ({ weights }) => (weights[asset] !== 0 ? fixedPercent(weights[asset], 1) : "-")),
    ),
  ];
  const year = `year ${termKey(horizon)}`;
  const subject =
    liabilities === undefined
      ? `Returns to ${year} (not annualised), in ${count(scenarios)} scenarios. `
      : `Surplus over ${tranches.join(" and ")} at ${year}, after paying benefits, as a share of today's liabilities.\n` +
        `The fund starts ${Number((100 * fundingLevel).toFixed(6))}% funded. There are ${count(scenarios)} scenarios. `;
  return [
    `${subject}Risk is ${risk}.`,
    table(rows),
    ...(unheld.length > 0 ? [`Never held: ${unheld.map(label).join(", ")}`] : []),
  ].join("\n\n");
}
