import { expect, test } from "vitest";
import { compare } from "../../../src/decisions/compare/compare.js";
import { figuresOf } from "../../support/fund-figures.js";
import { ECONOMY, simulate } from "../../support/simulate.js";

const WEIGHTS = { uk: 0.9, cash: 0.1 };
const config = {
  ...ECONOMY,
  scenarios: 400,
  years: 8,
  layers: {
    scheme: { type: "liabilities", cashflows: { 5: 300, 15: 400, 25: 300 } },
    plan: {
      ...{ type: "fund", liabilities: "scheme", fundingLevel: "105%", allocation: WEIGHTS },
      ...{ hedge: { rates: "80%" }, recovery: { every: 3, years: 5 }, release: { above: "105%" } },
    },
  },
};
const vary = (key: string, values: string) =>
  compare(config, { horizon: 8, vary: [`layers.plan.${key}=${values}`], threads: 1 });

test("giving surplus away does not cut the value at risk, and what is released counts", async () => {
  const { variants } = await vary("release.above", "100%,105%,900%");
  const [most, some, none] = variants;
  expect(variants.map(({ valueAtRisk }) => valueAtRisk)).toEqual(Array(3).fill(expect.closeTo(none.valueAtRisk, 9)));
  expect([most.released > some.released, some.released > 100, none.released]).toEqual([true, true, 0]);
  expect(variants.map(({ efficient }) => efficient)).toEqual([true, true, true]);
});

test("the collateral runs out as often as a plain loop finds, and more often with a larger hedge", async () => {
  const { variants } = await vary("hedge.rates", "0%,50%,100%");
  const fund = { name: "plan", tranches: ["scheme"], collateral: { weights: WEIGHTS, posted: ["cash"] } };
  for (const { settings, collateralChance } of variants.slice(1)) {
    const set = await simulate(config, { set: [`layers.plan.hedge.rates=${Object.values(settings)}`] });
    expect(collateralChance).toBeCloseTo(figuresOf(set, fund, 8).values.collateralChance, 12);
  }
  const [none, half, full] = variants.map(({ collateralChance }) => collateralChance);
  expect([none, half > 0, full > half]).toEqual([0, true, true]);
});

test("a variant is beaten only by a difference of over two paired standard errors", async () => {
  const values = ["40%", "60%", "78%", "79%", "80%", "81%", "100%", "200%"];
  const { variants } = await vary("hedge.rates", values.join());
  // Put first, a variant has the paired errors of every other's difference from it.
  const beaten = [];
  for (const value of values) {
    const [own, ...others] = (await vary("hedge.rates", [value, ...values].join())).variants;
    const scores = others.map((other) =>
      Object.entries({ fundedChance: 1, tailDeficit: -1, netCost: -1 }).map(
        ([name, sign]) => (sign * (other[name] - own[name])) / other.standardErrors[name] || 0,
      ),
    );
    beaten.push(scores.some((each) => Math.max(...each) > 2 && Math.min(...each) >= -2));
  }
  expect(variants.map(({ efficient }) => !efficient)).toEqual(beaten);
  expect(new Set(beaten).size).toBe(2);
});

test("the luck of the seed beats no variant", async () => {
  const { variants } = await compare(config, { horizon: 8, vary: ["seed=1,2"], threads: 1 });
  const [first, second] = variants;
  for (const name of ["fundedChance", "tailDeficit", "netCost"]) {
    expect(second[name]).not.toBe(first[name]);
    expect(Math.abs(second[name] - first[name])).toBeLessThan(2 * second.standardErrors[name]);
  }
  expect(variants.map(({ efficient }) => efficient)).toEqual([true, true]);
});

test("a variant's hedge ratio is that of a single payment, and not its key", async () => {
  const layers = {
    gilts: { type: "gilt", term: 10 },
    scheme: { type: "liabilities", cashflows: { 20: 1000 } },
    plan: { type: "fund", liabilities: "scheme", fundingLevel: "80%", allocation: { gilts: "100%" } },
  };
  const options = { horizon: 1, scenarios: 20, vary: ["layers.plan.hedge.rates=0%,50%"], threads: 1 };
  const { variants } = await compare({ ...config, layers }, options);
  expect(variants.map(({ hedgeRatio }) => hedgeRatio)).toEqual(
    [0.4, 0.9].map((rates) => ({ rates: expect.closeTo(rates, 3), inflation: null })),
  );
});
