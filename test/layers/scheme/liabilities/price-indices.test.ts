import { describe, expect, test } from "vitest";
import { check } from "../../../../src/index.js";
import { examine } from "../../../support/examine.js";
import { deviation, ECONOMY, expectMean, simulate } from "../../../support/simulate.js";

const indices = {
  cpi: { margin: { 0: "-0.9%", "2030-01-01": "0%" }, volatility: "1%" },
  wages: { margin: "0.5%" },
};
const WORLD = { ...ECONOMY, valuationDate: "2025-07-02", inflation: { ...ECONOMY.inflation, indices } };
/** From the valuation date to the alignment: four years, and 183 days of 365. */
const ALIGNED = 4 + 183 / 365;

test.each([1, 12])(
  "an index is the price level, its margins and a shock of mean 1, at %s steps a year",
  async (stepsPerYear) => {
    const { at } = await simulate({
      ...WORLD,
      years: 8,
      stepsPerYear,
      scenarios: 4000,
      output: { every: stepsPerYear, columns: ["*_level"] },
    });
    for (const year of [3, 8]) {
      const prices = at("price_level", year);
      const [cpi, wages] = ["cpi", "wages"].map((name) =>
        at(`${name}_level`, year).map((level, each) => level / prices[each]),
      );
      expectMean(cpi, Math.exp(-0.009 * Math.min(year, ALIGNED)));
      expect(Math.abs(deviation(cpi.map(Math.log)) / (0.01 * Math.sqrt(year)) - 1)).toBeLessThan(
        4 / Math.sqrt(2 * 4000),
      );
      for (const ratio of wages) expect(ratio).toBeCloseTo(Math.exp(0.005 * year), 12);
    }
  },
);

test("a benefit that follows an index in full is a real zero with its margins", async () => {
  const flow = (indexation: unknown) => ({ type: "liabilities", cashflows: { 7: 100 }, indexation });
  const { at } = await simulate({
    ...WORLD,
    years: 7,
    scenarios: 4,
    layers: { cpi: flow({ index: "cpi" }), rpi: flow("prices") },
  });
  for (const each of [0, 3]) {
    const ratio = at("cpi_level", 2)[each] / at("price_level", 2)[each];
    expect(at("cpi_value", 2)[each] / at("rpi_value", 2)[each]).toBeCloseTo(
      ratio * Math.exp(-0.009 * (ALIGNED - 2)),
      12,
    );
    expect(at("cpi_paid", 7)[each]).toBeCloseTo(100 * at("cpi_level", 7)[each], 10);
  }
});

test("capped benefits on an index are worth what each path's own increases give", async () => {
  const cashflows = Object.fromEntries(Array.from({ length: 30 }, (_, at) => [(at + 1) / 2, 10]));
  const scheme = { type: "liabilities", cashflows, indexation: { index: "cpi", floor: "0%", cap: "2.5%" } };
  const config = {
    ...WORLD,
    measure: "risk-neutral",
    years: 15,
    stepsPerYear: 2,
    scenarios: 10_000,
    layers: { scheme },
  };
  const { columns, rows, scenarios } = await simulate({
    ...config,
    output: { columns: ["deflator", "cpi_level", "scheme_value", "scheme_paid", "scheme_index"] },
  });
  const { deflator, cpi_level: level, scheme_value: value, scheme_paid: paid, scheme_index: index } = columns;
  const [byPath, fromMidYear]: number[][] = [[], []];
  for (let start = 0; start < scenarios * rows; start += rows) {
    let [past, all, later] = [1, 0, 0];
    for (let row = 1; row < rows; row++) {
      const part = row % 2 ? 0.5 : 1;
      const increased = past * Math.min(1.025 ** part, Math.max(1, level[start + row] / level[start + row - 2 * part]));
      if (part === 1) past = increased;
      if (start === 0) expect(paid[row]).toBeCloseTo(10 * increased, 11);
      all += 10 * increased * deflator[start + row];
      if (row > 7) later += (10 * increased * deflator[start + row]) / deflator[start + 7];
    }
    byPath.push(all / value[0]);
    fromMidYear.push(later / value[start + 7]);
  }
  expectMean(byPath, 1, "today");
  expectMean(fromMidYear, 1, "at year 3.5");
  expectMean(
    Array.from({ length: scenarios }, (_, each) => index[each * rows + 20] * deflator[each * rows + 20]),
    1,
  );
});

describe("increases that a valuation has assumed", () => {
  const monthly = Object.fromEntries(Array.from({ length: 120 }, (_, at) => [(at + 1) / 12, 100 + at]));
  const yearly = { 0.5: 100, 1.5: 120, 10: 300, 40.5: 50 };
  const value = async (cashflows: object, indexation: unknown, keys = {}) =>
    (await check({ ...WORLD, ...keys, layers: { scheme: { type: "liabilities", cashflows, indexation } } })).calibration
      .scheme;

  test("are divided out at their rate", async () => {
    const real = Object.fromEntries(
      Object.entries(yearly).map(([time, amount]) => [time, amount / 1.03 ** Number(time)]),
    );
    expect((await value(yearly, { assumed: "3%", cap: "5%" })).value).toBeCloseTo(
      Number((await value(real, { cap: "5%" })).value),
      10,
    );
  });

  const INDEXATIONS = [
    {},
    { index: "cpi" },
    { floor: 0, cap: "2.5%" },
    { index: "cpi", floor: 0, cap: "5%", margin: "0.2%" },
  ];

  test.each(INDEXATIONS)(
    "at the market's, with %j, leave today's value that of the flows as they stand",
    async (keys) => {
      for (const cashflows of [yearly, monthly]) {
        const [level, indexed] = [
          await value(cashflows, "none"),
          await value(cashflows, { ...keys, assumed: "market" }),
        ];
        expect(Number(indexed.value) / Number(level.value)).toBeCloseTo(1, 9);
      }
    },
  );

  test("are those before a stress, so the value rises with inflation", async () => {
    const stressed = await value({ 10: 100 }, { assumed: "market" }, { stress: { inflation: "1%" } });
    expect(Number(stressed.value) / Number(stressed.unstressedValue)).toBeCloseTo(Math.exp(0.1), 12);
  });
});

test("validate passes the indices, and catches a margin that ends too late or a shock that is missing", async () => {
  const config = { ...WORLD, years: 10, scenarios: 2000 };
  const set = await simulate(config);
  expect((await examine(config, set)).unsettled).toEqual([]);
  const withCpi = (keys: object) => ({
    ...config,
    inflation: { ...WORLD.inflation, indices: { ...indices, cpi: { ...indices.cpi, ...keys } } },
  });
  expect((await examine(withCpi({ margin: { 0: "-0.9%", 4: 0 } }), set)).failed).toContain("margin cpi_level");
  expect((await examine(withCpi({ volatility: 0 }), set)).failed).toContain("volatility cpi_level");
});

test.each([
  [{ cpi: { margin: { 5: 0 } } }, "none", /inflation.indices.cpi.margin: .*Add the margin from today/],
  [{ cpi: { margin: -0.9 } }, "none", /Did you mean -0.9%/],
  [{ price: {} }, "none", /its column price_level clashes/],
  [indices, { index: "cpih" }, /indexation.index: there is no price index cpih. Did you mean cpi/],
  [indices, { assumed: 3 }, /Did you mean 3%/],
])("%j with %j is refused", (given, indexation, message) => {
  const layers = { scheme: { type: "liabilities", cashflows: { 1: 1 }, indexation } };
  return expect(check({ ...WORLD, inflation: { ...ECONOMY.inflation, indices: given }, layers })).rejects.toThrow(
    message,
  );
});
