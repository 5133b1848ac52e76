import { describe, expect, test } from "vitest";
import { noticeText } from "../../../../src/base/notices.js";
import { loadConfig } from "../../../../src/config/load.js";
import { makePlan } from "../../../../src/engine/plan.js";
import { describeShared, shared } from "../../../support/files.js";
import { ECONOMY, expectMean, FIRM, pairs, type Simulated, simulate } from "../../../support/simulate.js";
import { increase } from "./brute-force.js";

const scheme = (keys: object) => ({ type: "liabilities", ...keys });
const run = (keys: object, world: object = {}, layers: object = {}) =>
  simulate({ ...ECONOMY, scenarios: 8, years: 6, ...world, layers: { ...layers, scheme: scheme(keys) } });
const plan = async (keys: object, world: object = {}, layers: object = {}) =>
  makePlan(await loadConfig({ ...ECONOMY, ...world, layers: { ...layers, scheme: scheme(keys) } }));

/** Expects a column, at one row, to be a formula of each scenario's other columns there. */
function expectRow(
  set: Simulated,
  name: string,
  row: number,
  formula: (read: (name: string, row?: number) => number) => number,
  tolerance = 1e-12,
) {
  for (const [scenario, value] of set.at(name, row).entries()) {
    const expected = formula((other, at = row) => set.columns[other][scenario * set.rows + at]);
    expect(Math.abs(value - expected), `${name} in row ${row}: ${value}, ${expected}`).toBeLessThanOrEqual(
      tolerance * Math.abs(expected),
    );
  }
}

const monthly = (years: number) =>
  Object.fromEntries(Array.from({ length: 12 * years }, (_, month) => [(month + 1) / 12, 100 - month / (0.2 * years)]));
const STILL = {
  rates: { curve: "4%", factors: [{ meanReversion: 0, volatility: 0 }] },
  inflation: { realCurve: "1%", meanReversion: 0, volatility: 0 },
  correlations: {},
};
const corporate = { type: "shadow-merton", firm: FIRM, regearing: 0.6, spreads: { AA: { 4: "70bp", 12: "100bp" } } };

describe("the value is what the set's own columns make it", () => {
  const cashflows = { 2: 7, 3: 100, 12: 200, 22: 300 };
  const sum = (price: (term: number) => number) => 100 * price(1) + 200 * price(10) + 300 * price(20);
  const BASES = {
    gilts: ["gilts", (spot: number) => spot],
    "a margin": [{ margin: "0.5%" }, (spot: number) => spot + 0.005],
    "an annual rate": [{ rate: "7%", compounding: "annual" }, () => Math.log(1.07)],
    "a semiannual rate": [{ rate: "7%", compounding: "semiannual" }, () => 2 * Math.log(1.035)],
  } as const;

  test.each(Object.entries(BASES))("level and linked, on %s", async (_, [discount, yieldOf]) => {
    expectRow(await run({ cashflows, discount }), "scheme_value", 2, (read) =>
      sum((term) => Math.exp(-term * yieldOf(read(`spot_${term}y`)))),
    );
    expectRow(await run({ cashflows, discount, indexation: "prices" }), "scheme_value", 2, (read) =>
      sum((term) => {
        const [nominal, real] = [read(`spot_${term}y`), read(`real_spot_${term}y`)];
        return read("price_level") * Math.exp(term * (nominal - real - yieldOf(nominal)));
      }),
    );
  });

  test("on a grade's curve, linear between its terms and flat beyond", async () => {
    const set = await run({ cashflows, discount: { credit: "corporate", grade: "AA" } }, {}, { corporate });
    expectRow(set, "scheme_value", 2, (read) => {
      const [short, long] = [read("corporate_aa_4y_spread"), read("corporate_aa_12y_spread")];
      const spreads: Record<number, number> = { 1: short, 10: 0.25 * short + 0.75 * long, 20: long };
      return sum((term) => Math.exp(-term * (read(`spot_${term}y`) + spreads[term])));
    });
    expect(set.columns.scheme_index).toBeUndefined();
  });

  test("on a spread process's curve", async () => {
    const grades = { AA: { spread: "80bp", longRun: "100bp", meanReversion: 0.3, volatility: "0.3%" } };
    const process = {
      type: "spread-process",
      process: "mean-reverting",
      correlation: -0.5,
      terms: [1, 10, 20],
      grades,
    };
    const set = await run({ cashflows, discount: { credit: "process", grade: "AA" } }, {}, { process });
    expectRow(set, "scheme_value", 2, (read) =>
      sum((term) => Math.exp(-term * (read(`spot_${term}y`) + read(`process_aa_${term}y_spread`)))),
    );
  });

  test.each([0.05, 0])("monthly flows lose nothing by being condensed, at mean reversion %s", async (meanReversion) => {
    const tenors = Array.from({ length: 12 * 40 }, (_, month) => (month + 1) / 12);
    const factors = [{ meanReversion, volatility: "1%" }, ECONOMY.rates.factors[1]];
    const flows = monthly(60);
    const world = { years: 20, rates: { ...ECONOMY.rates, factors, tenors }, output: { every: 20 } };
    const set = await run({ cashflows: flows }, world);
    const spots = Object.keys(set.columns).filter((name) => name.startsWith("spot_"));
    const amounts = Object.entries(flows)
      .sort(([one], [other]) => Number(one) - Number(other))
      .slice(240);
    const exact = (read: (name: string) => number) =>
      tenors.reduce((total, term, at) => total + amounts[at][1] * Math.exp(-term * read(spots[at])), 0);
    expectRow(set, "scheme_value", 1, exact, 1e-6);
  });
});

test.each(["none", "prices", { floor: 0, cap: "3%" }])(
  "today's value is the manifest's, on a grade's curve: %j",
  async (indexation) => {
    const keys = { cashflows: monthly(15), indexation, discount: { credit: "corporate", grade: "AA" } };
    const { value } = (await plan(keys, { years: 6 }, { corporate })).layers[1].findings;
    expectRow(await run(keys, {}, { corporate }), "scheme_value", 0, () => Number(value));
  },
);

describe("payments", () => {
  test("a flow on a step is paid as it stands, and has left the value", async () => {
    const set = await run({ cashflows: { 2: 100 } });
    expect(set.columns.scheme_paid.slice(0, 4)).toEqual(Float64Array.of(0, 0, 100, 0));
    expect(set.at("scheme_value", 2)).toEqual(new Array(8).fill(0));
    expectRow(set, "scheme_index", 5, (read) => (read("scheme_index", 2) * read("cash_index")) / read("cash_index", 2));
  });

  test("one inside a step is priced at the step's start, and carried in the one-step gilt", async () => {
    const tenors = [0.25, 1];
    const world = { rates: { ...ECONOMY.rates, tenors }, inflation: { ...ECONOMY.inflation, tenors } };
    const keys = { cashflows: { 2.25: 100 }, discount: { margin: "1%" } };
    expectRow(
      await run(keys, world),
      "scheme_paid",
      3,
      (read) => 100 * Math.exp(read("spot_1y", 2) - read("spot_3m", 2) / 4),
    );
    expectRow(
      await run({ ...keys, indexation: "prices" }, world),
      "scheme_paid",
      3,
      (read) => 100 * read("price_level", 2) * Math.exp(read("spot_1y", 2) - read("real_spot_3m", 2) / 4),
    );
  });

  test("are rolled on to the row at cash", async () => {
    const keys = { cashflows: { 0.3: 10, 1.5: 20, 2.9: 30 }, indexation: { cap: "2%" } };
    const dense = await run(keys, { stepsPerYear: 2 });
    const sparse = await run(keys, { stepsPerYear: 2, output: { every: 6 } });
    for (const [scenario, paid] of sparse.at("scheme_paid", 1).entries()) {
      const read = (name: string, row: number) => dense.at(name, row)[scenario];
      const rolled = [1, 2, 3, 4, 5, 6].map(
        (row) => (read("scheme_paid", row) * read("cash_index", 6)) / read("cash_index", row),
      );
      expect(paid).toBeCloseTo(
        rolled.reduce((sum, each) => sum + each),
        11,
      );
    }
  });

  test.each([1, 7])("LPI grants each year's increase on its anniversary, at %s steps a year", async (stepsPerYear) => {
    const terms = { margin: -0.004, floor: 0.005, cap: 0.02 };
    const set = await run(
      { cashflows: { 5: 100 }, indexation: terms },
      { stepsPerYear, scenarios: 40, output: { every: stepsPerYear } },
    );
    expectRow(set, "scheme_paid", 5, (read) =>
      [1, 2, 3, 4, 5].reduce(
        (pension, year) => pension * increase(terms, read("price_level", year) / read("price_level", year - 1), 1),
        100,
      ),
    );
  });

  const INDEXATIONS = { level: "none", linked: "prices", LPI: { floor: "0%", cap: "2.5%" } };
  test.each(Object.entries(INDEXATIONS))(
    "%s: deflated, they and the value average to today's value",
    async (_, indexation) => {
      const keys = { cashflows: { 0.2: 50, 1: 50, 2.6: 80, 4.1: 80, 15.5: 100 }, indexation };
      const set = await run(keys, {
        scenarios: 10000,
        years: 5,
        stepsPerYear: 3,
        antithetic: true,
        measure: "risk-neutral",
        output: { every: 5 },
      });
      const deflated = (name: string, row: number) =>
        set.at(name, row).map((value, at) => value * set.columns.deflator[at * set.rows + row]);
      const parts = [deflated("scheme_value", 3), ...[1, 2, 3].map((row) => deflated("scheme_paid", row))];
      expectMean(
        pairs(parts[0].map((_, at) => parts.reduce((sum, part) => sum + part[at], 0))),
        set.columns.scheme_value[0],
      );
    },
  );
});

describe("LPI in its limits", () => {
  const yearly = { 0.4: 30, 1: 20, 3.5: 50, 8.25: 80, 40.7: 200, 99: 900 };
  const correlations = { ...ECONOMY.correlations, rates1: { ...ECONOMY.correlations.rates1, prices: 0.3 } };

  test.each([
    ["yearly", yearly, 1, 1e-8],
    ["yearly", yearly, 5, 1e-8],
    ["monthly", monthly(30), 12, 1e-7],
  ])(
    "with bounds that never bind it is the linked value: %s flows %#",
    async (_, cashflows, stepsPerYear, tolerance) => {
      const linked = scheme({ cashflows, indexation: "prices" });
      const set = await run(
        { cashflows, indexation: { floor: "-100%", cap: "500%" } },
        { stepsPerYear, correlations },
        { linked },
      );
      for (let row = 0; row < set.rows; row++) {
        for (const ending of ["value", "paid"])
          expectRow(set, `scheme_${ending}`, row, (read) => read(`linked_${ending}`), tolerance);
      }
    },
  );

  test("with floor = cap it is a fixed increase", async () => {
    const raised = Object.fromEntries(
      Object.entries(yearly).map(([time, amount]) => [time, amount * 1.03 ** Number(time)]),
    );
    const set = await run(
      { cashflows: yearly, indexation: { floor: "3%", cap: "3%" } },
      { stepsPerYear: 3 },
      { fixed: scheme({ cashflows: raised }) },
    );
    for (let row = 0; row < set.rows; row++) expectRow(set, "scheme_value", row, (read) => read("fixed_value"));
  });

  test.each([
    [{ floor: "0%", cap: "5%" }, Math.exp(0.03)],
    [{ cap: "2.5%" }, 1.025],
    [{ floor: "4%" }, 1.04],
    [{ margin: "-1%" }, Math.exp(0.03) - 0.01],
  ])("with no volatility it is the rule itself: %j", async (indexation, yearlyIncrease) => {
    const set = await run({ cashflows: { 20: 100 }, indexation }, { ...STILL, stepsPerYear: 2 });
    for (const row of [0, 3, 12])
      expectRow(set, "scheme_value", row, () => 100 * yearlyIncrease ** 20 * Math.exp(-0.04 * (20 - row / 2)));
  });
});

describe("times", () => {
  const dated = { ...STILL, valuationDate: "2024-02-29" };

  test.each([
    ["2034-02-28", 10],
    ["2028-02-29", 4],
    ["2024-03-01", 1 / 365],
    ["2025", 1 + 123 / 365],
    ["200", 200],
  ])("%s is %s years away", async (key, years) => {
    const [{ findings }] = (await plan({ cashflows: { [key]: 100 } }, dated)).layers;
    expect(findings.duration).toBeCloseTo(years, 12);
    expect(findings.value).toBeCloseTo(100 * Math.exp(-0.04 * years), 11);
  });

  test("what is left out or assumed is said", async () => {
    const cashflows = { "2023-12-31": 5, 0: 7, 2030: 100 };
    const { notices } = await plan({ cashflows, discount: { rate: "5%" } }, dated);
    expect(notices.map(noticeText).join("\n")).toMatch(
      /2 flows, up to 0, .* so 12 is taken as paid.*\n.*middle of that year.*\n.*continuously/,
    );
  });

  test("the offset comes before the test of what is past", async () => {
    const { layers, notices } = await plan({ cashflows: { 0: 100 }, offset: 0.5 }, STILL);
    expect([layers[0].findings.duration, notices]).toEqual([0.5, []]);
  });
});

const credit = (layer: string, grade = "AA") => ({ discount: { credit: layer, grade } });
test.each([
  [{ cashflows: { 2030: 1 } }, /cashflows.2030.*a calendar year needs a valuationDate/],
  [{ cashflows: { "2030-02-30": 1 } }, /expected years from now, a calendar year or a date/],
  [{ cashflows: { 20301231: 1 } }, /expected years from now/],
  [{ cashflows: { "-1": 1 } }, /expected years from now/],
  [{ cashflows: { 200: 1 }, offset: 0.5 }, /200.5 years away, over the limit of 200/],
  [{ cashflows: { 0: 1, 5: 0 } }, /no benefit is due/],
  [{ cashflows: { 5: -1 } }, /cannot be negative/],
  [{ cashflows: { 5: "1,000" } }, /expected an amount/],
  [{ indexation: "rpi" }, /none, prices/],
  [{ indexation: { floor: "3%", cap: "2%" } }, /indexation.cap.*at least the floor of 3%/],
  [{ indexation: { cap: 5 } }, /Did you mean 5%/],
  [{ indexation: { cpa: "5%" } }, /Did you mean cap/],
  [{ discount: "5%" }, /rate: 5%/],
  [{ discount: { rate: 7 } }, /Did you mean 7%/],
  [{ discount: { credit: "corporate" } }, /discount.grade: is missing. Add it: the name of a grade/],
  [{ discount: { credit: "corporate", grade: 1 } }, /corporate has no grade 1/],
  [credit("corporat"), /discount.credit.*Did you mean corporate/],
  [credit("corporate", "BBB"), /discount.grade.*no grade BBB/],
  [credit("bond"), /single bonds, whose terms shorten/],
  [credit("scheme"), /circle/],
])("refuses %j", async (keys, message) => {
  const bond = { type: "margrabe", spreads: { 1: "50bp" } };
  await expect(plan({ cashflows: { 5: 1 }, ...keys }, { years: 1 }, { corporate, bond })).rejects.toThrow(message);
});

test("refuses indexation with no inflation", async () => {
  const config = {
    seed: 1,
    rates: STILL.rates,
    layers: { scheme: scheme({ cashflows: { 5: 1 }, indexation: "prices" }) },
  };
  await expect(simulate(config)).rejects.toThrow(/indexed benefits need inflation/);
});

describeShared("a published valuation", () => {
  test("the Teacher Retirement System of Texas, 2024 (its GASB 67 report)", async () => {
    const cashflows = { file: shared("data/liabilities/texas-trs-2024.csv") };
    const set = await run({ cashflows, offset: 0.5, discount: { rate: "7%", compounding: "annual" } });
    // The flows are published to the dollar.
    expect(Math.abs(set.columns.scheme_value[0] - 302_863_108_132)).toBeLessThan(2);
  });
});
