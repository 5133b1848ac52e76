import { expect, test } from "vitest";
import { openSet } from "../../src/sets/read.js";
import { describeMarketValues } from "../../src/statistics/market-values.js";
import { ECONOMY, estimate, simulate } from "../support/simulate.js";
import { pageOf, setOf } from "./pages.js";

function scheme(keys: object, allocation: object = { uk: "40%", cash: "rest" }) {
  const layers = {
    free: { type: "fixed-spread", term: 5, spread: "2%" },
    scheme: { type: "liabilities", cashflows: { 2: 300, 4: 300, 30: 600 } },
    plan: {
      type: "fund",
      liabilities: "scheme",
      assets: 1000,
      allocation,
      recovery: { every: 1, years: 3 },
      release: { above: "120%" },
    },
  };
  return { ...ECONOMY, scenarios: 1000, years: 5, measure: "risk-neutral", layers, ...keys };
}

const journeyOf = async (config: Record<string, unknown>) => (await pageOf(await setOf(config))).text("#journey");

test("the values' sum has its own standard error, from antithetic pairs", async () => {
  const config = scheme({ antithetic: true });
  const { at } = await simulate(config);
  const deflated = (name: string, year: number, each: number) =>
    at("deflator", year)[each] * at(`plan_${name}`, year)[each];
  const nets = Array.from({ length: 1000 }, (_, each) => {
    let net = deflated("assets", 5, each);
    for (let year = 1; year <= 5; year++)
      net += deflated("spent", year, each) + deflated("released", year, each) - deflated("contributed", year, each);
    return net;
  });
  const { mean, error } = estimate(Array.from({ length: 500 }, (_, pair) => (nets[2 * pair] + nets[2 * pair + 1]) / 2));
  const folder = await setOf(config);
  const { net } = await describeMarketValues(await openSet(folder), "plan");
  expect(net).toEqual({ mean: expect.closeTo(mean, 8), standardError: expect.closeTo(error, 8) });
  expect(Math.abs(mean - 1000)).toBeLessThan(3 * error);
  const text = (await pageOf(folder)).text("#journey");
  expect(text).toMatch(
    /should come to today's assets of 1k\. Before rounding it is \S+ away, which is within 3 standard errors/,
  );
  expect(text).not.toContain("not to be relied on");
});

const equities = (volatility: string, riskPremium: string) => ({ equities: { uk: { volatility, riskPremium } } });

test.each([
  [
    "hold a free lunch",
    scheme({}, { free: "100%" }),
    /should come to today's assets of 1k, but come to .* Look for a free lunch/,
  ],
  [
    "rest on a heavy-tailed deflator",
    scheme({ measure: "real-world", years: 30, ...equities("14%", "14%") }),
    /of the deflator's mean lies in scenarios too rare .* measure: risk-neutral/,
  ],
  ["are too noisy", scheme({ scenarios: 100, ...equities("30%", "4%") }, { uk: "100%" }), /too noisy to tell/],
  [
    "have few draws",
    scheme({ scenarios: 100, antithetic: true }),
    /With 50 independent draws, the values cannot be tested/,
  ],
])("values that %s are not to be relied on, and the page says why", async (_, config, reason) => {
  const text = await journeyOf(config);
  expect(text).toContain("market values today, not to be relied on");
  expect(text).toMatch(reason);
  expect(text).not.toContain("which is within");
});

test.each([
  [{ pick: [5, 1, 9] }, "picked scenarios are no random sample"],
  [{ scenarios: 10, output: { columns: ["plan_*", "scheme_value"] } }, "They need the deflator"],
])("with %j there are no values, and the page says why", async (keys, reason) => {
  const text = await journeyOf(scheme(keys));
  expect(text).toContain(reason);
  expect(text).not.toContain("market values today");
});
