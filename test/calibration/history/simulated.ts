import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { InflationEstimates } from "../../../src/calibration/history/inflation-snippet.js";
import type { RateFactors } from "../../../src/calibration/rates/factors.js";
import { scratch } from "../../support/files.js";
import { simulate } from "../../support/simulate.js";

export const RATES = {
  factors: [
    { meanReversion: 0.04, volatility: 0.011 },
    { meanReversion: 0.6, volatility: 0.014 },
  ],
  correlation: -0.45,
};

export const INFLATION = {
  meanReversion: 0.12,
  volatility: 0.009,
  priceVolatility: 0.013,
  correlations: {
    rates1: { inflation: 0.45, prices: -0.1 },
    rates2: { inflation: -0.15, prices: 0.35 },
    inflation: { prices: 0.25 },
  },
  indices: { cpi: { margin: -0.008, volatility: 0.006 } },
};

/** Each estimate under its path, such as `factors.0.volatility`. */
export function flat(found: RateFactors<number | null> | InflationEstimates<number | null>) {
  const leaves = (value: unknown, path: string): [string, number | null][] =>
    typeof value === "object" && value !== null
      ? Object.entries(value).flatMap(([key, each]) => leaves(each, path ? `${path}.${key}` : key))
      : [[path, value as number | null]];
  return Object.fromEntries(leaves(found, ""));
}

/** Histories with those parameters, each in a file as `export` writes it. */
export async function histories(scenarios: number, years: number) {
  const { correlations, ...inflation } = INFLATION;
  const { columns, rows } = await simulate({
    seed: "history",
    scenarios,
    years,
    stepsPerYear: 12,
    antithetic: false,
    rates: { curve: "4%", factors: RATES.factors, tenors: [1, 2, 5, 10, 20] },
    inflation: { realCurve: "1%", ...inflation, tenors: [5, 10, 20] },
    correlations: { ...correlations, rates1: { ...correlations.rates1, rates2: RATES.correlation } },
  });
  const names = Object.keys(columns).filter((name) => /spot_|_level/.test(name));
  const folder = scratch();
  return Array.from({ length: scenarios }, (_, scenario) => {
    const line = (row: number) => [1, row / 12, ...names.map((name) => columns[name][scenario * rows + row])].join();
    const path = join(folder, `${scenario}.csv`);
    writeFileSync(path, [`scenario,time,${names}`, ...Array.from({ length: rows }, (_, row) => line(row))].join("\n"));
    return path;
  });
}

export const inflationOptions = (path: string) => ({
  nominal: path,
  real: path,
  prices: `${path}#price_level`,
  index: `${path}#cpi_level`,
});
