import { join } from "node:path";
import { check } from "../src/index.js";
import { compare, judged, type Row, time } from "./figures.js";
import { almgen, type Bench, type CommandLine, exampleRun, inProject } from "./processes.js";

const VIEWS = {
  spot_1y: { 5: "3.75%" },
  spot_20y: { 5: "5.25%", 20: "4.75%" },
  inflation: { 1: "3.8%", 5: "2.5%" },
  uk: { 10: "7%", 30: "7.5%" },
};
const MANY = 50;

/** The example, with a view on everything that can carry one. */
export function views(bench: Bench): Promise<Row[]> {
  const pair = {
    "with views": exampleRun(bench, 40_000, "--set", `views=${JSON.stringify(VIEWS)}`),
    without: exampleRun(bench, 40_000, "--set", "views=null"),
  };
  return compare(bench, pair, { atMost: 1.05 });
}

/** Equities that are all correlated, so that each draw is mixed with every one before it. */
export async function equities(bench: Bench): Promise<Row[]> {
  const names = ["uk", ...Array.from({ length: MANY - 1 }, (_, at) => `equity_${at + 2}`)];
  const run = (count: number): CommandLine => {
    const added = names
      .slice(1, count)
      .flatMap((name, at) => [
        `equities.${name}={ volatility: 15%, riskPremium: 4% }`,
        `correlations.${name}=${JSON.stringify(Object.fromEntries(names.slice(0, at + 1).map((other) => [other, 0.6])))}`,
      ]);
    const settings = ["seed=1", `scenarios=${bench.scaled(40_000)}`, ...added].flatMap((each) => ["--set", each]);
    return almgen("run", inProject("scenarios/uk-2025.yaml"), "--out", join(bench.out, "set"), ...settings);
  };
  const columns = (await check(inProject("scenarios/uk-2025.yaml"), { seed: "1" })).columns.length;
  const { medians, rows } = await time(bench, { [`${MANY} equities`]: run(MANY), "1 equity": run(1) });
  const grown = Number(((columns + MANY - 1) / columns).toFixed(1));
  return [...rows, judged("ratio, against that of the columns", medians[0] / medians[1], { atMost: grown })];
}
