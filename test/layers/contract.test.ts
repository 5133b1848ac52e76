import { describe, expect, test } from "vitest";
import { assetOf } from "../../src/base/names.js";
import { loadConfig, loadConfigText } from "../../src/config/load.js";
import { check } from "../../src/engine/check.js";
import { makePlan } from "../../src/engine/plan.js";
import { freeLunch } from "../support/free-lunch.js";
import { ECONOMY, LIMIT, simulate } from "../support/simulate.js";
import { ladderValue } from "./corporate/bond-ladder/closed-form.js";
import { EXAMPLES } from "./examples.js";

// What every type of layer must keep.

const stochasticVolatility = { meanReversion: 1, volatility: "50%", correlation: -0.6 };
const WORLDS = {
  "yearly, real-world": { stepsPerYear: 1, measure: "real-world" },
  "yearly, risk-neutral": { stepsPerYear: 1, measure: "risk-neutral" },
  "monthly, real-world": { stepsPerYear: 12, measure: "real-world" },
  "monthly, risk-neutral": { stepsPerYear: 12, measure: "risk-neutral" },
  "quarterly, with stochastic volatility": {
    stepsPerYear: 4,
    equities: { uk: { ...ECONOMY.equities.uk, stochasticVolatility } },
  },
};
const COSTLY = ["margrabe", "bond-ladder", "bond-portfolio", "spread-process"];

const ONE_AT_A_TIME = [{ rates: -0.01 }, { inflation: 0.015 }, { spreads: 3 }, { equities: -0.3 }];
const STRESSES: Record<string, number>[] = [...ONE_AT_A_TIME, Object.assign({}, ...ONE_AT_A_TIME)];

describe.each(EXAMPLES)("$type", ({ type, layers }) => {
  const small = { ...ECONOMY, scenarios: 24, years: 12, stepsPerYear: 2, layers };

  for (const [name, world] of Object.entries(WORLDS)) {
    const isSlow = world.stepsPerYear === 12 || (world.stepsPerYear > 1 && COSTLY.includes(type));
    test(`has no free lunch, unless it is meant to: ${name}`, { tags: isSlow ? ["slow"] : [] }, () =>
      expectNoFreeLunch(world),
    );
  }

  async function expectNoFreeLunch(world: object) {
    const config = {
      ...ECONOMY,
      ...world,
      ...{ scenarios: 8000, years: 12, antithetic: true, output: { columns: ["deflator", "*_index"] } },
      layers: { ...layers, control: { type: "gilt", term: 10 } },
    };
    const set = await simulate(config);
    for (const { name, claims } of makePlan(await loadConfig(config)).layers.filter(({ name }) => name !== "control")) {
      const indices = Object.keys(set.columns).filter((column) => column.startsWith(`${name}_`));
      const claimed = claims.filter((claim) => claim.kind === "martingale");
      expect(claimed.map(({ column }) => `${name}_${column}`).sort()).toEqual(indices.sort());
      for (const { column, allowance = 0 } of claimed) {
        const { mean, error } = freeLunch(set, `${name}_${column}`);
        const found = `${name}_${column} earns ${1e4 * mean} ± ${1e4 * error} bp a year`;
        expect(error, found).toBeLessThan(1.5e-4);
        expect(Math.abs(mean) <= LIMIT * error + allowance + 1e-12, found).toBe(type !== "fixed-spread");
      }
    }
  }

  test("starts from today's values, and keeps its bounds", async () => {
    const config = await loadConfig(small);
    const set = await simulate(small);
    for (const { name, kind } of config.columns.all) {
      if (kind === "index") for (const value of set.at(name, 0)) expect(value, name).toBeCloseTo(1, 14);
      if (kind === "flow") for (const value of set.at(name, 0)) expect(Math.abs(value), name).toBe(0);
    }
    for (const { name, claims } of makePlan(config).layers) {
      for (const claim of claims) {
        const column = `${name}_${claim.column}`;
        const values = set.columns[column];
        if (claim.kind === "starts-at") {
          expect(Math.abs(values[0] - claim.value), column).toBeLessThanOrEqual(
            1e-10 * Math.max(1, Math.abs(claim.value)),
          );
        } else if (claim.kind === "within") {
          expect(Math.min(...values), column).toBeGreaterThanOrEqual((claim.min ?? -Infinity) - 1e-15);
          expect(Math.max(...values), column).toBeLessThanOrEqual((claim.max ?? Infinity) + 1e-15);
        } else if (claim.kind === "not-below") {
          expect(
            values.every((value, at) => value >= set.columns[`${name}_${claim.other}`][at]),
            column,
          ).toBe(true);
        }
      }
    }
  });

  test("changes no other column, and no other layer changes its own", async () => {
    const noisy = { type: "equity-gilt-mix", term: 5, equityWeight: "50%", noise: "3%" };
    const [alone, without, among] = await Promise.all([
      simulate(small),
      simulate({ ...small, layers: { noisy } }),
      simulate({ ...small, layers: { noisy, ...Object.fromEntries(Object.entries(layers).reverse()) } }),
    ]);
    expect(among.columns).toEqual({ ...alone.columns, ...without.columns });
  });

  test("gives a scenario the same numbers whatever the count, the shard, the rows or the columns", async () => {
    const { columns } = await loadConfig(small);
    const whole = await simulate({ ...small, scenarios: 300 });
    const shard = await simulate({ ...small, scenarios: 150 }, { shard: { index: 10, count: 10 } });
    const sparse = await simulate({ ...small, output: { every: 4 } });
    for (const { name, kind } of columns.all.filter(({ layer }) => layer)) {
      expect(shard.columns[name], name).toEqual(whole.columns[name].slice(135 * whole.rows, 150 * whole.rows));
      if (kind !== "flow") expect(sparse.at(name, -1), name).toEqual(whole.at(name, -1).slice(0, 24));
    }
    const last = columns.all[columns.all.length - 1].name;
    const narrow = await simulate({ ...small, output: { columns: [last] } });
    expect(narrow.columns[last]).toEqual(whole.columns[last].slice(0, 24 * whole.rows));
  });

  test("takes a stress on any spread that it is given", async () => {
    const spreads = async (spreadMultiple: number) =>
      makePlan(await loadConfig({ ...small, spreadMultiple })).layers.flatMap(({ name, findings }) =>
        /"spreads?":/.test(JSON.stringify(layers[name])) ? (findings.bonds ?? []).map(({ spread = 0 }) => spread) : [],
      );
    const [base, stressed] = await Promise.all([spreads(1), spreads(2)]);
    expect(stressed.map((spread, at) => spread > base[at])).toEqual(base.map(() => true));
  });

  // A bond is worth its gilt, less the rise in its own spread. A type that is no such bond says what it is instead.
  test.each(STRESSES)("says what a stress of %j does to each of its prices", async (stress) => {
    const { columns } = await loadConfig(small);
    const assets = columns.all.filter(({ kind, layer }) => kind === "index" && layer).map(({ name }) => assetOf(name));
    const holder = (asset: string) => ({ type: "fund", liabilities: "debt", allocation: { [asset]: 1 } });
    const holders = Object.fromEntries(assets.map((asset) => [`holds_${asset}`, holder(asset)]));
    const config = { ...small, layers: { ...layers, debt: { type: "liabilities", cashflows: { 1: 1 } }, ...holders } };
    if (type === "rating-migration" && stress.spreads) {
      return expect(check({ ...config, stress })).rejects.toThrow(`stress.spreads cannot revalue ${assets[0]}`);
    }
    const [{ calibration: before }, { calibration: after }] = [await check(config), await check({ ...config, stress })];
    const { rates = 0, inflation = 0, equities = 0 } = stress;
    for (const asset of assets) {
      const { layer = "", term = 0 } = columns.all.find(({ name }) => name === `${asset}_index`) ?? {};
      const [was, now] = [before, after].map((each) => each[layer].bonds?.find((bond) => bond.asset === asset));
      const [gilt, widening] = [Math.exp(-rates * term), Math.exp(((was?.spread ?? 0) - (now?.spread ?? 0)) * term)];
      const weight = Number(was?.equityWeight);
      const expected =
        {
          "index-linked-gilt": gilt * Math.exp(inflation * term),
          "equity-gilt-mix": (weight * (1 + equities) + (1 - weight) * gilt) * widening,
          liabilities: Number(after[layer].value) / Number(before[layer].value),
          "bond-ladder":
            type === "bond-ladder" ? (await ladderValue(small, layer, stress)) / Number(before[layer].value) : 0,
        }[before[layer].type] ?? gilt * widening;
      const { value, unstressedValue } = after[`holds_${asset}`];
      expect(unstressedValue).toBe(before[`holds_${asset}`].value);
      expect(Number(value) / Number(unstressedValue), asset).toBeCloseTo(expected, 12);
      if (stress.spreads && was?.spread) expect(now?.spread, asset).toBeGreaterThan(was.spread);
    }
  });

  test("resolves to a config that plans the same, as plain data", async () => {
    const config = await loadConfig(small);
    const again = await loadConfigText(config.text, "config.yaml");
    expect(again.text).toBe(config.text);
    expect(structuredClone(makePlan(again))).toEqual(makePlan(config));
  });
});
