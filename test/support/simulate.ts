import { expect } from "vitest";
import type { ConfigSource } from "../../src/config/load.js";
import { type StreamOptions, streamBlocks } from "../../src/engine/stream.js";

/** An economy with every feature but stochastic volatility. Its short rates start below zero. */
export const ECONOMY = {
  seed: "test",
  rates: {
    curve: { spot: { 1: "-0.6%", 5: "-0.2%", 10: "0.5%", 30: "1.5%" }, extrapolation: "last-slope" },
    factors: [
      { meanReversion: 0.05, volatility: "1%" },
      { meanReversion: 0.5, volatility: "0.9%" },
    ],
    termPremium: "0.6%",
  },
  inflation: {
    realCurve: { spot: { 3: "-2.5%", 10: "-2%", 30: "-1.5%" } },
    meanReversion: 0.15,
    volatility: "0.8%",
    priceVolatility: "0.8%",
    riskPremium: "0.3%",
  },
  equities: { uk: { volatility: "14%", riskPremium: "4%" } },
  crashes: { intensity: 0.1, mean: "-20%", volatility: "10%", riskAversion: 2.5 },
  correlations: { rates1: { rates2: -0.5, inflation: 0.4, uk: -0.4 }, inflation: { prices: 0.3, uk: -0.1 } },
};

export const FIRM = { volatility: "25%", equityBeta: 0.7, sectorVolatility: "14%" };

export type Simulated = Awaited<ReturnType<typeof simulate>>;

/** A config's whole set, in memory. Scenarios and rows count from 0 here. */
export async function simulate(config: ConfigSource, options: StreamOptions = {}) {
  const blocks = [];
  for await (const block of streamBlocks(config, { threads: 1, ...options })) blocks.push(block);
  const rows = blocks[0].rowsPerScenario;
  const scenarios = blocks.reduce((sum, block) => sum + block.scenarios, 0);
  const columns: Record<string, Float64Array> = {};
  for (const name of Object.keys(blocks[0].columns)) {
    columns[name] = new Float64Array(scenarios * rows);
    for (const block of blocks)
      columns[name].set(block.columns[name], (block.firstScenario - blocks[0].firstScenario) * rows);
  }
  return {
    columns,
    rows,
    scenarios,
    /** A column's value in every scenario at one row; -1 is the last. */
    at(name: string, row: number) {
      const column = columns[name];
      const values: number[] = [];
      for (let at = (row + rows) % rows; values.length < scenarios; at += rows) values.push(column[at]);
      return values;
    },
  };
}

export function mean(values: ArrayLike<number>) {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum / values.length;
}

export function covariance(one: number[], other: number[]) {
  const [meanOne, meanOther] = [mean(one), mean(other)];
  let sum = 0;
  for (let at = 0; at < one.length; at++) sum += (one[at] - meanOne) * (other[at] - meanOther);
  return sum / (one.length - 1);
}

export const deviation = (values: number[]) => Math.sqrt(covariance(values, values));

export const correlation = (one: number[], other: number[]) =>
  covariance(one, other) / deviation(one) / deviation(other);

/** The mean of independent draws, and its standard error. */
export const estimate = (values: number[]) => ({
  mean: mean(values),
  error: deviation(values) / Math.sqrt(values.length),
});

/** Each antithetic pair as one draw. */
export function pairs(values: number[]) {
  const draws: number[] = [];
  for (let at = 1; at < values.length; at += 2) draws.push((values[at] + values[at - 1]) / 2);
  return draws;
}

/** Four standard errors: a right answer misses by more once in 16,000 tests. */
export const LIMIT = 4;

/** Expects the mean of independent draws to be within sampling error of `expected`. */
export function expectMean(values: number[], expected: number, label = "", allowance = 0) {
  const { mean, error } = estimate(values);
  expect(Math.abs(mean - expected), `${label} is ${mean} ± ${error}, against ${expected}`).toBeLessThanOrEqual(
    LIMIT * error + allowance + 1e-12,
  );
}
