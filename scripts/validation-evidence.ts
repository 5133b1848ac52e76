// How often validate fails a right set, and how often it finds a planted fault. docs/evidence.md has the results.
//   npm run build && npx tsx scripts/validation-evidence.ts --help
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { commaList, decimal } from "../src/cli/arguments.js";
import { loadConfig } from "../src/config/load.js";
import type { Validation } from "../src/validation/checks.js";
import {
  cashWithoutConvexity,
  deflatorsSwapped,
  deflatorWithoutRebound,
  drifting,
  equityWithoutConvexity,
  type Fault,
  failedSeries,
  fromAnotherSeed,
  shuffled,
  tradingCostKept,
  unpricedRebound,
  validateInMemory,
} from "./planted-faults.js";

const FIRM = { volatility: "25%", equityBeta: 0.7, sectorVolatility: "14%" };
const CONFIG = {
  extends: fileURLToPath(new URL("../scenarios/uk-2025.yaml", import.meta.url)),
  years: 15,
  layers: {
    gilts: { type: "gilt", term: 15 },
    mix: { type: "equity-gilt-mix", term: 10, equityWeight: "20%" },
    bond: { type: "margrabe", spreads: { 5: "74bp" } },
    corporate: {
      type: "shadow-merton",
      firm: FIRM,
      regearing: 0.6,
      spreads: { AA: { 10: "90bp" }, BBB: { 10: "200bp" } },
    },
  },
};

/** The same with a credit cycle, whose firm the graded bonds take. */
const withCycle = (rebound: string): Pick<Case, "keys" | "layers"> => ({
  keys: {
    crashes: { intensity: 0.085, mean: "-22%", volatility: "15%", riskAversion: 0.8 },
    creditCycle: {
      firm: { volatility: "31%", equityBeta: 0.8, sectorVolatility: "23%", crashExposure: 2.9, bankruptcyCost: "45%" },
      regearing: 0.26,
      rebound,
      tradingCost: "23bp",
    },
    years: 50,
  },
  layers: { corporate: { type: "shadow-merton", spreads: { AA: { 10: "90bp" }, BBB: { 10: "200bp" } } } },
});

interface Case {
  readonly title: string;
  /** It must be named by a check that fails. */
  readonly series: string;
  readonly fault?: Fault;
  readonly keys?: Record<string, unknown>;
  readonly layers?: Record<string, unknown>;
}

const fixedSpread = (term: number): Case["layers"] => ({ fixed: { type: "fixed-spread", term, spread: "5bp" } });
const CASES: readonly Case[] = [
  { title: "fixed-spread of 5 bp, beside its gilt", series: "fixed_index", layers: fixedSpread(15) },
  { title: "fixed-spread of 5 bp, with no gilt of its term", series: "fixed_index", layers: fixedSpread(7) },
  ...["cash_index", "mix_index", "corporate_bbb_10y_index"].map((series) => ({
    title: `drift of 5 bp in ${series}`,
    series,
    fault: drifting(series, 5e-4),
  })),
  { title: "equity without its convexity term", series: "uk_index", fault: equityWithoutConvexity("uk") },
  { title: "cash without its convexity term", series: "cash_index", fault: cashWithoutConvexity },
  { title: "deflator from another seed", series: "deflator", fault: fromAnotherSeed("deflator") },
  ...["uk_index", "spot_10y", "corporate_aa_10y_index"].map((series) => ({
    title: `${series} shuffled`,
    series,
    fault: shuffled(series),
  })),
  {
    title: "rebound missing from the deflator",
    series: "deflator",
    fault: deflatorWithoutRebound,
    ...withCycle("60%"),
  },
  { title: "deflators swapped", series: "market_deflator", fault: deflatorsSwapped, ...withCycle("60%") },
  {
    title: "rebound with no price",
    series: "corporate_bbb_10y_index",
    fault: unpricedRebound("corporate", 0.6),
    ...withCycle("0%"),
  },
  {
    title: "trading cost kept",
    series: "corporate_aa_10y_index",
    fault: tradingCostKept("corporate_aa_10y"),
    ...withCycle("60%"),
  },
];

const options = new Command()
  .option("--seeds <number>", "right sets of each size and kind", decimal, 100)
  .option("--fault-seeds <number>", "sets with each fault, at the first size", decimal, 10)
  .option("--scenarios <a,b>", "the sizes (default: 1000,10000)", commaList)
  .option("--prefix <text>", "what the seeds begin with: change it for fresh ones", "evidence")
  .option("--config <file>", "a config of your own for the right sets")
  .parse()
  .opts<{ seeds: number; faultSeeds: number; scenarios?: string[]; prefix: string; config?: string }>();
const sizes = (options.scenarios ?? ["1000", "10000"]).map(Number);

for (const { title, series, fault, keys, layers } of options.faultSeeds > 0 ? CASES : []) {
  const found = await overSeeds(options.faultSeeds, title, async (seed) => {
    const config = await loadConfig({
      ...CONFIG,
      ...keys,
      seed,
      scenarios: sizes[0],
      layers: { ...CONFIG.layers, ...layers },
    });
    return validateInMemory(config, ...(fault ? [fault] : []));
  });
  const named = found.filter((validation) => failedSeries(validation).includes(series)).length;
  console.log(`${title}, ${sizes[0]} scenarios: ${tally(found)}; ${series} named in ${named}`);
  if (named < found.length) process.exitCode = 1;
}

for (const scenarios of options.seeds > 0 ? sizes : []) {
  for (const antithetic of [false, true]) {
    const title = `right sets, ${scenarios} scenarios, ${antithetic ? "antithetic" : "plain"}`;
    const base = options.config ? { extends: options.config } : CONFIG;
    const found = await overSeeds(options.seeds, title, async (seed) =>
      validateInMemory(await loadConfig({ ...base, seed, scenarios, antithetic })),
    );
    console.log(`${title}: ${tally(found)}`);
    for (const check of found.flatMap(({ checks }) => checks)) {
      if (check.verdict !== "passed") console.log(`  ${JSON.stringify(check)}`);
    }
    if (found.filter(({ verdict }) => verdict !== "passed").length > found.length / 100) process.exitCode = 1;
  }
}

/** Every run has a seed of its own, so that no two rows of the results share their luck. */
async function overSeeds(
  seeds: number,
  title: string,
  run: (seed: string) => Promise<Validation>,
): Promise<Validation[]> {
  const found: Validation[] = [];
  for (let seed = 1; seed <= seeds; seed++) found.push(await run(`${options.prefix} ${title} ${seed}`));
  return found;
}

function tally(found: readonly Validation[]): string {
  return ["passed", "inconclusive", "failed"]
    .map((verdict) => `${found.filter((each) => each.verdict === verdict).length} ${verdict}`)
    .join(", ");
}
