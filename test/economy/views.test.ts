import { describe, expect, test } from "vitest";
import { check } from "../../src/index.js";
import ladders from "../layers/examples/bond-ladder.js";
import rated from "../layers/examples/rating-migration.js";
import { examine } from "../support/examine.js";
import { ECONOMY, expectMean, FIRM, mean, pairs, simulate } from "../support/simulate.js";

const views = {
  spot_1y: { 4: "0.5%" },
  spot_20y: { 4: "1.5%", 8: "2%" },
  inflation: { 1: "2.4%", 5: "2%" },
  uk: { 3: "3%", 6: "4%" },
};
const VIEWED = { ...ECONOMY, years: 10, views };

/** With no crashes, an antithetic pair's mean of anything linear in the shocks is the exact mean. */
const EXACT = { ...VIEWED, crashes: undefined, antithetic: true, scenarios: 2 };

describe.each([1, 12])("at %s steps a year", (stepsPerYear) => {
  test("every view is met at once, between its dates and after them", async () => {
    const { at } = await simulate({ ...EXACT, stepsPerYear, output: { every: stepsPerYear } });
    const logAt = (name: string, year: number) => mean(at(name, year).map(Math.log));
    const [short, long] = [at("spot_1y", 0)[0], at("spot_20y", 0)[0]];
    const found = [
      ...[2, 4, 10].map((year) => mean(at("spot_1y", year))),
      ...[1, 6, 10].map((year) => mean(at("spot_20y", year))),
      ...[1, 3, 5, 10].map((year) => Math.expm1(logAt("price_level", year) - logAt("price_level", year - 1))),
      ...[1, 3, 6].map((year) => Math.expm1(logAt("uk_index", year) / year)),
      logAt("uk_index", 10) - logAt("uk_index", 7),
    ];
    const wanted = [
      ...[(short + 0.005) / 2, 0.005, 0.005, 0.75 * long + 0.25 * 0.015, 0.0175, 0.02],
      ...[0.024, 0.022, 0.02, 0.02, 0.03, 0.03, 0.04, Math.log(1.04 ** 6 / 1.03 ** 3)],
    ];
    expect(found).toEqual(wanted.map((value) => expect.closeTo(value, 11)));
  });

  test.each([{ priceVolatility: 0 }, { volatility: 0, riskPremium: 0 }])(
    "inflation with %j meets its view",
    async (keys) => {
      const config = {
        ...EXACT,
        inflation: { ...ECONOMY.inflation, ...keys },
        stepsPerYear,
        output: { every: stepsPerYear },
      };
      const { at } = await simulate(config);
      const rise = (year: number) =>
        mean(at("price_level", year).map((level, each) => Math.log(level / at("price_level", year - 1)[each])));
      expect([rise(1), rise(9)].map(Math.expm1)).toEqual([expect.closeTo(0.024, 11), expect.closeTo(0.02, 11)]);
    },
  );
});

test("a lasting view on inflation is mostly met by expected inflation, so what is priced in follows it", async () => {
  const gapAt25 = async (views?: object) => {
    const { at } = await simulate({ ...EXACT, views, years: 30, inflation: { ...ECONOMY.inflation, tenors: [1] } });
    return mean(at("spot_1y", 25)) - mean(at("real_spot_1y", 25)) - 0.01;
  };
  expect(Math.abs((await gapAt25({ inflation: { 1: "1%" } })) / (await gapAt25()))).toBeLessThan(0.5);
});

test("an equity's view is met with crashes and stochastic volatility, and leaves its neighbour's premium", async () => {
  const stochasticVolatility = { meanReversion: 1, volatility: "50%", correlation: -0.6 };
  const equities = { uk: { volatility: "14%", stochasticVolatility }, us: { volatility: "10%", riskPremium: "3%" } };
  const config = {
    ...VIEWED,
    equities,
    correlations: { uk: { us: 0.7 } },
    years: 6,
    stepsPerYear: 2,
    scenarios: 40_000,
    antithetic: true,
  };
  const { at } = await simulate({ ...config, output: { every: 12, columns: ["*_index"] } });
  expectMean(pairs(at("uk_index", 1).map((index) => Math.log(index) / 6)), Math.log(1.04));
  const cash = at("cash_index", 1);
  expectMean(pairs(at("us_index", 1).map((index, each) => index / cash[each])), Math.exp(0.18));
  expect((await check(config)).warnings.filter((warning) => warning.includes("no riskPremium"))).toEqual([]);
});

const layers = {
  gilts: { type: "gilt", term: 15 },
  linkers: { type: "index-linked-gilt", term: 15 },
  corporate: { type: "shadow-merton", firm: FIRM, regearing: 0.6, spreads: { A: { 5: "100bp" } } },
  loans: { type: "bond-portfolio", firm: FIRM, term: 4, spread: "200bp", issuers: 5 },
  rated: { type: "rating-migration", ...rated.rated, term: 4 },
  scheme: { type: "liabilities", cashflows: { 5: 50, 20: 50 }, indexation: { floor: 0, cap: "2.5%" } },
  fund: { type: "fund", liabilities: "scheme", allocation: { uk: 1 }, sponsor: { defaultRate: "3%", firm: FIRM } },
};

test("today's prices are untouched, and so is whatever a risk-neutral set does not fit to the real world", async () => {
  const config = { ...VIEWED, layers, scenarios: 4 };
  const [viewed, plain] = [await simulate(config), await simulate({ ...config, views: undefined })];
  for (const name of Object.keys(plain.columns)) expect(viewed.at(name, 0), name).toEqual(plain.at(name, 0));
  const { gilts, linkers, loans, scheme } = layers;
  const ladder = { type: "bond-ladder", ...ladders.maintained };
  const priced = { ...config, measure: "risk-neutral", layers: { gilts, linkers, loans, scheme, ladder } };
  expect((await simulate(priced)).columns).toEqual((await simulate({ ...priced, views: undefined })).columns);
});

describe("validate", async () => {
  const config = { ...VIEWED, layers, scenarios: 4000 };
  const set = await simulate(config);

  test("finds every index fair and every view met", async () => {
    const { checks, unsettled } = await examine(config, set);
    expect(unsettled).toEqual([]);
    expect(
      checks
        .filter(({ name }) => name === "view")
        .map(({ series, time }) => `${series} ${time}`)
        .join(),
    ).toBe(
      "spot_1y 4,spot_1y 10,spot_20y 4,spot_20y 8,spot_20y 10,price_level 1,price_level 5,price_level 10,uk_index 3,uk_index 6,uk_index 10",
    );
  });

  test("catches a set that was made with other views, and one whose numbers were moved afterwards", async () => {
    const others = { spot_1y: { 4: "0.7%" }, spot_20y: { 4: "1.7%" }, inflation: { 1: "2.2%" }, uk: { 6: "5%" } };
    const { failed } = await examine({ ...config, views: others }, set);
    expect(failed).toEqual(
      expect.arrayContaining(["spot_1y", "spot_20y", "price_level", "uk_index"].map((name) => `view ${name}`)),
    );
    const moved = set.columns.uk_index.map((index, at) => index * Math.exp(0.02 * set.columns.time[at]));
    expect((await examine(config, set, { uk_index: moved })).failed).toContain("free-lunch uk_index");
  });

  test("passes rows of several steps, with a credit cycle and a stress", async () => {
    const creditCycle = { firm: FIRM, regearing: 0.3, rebound: "50%" };
    const keys = {
      ...VIEWED,
      creditCycle,
      stress: { rates: "-1%", spreads: 2 },
      layers: { corporate: layers.corporate },
      scenarios: 4000,
      stepsPerYear: 4,
      output: { every: 8 },
    };
    expect((await examine(keys, await simulate(keys))).failed).toEqual([]);
  });
});

test("check shows the premiums that a view implies, and warns of one that is hard to believe", async () => {
  const flat = {
    seed: 1,
    years: 10,
    rates: { curve: "3%", factors: [{ meanReversion: 0, volatility: 0 }] },
    equities: { uk: { volatility: "20%" } },
  };
  const { market, warnings } = await check({ ...flat, views: { uk: { 4: Math.expm1(0.05), 8: Math.expm1(0.045) } } });
  // The premium is the compound return, less cash, plus half the variance.
  const periods = [
    [0, 4, 0.04],
    [4, 8, 0.03],
    [8, 10, 0.03],
  ];
  expect(market.views).toEqual(
    periods.map(([from, to, premium]) => ({
      part: "uk",
      from,
      to,
      premium: expect.closeTo(premium, 12),
      sharpeRatio: expect.closeTo(premium / 0.2, 12),
    })),
  );
  expect(warnings).toEqual([]);
  expect((await check({ ...flat, views: { uk: { 5: "30%" } } })).warnings).toEqual([
    expect.stringMatching(/^views.uk: .* Sharpe ratio of 1.26/),
  ]);
  expect((await check({ ...VIEWED, views: { spot_20y: { 1: "4%" } } })).warnings).toEqual([
    expect.stringMatching(/^views.spot_20y: from year 0 to 1/),
  ]);
});

const oneFactor = { rates: { ...ECONOMY.rates, factors: [ECONOMY.rates.factors[0]] }, correlations: undefined };

test.each([
  [
    { spot_1y: { 5: 0.01 }, spot_5y: { 5: 0.01 }, spot_20y: { 5: 0.01 } },
    {},
    /views.spot_20y: 3 yields have views, but 2 rate factors.*Keep two/,
  ],
  [{ spot_1y: { 5: 0.01 }, spot_5y: { 5: 0.01 } }, oneFactor, /add a second factor/],
  [
    { spot_1y: { 5: 0.01 }, spot_5y: { 5: 0.01 } },
    { rates: { ...ECONOMY.rates, factors: Array(2).fill(ECONOMY.rates.factors[0]) } },
    /move as one/,
  ],
  [{ spot_7y: { 5: 0.01 } }, {}, /spot_7y cannot carry a view. Add its term to rates.tenors. A view may be on spot_1y/],
  [{ real_spot_10y: { 5: 0.01 } }, {}, /Real yields follow from/],
  [{ uk_index: { 5: 0.01 } }, {}, /Write uk\./],
  [{ cash: { 5: 0.01 } }, {}, /follow from yields/],
  [{ inflation: { 2.5: 0.01 } }, {}, /views.inflation.2.5: .* whole number of years/],
  [{ inflation: { 2: 0.01 } }, { inflation: undefined, correlations: undefined }, /needs an inflation section/],
  [{ uk: { 5: 7 } }, {}, /Did you mean 7%/],
  [{ uk: { 5: 0.07 } }, { equities: { uk: { volatility: 0 } }, crashes: undefined }, /views.uk: uk has no volatility/],
])("%j is refused", (views, keys, message) => expect(check({ ...ECONOMY, ...keys, views })).rejects.toThrow(message));
