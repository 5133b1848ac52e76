import { describe, expect, test } from "vitest";
import { check } from "../../src/index.js";
import { examine } from "../support/examine.js";
import { ECONOMY, expectMean, FIRM, mean, pairs, simulate } from "../support/simulate.js";

const usd = {
  curve: { spot: { 1: "3%", 5: "4%", 10: "4.5%" } },
  factors: [
    { meanReversion: 0.1, volatility: "1.5%" },
    { meanReversion: 0.8, volatility: "1%" },
  ],
  ...{ volatility: "12%", crashExposure: -0.4, tenors: [0.25, 1, 5, 10] },
};
const ABROAD = {
  ...ECONOMY,
  currencies: { usd: { ...usd, termPremium: "0.5%", riskPremium: "1%" } },
  equities: { us: { currency: "usd", volatility: "15%", riskPremium: "4%" }, ...ECONOMY.equities },
  correlations: {
    ...ECONOMY.correlations,
    usd: { usd_rates1: 0.6, us: -0.4, uk: -0.2 },
    us: { uk: 0.6 },
    usd_rates1: { rates1: 0.3 },
  },
  layers: { treasuries: { type: "gilt", currency: "usd", term: 10 } },
};

describe.each(["real-world", "risk-neutral"])("in the %s measure", async (measure) => {
  const config = { ...ABROAD, measure, years: 5, scenarios: 30_000, antithetic: true };
  const set = await simulate({ ...config, output: { columns: ["deflator", "*_index", "usd_*", "*_local"] } });
  const deflated = (name: string, year: number) => {
    const deflators = set.at("deflator", year);
    return set.at(name, year).map((value, each) => value * deflators[each]);
  };

  test("a foreign zero is repriced through the home deflator", () => {
    expectMean(pairs(deflated("usd_fx", 5)), Math.exp(-0.04 * 5), "the zero that matures");
    const yields = set.at("usd_spot_5y", 5);
    expectMean(
      pairs(deflated("usd_fx", 5).map((value, each) => value * Math.exp(-5 * yields[each]))),
      Math.exp(-0.045 * 10),
      "a longer one",
    );
  });

  test.each(["usd_cash", "us", "us_hedged", "treasuries", "treasuries_hedged"])("%s_index is a martingale", (name) => {
    expectMean(pairs(deflated(`${name}_index`, 5)), 1);
  });

  test("an equity's return over its own cash has its premium, or the quanto drift", () => {
    const [cash, rate] = [set.at("usd_cash_index", 5), set.at("usd_fx", 5)];
    const overCash = set.at("us_local", 5).map((index, each) => (index * rate[each]) / cash[each]);
    // E exp(a·J) − 1 for a crash J, as often as crashes are priced to come.
    const growth = (a: number) => 0.1 * Math.exp(0.5 + 0.25 ** 2 / 2) * Math.expm1(a * -0.225 + (a * 0.1) ** 2 / 2);
    const quanto = 0.4 * 0.15 * 0.12 + growth(1) + growth(-0.4) - growth(0.6);
    expectMean(pairs(overCash), Math.exp(5 * (measure === "real-world" ? 0.04 : quanto)));
  });

  test("validate passes it, and catches each fault", async () => {
    const small = { ...config, scenarios: 3000, stepsPerYear: 2 };
    const right = await simulate(small);
    expect((await examine(small, right)).unsettled).toEqual([]);
    const { time, us_index: unhedged, us_local: local, us_hedged_index: hedged, usd_spot_5y: spot } = right.columns;
    const faults = {
      us_index: local,
      us_hedged_index: hedged.map((index, at) => index * Math.exp(0.04 * time[at])),
      usd_spot_5y: spot.map((value) => value + 1e-4),
    };
    expect((await examine(small, right, faults)).failed).toEqual(
      expect.arrayContaining(["currency us_index", "free-lunch us_hedged_index", "initial-curve usd_spot_5y"]),
    );
    const calmer = { ...small, currencies: { usd: { ...small.currencies.usd, volatility: "10%" } } };
    expect((await examine(calmer, right)).failed).toContain("volatility usd_fx");
    expect(unhedged).not.toEqual(local);
  });
});

test("covered parity holds: a foreign deposit, with all that it will pay sold forward, earns the home rate", async () => {
  const layers = { deposit: { type: "gilt", currency: "usd", term: 0.25 } };
  const rates = { ...ECONOMY.rates, tenors: [0.25] };
  const { columns, rows } = await simulate({ ...ABROAD, rates, layers, years: 2, stepsPerYear: 4, scenarios: 5 });
  const growth = (name: string, at: number) => columns[name][at + 1] / columns[name][at];
  for (let at = 0; at < 5 * rows; at += (at + 2) % rows ? 1 : 2) {
    const [home, abroad] = ["spot_3m", "usd_spot_3m"].map((name) => Math.exp(columns[name][at] / 4));
    expect(growth("deposit_local", at)).toBeCloseTo(abroad, 12);
    // The index sells the opening value forward, and leaves the interest unhedged.
    const forward = growth("deposit_hedged_index", at) - (abroad - 1) * growth("usd_fx", at);
    expect(abroad * forward).toBeCloseTo(home, 12);
  }
});

test("with no crashes, the mean log exchange rate and the term premium have their closed forms", async () => {
  const factors = [{ meanReversion: 0, volatility: 0 }];
  const currencies = { usd: { curve: "5%", factors, volatility: "10%", riskPremium: "1%" } };
  const { at } = await simulate({
    seed: 1,
    years: 4,
    scenarios: 2,
    antithetic: true,
    rates: { curve: "2%", factors },
    currencies,
  });
  expect(mean(at("usd_fx", 4).map(Math.log))).toBeCloseTo(4 * (0.02 - 0.05 + 0.01 - 0.005), 13);
  const { market } = await check(ABROAD);
  expect(market.currencies).toEqual([
    { name: "usd", riskPremium: expect.closeTo(0.01, 14), termPremium: expect.closeTo(0.005, 14) },
  ]);
});

test("a foreign equity's view is of its index at home", async () => {
  const config = {
    ...ABROAD,
    views: { us: { 5: "6%" }, spot_10y: { 3: "1%" } },
    crashes: undefined,
    years: 5,
    scenarios: 2,
    antithetic: true,
  };
  expect(mean((await simulate(config)).at("us_index", 5).map(Math.log))).toBeCloseTo(5 * Math.log(1.06), 12);
});

test("adding a currency, a price index or longevity changes no column that was there", async () => {
  const layers = {
    corporate: { type: "shadow-merton", firm: FIRM, regearing: 0.6, spreads: { A: { 5: "100bp" } } },
    scheme: { type: "liabilities", cashflows: { 5: 50, 20: 50 }, indexation: { cap: "2.5%" } },
  };
  const before = { ...ECONOMY, years: 6, stepsPerYear: 2, scenarios: 10, layers };
  const added = {
    currencies: { usd, eur: usd },
    correlations: { ...ECONOMY.correlations, usd: { uk: -0.3, eur: 0.5 }, usd_rates1: { rates1: 0.5 } },
    inflation: { ...ECONOMY.inflation, indices: { cpi: { margin: "-1%", volatility: "0.5%" } } },
    longevity: { volatility: "1%" },
  };
  expect((await simulate({ ...before, ...added })).columns).toMatchObject((await simulate(before)).columns);
  // A foreign equity has a premium of its own, which the deflator must then price.
  const { deflator: _, ...others } = (await simulate(before)).columns;
  expect((await simulate({ ...before, ...ABROAD, layers })).columns).toMatchObject(others);
});

test("a stress revalues what is held abroad, hedged and unhedged", async () => {
  const holder = (asset: string) => ({ type: "fund", liabilities: "debt", allocation: { [asset]: 1 } });
  const expected = {
    usd_cash: 0.9,
    us: 0.7 * 0.9,
    us_hedged: 0.7 * 0.9 + 0.1,
    treasuries: 0.9,
    treasuries_hedged: 1,
    uk: 1,
  };
  const funds = Object.fromEntries(Object.keys(expected).map((asset) => [`in_${asset}`, holder(asset)]));
  const layers = { ...ABROAD.layers, debt: { type: "liabilities", cashflows: { 1: 1 } }, ...funds };
  const { calibration } = await check({
    ...ABROAD,
    layers,
    stress: { currencies: { usd: "-10%" }, equities: { us: "-30%" } },
  });
  for (const [asset, multiple] of Object.entries(expected)) {
    const { value, unstressedValue } = calibration[`in_${asset}`];
    expect(Number(value) / Number(unstressedValue), asset).toBeCloseTo(multiple, 14);
  }
  const { warnings } = await check({ ...ABROAD, layers, stress: { rates: "1%" } });
  expect(warnings[0]).toContain("leaves the price of treasuries in usd as it was");
});

test.each([
  [
    { equities: { ...ABROAD.equities, jp: { currency: "jpy", volatility: 0.1 } } },
    /equities.jp.currency: there is no currency jpy/,
  ],
  [
    { layers: { bunds: { type: "gilt", term: 5, currency: "eur" } } },
    /layers.bunds.currency: there is no currency eur/,
  ],
  [
    { layers: { mix: { type: "equity-gilt-mix", equity: "us", term: 5, equityWeight: 0.2 } } },
    /us is in usd, and this needs an equity at home/,
  ],
  [{ currencies: { ...ABROAD.currencies, uk: usd } }, /currencies.uk: an equity or a shock has this name already/],
  [
    { currencies: { usd: { ...usd, volatility: 0, crashExposure: 0, riskPremium: "1%" } } },
    /currencies.usd.riskPremium: usd has no volatility/,
  ],
  [{ stress: { currencies: { eur: -0.1 } } }, /stress.currencies.eur: there is no currency eur/],
  [{ views: { usd_fx: { 5: 0.01 } } }, /Set currencies.usd.riskPremium/],
])("%j is refused", (keys, message) => expect(check({ ...ABROAD, ...keys })).rejects.toThrow(message));
