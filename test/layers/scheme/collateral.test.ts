import { describe, expect, test } from "vitest";
import { loadConfig } from "../../../src/config/load.js";
import { simulateEconomy } from "../../../src/economy/economy.js";
import { makePlan } from "../../../src/engine/plan.js";
import { simulateLayers } from "../../../src/layers/simulate-layers.js";
import { createWorkspace } from "../../../src/numerics/workspace.js";
import { ECONOMY, FIRM, simulate } from "../../support/simulate.js";

const [SCENARIOS, YEARS] = [24, 7];
const gilts = [
  { maturity: 2.5, coupon: "4%", nominal: 50 },
  { maturity: 4, coupon: "1%", nominal: 20, linked: true },
];
const loan = { maturity: 5, coupon: "5%", nominal: 60, spread: "1%" };
const market = {
  long: { type: "gilt", term: 15 },
  linkers: { type: "index-linked-gilt", term: 10 },
  bonds: { type: "constant-spread", term: 10, spread: "90bp", firm: FIRM },
  ladder: { type: "bond-ladder", holdings: [...gilts, loan], firm: FIRM },
  its_gilts: { type: "bond-ladder", holdings: gilts },
  loans: { type: "bond-ladder", holdings: [loan], firm: FIRM },
  owed: { type: "liabilities", cashflows: { 0.6: 20, 3: 30, 20: 150 }, indexation: "prices" },
};

/** A fund's collateral by step and scenario, and the columns of the same scenarios. */
async function follow(fund: object, keys: object = {}) {
  const layers = { ...market, fund: { type: "fund", liabilities: "owed", fundingLevel: "90%", ...fund } };
  const source = { ...ECONOMY, scenarios: SCENARIOS, years: YEARS, layers, ...keys };
  const plan = makePlan(await loadConfig(source));
  const workspace = createWorkspace({ ...plan, lanes: SCENARIOS });
  const simulation = simulateLayers(simulateEconomy(plan.model, workspace), plan.layers);
  const readers = ["collateral", "assets"].map((name) => simulation.read(name, "fund"));
  const [collateral, assets]: number[][][] = [[], []];
  const out = workspace.vector();
  // The first batch leaves state behind it, which the second must not see.
  for (const first of [1001, 1]) {
    workspace.startAt(first);
    simulation.reset();
    for (let step = 0; step <= plan.model.grid.steps; step++) {
      if (step > 0) simulation.advance();
      [collateral[step], assets[step]] = readers.map((read) => {
        read(out);
        return [...out.subarray(0, SCENARIOS)];
      });
    }
  }
  return { collateral, assets, ...(await simulate(source)) };
}

describe.each([1, 2])("at %s steps a year", (stepsPerYear) => {
  const first = { uk: 0.3, bonds: 0.1, long: 0.1, linkers: 0.1, ladder: 0.3, loans: 0.1, matching: 0.1, cash: -0.1 };
  const later = { ...first, uk: 0.1, cash: 0.1 };
  const plain = { allocation: first, hedge: { rates: 0.8, inflation: 0.8 } };
  const managed = {
    ...plain,
    stages: [{ from: { fundingLevel: "92%" }, allocation: later }],
    expenses: { amount: 1 },
    sponsor: { defaultRate: "10%", firm: FIRM },
  };

  test.each([
    ["plain", plain],
    ["managed", managed],
  ])("a %s fund's collateral is what a plain loop over the columns gives", async (_, fund) => {
    const { collateral, assets, at, rows, columns } = await follow(fund, { stepsPerYear });
    const seen = new Set<string>();
    for (let step = 1; step < rows; step++) {
      expect(assets[step]).toEqual(at("fund_assets", step));
      for (let each = 0; each < SCENARIOS; each++) {
        const [before, now] = [step - 1, step].map((row) => (name: string) => columns[name]?.[each * rows + row] ?? 0);
        if (before("fund_failed")) {
          expect(collateral[step][each]).toBe(Infinity);
          seen.add("ended");
          continue;
        }
        const weights = before("fund_stage") ? later : first;
        seen.add(`stage ${before("fund_stage")}`);
        const growth = (asset: string) => now(`${asset}_index`) / before(`${asset}_index`);
        const inLadder = (name: string, gilts: number) =>
          before(`${name}_value`) > 0 ? gilts / before(`${name}_value`) : growth("cash");
        const posted =
          weights.cash * growth("cash") +
          weights.long * growth("long") +
          weights.linkers * growth("linkers") +
          weights.matching * growth("owed") +
          weights.ladder * inLadder("ladder", now("its_gilts_value") + now("its_gilts_paid")) +
          weights.loans * inLadder("loans", 0);
        const profit = 0.8 * before("owed_value") * (growth("owed") - growth("cash"));
        expect(collateral[step][each]).toBeCloseTo(before("fund_assets") * posted + profit, 7);
        seen.add(collateral[step][each] < 0 ? "run out" : "left");
      }
    }
    const expected = fund === plain ? ["stage 0"] : ["stage 0", "stage 1", "ended"];
    expect([...seen]).toEqual(expect.arrayContaining([...expected, "left"]));
    const share = at("its_gilts_value", 0)[0] / at("ladder_value", 0)[0];
    expect(collateral[0][0]).toBeCloseTo(assets[0][0] * (0.2 + 0.3 * share), 9);
  });
});

test.each([
  ["no hedge", { allocation: { uk: 0.5, long: 0.5 } }, []],
  ["borrowing for equities and loans", { allocation: { uk: 1, loans: 0.5, cash: -0.5 } }, []],
  ["borrowing for gilts", { allocation: { long: 1.5, cash: -0.5 } }, [0, 1, 2, 3, 4, 5, 6, 7]],
  ["borrowing for a ladder, while it has gilts", { allocation: { ladder: 1.5, cash: -0.5 } }, [0, 1, 2, 3, 4]],
  ["a later hedge", { allocation: { cash: 1 }, stages: [{ from: { year: 5 }, hedge: { rates: 0.5 } }] }, [6, 7]],
])("a fund with %s needs collateral in those steps alone", async (_, fund, steps) => {
  const { collateral } = await follow(fund);
  expect(collateral.map((lanes) => [...new Set(lanes.map(Number.isFinite))])).toEqual(
    collateral.map((_, step) => [(steps as number[]).includes(step)]),
  );
});

test("a hedge needs none once all the benefits are paid", async () => {
  const fund = { type: "fund", liabilities: "owed", assets: 50, allocation: { cash: 1 }, hedge: { rates: 1 } };
  const { collateral } = await follow({}, { layers: { owed: { type: "liabilities", cashflows: { 2: 100 } }, fund } });
  expect(collateral.map(([first]) => Number.isFinite(first))).toEqual([true, true, true, ...Array(5).fill(false)]);
});

test("a stress can leave less than none", async () => {
  const fund = { type: "fund", liabilities: "owed", assets: 100, hedge: { rates: 1 } };
  const layers = {
    long: market.long,
    owed: { type: "liabilities", cashflows: { 20: 100 } },
    fund: { ...fund, allocation: { uk: 0.85, long: 0.1, cash: 0.05 } },
  };
  const { collateral, at } = await follow({}, { layers, stress: { rates: "2%" } });
  const loss = at("owed_value", 0)[0] * Math.expm1(0.02 * 20);
  expect(collateral[0][0]).toBeCloseTo(5 + 10 * Math.exp(-0.02 * 15) - loss, 9);
  expect(collateral[0][0]).toBeLessThan(0);
});
