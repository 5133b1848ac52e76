import { expect, test } from "vitest";
import { loadConfig } from "../../../../src/config/load.js";
import { simulateEconomy } from "../../../../src/economy/economy.js";
import { makePlan } from "../../../../src/engine/plan.js";
import { simulateLayers } from "../../../../src/layers/simulate-layers.js";
import { createWorkspace } from "../../../../src/numerics/workspace.js";
import { ECONOMY, LIMIT } from "../../../support/simulate.js";
import { bruteForce, logIndexOf, type Terms } from "./brute-force.js";

// With LPI_PATHS set, this also prints the errors that docs/evidence.md sums up.
const PATHS = Number(process.env.LPI_PATHS ?? 2000);
/** What the layer allows itself in `validate`: a fifth of the 0.5% that is promised. */
const ALLOWED = 1e-3;

const STEPS_PER_YEAR = 2;
const LAST_STEP = 60 * STEPS_PER_YEAR;
const amountAt = (step: number) => 100 * Math.exp(-(((step / STEPS_PER_YEAR - 12) / 25) ** 2));
const cashflows = Object.fromEntries(
  Array.from({ length: LAST_STEP }, (_, at) => [(at + 1) / STEPS_PER_YEAR, amountAt(at + 1)]),
);

const inflation = (keys: object) => ({ inflation: { ...ECONOMY.inflation, realCurve: "1%", ...keys } });
const USUAL = { floor: 0, cap: 0.05 };
const CASES: [string, Terms, object?][] = [
  ["0% to 5%", USUAL],
  ["0% to 2.5%", { floor: 0, cap: 0.025 }],
  ["3% to 5%, margin -1%", { floor: 0.03, cap: 0.05, margin: -0.01 }],
  ["floor only", { floor: 0 }],
  ["cap only", { cap: 0.03 }],
  ["margin only", { margin: -0.01 }],
  ["floor = cap", { floor: 0.03, cap: 0.03 }],
  [
    "no inflation volatility",
    { floor: 0, cap: 0.025 },
    inflation({ volatility: 0, priceVolatility: 0, riskPremium: 0 }),
  ],
  ["price shocks only", USUAL, inflation({ volatility: 0, priceVolatility: "3%", riskPremium: 0 })],
  ["high volatility", USUAL, inflation({ volatility: "2.5%", priceVolatility: "3%" })],
  ["high volatility, floor only", { floor: 0 }, inflation({ volatility: "2.5%", priceVolatility: "3%" })],
  ["no mean reversion", USUAL, inflation({ meanReversion: 0, priceVolatility: 0, riskPremium: 0 })],
  ["fast mean reversion", USUAL, inflation({ meanReversion: 3, volatility: "6%" })],
  [
    "strong correlations",
    USUAL,
    {
      ...inflation({ volatility: "1.5%", priceVolatility: "2%" }),
      correlations: { rates1: { inflation: 0.9, prices: 0.9 }, inflation: { prices: 0.95 } },
    },
  ],
  [
    "CPI, 0% to 2.5%",
    { index: "cpi", floor: 0, cap: 0.025 },
    inflation({ indices: { cpi: { margin: { 0: "-0.9%", 10.75: "0%" }, volatility: "1%" } } }),
  ],
];

const QUICK = ["CPI, 0% to 2.5%", "0% to 5%", "3% to 5%, margin -1%", "high volatility", "strong correlations"];

for (const [name, terms, world] of CASES) {
  const options = { timeout: 3e6, tags: QUICK.includes(name) ? [] : ["slow"] };
  test(`LPI agrees with brute force, today and in extreme later states: ${name}`, options, async () => {
    const config = {
      ...{ ...ECONOMY, rates: { ...ECONOMY.rates, curve: "4%" }, ...inflation({}), ...world },
      ...{ years: 30, stepsPerYear: STEPS_PER_YEAR },
      layers: { scheme: { type: "liabilities", cashflows, indexation: terms } },
    };
    const plan = makePlan(await loadConfig(config));
    const workspace = createWorkspace({ lanes: 128, seed: plan.seed, antithetic: false });
    const economy = simulateEconomy(plan.model, workspace);
    const simulation = simulateLayers(economy, plan.layers);
    const [readValue, values, logPrice] = [simulation.read("value", "scheme"), workspace.vector(), workspace.vector()];
    const readIndex = logIndexOf(economy, terms);
    const history: number[][] = [];
    const misses: { miss: number; error: number }[] = [];
    workspace.startAt(1);
    simulation.reset();
    for (let step = 0; step <= 30 * STEPS_PER_YEAR; step++) {
      if (step > 0) simulation.advance();
      readIndex(logPrice);
      history.push([...logPrice]);
      if (![0, 10.5, 30].includes(step / STEPS_PER_YEAR)) continue;
      readValue(values);
      const expected = economy.factors.now[2];
      const lanes =
        step === 0 ? [0] : [Math.min(...expected), Math.max(...expected)].map((each) => expected.indexOf(each));
      for (const lane of lanes) {
        const state = { economy, lane, logPrices: history.map((row) => row[lane]) };
        const { mean, error } = bruteForce(state, amountAt, terms, LAST_STEP, PATHS);
        misses.push({ miss: values[lane] / mean - 1, error: error / mean });
      }
    }
    const words = misses.map(({ miss, error }) => `${(100 * miss).toFixed(3)}% ± ${(100 * error).toFixed(3)}`);
    if (process.env.LPI_PATHS) process.stdout.write(`| ${name} | ${words.join(" | ")} |\n`);
    for (const [at, { miss, error }] of misses.entries()) {
      expect(Math.abs(miss), words[at]).toBeLessThanOrEqual(ALLOWED + LIMIT * error);
    }
  });
}
