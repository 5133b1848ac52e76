import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check } from "../../src/index.js";
import { root, scratch } from "../support/files.js";
import { ECONOMY, FIRM, simulate } from "../support/simulate.js";

/** The shipped stresses, as release 1.0 wrote them. */
const OLD = {
  "rates-up": "rates: { shift: 1% }\ninflation: { realShift: 1% }",
  "rates-down": "rates: { shift: -1% }\ninflation: { realShift: -1% }",
  "inflation-shock": "rates: { shift: 0.5% }\ninflation: { realShift: -1% }",
  "credit-crisis": "spreadMultiple: 3\nrates: { shift: -0.5% }\ninflation: { realShift: -0.5% }",
};
const bonds = {
  type: "shadow-merton",
  firm: FIRM,
  regearing: 0.3,
  spreads: { A: { 5: "100bp" } },
  longRunSpreads: { A: "90bp" },
};
const folder = scratch({
  ...Object.fromEntries(Object.entries(OLD).map(([name, text]) => [`old/${name}.yaml`, text])),
  "base.yaml": JSON.stringify({ ...ECONOMY, scenarios: 2, years: 2, layers: { bonds } }),
  "bare.yaml": "seed: 1\nrates: { curve: 4%, factors: [{ meanReversion: 0.1, volatility: 1% }] }",
  "further.yaml": "rates: { shift: -2% }",
  "copy/rates-down.yaml": readFileSync(join(root, "scenarios/rates-down.yaml")),
  "own/rates-down.yaml": "stress: { rates: -1% }",
});
const over = (files: string[], keys = {}, base = "base") => ({
  extends: [base, ...files].map((name) =>
    name.includes(":") || name.startsWith(root) ? name : join(folder, `${name}.yaml`),
  ),
  ...keys,
});
const asOld = (files: string[]) => files.map((name) => name.replace("almgen:", "old/"));
const codes = async (config, set: string[] = []) =>
  (await check(config, { set })).notices.map(({ code }) => code).filter((code) => /stress|null/.test(code));
const fall = async (config, set: string[] = []) =>
  (await check(config, { set })).market.yields[0].nominal - (await check(over([]))).market.yields[0].nominal;

describe.each(Object.keys(OLD))("%s, resized, gives the numbers of release 1.0", (name) => {
  test.each([
    [{ rates: { shift: "-2%" }, inflation: { realShift: "-2%" } }, []],
    [{ rates: { shift: "0.7%" } }, []],
    [{ inflation: { realShift: 0.003 } }, []],
    [{ rates: { shift: 0 }, spreadMultiple: 2 }, []],
    [{ rates: { shift: null } }, []],
    [{}, ["rates.shift=-25bp", "spreadMultiple=1.5"]],
    [{ rates: { shift: "2%" }, inflation: { realShift: "0.1%" } }, ["rates.shift=3%"]],
  ])("%j %j", async (keys, set) => {
    const config = over([`almgen:${name}`], keys);
    const [found, old] = [await simulate(config, { set }), await simulate(over([`old/${name}`], keys), { set })];
    for (const [column, values] of Object.entries(old.columns))
      expect([...found.columns[column]], column).toEqual([...values].map((value) => expect.closeTo(value, 13)));
    expect(new Set(await codes(config, set))).toEqual(new Set(["stress-resized"]));
  });
});

test.each([
  [["almgen:rates-down", "further"]],
  [["almgen:rates-down", "further", "almgen:rates-up"]],
  [["almgen:inflation-shock", "almgen:rates-down", "further"]],
])("so does %j", async (files) => {
  expect((await simulate(over(files))).columns).toEqual((await simulate(over(asOld(files)))).columns);
});

test("a spread of 100bp, in a credit crisis resized to 2, is 200bp, and the warning says what to write", async () => {
  const { calibration, warnings } = await check(over(["almgen:credit-crisis"], { spreadMultiple: 2 }));
  expect(calibration.bonds.bonds?.[0].spread).toBeCloseTo(0.02, 12);
  expect(warnings).toContainEqual(expect.stringContaining("Write stress: { spreads: 2 } in place of spreadMultiple"));
});

test("a stress is known by its path too, but a file of one's own is not resized", async () => {
  expect(await fall(over([join(root, "scenarios/rates-down.yaml"), "further"]))).toBeCloseTo(-0.02, 12);
  expect(await fall(over(["copy/rates-down", "further"]))).toBeCloseTo(-0.02, 12);
  expect(await fall(over(["own/rates-down", "further"]))).toBeCloseTo(-0.03, 12);
});

test("a resized stress revalues a fund, and a later stress replaces it", async () => {
  const layers = {
    owed: { type: "liabilities", cashflows: { 10: 100 } },
    plan: { type: "fund", liabilities: "owed", allocation: { cash: 1 } },
  };
  const config = over(["almgen:rates-down", "further"], { layers });
  expect((await simulate(config)).columns.plan_funding_level[0]).toBeCloseTo(Math.exp(-0.2), 12);
  expect(await fall(config, ["stress.rates=-0.5%"])).toBeCloseTo(-0.005, 12);
  expect(await fall(config, ["stress=null"])).toBeCloseTo(0, 12);
});

test("a shift is another market where it comes before the stress, or beside a size of the config's own", async () => {
  const [before, beside] = [
    over(["further", "almgen:rates-down"]),
    over(["almgen:rates-down"], { rates: { shift: "-2%" }, stress: { rates: "-1%" } }),
  ];
  expect([await fall(before), await fall(beside)]).toEqual([expect.closeTo(-0.03, 12), expect.closeTo(-0.03, 12)]);
  expect([await codes(before), await codes(beside)]).toEqual([["stress-added"], []]);
});

test("a base with no inflation takes a resize, and a size with no unit is still refused", async () => {
  const bare = over(["almgen:rates-down", "further"], {}, "bare");
  expect((await check(bare)).market.yields[0].nominal).toBeCloseTo(0.02, 12);
  expect(await codes(bare)).toEqual(["stress-resized"]);
  await expect(check(over(["almgen:rates-down"], { rates: { shift: -2 } }))).rejects.toThrow(
    /rates.shift: .*Did you mean -2%/,
  );
});
