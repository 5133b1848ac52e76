import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { count } from "../src/base/format.js";
import { compare, type Row } from "./figures.js";
import { APPROACHES, almgen, type Bench, type CommandLine, execute, WORKLOAD } from "./processes.js";

const STRONG_VOLATILITY = { meanReversion: 0.5, volatility: "80%", correlation: -0.7 };
/** Years over which a scheme's benefits are spread, each at a time of its own. */
const SPAN = 80;

export function dailySteps(bench: Bench): Promise<Row[]> {
  const check = (stepsPerYear: number): CommandLine =>
    almgen("check", written(bench, `steps-${stepsPerYear}`, { extends: APPROACHES, years: 10, stepsPerYear }));
  return compare(bench, { "365 steps a year": check(365), "12 steps a year": check(12) }, { atMost: 5 });
}

export async function manyFlows(bench: Bench): Promise<Row[]> {
  const reports: Record<string, CommandLine> = {};
  for (const flows of [30_000, 3_000]) {
    const times = Array.from({ length: flows }, (_, at) => (SPAN * (at + 1)) / flows);
    const amountAt = (time: number): number => Math.round(((2e7 * SPAN) / flows) * Math.exp(-time / 25));
    const cashflows = Object.fromEntries(times.map((time) => [time.toFixed(6), amountAt(time)]));
    const layers = {
      scheme: { type: "liabilities", cashflows, indexation: { floor: "0%", cap: "5%" } },
      plan: { type: "fund", liabilities: "scheme", fundingLevel: "90%", allocation: { uk: "50%", cash: "rest" } },
    };
    const set = join(bench.scratch, `set-${flows}`);
    const config = written(bench, `flows-${flows}`, {
      extends: WORKLOAD,
      stepsPerYear: 1,
      output: { every: 1 },
      layers,
    });
    await execute(bench, almgen("run", config, "--scenarios", `${bench.scaled(1000)}`, "--out", set));
    reports[`${count(flows)} cash flows`] = almgen("report", set);
  }
  return compare(bench, reports, { atMost: 4 });
}

export function varyingVolatility(bench: Bench): Promise<Row[]> {
  const run = (name: string, uk: object): CommandLine => {
    const config = written(bench, name, { extends: APPROACHES, equities: { uk } });
    return almgen("run", config, "--scenarios", `${bench.scaled(10_000)}`, "--out", join(bench.out, "set"));
  };
  const pair = {
    "stochastic volatility": run("varying", { stochasticVolatility: STRONG_VOLATILITY }),
    "constant volatility": run("constant", {}),
  };
  return compare(bench, pair, { atMost: 3 });
}

function written({ scratch }: Bench, name: string, config: object): string {
  const path = join(scratch, `${name}.yaml`);
  writeFileSync(path, JSON.stringify(config));
  return path;
}
