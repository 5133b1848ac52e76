import { join } from "node:path";
import { expect, test } from "vitest";
import { check } from "../../../src/engine/check.js";
import { root } from "../../support/files.js";
import { deviation, expectMean, mean, pairs, simulate } from "../../support/simulate.js";

const shipped = (name: string) => join(root, `scenarios/${name}.yaml`);
const BASE = { extends: shipped("uk-2025-fitted"), seed: "base", scenarios: 2 };
const less = (one: number[], other: number[]) => one.map((value, at) => value - other[at]);

function expectWithin(value: number, low: number, high: number, label: string) {
  expect(value, label).toBeGreaterThan(low);
  expect(value, label).toBeLessThan(high);
}

// History is the Bank of England's 12-month changes from 1993 to 2015, and the ONS's RPI from 1993 to 2026.
test.each(["one", "two", "three"])("the fitted base moves as history did, with seed %s", async (seed) => {
  const { at } = await simulate({ ...BASE, seed, scenarios: 4000, years: 30 });
  const change = (name: string, year: number) => less(at(name, year), at(name, year - 1));
  const rise = (name: string, year: number) => less(at(name, year).map(Math.log), at(name, year - 1).map(Math.log));
  const years = Array.from({ length: 30 }, (_, year) => year + 1);
  for (const year of [2, 10, 30]) {
    for (const [name, history] of Object.entries({ spot_1y: 0.0113, spot_10y: 0.0078, spot_20y: 0.0068 }))
      expectWithin(deviation(change(name, year)) / history, 0.8, 1.4, `${name} in year ${year}`);
    const implied = less(change("spot_20y", year), change("real_spot_20y", year));
    expectWithin(deviation(implied) / 0.0045, 0.8, 1.3, `implied inflation in year ${year}`);
  }
  expectWithin(deviation(years.flatMap((year) => rise("price_level", year))) / 0.022, 0.8, 1.3, "RPI");
  for (const year of [15, 30]) {
    const inverted = less(at("spot_1y", year), at("spot_10y", year)).map((gap) => Number(gap > 0));
    expectWithin(mean(inverted), 0.15, 0.4, `inverted curves in year ${year}`);
  }
  const gap = (year: number) => pairs(less(rise("price_level", year), rise("cpi_level", year)));
  expectMean(gap(4), 0.0088 + 0.0095 ** 2 / 2, "RPI less CPI before 2030");
  expectMean(gap(6), 0.0095 ** 2 / 2, "RPI less CPI after it");
});

const own = (valuationDate: string, curve: string, realCurve: string) => ({
  valuationDate,
  rates: { curve },
  inflation: { realCurve },
});

test.each([
  ["as it stands", {}],
  ["on low curves", own("2020-12-31", "0.5%", "-2.5%")],
  ["on high curves", own("2032-03-31", "7%", "3%")],
  ...["rates-up", "rates-down", "inflation-shock", "credit-crisis"].map(
    (name) => [`under ${name}`, { extends: [BASE.extends, shipped(name)] }] as const,
  ),
])("it gives no warning %s", async (_, keys) => {
  for (const years of [1, 11, 31, 100]) {
    for (const stepsPerYear of [1, 12])
      expect((await check({ ...BASE, years, stepsPerYear, ...keys })).warnings).toEqual([]);
  }
});

test("at a valuation date after 2030, CPI keeps up with RPI", async () => {
  const { at } = await simulate({ ...BASE, years: 5, antithetic: true, valuationDate: "2032-03-31" });
  const gap = less(at("cpi_level", 5).map(Math.log), at("price_level", 5).map(Math.log));
  expect(mean(gap)).toBeCloseTo((-5 * 0.0095 ** 2) / 2, 8);
});

test("a stress of the inflation priced in reaches the price level", async () => {
  const [usual, stressed] = [
    await simulate({ ...BASE, years: 10 }),
    await simulate({ ...BASE, years: 10, extends: [BASE.extends, shipped("inflation-shock")] }),
  ].map(({ at }) => Math.log(at("price_level", 10)[0]));
  expect(stressed - usual).toBeCloseTo(10 * 0.015, 6);
});
