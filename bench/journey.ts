import { join } from "node:path";
import { count } from "../src/base/format.js";
import { compare, judged, median, type Row, spread } from "./figures.js";
import { almgen, alternate, type Bench, type CommandLine, inProject, peakOf, watched } from "./processes.js";

const SCENARIOS = 10_000;
const RULES = ["bases", "hedge", "stages", "recovery", "expenses", "buyout", "sponsor"];

/** A managed fund against the same with no rules, and its peak memory at ten times the size. */
export async function journey(bench: Bench): Promise<Row[]> {
  const run = (scenarios: number, ...flags: string[]): CommandLine =>
    almgen(
      "run",
      inProject("bench/journey.yaml"),
      "--scenarios",
      `${bench.scaled(scenarios)}`,
      "--out",
      join(bench.out, "set"),
      ...flags,
    );
  const plain = run(SCENARIOS, ...RULES.flatMap((rule) => ["--set", `layers.plan.${rule}=null`]));
  const times = await compare(bench, { managed: run(SCENARIOS), plain }, { atMost: 1.5 });
  const sizes = [SCENARIOS, 10 * SCENARIOS];
  const peaks = (
    await alternate(
      bench,
      sizes.map((size) => watched(run(size))),
    )
  ).map((runs) => runs.map(peakOf));
  return [
    ...times,
    ...sizes.map((size, at) => spread(`${count(bench.scaled(size))} scenarios`, peaks[at], "MiB")),
    judged("growth with ten times the scenarios", median(peaks[1]) / median(peaks[0])),
  ];
}
