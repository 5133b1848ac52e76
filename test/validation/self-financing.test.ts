import { describe, expect, test } from "vitest";
import { examine } from "../support/examine.js";
import { MANAGED, managed } from "../support/managed-fund.js";
import { expectMean, type Simulated, simulate } from "../support/simulate.js";

type Columns = Simulated["columns"];

async function selfFinancing(keys: Record<string, unknown>, set: Simulated, leak?: (columns: Columns) => Columns) {
  const { checks } = await examine(keys, set, leak?.(set.columns));
  return { checks, own: checks.filter(({ name }) => name === "self-financing").map(({ verdict }) => verdict) };
}

const output = { columns: ["deflator", "*_index", "scheme_value", "plan_*"] };

const LEAKS: Record<string, (columns: Columns) => Columns> = {
  "expenses that are paid to no one": ({ plan_spent: spent, plan_assets: assets, step }) => ({
    plan_spent: spent.map((amount, at) => (step[at] === 0 ? 0 : amount - 0.003 * assets[at - 1])),
  }),
  "a tenth of contributions from nowhere": ({ plan_contributed: paid }) => ({
    plan_contributed: paid.map((amount) => 0.9 * amount),
  }),
  "a surplus that is lost": ({ plan_released: released }) => ({ plan_released: released.map(() => 0) }),
  "a wind-up that pays the price in full": ({ plan_spent: spent, plan_failed: failed, plan_buyout_level: level }) => ({
    plan_spent: spent.map((amount, at) => (failed[at] ? amount / Math.min(1, level[at]) : amount)),
  }),
};

describe.each(["real-world", "risk-neutral"])("a %s fund with every rule on", async (measure) => {
  const config = { ...MANAGED, measure, scenarios: 6000, output };
  const set = await simulate(config);

  test("pays out its opening assets, by the plain mean", () => {
    const {
      deflator,
      plan_spent: spent,
      plan_released: released,
      plan_contributed: paid,
      plan_assets: assets,
    } = set.columns;
    const worth = Array.from({ length: set.scenarios }, (_, scenario) => {
      let [sum, at] = [0, scenario * set.rows];
      for (; at < (scenario + 1) * set.rows; at++) sum += deflator[at] * (spent[at] + released[at] - paid[at]);
      return sum + deflator[at - 1] * assets[at - 1];
    });
    expectMean(worth, 800);
  });

  test("passes", async () => {
    const { checks, own } = await selfFinancing(config, set);
    expect(own).toEqual(["passed"]);
    expect(checks.filter(({ series, verdict }) => series.startsWith("plan_") && verdict !== "passed")).toEqual([]);
  });

  test.each(Object.keys(LEAKS))("fails with %s", async (leak) => {
    expect((await selfFinancing(config, set, LEAKS[leak])).own).toEqual(["failed"]);
  });
});

const capped = { scheme: { ...MANAGED.layers.scheme, indexation: { floor: 0, cap: "2.5%" } } };

test.each<[string, Record<string, unknown>]>([
  [
    "rows of several steps, and capped benefits",
    { ...managed({}, capped), stepsPerYear: 4, output: { ...output, every: 4 } },
  ],
  [
    "a stress, in antithetic pairs",
    { ...MANAGED, antithetic: true, stress: { rates: "-1%", spreads: 2, equities: "-20%" } },
  ],
  [
    "no assets, and no indices to take out the noise",
    { ...managed({ assets: 0 }), output: { columns: ["deflator", "plan_*"] } },
  ],
  [
    "nothing to end it",
    { ...managed({ assets: 2000, buyout: null, sponsor: null, release: null, stages: null }), years: 30 },
  ],
])("passes with %s", async (_, keys) => {
  const config = { ...keys, scenarios: 2000 };
  expect((await selfFinancing(config, await simulate(config))).own).toEqual(["passed"]);
});

test("a set without the flows cannot tell", async () => {
  const config = { ...MANAGED, scenarios: 10, output: { columns: ["deflator", "plan_assets"] } };
  expect((await selfFinancing(config, await simulate(config))).own).toEqual(["inconclusive"]);
});
