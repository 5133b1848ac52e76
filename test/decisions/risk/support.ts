import { type RiskOptions, risk } from "../../../src/decisions/risk/risk.js";
import { setOf } from "../../report/pages.js";
import { ECONOMY, mean } from "../../support/simulate.js";

export const WORLD = {
  ...ECONOMY,
  ...{ scenarios: 400, years: 3 },
  inflation: { ...ECONOMY.inflation, indices: { cpi: { margin: "-0.9%", volatility: "0.4%" } } },
  currencies: { usd: { curve: "3%", factors: [{ meanReversion: 0.1, volatility: "1.5%" }], volatility: "12%" } },
  equities: { ...ECONOMY.equities, us: { currency: "usd", volatility: "15%", riskPremium: "4%" } },
  longevity: { volatility: "1%", trendVolatility: "0.2%" },
};

export const cashflows = { 0.6: 30, 2: 30, 5.5: 30, 9: 30, 20: 60, 30: 40 };

/** Runs a config with these layers, and gives a function for a fund's risk. */
export async function risksIn(layers: object, keys: object = {}) {
  const folder = await setOf({ ...WORLD, layers, ...keys });
  return (fund: string, options: RiskOptions = {}) => risk(folder, { fund, threads: 1, ...options });
}

export function valueAtRisk(values: number[], tail = 0.05) {
  const sorted = values.toSorted((one, other) => one - other);
  const rank = tail * (values.length - 1);
  const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
  return mean(values) - (below + (rank % 1) * (above - below));
}

/** The sources that are not exactly 0. */
export function exposedTo({ sources }: Awaited<ReturnType<typeof risk>>) {
  return Object.entries(sources).flatMap(([name, { alone, contribution }]) => (alone || contribution ? name : []));
}
