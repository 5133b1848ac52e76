import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadConfig } from "../../../src/config/load.js";
import { calibrationOf, makePlan } from "../../../src/engine/plan.js";
import { root, scratch } from "../../support/files.js";
import { ECONOMY, expectMean, pairs, simulate } from "../../support/simulate.js";

const TRANCHES = {
  level: { type: "liabilities", cashflows: { 0.3: 40, 2: 50, 4.6: 60 } },
  linked: { type: "liabilities", cashflows: { 1: 40, 5.5: 50, 7: 1e-3 }, indexation: "prices" },
  limited: { type: "liabilities", cashflows: { 0.7: 30, 3: 50, 30.2: 90 }, indexation: { floor: "0%", cap: "2.5%" } },
};
const config = (keys: object, world: object = {}, layers: object = {}) => ({
  ...{ ...ECONOMY, scenarios: 40, years: 9, ...world },
  layers: { ...TRANCHES, ...layers, fund: { type: "fund", liabilities: "limited", allocation: { uk: 1 }, ...keys } },
});

describe.each([1, 7, 12])("at %s steps a year, a matched fund stays at 100%", (stepsPerYear) => {
  test.each([
    ["level", "level"],
    ["linked", "linked"],
    ["limited", "limited"],
    [Object.keys(TRANCHES), "matching"],
  ])("%s", async (liabilities, asset) => {
    const { columns } = await simulate(config({ liabilities, allocation: { [asset]: "100%" } }, { stepsPerYear }));
    expect(new Set(columns.fund_funding_level)).toEqual(new Set([1]));
    const owed = columns.fund_assets.map((_, at) =>
      [liabilities].flat().reduce((sum, name) => sum + columns[`${name}_value`][at], 0),
    );
    expect(columns.fund_assets).toEqual(owed);
  });
});

test("its assets are what a ledger of the set's own columns makes them, in credit and in debt", async () => {
  const allocation = { uk: 0.9, bonds: 0.6, cash: -0.5 };
  const keys = { liabilities: ["level", "limited"], fundingLevel: "60%", allocation, contributions: { 2: 10, 6: 25 } };
  const set = await simulate(config(keys, {}, { bonds: { type: "gilt", term: 15 } }));
  let rowsInDebt = 0;
  for (let scenario = 0; scenario < set.scenarios; scenario++) {
    const read = (name: string, row: number) => set.columns[name][scenario * set.rows + row];
    const both = (ending: string, row: number) => read(`level_${ending}`, row) + read(`limited_${ending}`, row);
    let assets = 0.6 * both("value", 0);
    for (let row = 1; row < set.rows; row++) {
      const held = Object.entries(assets > 0 ? allocation : { cash: 1 });
      assets *= held.reduce(
        (sum, [name, weight]) => sum + (weight * read(`${name}_index`, row)) / read(`${name}_index`, row - 1),
        0,
      );
      assets += (row === 2 ? 10 : row === 6 ? 25 : 0) - both("paid", row);
      if (assets < 0) rowsInDebt++;
      expect(read("fund_assets", row)).toBeCloseTo(assets, 9);
      expect(read("fund_funding_level", row)).toBeCloseTo(assets / both("value", row), 9);
    }
  }
  expect(rowsInDebt).toBeGreaterThan(0);
});

test("no strategy makes or loses value, even in ruin", async () => {
  const keys = {
    liabilities: "level",
    fundingLevel: "70%",
    allocation: { uk: "150%", cash: "-50%" },
    contributions: { 1.3: 10 },
  };
  const given = { type: "liabilities", cashflows: keys.contributions };
  const world = { scenarios: 10000, years: 6, antithetic: true, measure: "risk-neutral", output: { every: 6 } };
  const set = await simulate(config(keys, world, { given }));
  const deflators = set.at("deflator", 1);
  const deflated = set.at("fund_assets", 1).map((assets, at) => assets * deflators[at]);
  expectMean(pairs(deflated), set.columns.given_value[0] - 0.3 * set.columns.level_value[0]);
});

test("once all is paid, the funding level stays at the cover for the last payment", async () => {
  const set = await simulate(config({ liabilities: "level" }));
  const paid = set.at("level_paid", 5);
  for (const [at, assets] of set.at("fund_assets", 5).entries()) {
    for (const row of [5, 9]) expect(set.at("fund_funding_level", row)[at]).toBeCloseTo(1 + assets / paid[at], 12);
  }
});

test("a fund may start empty, and take its contributions from a file", async () => {
  const file = join(scratch({ "in.csv": "year,amount\n1,500\n" }), "in.csv");
  const set = await simulate(config({ fundingLevel: 0, contributions: { file } }));
  expect(set.at("fund_assets", 1)).toEqual(set.at("limited_paid", 1).map((paid) => 500 - paid));
});

test.each([
  [{ allocation: { uk: "60%", cash: "30%" } }, /add up to 90%/],
  [{ allocation: {} }, /add up to 0%/],
  [{ allocation: { uk: 60, cash: 40 } }, /Did you mean 60%/],
  [{ allocation: { uk: "-10%", cash: "110%" } }, /allocation.uk.*only cash may be negative/],
  [{ allocation: { limted: 1 } }, /no asset limted. Did you mean limited/],
  [{ allocation: { uk_index: 1 } }, /Write uk/],
  [{ liabilities: "fixed", allocation: { fixed: 1 } }, /fixed has no index.*Hold matching/],
  [{ liabilities: ["level", "level"] }, /named twice/],
  [{ liabilities: "bonds" }, /type gilt, not liabilities. Choose from: level/],
  [{ liabilities: "fund" }, /circle: fund needs fund/],
  [{ fundingLevel: 90 }, /Did you mean 90%/],
  [{ contributions: { 2030: 1 } }, /contributions.2030.*needs a valuationDate/],
])("refuses %j", async (keys, message) => {
  const layers = { bonds: { type: "gilt", term: 5 }, fixed: { ...TRANCHES.level, discount: { margin: "1%" } } };
  await expect(simulate(config(keys, {}, layers))).rejects.toThrow(message);
});

test("the example has a scheme and two strategies, whose only warning is of their sponsor", async () => {
  const plan = makePlan(await loadConfig(join(root, "configs/uk-pension.yaml")));
  const { scheme, growth, hedged } = calibrationOf(plan);
  expect([growth.liabilities, hedged.liabilities]).toEqual([["scheme"], ["scheme"]]);
  expect(growth.value).toBe(0.9 * Number(scheme.value));
  expect(plan.notices.map(({ code }) => code)).toEqual(["crash-sponsor", "crash-sponsor"]);
});

test("whatever the scheme and the economy, every number is finite and a matched fund is whole", async () => {
  const some = <T>(...values: T[]) => fc.constantFrom(...values);
  const cases = fc.record({
    cashflows: fc.dictionary(
      some("1e-6", "0.01", "0.5", "0.99999", "1", "1.1", "1.2", "1.7", "2", "7.3", "20"),
      some(1e-6, 1, 1e12),
      { minKeys: 1, noNullPrototype: true },
    ),
    indexation: some<unknown>(
      "none",
      "prices",
      { margin: "-20%" },
      { cap: "-50%" },
      { floor: "100%" },
      { floor: 0, cap: 0 },
      { floor: 0, cap: "5%" },
    ),
    inflation: fc.record(
      {
        realCurve: some("-5%", "10%"),
        meanReversion: some(0, 0.2, 1e6),
        volatility: some(0, 1e-9, "5%"),
        priceVolatility: some(0, "30%"),
      },
      { noNullPrototype: true },
    ),
    stepsPerYear: some(1, 5),
    correlation: some(-1, 0, 1),
  });
  await fc.assert(
    fc.asyncProperty(cases, async ({ cashflows, indexation, correlation, ...world }) => {
      const scheme = { type: "liabilities", cashflows, indexation };
      const matched = { type: "fund", liabilities: "scheme", allocation: { scheme: 1 } };
      const geared = { ...matched, allocation: { uk: "1000%", cash: "-900%" } };
      const correlations = { inflation: { prices: correlation } };
      const { columns } = await simulate({
        ...ECONOMY,
        ...world,
        correlations,
        scenarios: 8,
        years: 3,
        layers: { scheme, matched, geared },
      });
      expect(columns.geared_funding_level.every(Number.isFinite)).toBe(true);
      expect(new Set(columns.matched_funding_level)).toEqual(new Set([1]));
    }),
    { seed: 1, numRuns: 60 },
  );
});
