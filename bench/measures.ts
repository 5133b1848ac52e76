import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { byteSize, count } from "../src/base/format.js";
import { check } from "../src/index.js";
import { dailySteps, manyFlows, varyingVolatility } from "./cliffs.js";
import { answers, commands, credit, cycle, issuers, ladder, scheme } from "./commands.js";
import { compare, judged, median, type Row, spread, time } from "./figures.js";
import { journey } from "./journey.js";
import { largeSet } from "./large-set.js";
import {
  almgen,
  alternate,
  type Bench,
  baseline,
  exampleRun,
  execute,
  inProject,
  PYTHON,
  peakOf,
  WORKLOAD,
  watched,
  workload,
} from "./processes.js";
import { variants } from "./variants.js";
import { equities, views } from "./world.js";

export interface Measure {
  readonly title: string;
  take(bench: Bench): Promise<Row[]>;
}

/** The workload's own size. */
const [SCENARIOS, YEARS, STEPS_PER_YEAR] = [20_000, 50, 12];
const EVERY_ROW = "output.every=1";
const TEN_TIMES_THE_STEPS = ["--set", "stepsPerYear=120", "--set", "output.every=120"];

export const MEASURES: Readonly<Record<string, Measure>> = {
  numpy: { title: "bench.yaml against the NumPy baseline", take: (bench) => againstNumpy(bench, SCENARIOS, 4) },
  "numpy-large": {
    title: "the same at 100,000 scenarios",
    take: (bench) => againstNumpy(bench, 100_000, 6),
  },
  answers: { title: "validate and report on 40,000 scenarios of approaches.yaml, against their run", take: answers },
  quantlib: { title: "a scenario-step against QuantLib's Hull-White path generator", take: againstQuantLib },
  threads: { title: "one thread against two, at 100,000 scenarios", take: threads },
  disk: { title: "every monthly row, against writing that many bytes alone; both flushed", take: disk },
  scenarios: { title: "ten times the scenarios", take: (bench) => tenfold(bench, 10 * SCENARIOS, []) },
  steps: { title: "ten times the steps", take: (bench) => tenfold(bench, SCENARIOS, TEN_TIMES_THE_STEPS) },
  memory: { title: "peak resident memory", take: memory },
  example: { title: "configs/uk-pension.yaml, against the baseline on bench.yaml", take: example },
  help: { title: "--help against a bare node", take: help },
  scheme: { title: "the example, against the same without its 100 years of capped cash flows", take: scheme },
  journey: { title: "a managed fund, against the same with no rules", take: journey },
  variants: { title: "compare on 100 variants of a managed fund, against one run", take: variants },
  views: { title: "the example with views, against the same with none", take: views },
  equities: { title: "the base with 50 correlated equities, against one", take: equities },
  issuers: { title: "a bond portfolio with ten times the issuers", take: issuers },
  cycle: { title: "configs/credit-cycle.yaml, against the same layers with no cycle", take: cycle },
  ladder: { title: "a bond ladder of 500 holdings, against one of 10", take: ladder },
  "daily-steps": { title: "check with 365 steps a year, against 12, for 10 years", take: dailySteps },
  "cash-flows": { title: "report with 30,000 capped cash flows, against 3,000", take: manyFlows },
  margrabe: { title: "Margrabe's bonds under strong stochastic volatility, against none", take: varyingVolatility },
  commands: { title: "each command, on the example", take: (bench) => commands(bench, 10_000) },
  "commands-large": { title: "the same at 100,000 scenarios", take: (bench) => commands(bench, 100_000) },
  credit: { title: "10,000 firms through merton, solved from their shares", take: credit },
  merge: { title: "merging four shards of 100,000 scenarios in all, against a single run", take: merge },
  "large-set": { title: "a set of over 4 GiB, written once, and its last row read back", take: largeSet },
};

async function againstNumpy(bench: Bench, scenarios: number, atLeast: number): Promise<Row[]> {
  const size = bench.scaled(scenarios);
  const { medians, bests, rows } = await time(bench, { NumPy: baseline(bench, size), almgen: workload(bench, size) });
  return [
    ...rows,
    judged("ratio", medians[0] / medians[1], { atLeast }),
    judged("with NumPy's best run", bests[0] / medians[1]),
  ];
}

/** QuantLib makes short rates alone, on one thread, so almgen is also timed on a like model. */
async function againstQuantLib(bench: Bench): Promise<Row[]> {
  const scenarios = bench.scaled(SCENARIOS);
  const steps = YEARS * STEPS_PER_YEAR;
  const config = join(bench.scratch, "hull-white.yaml");
  const rates = { curve: 0.04, factors: [{ meanReversion: 0.05, volatility: 0.01 }], tenors: [1] };
  const size = { scenarios, years: YEARS, stepsPerYear: STEPS_PER_YEAR, output: { every: STEPS_PER_YEAR } };
  writeFileSync(config, JSON.stringify({ seed: "bench", ...size, rates }));
  const { medians, rows } = await time(bench, {
    QuantLib: [PYTHON, inProject("bench/hull-white.py"), `${scenarios}`, `${YEARS}`, `${steps}`],
    "almgen, Hull-White alone, one thread": almgen("run", config, "--threads", "1", "--out", join(bench.out, "set")),
    "almgen, bench.yaml, one thread": workload(bench, scenarios, "--threads", "1"),
  });
  const perStep = (at: number): string => `${((1e9 * medians[at]) / scenarios / steps).toFixed(1)} ns a scenario-step`;
  return [
    ...rows.map(([name, figure, range], at): Row => [name, figure, `${range}; ${perStep(at)}`]),
    judged("ratio of the first two", medians[0] / medians[1]),
  ];
}

function threads(bench: Bench): Promise<Row[]> {
  const [one, two] = ["1", "2"].map((threads) => workload(bench, bench.scaled(100_000), "--threads", threads));
  return compare(bench, { "one thread": one, "two threads": two }, { atLeast: 1.8 });
}

async function disk(bench: Bench): Promise<Row[]> {
  const scenarios = bench.scaled(SCENARIOS);
  const { bytes } = await check(WORKLOAD, { scenarios, set: [EVERY_ROW] });
  const alone = [process.execPath, inProject("bench/write-bytes.cjs"), join(bench.out, "bytes"), `${bytes}`];
  const pair = { almgen: workload(bench, scenarios, "--set", EVERY_ROW), [`${byteSize(bytes)} alone`]: alone };
  return compare(bench, pair, { atMost: 1.5 });
}

function tenfold(bench: Bench, scenarios: number, flags: string[]): Promise<Row[]> {
  const [larger, usual] = [
    workload(bench, bench.scaled(scenarios), ...flags),
    workload(bench, bench.scaled(SCENARIOS)),
  ];
  return compare(bench, { "ten times": larger, "bench.yaml": usual }, { atMost: 10.5 });
}

async function memory(bench: Bench): Promise<Row[]> {
  const [usual, many] = [bench.scaled(SCENARIOS), bench.scaled(10 * SCENARIOS)];
  const sizes = {
    [`${count(usual)} scenarios`]: workload(bench, usual),
    [`${count(many)} scenarios`]: workload(bench, many),
    "ten times the steps": workload(bench, usual, ...TEN_TIMES_THE_STEPS),
    "every monthly row": workload(bench, usual, "--set", EVERY_ROW),
  };
  const peaks = (await alternate(bench, Object.values(sizes).map(watched))).map((runs) => runs.map(peakOf));
  return [
    ...Object.keys(sizes).map((name, at) => spread(name, peaks[at], "MiB")),
    judged("highest", Math.max(...peaks.flat()), { atMost: 500 }, "MiB"),
    judged("growth with ten times the scenarios", median(peaks[1]) / median(peaks[0])),
  ];
}

function example(bench: Bench): Promise<Row[]> {
  const run = exampleRun(bench, 10_000);
  return compare(bench, { almgen: run, NumPy: baseline(bench, bench.scaled(SCENARIOS)) }, { atMost: 1 });
}

async function help(bench: Bench): Promise<Row[]> {
  const { medians, rows } = await time(bench, { "--help": almgen("--help"), node: [process.execPath, "-e", "0"] });
  return [...rows, judged("over twice node's time plus 50 ms", medians[0] / (2 * medians[1] + 0.05), { atMost: 1 })];
}

async function merge(bench: Bench): Promise<Row[]> {
  const scenarios = bench.scaled(100_000);
  const shards = [1, 2, 3, 4].map((index) => join(bench.scratch, `shard-${index}`));
  for (const [at, out] of shards.entries()) {
    await execute(bench, workload(bench, scenarios, "--shard", `${at + 1}/${shards.length}`, "--out", out));
  }
  const merging = almgen("merge", ...shards, "--out", join(bench.out, "set"));
  return compare(bench, { merge: merging, "single run": workload(bench, scenarios) });
}
