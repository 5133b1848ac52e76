import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { openSet } from "../src/index.js";
import { compare, judged, type Row, spread, time } from "./figures.js";
import {
  APPROACHES,
  almgen,
  alternate,
  type Bench,
  type CommandLine,
  exampleRun,
  execute,
  inProject,
  peakOf,
  watched,
} from "./processes.js";

const CYCLE = inProject("configs/credit-cycle.yaml");

/** How long a user waits for a set's answers, against the run that wrote it. */
export async function answers(bench: Bench): Promise<Row[]> {
  const set = join(bench.scratch, "set");
  const run = (out: string): CommandLine =>
    almgen("run", APPROACHES, "--scenarios", `${bench.scaled(40_000)}`, "--out", out);
  await execute(bench, run(set));
  const timed = { run: run(join(bench.out, "set")), validate: almgen("validate", set), report: almgen("report", set) };
  const { medians, rows } = await time(bench, timed);
  return [
    ...rows,
    judged("validate over run", medians[1] / medians[0], { atMost: 0.8 }),
    judged("report over run", medians[2] / medians[0], { atMost: 1.3 }),
  ];
}

/** The time and the peak memory of each command that reads a set, beside those of the run that wrote it. */
export async function commands(bench: Bench, scenarios: number): Promise<Row[]> {
  const set = join(bench.scratch, "set");
  await execute(bench, exampleRun(bench, scenarios, "--out", set));
  const indices = (await openSet(set)).columns.filter(({ kind }) => kind === "index").map(({ name }) => name);
  const assets = ["--horizon", "1", "--columns", indices.slice(0, 20).join()];
  const series = ["--columns", "deflator,spot_10y,uk_index"];
  const exporting = (format: string, flags: string[]): CommandLine =>
    almgen("export", set, "--to", format, "--out", join(bench.out, "export"), ...flags);
  const timed = {
    run: exampleRun(bench, scenarios),
    validate: almgen("validate", set),
    report: almgen("report", set),
    verify: almgen("verify", set),
    "frontier, variance, 20 assets": almgen("frontier", set, ...assets),
    "frontier, CVaR, 20 assets": almgen("frontier", set, "--risk", "cvar", ...assets),
    "export csv, 3 series": exporting("csv", series),
    "export parquet, 3 series": exporting("parquet", series),
    "export xlsx, 3 series": exporting("xlsx", series),
    "export returns, 20 assets": exporting("returns", assets),
    "export moments, 20 assets": exporting("moments", assets),
  };
  const outcomes = await alternate(bench, Object.values(timed).map(watched));
  const seconds = outcomes.map((runs) => runs.map((run) => run.seconds));
  return [
    ...Object.keys(timed).map((name, at): Row => {
      const [, figure, range] = spread(name, seconds[at], "s");
      return [name, figure, `${range}; at most ${Math.max(...outcomes[at].map(peakOf)).toFixed(0)} MiB`];
    }),
    judged("highest memory", Math.max(...outcomes.flat().map(peakOf)), { atMost: 500 }, "MiB"),
  ];
}

export function scheme(bench: Bench): Promise<Row[]> {
  const removed = ["scheme", "growth", "hedged"].flatMap((layer) => ["--set", `layers.${layer}=null`]);
  const pair = {
    "with the scheme and its funds": exampleRun(bench, 10_000),
    without: exampleRun(bench, 10_000, ...removed),
  };
  return compare(bench, pair, { atMost: 2 });
}

export function issuers(bench: Bench): Promise<Row[]> {
  const firm = { volatility: 0.25, equityBeta: 0.7, sectorVolatility: 0.14 };
  const holding = (count: number): CommandLine => {
    const layers = { bonds: { type: "bond-portfolio", firm, term: 10, spread: 0.009, issuers: count } };
    return exampleRun(bench, 10_000, "--set", "layers=null", "--set", `layers=${JSON.stringify(layers)}`);
  };
  return compare(bench, { "1,000 issuers": holding(1000), "100 issuers": holding(100) }, { atMost: 10 });
}

export function cycle(bench: Bench): Promise<Row[]> {
  const firm = { volatility: 0.31, equityBeta: 0.8, sectorVolatility: 0.23 };
  const without = cycleRun(
    bench,
    CYCLE,
    "creditCycle=null",
    `layers.corporate=${JSON.stringify({ firm, regearing: 0.26 })}`,
  );
  return compare(bench, { "with the cycle": cycleRun(bench, CYCLE), without }, { atMost: 1.3 });
}

/** Maturities of 1 to 30 years and spreads of 60 to 260 bp, with no two alike. A fifth of the holdings are gilts. */
export function ladder(bench: Bench): Promise<Row[]> {
  const holding = (count: number): CommandLine => {
    const holdings = Array.from({ length: count }, (_, at) => ({
      maturity: 1 + (29 * (at + 1)) / count,
      coupon: 0.02 + (at % 7) / 200,
      nominal: 1e6 * (1 + (at % 3)),
      frequency: 1 + (at % 2),
      spread: at % 5 === 0 ? undefined : 0.006 + 0.02 * ((0.618034 * at) % 1),
    }));
    const config = join(bench.scratch, `ladder-${count}.yaml`);
    const layers = { gilts: null, corporate: null, ladder: { type: "bond-ladder", holdings } };
    writeFileSync(config, JSON.stringify({ extends: CYCLE, layers }));
    return cycleRun(bench, config);
  };
  return compare(bench, { "500 holdings": holding(500), "10 holdings": holding(10) }, { atMost: 3 });
}

function cycleRun(bench: Bench, config: string, ...set: string[]): CommandLine {
  const flags = ["output.every=12", ...set].flatMap((each) => ["--set", each]);
  return almgen("run", config, "--scenarios", `${bench.scaled(20_000)}`, "--out", join(bench.out, "set"), ...flags);
}

export async function credit(bench: Bench): Promise<Row[]> {
  const file = join(bench.scratch, "firms.csv");
  const firms = Array.from({ length: bench.scaled(10_000) }, (_, at) =>
    [20 + (at % 101), 0.2 + (at % 59) / 100, 100, 1 + (at % 10), 0.04].join(),
  );
  writeFileSync(file, ["equityValue,equityVolatility,debt,term,rate", ...firms].join("\n"));
  return (await time(bench, { almgen: almgen("credit", "merton", file, "--csv") })).rows;
}
