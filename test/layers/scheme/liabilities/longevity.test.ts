import seedrandom from "seedrandom";
import { describe, expect, test } from "vitest";
import { check } from "../../../../src/index.js";
import { examine } from "../../../support/examine.js";
import { correlation, deviation, ECONOMY, expectMean, mean, simulate } from "../../../support/simulate.js";

const longevity = { volatility: "1%", trendVolatility: "0.2%", lifeExpectancy: 22 };
const STILL = { seed: "lives", rates: { curve: "3%", factors: [{ meanReversion: 0, volatility: 0 }] }, longevity };

// Cohorts of whole years of age, each with Gompertz mortality, followed a quarter at a time.
const [DT, QUARTERS] = [0.25, 320];
const forceAt = (age: number, at65: number) => at65 * Math.exp((age - 65) / 10);
const AT_65 = (() => {
  let [low, high] = [0, 0.1];
  for (let pass = 0; pass < 50; pass++) {
    let years = 0;
    const middle = (low + high) / 2;
    for (let time = 0.005; time < 80; time += 0.01) years += 0.01 * Math.exp(-10 * middle * Math.expm1(time / 10));
    [low, high] = years > 22 ? [middle, high] : [low, middle];
  }
  return low;
})();

/** The pensions due at each year's end, from 65, when log mortality is moved by `shift` in each quarter. */
function pensions({ age, ageSpread }: { age: number; ageSpread: number }, shift: (quarter: number) => number) {
  const ages = Array.from({ length: 8 * ageSpread + 1 }, (_, at) => age - 4 * ageSpread + at);
  const flows: number[] = [];
  for (let quarter = 0, hazard = 0; quarter < QUARTERS; quarter++) {
    hazard += Math.exp(shift(quarter) + ((quarter + 0.5) * DT) / 10) * DT;
    if (quarter % 4 < 3) continue;
    const alive = (each: number) => Math.exp(-(((each - age) / ageSpread) ** 2) / 2 - forceAt(each, AT_65) * hazard);
    flows.push(ages.reduce((sum, each) => sum + alive(each), 0));
  }
  return flows;
}

const worth = (flows: number[], from: number) =>
  flows.reduce((sum, flow, at) => sum + (at >= from ? flow * Math.exp(-0.03 * (at + 1 - from)) : 0), 0);

describe.each([
  { age: 74, ageSpread: 8 },
  { age: 55, ageSpread: 6 },
])("against cohorts of %j", (members) => {
  const expected = pensions(members, () => 0);
  const layers = {
    scheme: {
      type: "liabilities",
      cashflows: Object.fromEntries(expected.map((flow, at) => [at + 1, flow])),
      longevity: members,
    },
  };

  test("today's value is unchanged, and a stress is that of the cohorts", async () => {
    const { calibration, warnings } = await check({ ...STILL, layers, stress: { mortality: "-20%" } });
    expect(calibration.scheme.unstressedValue).toBeCloseTo(worth(expected, 0), 9);
    const error =
      Number(calibration.scheme.value) /
        worth(
          pensions(members, () => Math.log(0.8)),
          0,
        ) -
      1;
    if (process.env.LONGEVITY_PATHS) console.log(members, "stress", error);
    expect(Math.abs(error)).toBeLessThan(1e-4);
    expect(warnings).toEqual([]);
  });

  test.each([1, 10])("the value at year %s has the cohorts' deviation", async (year) => {
    const paths = Number(process.env.LONGEVITY_PATHS ?? 1500);
    const random = seedrandom("cohorts");
    const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    const brute = Array.from({ length: paths }, () => {
      let [level, trend] = [0, 0];
      // Each quarter's news comes at its middle. After `year`, the trend goes on as it then is.
      const shift = (quarter: number) => {
        const [jump, turn] = quarter < 4 * year ? [0.01, 0.002].map((size) => size * Math.sqrt(DT) * normal()) : [0, 0];
        const middle = level + (trend * DT) / 2 + jump / 2;
        level += trend * DT + jump + (turn * DT) / 2;
        trend += turn;
        return middle;
      };
      return worth(pensions(members, shift), year);
    });
    const values = (
      await simulate({ ...STILL, years: year, scenarios: 4 * paths, layers, output: { every: year } })
    ).at("scheme_value", 1);
    expectMean(values, worth(expected, year));
    const error = deviation(values) / deviation(brute) - 1;
    if (process.env.LONGEVITY_PATHS)
      console.log(members, year, deviation(brute) / mean(brute), error, mean(values) / mean(brute) - 1);
    // Four standard errors of a ratio of deviations, and the 5% that the manual allows the method.
    expect(Math.abs(error)).toBeLessThan(4 * Math.sqrt(1.25 / (2 * paths)) + 0.05);
  });
});

const cashflows = { 0.6: 30, 2: 30, 5.5: 30, 9: 30, 20: 30, 30: 10 };
const scheme = { type: "liabilities", cashflows, longevity: { age: 65, ageSpread: 5 } };
const WORLD = { ...ECONOMY, longevity, years: 10 };

describe.each([1, 4])("at %s steps a year", (stepsPerYear) => {
  test.each(["none", "prices", { floor: 0, cap: "3%" }])(
    "the index and the hedge do not cover it, with indexation %j",
    async (indexation) => {
      const certain = { ...scheme, indexation, longevity: undefined };
      const fund = { type: "fund", liabilities: "scheme", allocation: { cash: 1 } };
      const layers = {
        ...{ scheme: { ...scheme, indexation }, certain },
        matched: { ...fund, allocation: { matching: 1 } },
        hedged: {
          ...fund,
          hedge: { rates: 1, inflation: 1 },
          stages: [{ from: { fundingLevel: 4 }, hedge: { rates: 0 } }],
        },
      };
      const { at } = await simulate({ ...WORLD, years: 2, stepsPerYear, scenarios: 200, layers });
      for (const [each, index] of at("certain_index", 1).entries()) {
        const assets = at("scheme_value", 0)[0] * index - at("scheme_paid", 1)[each];
        expect(at("scheme_index", 1)[each]).toBeCloseTo(index, 11);
        expect([at("matched_assets", 1)[each], at("hedged_assets", 1)[each]]).toEqual([
          expect.closeTo(assets, 9),
          expect.closeTo(assets, 9),
        ]);
      }
      expect(deviation(at("hedged_funding_level", -1))).toBeGreaterThan(0.005);
    },
  );
});

test("tranches share their shocks", async () => {
  const layers = {
    old: { ...scheme, longevity: { age: 70 }, cashflows: { 10: 1 } },
    young: { ...scheme, longevity: { age: 60 }, cashflows: { 10: 1 } },
  };
  const { at } = await simulate({ ...STILL, years: 5, scenarios: 50, layers });
  expect(correlation(at("old_value", 5).map(Math.log), at("young_value", 5).map(Math.log))).toBeCloseTo(1, 10);
});

test("a stress on mortality raises the buy-out price, and nothing that the fund holds", async () => {
  const fund = {
    type: "fund",
    liabilities: "scheme",
    allocation: { matching: 0.5, scheme: 0.5 },
    hedge: { rates: 1, inflation: 1 },
    bases: { buyout: { loading: "5%" } },
  };
  const { calibration } = await check({ ...WORLD, stress: { mortality: "-20%" }, layers: { scheme, fund } });
  expect(Number(calibration.scheme.value) / Number(calibration.scheme.unstressedValue)).toBeGreaterThan(1.03);
  expect(calibration.fund.value).toBeCloseTo(Number(calibration.fund.unstressedValue), 10);
  expect(calibration.fund.journey?.bases.buyout).toBeCloseTo(1.05 * Number(calibration.scheme.value), 10);
});

test("validate passes it, and catches news that is too small, or biased", async () => {
  const config = { ...WORLD, scenarios: 3000, layers: { scheme } };
  const set = await simulate(config);
  expect((await examine(config, set)).unsettled).toEqual([]);
  const wilder = { ...config, longevity: { ...longevity, trendVolatility: "0.3%" } };
  expect((await examine(wilder, set)).failed).toEqual(["longevity scheme_value"]);
  const biased = set.columns.scheme_value.map((value, at) => value * (1 + 0.001 * set.columns.time[at]));
  expect((await examine(config, set, { scheme_value: biased })).failed).toContain("longevity scheme_value");
});

test("what has no longevity, or the wrong ages, is not passed over", async () => {
  await expect(check({ ...ECONOMY, layers: { scheme } })).rejects.toThrow(
    /scheme.longevity: this needs a longevity section/,
  );
  const layers = { scheme: { ...scheme, longevity: { age: 95 } }, other: { ...scheme, longevity: undefined } };
  expect((await check({ ...WORLD, layers, stress: { mortality: -0.2 } })).warnings).toEqual([
    expect.stringContaining("which leaves out other"),
    expect.stringContaining("next to none of members aged 95 are alive"),
  ]);
});
