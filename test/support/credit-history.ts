import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { CycleOptions } from "../../src/calibration/cycle/cycle.js";
import { loadConfig } from "../../src/config/load.js";
import { calibrateEconomy } from "../../src/economy/calibrate.js";
import { coverFor } from "../../src/layers/bonds/cover.js";
import { outcomeAtMaturity } from "../../src/layers/firm/at-maturity.js";
import { logPriceOf, poolPrice } from "../../src/layers/firm/pool-prices.js";
import { scratch } from "./files.js";
import { simulate } from "./simulate.js";

export const BASE = {
  seed: "history",
  stepsPerYear: 12,
  rates: { curve: "4%", factors: [{ meanReversion: 0.05, volatility: "0.8%" }] },
  equities: { uk: { volatility: "14%", riskPremium: "4%" } },
  crashes: { intensity: 0.085, mean: "-22%", volatility: "15%", riskAversion: 0.8 },
};

/** Each is away from where the search starts. */
export const TRUTH = {
  equityBeta: 1.15,
  sectorVolatility: 0.15,
  crashExposure: 3,
  regearing: 0.6,
  rebound: 0.35,
  tradingCost: 0.003,
};
export const GRADES = [
  { grade: "AAA", term: 7, spread: 0.0064 },
  { grade: "BBB", term: 7, spread: 0.0167 },
  { grade: "B", term: 4, spread: 0.0456 },
];

/** The cycle's own default rates, by grade. */
export async function defaultRatesOf(config: Record<string, unknown>, grades: typeof GRADES) {
  const { settings } = await loadConfig(config);
  const model = calibrateEconomy(settings, { stepsPerYear: 12, steps: 1, dt: 1 / 12 }, "real-world");
  if (!model.cycle) throw new Error("the config has no cycle");
  const { firm, settings: cycle } = model.cycle;
  return grades.map(({ term, spread }) => {
    const cover = coverFor(logPriceOf(poolPrice(firm, term, 0)), spread - cycle.tradingCost, term, []);
    return outcomeAtMaturity(model, { firm, term, cover }, "real-world").defaultProbability;
  });
}

/** The options that fit each of some simulated histories. The config that they name has no cycle. */
export async function creditHistories(scenarios: number, years: number) {
  const { regearing, rebound, tradingCost, ...shocks } = TRUTH;
  const config = {
    ...BASE,
    scenarios,
    years,
    antithetic: false,
    creditCycle: { firm: { volatility: 0.31, bankruptcyCost: 0.45, ...shocks }, regearing, rebound, tradingCost },
    layers: {
      corporate: {
        type: "shadow-merton",
        spreads: Object.fromEntries(GRADES.map(({ grade, term, spread }) => [grade, { [term]: spread }])),
      },
    },
  };
  const { columns, rows } = await simulate(config);
  const rates = await defaultRatesOf(config, GRADES);
  const table = GRADES.map(({ grade, term }, at) => `${grade},${term},${100 * rates[at]}`);
  const folder = scratch({
    "base.yaml": JSON.stringify(BASE),
    "defaults.csv": ["grade,horizon,defaults (%)", ...table].join("\n"),
  });
  const spreads = GRADES.map(({ grade, term }) => `corporate_${grade.toLowerCase()}_${term}y_spread`);
  const names = ["uk_index", ...spreads];
  return Array.from({ length: scenarios }, (_, scenario) => {
    const line = (row: number) => [1, row / 12, ...names.map((name) => columns[name][scenario * rows + row])].join();
    const path = join(folder, `${scenario}.csv`);
    writeFileSync(path, [`scenario,time,${names}`, ...Array.from({ length: rows }, (_, row) => line(row))].join("\n"));
    return {
      cycle: true,
      spreads: spreads.map((name) => `${path}#${name}`),
      spreadUnit: "decimal",
      equity: `${path}#uk_index`,
      defaults: join(folder, "defaults.csv"),
      config: join(folder, "base.yaml"),
    } satisfies CycleOptions;
  });
}
