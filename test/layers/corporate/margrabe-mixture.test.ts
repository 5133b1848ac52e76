import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { loadConfig } from "../../../src/config/load.js";
import { makePlan } from "../../../src/engine/plan.js";
import { ECONOMY, estimate, mean, simulate } from "../../support/simulate.js";

const SHIPPED = {
  extends: fileURLToPath(new URL("../../../scenarios/uk-2025.yaml", import.meta.url)),
  seed: "mixture",
};
const BOND = { type: "margrabe", spreads: { 5: "74bp" } };
const CAPPED = { ...BOND, option: "each-step", equityWeight: "20%", minimumSpread: "10bp" };
const VARYING = {
  equities: {
    uk: { ...ECONOMY.equities.uk, stochasticVolatility: { meanReversion: 1, volatility: "60%", correlation: -0.7 } },
  },
};
const planOf = async (config: object) => makePlan(await loadConfig({ scenarios: 10, years: 5, ...config }));

/** The mean of the first of each pair, once its slope on the second, whose true mean is 0, is taken out. */
function hedged(gains: readonly (readonly [number, number])[]) {
  const slope = mean(gains.map(([own, hedge]) => own * hedge)) / mean(gains.map(([, hedge]) => hedge ** 2));
  return estimate(gains.map(([own, hedge]) => own - slope * hedge));
}

it("takes away the 34 bp a year that the paper's formula gives a bond whose spread is over 500 bp", async () => {
  const layers = { paper: BOND, exact: { ...BOND, formula: "mixture" } };
  const output = { columns: ["deflator", "uk_index", "paper_*", "exact_*", "spot_*"] };
  const rates = { tenors: [1, 2, 3, 4, 5] };
  const { columns, rows } = await simulate({
    ...SHIPPED,
    rates,
    layers,
    output,
    measure: "risk-neutral",
    scenarios: 150_000,
    years: 5,
  });
  const [paper, exact] = ["paper", "exact"].map((name) => {
    const gains: [number, number][] = [];
    for (let at = 0; at < columns.deflator.length; at++) {
      const left = 5 - (at % rows);
      if (left === 0 || columns[`${name}_5y_spread`][at] <= 0.05) continue;
      const growth = (column: string) => columns[column][at + 1] / columns[column][at];
      const price = (term: number, row: number) => (term === 0 ? 1 : Math.exp(-term * columns[`spot_${term}y`][row]));
      const gilt = price(left - 1, at + 1) / price(left, at);
      const overGilt = (column: string) => growth("deflator") * (growth(column) - gilt);
      gains.push([overGilt(`${name}_5y_index`), overGilt("uk_index")]);
    }
    return hedged(gains);
  });
  expect(Math.abs(paper.mean - 0.0034)).toBeLessThan(4 * paper.error);
  expect(paper.mean).toBeGreaterThan(8 * paper.error);
  expect(Math.abs(exact.mean)).toBeLessThan(4 * exact.error);
});

it("keeps an each-step bond at or above its minimum spread", async () => {
  const layers = { bond: { ...CAPPED, formula: "mixture" } };
  const { columns } = await simulate({ ...ECONOMY, layers, scenarios: 200, years: 5 });
  expect(Math.min(...columns.bond_5y_spread)).toBeCloseTo(0.001, 10);
});

it.each([BOND, CAPPED])("is Margrabe's formula itself where there are no crashes", async (bond) => {
  const layers = { paper: bond, exact: { ...bond, formula: "mixture" } };
  const { columns } = await simulate({ ...ECONOMY, crashes: null, layers, scenarios: 50, years: 7, stepsPerYear: 2 });
  for (const [at, value] of columns.paper_5y_index.entries()) expect(columns.exact_5y_index[at]).toBeCloseTo(value, 6);
});

describe("the mixture refuses", () => {
  it("stochastic volatility", async () => {
    const plan = planOf({ ...ECONOMY, ...VARYING, layers: { bond: { ...BOND, formula: "mixture" } } });
    await expect(plan).rejects.toThrow(/layers\.bond\.formula.*needs a constant volatility.*shadow-merton/s);
  });

  it("a calibration on the set", async () => {
    const plan = planOf({ ...ECONOMY, layers: { bond: { ...BOND, formula: "mixture", calibrateOn: "this-set" } } });
    await expect(plan).rejects.toThrow(/layers\.bond\.calibrateOn.*no volatility to fit/s);
  });
});

it.each(
  Object.entries({
    "the paper's formula": { layers: { bond: BOND } },
    "the mixture": { layers: { bond: { ...BOND, formula: "mixture" } } },
    "stochastic volatility": { ...VARYING, layers: { bond: BOND } },
  }),
)("gives the share of real-world scenarios in which a bond defaults: %s", async (_, keys) => {
  const config = {
    ...ECONOMY,
    ...keys,
    scenarios: 30_000,
    years: 5,
    output: { columns: ["bond_5y_index", "spot_5y"] },
  };
  const set = await simulate(config);
  const due = Math.exp(5 * (set.columns.spot_5y[0] + 0.0074));
  const { mean, error } = estimate(set.at("bond_5y_index", 5).map((paid) => Number(paid < due * (1 - 1e-9))));
  const [{ defaultProbability = 0, annualisedDefault = 0 }] = (await planOf(config)).layers[0].findings.bonds ?? [];
  // Under stochastic volatility the finding is itself from 16,384 paths.
  const own = "equities" in keys ? Math.sqrt((mean * (1 - mean)) / 16_384) : 0;
  expect(Math.abs(defaultProbability - mean)).toBeLessThan(4 * Math.hypot(error, own));
  expect(-Math.expm1(-5 * annualisedDefault)).toBeCloseTo(defaultProbability, 12);
});
