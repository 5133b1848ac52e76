import { describe, expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.js";
import { check } from "../../src/engine/check.js";
import { makePlan } from "../../src/engine/plan.js";
import { CYCLE, CYCLE_FIRM, coverAt, keptAt, withCycle } from "../support/cycle.js";
import { ECONOMY, expectMean, simulate } from "../support/simulate.js";

const POOL = { type: "shadow-merton", spreads: { BBB: { 7: 0.0167 } } };
const CONSTANT = { type: "constant-spread", term: 7, spread: 0.0167 };
const HELD = { type: "bond-portfolio", term: 4, spread: 0.0167, issuers: 3 };
const SMALL = { scenarios: 16, years: 6, stepsPerYear: 4 };
const benchmarkMove = (position: number) => coverAt(position * 0.015 - 0.0023, 7) - coverAt(0.015 - 0.0023, 7);

describe("against closed forms", () => {
  test("a firm with a cost of bankruptcy is fitted to the spread less the trading cost", async () => {
    const [pool, held] = makePlan(await loadConfig({ ...CYCLE, layers: { pool: POOL, held: HELD } })).layers;
    expect(pool.plan.terms[0].pools[0].level).toBeCloseTo(coverAt(0.0167 - 0.0023, 7), 6);
    expect(held.plan.cover).toBeCloseTo(coverAt(0.0167 - 0.0023, 4), 9);
  });

  test("a trading cost is quoted and lost, and changes no return", async () => {
    const layers = (spread: number) => ({
      pool: { ...POOL, spreads: { BBB: { 7: spread } } },
      constant: { ...CONSTANT, spread },
      held: { ...HELD, spread },
    });
    const small = { ...SMALL, output: { every: 2 } };
    const { columns: costly } = await simulate({ ...CYCLE, ...small, layers: layers(0.0167) });
    const { columns: free } = await simulate({ ...withCycle({ tradingCost: 0 }), ...small, layers: layers(0.0144) });
    for (const [name, values] of Object.entries(costly)) {
      const added = (at: number) => {
        if (name.endsWith("_spread")) return 0.0023;
        return name.endsWith("_loss") && costly.time[at] > 0 ? 0.0023 / 2 : 0;
      };
      expect(Math.max(...values.map((value, at) => Math.abs(value - free[name][at] - added(at)))), name).toBeLessThan(
        1e-9,
      );
    }
  });

  test.each([
    [{ position: 2 }, {}, 2],
    [{ position: 0.7 }, { spreads: 3 }, 2.1],
  ])("%j under a stress of %j starts the cycle at the move that gives it", async (keys, stress, multiple) => {
    const { model } = makePlan(await loadConfig({ ...withCycle(keys), stress }));
    expect(model.cycle?.start).toBeCloseTo(benchmarkMove(multiple), 8);
  });

  test.each([{}, { spreads: 1.5 }])("long-run spreads are today's moved back by the position: %j", async (stress) => {
    const pool = { ...POOL, spreads: { BBB: { 7: 0.03 }, B: { 4: 0.08 } } };
    const [{ plan }] = makePlan(await loadConfig({ ...withCycle({ position: 2 }), stress, layers: { pool } })).layers;
    const [benchmark, junk] = plan.terms.map(({ term, pools }) => 0.0023 + keptAt(pools[0].longRunLevel, term));
    expect(benchmark).toBeCloseTo(0.015, 7);
    expect(junk).toBeCloseTo(0.0023 + keptAt(coverAt(0.08 - 0.0023, 4) - benchmarkMove(2), 4), 7);
  });

  test("a crisis adds a rebound to the premium, and leaves the expected loss above zero", async () => {
    const config = { ...CYCLE, stress: { spreads: 3 }, scenarios: 40_000, years: 1, layers: { pool: POOL } };
    const [{ expectedLoss, riskPremium, rebound }] = (await check(config)).calibration.pool.bonds;
    const set = await simulate(config);
    expectMean(set.at("pool_bbb_7y_index", 1), Math.exp(riskPremium + rebound));
    expect(expectedLoss + riskPremium).toBeCloseTo(0.0501, 12);
    expect(Math.min(expectedLoss, rebound)).toBeGreaterThan(0.02);
  });

  test("the loss column squares with the expected loss, though it is often below zero", async () => {
    const config = { ...CYCLE, scenarios: 40_000, years: 1, layers: { constant: CONSTANT } };
    const [{ expectedLoss }] = (await check(config)).calibration.constant.bonds;
    const losses = (await simulate(config)).at("constant_loss", 1);
    expectMean(
      losses.map((loss) => Math.exp(-loss)),
      Math.exp(-expectedLoss),
    );
    expect(losses.filter((loss) => loss < 0).length / losses.length).toBeGreaterThan(0.4);
  });
});

test("spreads and losses explain each step's return, and a row's loss is its steps' sum", async () => {
  const config = { ...withCycle({ position: 2 }), ...SMALL, layers: { pool: POOL, constant: CONSTANT } };
  const [fine, coarse] = [await simulate(config), await simulate({ ...config, output: { every: 4 } })];
  for (const asset of ["pool_bbb_7y", "constant"]) {
    const [index, loss, spread] = ["index", "loss", "spread"].map((ending) => fine.columns[`${asset}_${ending}`]);
    for (let at = 1; at < index.length; at++) {
      if (at % fine.rows === 0) continue;
      const carry = (spread?.[at - 1] ?? 0.0167) * 7 - (spread?.[at] ?? 0.0167) * 6.75;
      expect(Math.log(index[at] / index[at - 1])).toBeCloseTo(carry - loss[at], 11);
    }
    const summed = [5, 6, 7, 8].map((row) => fine.at(`${asset}_loss`, row));
    for (const [at, found] of coarse.at(`${asset}_loss`, 2).entries()) {
      expect(found).toBeCloseTo(
        summed.reduce((sum, row) => sum + row[at], 0),
        12,
      );
    }
  }
});

describe.each(["real-world", "risk-neutral"])("in a %s economy", (measure) => {
  const plain = { ...ECONOMY, ...SMALL, measure };
  const cyclical = { ...plain, creditCycle: CYCLE.creditCycle };

  test("no layer changes the deflator", async () => {
    const own = { ...POOL, firm: { volatility: 0.2, equityBeta: 0.5, sectorVolatility: 0.1 }, regearing: 1 };
    const among = await simulate({ ...cyclical, layers: { own, pool: POOL, constant: CONSTANT, held: HELD } });
    expect(among.columns).toMatchObject((await simulate(cyclical)).columns);
  });

  test("a rebound changes only the deflator, and market_deflator is the one that there was", async () => {
    const { deflator, market_deflator, ...others } = (await simulate(cyclical)).columns;
    const { columns } = await simulate(plain);
    expect({ ...others, deflator: market_deflator }).toEqual(columns);
    expect(deflator.every((value, at) => value === columns.deflator[at])).toBe(measure === "risk-neutral");
  });

  test("a cycle with no rebound adds no column and changes none, and lends its keys to a layer", async () => {
    const keys = { firm: CYCLE_FIRM, regearing: 0.26, tradingCost: 0.0023 };
    const lent = await simulate({ ...plain, creditCycle: keys, layers: { pool: POOL } });
    expect(lent.columns).toEqual((await simulate({ ...plain, layers: { pool: { ...POOL, ...keys } } })).columns);
  });
});

const two = { equities: { ...CYCLE.equities, us: CYCLE.equities.uk } };
const firm = (keys: object) => withCycle({ firm: { ...CYCLE_FIRM, ...keys } });
const { creditCycle: _, ...none } = CYCLE;
test.each([
  [firm({ sectorVolatility: 0 }), /creditCycle.rebound: .*arbitrage/],
  [withCycle({ regearing: 0 }), /creditCycle.rebound: with no regearing/],
  [withCycle({ rebound: 60 }), /creditCycle.rebound: .*Did you mean 60%/],
  [withCycle({ rebound: "-1%" }), /creditCycle.rebound: must be at least 0%/],
  [withCycle({ tradingCost: 23 }), /creditCycle.tradingCost: .*23bp/],
  [withCycle({ position: 0 }), /creditCycle.position: must be above 0/],
  [withCycle({ position: 0.1 }), /creditCycle.position: no level of debt/],
  [{ ...CYCLE, stress: { spreads: 0.1 } }, /creditCycle.position: .*stress.spreads/],
  [withCycle({ equity: "us" }), /creditCycle.equity: there is no equity us/],
  [{ ...CYCLE, ...two }, /creditCycle.equity: /],
  [firm({ volatility: 0.2 }), /creditCycle.firm.volatility: must be at least 25.58%/],
  [firm({ bankruptcyCost: "120%" }), /creditCycle.firm.bankruptcyCost: must be at most 100%/],
  [
    { ...CYCLE, layers: { pool: { ...POOL, recovery: 0.4 } } },
    /pool.recovery: this and the credit cycle's bankruptcyCost/,
  ],
  [{ ...CYCLE, layers: { pool: { ...POOL, recovery: 0.4, firm: CYCLE_FIRM } } }, /pool.recovery: this and the firm's/],
  [
    { ...CYCLE, layers: { pool: { ...POOL, spreads: { AAA: { 7: 0.0023 } } } } },
    /spreads.AAA.7: 23bp leaves the holder nothing/,
  ],
  [{ ...CYCLE, layers: { pool: { ...POOL, longRunSpreads: { BBB: 0.002 } } } }, /longRunSpreads.BBB.*20bp leaves/],
  [{ ...CYCLE, layers: { constant: { ...CONSTANT, spread: 0.002 } } }, /constant.spread: 20bp leaves/],
  [{ ...CYCLE, layers: { held: { ...HELD, spread: 0.002 } } }, /held.spread: 20bp leaves/],
  [{ ...none, layers: { held: HELD } }, /held.firm: is missing.*creditCycle/],
  [{ ...none, layers: { pool: { ...POOL, firm: CYCLE_FIRM } } }, /pool.regearing: is missing.*creditCycle/],
])("bad config %# is refused", (config, message) => expect(check(config)).rejects.toThrow(message));
