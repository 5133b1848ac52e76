import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { judged, median, type Row, spread } from "./figures.js";
import { almgen, alternate, type Bench, type CommandLine, peakOf, WORKLOAD, watched } from "./processes.js";

/** Level benefits that fall away over 80 years, and a fund that is managed to buy-out. */
const SCHEME = {
  extends: WORKLOAD,
  years: 30,
  stepsPerYear: 1,
  output: { every: 1 },
  layers: {
    scheme: {
      type: "liabilities",
      cashflows: Object.fromEntries(
        Array.from({ length: 80 }, (_, year) => [year + 0.5, 2e7 * Math.exp(-(((year - 15) / 25) ** 2))]),
      ),
      discount: { margin: { 0: "1%", 15: "0.5%" } },
    },
    plan: {
      type: "fund",
      liabilities: "scheme",
      fundingLevel: "90%",
      bases: { buyout: { loading: "5%" }, accounts: { discount: { credit: "corporate", grade: "AA" } } },
      allocation: { uk: "45%", corporate_a_8y6m: "25%", cash: "rest" },
      hedge: { rates: "60%" },
      stages: [
        {
          from: { fundingLevel: "100%", year: 12 },
          over: 3,
          allocation: { uk: "15%", corporate_a_8y6m: "45%", cash: "rest" },
        },
      ],
      recovery: { years: 6 },
      expenses: { assets: "0.2%" },
      buyout: {},
      sponsor: { defaultRate: "0.3%", firm: { volatility: "25%", equityBeta: 0.7, sectorVolatility: "14%" } },
    },
  },
};

/** `compare` on 100 variants of a fund to the last year, against one run of its config. */
export async function variants(bench: Bench): Promise<Row[]> {
  const config = join(bench.scratch, "scheme.yaml");
  writeFileSync(config, JSON.stringify(SCHEME));
  const ten = (key: string, step: number): string[] => [
    "--vary",
    `layers.plan.${key}=${Array.from({ length: 10 }, (_, at) => `${step * (at + 1)}%`).join()}`,
  ];
  const sized = (command: string, scenarios: number, ...flags: string[]): CommandLine =>
    almgen(command, config, "--scenarios", `${bench.scaled(scenarios)}`, ...flags);
  const hundred = ["--horizon", "30", ...ten("allocation.uk", 7), ...ten("hedge.rates", 10)];
  const timed = {
    "100 variants": sized("compare", 10_000, ...hundred),
    "one run": sized("run", 10_000, "--out", join(bench.out, "set")),
    "100 variants, ten times the scenarios": sized("compare", 100_000, ...hundred),
  };
  const outcomes = await alternate(bench, Object.values(timed).map(watched));
  const seconds = outcomes.map((runs) => runs.map((run) => run.seconds));
  return [
    ...Object.keys(timed).flatMap((name, at) => [
      spread(name, seconds[at], "s"),
      spread("  peak memory", outcomes[at].map(peakOf), "MiB"),
    ]),
    judged("100 variants over one run", median(seconds[0]) / median(seconds[1]), { atMost: 5 }),
  ];
}
