import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compare } from "../../../src/decisions/compare/compare.js";
import { soundRecipe } from "../../../src/decisions/risk/replay.js";
import { risk } from "../../../src/decisions/risk/risk.js";
import { check } from "../../../src/engine/check.js";
import { AMOUNT } from "../../../src/report/units.js";
import { openSet } from "../../../src/sets/read.js";
import { pageOf, readFigure, setOf } from "../../report/pages.js";
import { almgen } from "../../support/cli.js";
import { root } from "../../support/files.js";
import { FIRM, simulate } from "../../support/simulate.js";
import { config } from "../compare/scheme.js";
import { cashflows, exposedTo, risksIn, valueAtRisk, WORLD } from "./support.js";

const folder = await setOf(config);
const threads = 1;

/** A scheme that has ended keeps the surplus that it had then. */
async function surplusOf(source: object, row: number, options = {}) {
  const { columns, rows, scenarios } = await simulate({ ...source, output: {} }, options);
  return Array.from({ length: scenarios }, (_, each) => {
    let at = each * rows;
    while (at < each * rows + row && columns.managed_bought_out[at] + columns.managed_failed[at] === 0) at++;
    return (columns.managed_funding_level[at] - 1) * (columns.old_value[at] + columns.young_value[at]);
  });
}

test.each([
  ["a year", {}, {}, 1, 1],
  ["five years", {}, {}, 5, 5],
  ["antithetic pairs", { antithetic: true }, {}, 2, 2],
  ["rows further apart than steps", { stepsPerYear: 4, output: { every: 2 } }, {}, 1.5, 6],
  ["a set with none of the fund's columns", { output: { columns: ["uk_index"] } }, {}, 1, 1],
  ["a stress", { stress: { rates: "-1%", equities: "-20%" } }, {}, 1, 1],
  ["a shard", {}, { shard: { index: 2, count: 2 } }, 1, 1],
])(
  "the total is that of the columns, and the contributions add up to it: %s",
  async (_, keys, options, horizon, row) => {
    const source = { ...config, ...keys };
    const found = await risk(await setOf(source, options), { fund: "managed", horizon, confidence: "90%", threads });
    expect(found.valueAtRisk).toBeCloseTo(valueAtRisk(await surplusOf(source, row, options), 0.1), 8);
    const total = Object.values(found.sources).reduce((sum, { contribution }) => sum + contribution, 0);
    expect(total).toBeCloseTo(found.valueAtRisk, 8);
    expect(exposedTo(found).filter((source) => source !== "other")).toEqual(["rates", "inflation", "equities"]);
    if (horizon === 1) expect(found.sources.other.alone).toBe(0);
  },
);

test("over the first year it is compare's, even where no row falls there", async () => {
  const source = { ...config, stepsPerYear: 2, output: { every: 4 } };
  const [variant] = (await compare(source, { horizon: 2, fund: "managed", threads })).variants;
  const found = await risk(await setOf(source), { fund: "managed", threads });
  expect(found.valueAtRisk).toBeCloseTo(variant.valueAtRisk, 8);
  expect(found.standardErrors.valueAtRisk).toBeCloseTo(variant.standardErrors.valueAtRisk, 8);
});

test("recovery payments offset losses, under other", async () => {
  const { sources } = await risk(folder, { fund: "managed", horizon: 5, threads });
  expect(sources.other.contribution).toBeLessThan(-0.1 * sources.equities.contribution);
});

describe("today's figures", () => {
  const layers = (fund: object, owed: object = {}) => ({
    gilts: { type: "gilt", term: 15 },
    linkers: { type: "index-linked-gilt", term: 20 },
    bonds: { type: "constant-spread", term: 10, spread: "90bp", firm: FIRM },
    owed: { type: "liabilities", cashflows, ...owed },
    fund: { type: "fund", liabilities: "owed", assets: 200, ...fund },
  });
  const small = { scenarios: 20, years: 1 };
  const riskOf = async (given: object, keys = {}) => (await risksIn(given, { ...small, ...keys }))("fund");

  test.each([{}, { rates: { 5: -0.01, 20: 0.005 }, equities: -0.2 }])(
    "agree with a stress of 1bp on %j",
    async (stress) => {
      const fund = {
        allocation: { uk: 0.3, gilts: 0.2, linkers: 0.2, bonds: "rest" },
        hedge: { rates: 0.3, inflation: 0.5 },
      };
      const given = layers(fund, { indexation: { cap: "5%" }, discount: { margin: "1%" } });
      const found = await riskOf(given, { stress });
      const rates = stress.rates ? { 5: -0.0101, 20: 0.0049 } : -1e-4;
      for (const [key, move] of [
        ["pv01", { rates }],
        ["ie01", { inflation: 1e-4 }],
      ] as const) {
        const { calibration } = await check({ ...WORLD, ...small, layers: given, stress: { ...stress, ...move } });
        expect(found[key].assets).toBeCloseTo(calibration.fund.value - found.today.assets, 9);
        expect(found[key].liabilities).toBeCloseTo(calibration.owed.value - found.today.liabilities, 9);
      }
    },
  );

  test("count the bonds in, and find the rise that uses up cash and gilts", async () => {
    const fund = { allocation: { uk: 0.5, bonds: 0.3, gilts: 0.15, cash: "rest" }, hedge: { rates: 0.8 } };
    const { pv01, hedgeRatio, collateral, today } = await riskOf(layers(fund, { cashflows: { 20: 250 } }));
    const gain = (term: number, rise = -1e-4) => Math.expm1(-term * rise);
    expect(pv01.liabilities).toBeCloseTo(today.liabilities * gain(20), 10);
    expect(hedgeRatio).toEqual({
      rates: expect.closeTo(0.8 + (60 * gain(10) + 30 * gain(15)) / pv01.liabilities, 9),
      inflation: null,
    });
    const { available, headroom } = collateral;
    expect(available).toBeCloseTo(40, 9);
    expect(40 + 30 * gain(15, headroom) + 0.8 * today.liabilities * gain(20, headroom)).toBeCloseTo(0, 3);
  });

  test("count a ladder's gilts as collateral, and not its other bonds", async () => {
    const holdings = [
      { maturity: 5, coupon: 0, nominal: 300 },
      { maturity: 5, coupon: 0, nominal: 100, spread: "1%" },
    ];
    const fund = { allocation: { ladder: 0.4, uk: 0.55, cash: 0.05 }, hedge: { rates: 0.8 } };
    const given = {
      ...layers(fund, { cashflows: { 20: 250 } }),
      ladder: { type: "bond-ladder", firm: FIRM, holdings },
    };
    const { collateral, today } = await riskOf(given);
    const { available, headroom } = collateral;
    const gilts = (80 * 300) / (300 + 100 * Math.exp(-0.05));
    expect(available).toBeCloseTo(10 + gilts, 9);
    expect(10 + gilts * Math.exp(-5 * headroom) + 0.8 * today.liabilities * Math.expm1(-20 * headroom)).toBeCloseTo(
      0,
      3,
    );
  });

  test.each([
    ["no hedge", { allocation: { uk: 0.5, gilts: 0.5 } }, null],
    ["nothing to post", { allocation: { uk: 1 }, hedge: { rates: 0.5 } }, { available: 0, headroom: 0 }],
    ["a small hedge", { allocation: { cash: 1 }, hedge: { rates: 0.1 } }, { available: 200, headroom: null }],
    [
      "borrowing to hold gilts",
      { allocation: { uk: 0.5, gilts: 1, cash: -0.5 } },
      { available: expect.closeTo(100, 9), headroom: expect.closeTo(Math.log(2) / 15, 7) },
    ],
  ])("give the collateral of a fund with %s", async (_, fund, expected) => {
    expect((await riskOf(layers(fund))).collateral).toEqual(expected);
  });
});

test("a set of format 1 works", async () => {
  const set = await openSet(join(root, "test/fixtures/format-1"));
  const row = set.times.indexOf(1);
  const found = await risk(set.folder, { threads });
  for await (const { columns, scenarios, rowsPerScenario } of set.blocks()) {
    const rows = Array.from({ length: scenarios }, (_, each) => each * rowsPerScenario + row);
    const surplus = rows.map(
      (at) => columns.strategy_assets[at] - columns.pensioners_value[at] - columns.deferreds_value[at],
    );
    expect(found.valueAtRisk).toBeCloseTo(valueAtRisk(surplus), 8);
  }
  expect(found.warnings).toEqual([expect.stringContaining("rests on the worst 1 of")]);
});

test.each([
  [{}, "has several funds. Name one with --fund: plain, managed."],
  [{ fund: "manged" }, "has no fund manged. Did you mean managed?"],
  [{ fund: "plain", horizon: 7 }, "ends at year 6"],
  [{ fund: "plain", horizon: 1.5 }, "Give a --horizon of 1 or 2."],
  [{ fund: "plain", confidence: "5%" }, "give 95%"],
])("%j is refused", (options, message) => expect(risk(folder, options)).rejects.toThrow(message));

test("a set that its config does not give is refused", async () => {
  const set = await openSet(folder);
  const changed = { ...set, configText: set.configText.replace("85%", "86%") };
  await expect(soundRecipe(changed)).rejects.toThrow("does not replay: plain_assets");
});

test("a risk-neutral set is warned of", async () => {
  const { warnings } = await risk(await setOf({ ...config, measure: "risk-neutral" }), { fund: "plain", threads });
  expect(warnings).toEqual([expect.stringContaining("risk-neutral")]);
});

test("the command and the report show the function's figures", async () => {
  const found = await risk(folder, { fund: "plain", threads });
  const command = (...flags: string[]) =>
    almgen(["risk", folder, "--fund", "plain", "--threads", "1", ...flags]).stdout;
  expect(JSON.parse(command("--json"))).toEqual(found);
  const text = command();
  expect(text).toContain("Collateral: none needed");
  const { table, all } = await pageOf(folder);
  const [{ contribution }, error] = [found.sources.equities, found.standardErrors.sources.equities.contribution];
  expect(table("Plain: value at risk").equities.Contribution).toBe(AMOUNT.estimate(contribution, error));
  const { value, within } = readFigure(/\nequities +\S+ ± \S+ +(\S+)/.exec(text)[1]);
  expect(Math.abs(value - contribution)).toBeLessThan(within);
  expect(all("#risk svg")).toHaveLength(2);
});
