import { expect, test } from "vitest";
import { check } from "../../../src/engine/check.js";
import { normalCdf } from "../../../src/numerics/normal.js";
import { findRoot } from "../../../src/numerics/roots.js";
import { blackCall, giltPremium } from "../../support/closed-forms.js";
import { ECONOMY, expectMean, mean, simulate } from "../../support/simulate.js";

const withMix = (keys: object, rest: object = {}) => ({
  ...ECONOMY,
  ...rest,
  layers: { gilt: { type: "gilt", term: 10 }, mix: { type: "equity-gilt-mix", term: 10, ...keys } },
});

test("each step returns the weighted returns of equity and the gilt", async () => {
  const { columns, rows } = await simulate(
    withMix({ equityWeight: "30%" }, { scenarios: 1, years: 5, stepsPerYear: 12 }),
  );
  for (let row = 1; row < rows; row++) {
    const [mix, uk, gilt] = ["mix", "uk", "gilt"].map(
      (name) => columns[`${name}_index`][row] / columns[`${name}_index`][row - 1],
    );
    expect(mix).toBeCloseTo(0.3 * uk + 0.7 * gilt, 13);
  }
});

test("a weight solved from a risk premium earns it over the gilt", async () => {
  const set = await simulate(withMix({ riskPremium: "80bp" }, { scenarios: 100_000, years: 1 }));
  const [cash, gilt] = [set.at("cash_index", 1), set.at("gilt_index", 1)];
  const excess = set.at("mix_index", 1).map((mix, at) => (mix - gilt[at]) / cash[at]);
  expectMean(excess, Math.exp(giltPremium(1)) * Math.expm1(0.008));
});

test("a weight solved from a volatility gives it, crashes and noise included", async () => {
  const returns = (await simulate(withMix({ volatility: "10%", noise: "3%" }, { scenarios: 100_000, years: 1 }))).at(
    "mix_index",
    1,
  );
  const centre = mean(returns);
  expectMean(
    returns.map((value) => (value / centre - 1) ** 2),
    Math.expm1(0.01),
  );
});

test("noise has its volatility, and a mean of 1", async () => {
  const set = await simulate(
    withMix({ equityWeight: 0, noise: "5%" }, { scenarios: 20_000, years: 4, stepsPerYear: 4 }),
  );
  const gilt = set.at("gilt_index", -1);
  const noise = set.at("mix_index", -1).map((mix, at) => mix / gilt[at]);
  expectMean(noise, 1);
  expectMean(
    noise.map((value) => (value - 1) ** 2),
    Math.expm1(0.01),
  );
});

test("a dynamic weight is Merton's hedge ratio, and starts afresh at maturity", async () => {
  const still = {
    rates: { curve: "4%", factors: [{ meanReversion: 0, volatility: 0 }] },
    inflation: null,
    crashes: null,
    correlations: null,
  };
  const set = await simulate(withMix({ dynamic: { spread: "90bp" } }, { ...still, scenarios: 20, years: 12 }));
  const price = (forward: number, years: number) => forward - blackCall(forward, 1, 0.14 ** 2 * years);
  const start = findRoot((forward) => price(forward, 10) - Math.exp(-0.09), 0.5, 5) ?? Number.NaN;
  for (const year of [0, 3, 9]) {
    for (const [at, index] of set.at("uk_index", year).entries()) {
      const [forward, deviation] = [start * index * Math.exp(-0.04 * year), 0.14 * Math.sqrt(10 - year)];
      const inEquity = forward * normalCdf(-Math.log(forward) / deviation - deviation / 2);
      expect(set.at("mix_weight", year)[at]).toBeCloseTo(inEquity / price(forward, 10 - year), 10);
    }
  }
  expect(set.at("mix_weight", 10)).toEqual(set.at("mix_weight", 0));
});

test("warns when two weights give a volatility", async () => {
  const { warnings } = await check(
    withMix({ volatility: "6.4%" }, { correlations: { rates1: { rates2: -0.5, uk: 0.4 } } }),
  );
  expect(warnings.join()).toMatch(/both give this volatility/);
});

test.each([
  [{}, /layers.mix: say how much is in equity/],
  [{ riskPremium: "1%", volatility: "8%" }, /riskPremium and volatility each set the weight/],
  [{ riskPremium: "5%" }, /riskPremium: no mix earns 5%.*3.425%/],
  [{ volatility: "1%" }, /volatility: no mix has a volatility of 1%. Give one between/],
  [{ equityWeight: 0.2, equity: "us" }, /equity: there is no equity us/],
  [{ equityWeight: 0.2, term: 0.5 }, /term: a term of 6m is shorter than a step/],
  [{ dynamic: { spread: "1%" }, term: 8.5 }, /term: .*would mature between steps/],
])("refuses %j", async (keys, message) => {
  await expect(check(withMix(keys))).rejects.toThrow(message);
});
