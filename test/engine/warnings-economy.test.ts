import { expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.js";
import { inflationRange, type Range, yieldRange } from "../../src/economy/warnings/ranges.js";
import { check } from "../../src/engine/check.js";
import { modelOf } from "../../src/engine/plan.js";
import { ECONOMY, expectMean, simulate } from "../support/simulate.js";

const USD = "currencies.usd={ curve: 4%, factors: [{ meanReversion: 0.1, volatility: 1% }], volatility: 9% }";
const equity = (name: string) => `equities.${name}={ volatility: 15%, riskPremium: 4% }`;

const warningsOf = async (set: string[], about: RegExp) =>
  (await check(ECONOMY, { set })).warnings.filter((warning) => about.test(warning));

test.each<[string[], RegExp?]>([
  [[equity("us")], /^equities.us has no correlation with equities.uk.* correlations.uk.us, as 0/],
  [[equity("us"), "correlations.rates1.us=-0.1"], /^equities.us has/],
  [[equity("us"), equity("em"), "correlations.us.em=0.7"], /^equities.us, equities.em have/],
  [[USD]],
  [[equity("us"), "correlations.us.uk=0"]],
  [[equity("us"), equity("em"), "correlations.em={ uk: 0.6, us: 0.6 }"]],
  [[USD, "correlations.usd.uk=0"]],
  [[USD, "equities=null", "correlations=null"]],
])("correlations: %j", async (set, expected) => {
  expect(await warningsOf(set, /no correlation/)).toEqual(expected ? [expect.stringMatching(expected)] : []);
});

test.each<[string[], RegExp?]>([
  [["rates.factors.0.volatility=3%"], /yield reaches .* cause is rates.factors.0.volatility/],
  [["rates.factors.1.meanReversion=0", "years=60"], /raise rates.factors.1.meanReversion/],
  [["rates.termPremium=5%"], /cause is rates.termPremium/],
  [["rates.curve={ spot: { 9: 4%, 10: 6% } }", "inflation=null", "correlations=null"], /forward rates of rates.curve/],
  [["views.spot_10y={ 10: 20% }"], /cause is views.spot_10y/],
  [["inflation.volatility=4%"], /^A year's inflation .* cause is inflation.volatility/],
  [["inflation.priceVolatility=8%"], /cause is inflation.priceVolatility/],
  [["inflation.riskPremium=6%"], /cause is inflation.riskPremium/],
  [["inflation.realCurve={ spot: { 9: 0%, 10: 1% } }"], /cause is the gap between/],
  [["views.inflation={ 10: 20% }"], /cause is views.inflation/],
  [[USD, "currencies.usd.factors.0.volatility=4%"], /yield in usd .* cause is currencies.usd.factors.0.volatility/],
  [["years=100"]],
  [["rates.factors.0.volatility=3%", "years=1"]],
  [["rates.termPremium=5%", "measure=risk-neutral"]],
  [["rates.curve=30%", "inflation.realCurve=5%"]],
  [["years=0.25", "stepsPerYear=12"]],
])("levels: %j", async (set, expected) => {
  expect(await warningsOf(set, /absurd/)).toEqual(expected ? [expect.stringMatching(expected)] : []);
});

test.each([[[]], [["views={ spot_10y: { 3: 4%, 8: 1% }, inflation: { 4: 6% } }"]], [["measure=risk-neutral"]]])(
  "the closed forms give the mean and variance of a set with %j",
  async (more) => {
    const set = [
      ...[USD, "currencies.usd.termPremium=2%", "correlations.usd.usd_rates1=0.5", "rates.termPremium=2%"],
      ...["inflation.riskPremium=2%", "years=10", "stepsPerYear=2", "scenarios=8000", ...more],
    ];
    const model = modelOf(await loadConfig(ECONOMY, { set }));
    const { at } = await simulate(ECONOMY, { set });
    const before = at("price_level", 18);
    const cases: [Range, number[]][] = [
      [yieldRange(model, 1, 20), at("spot_1y", 20)],
      [yieldRange(model, 30, 9), at("spot_30y", 9)],
      [yieldRange(model, 10, 20, model.currencies[0]), at("usd_spot_10y", 20)],
      [inflationRange(model, 20), at("price_level", 20).map((level, i) => Math.log(level / before[i]))],
    ];
    for (const [{ forward, convexity, premium, deviation }, values] of cases) {
      const mean = forward + convexity + premium;
      expectMean(values, mean);
      expectMean(
        values.map((value) => (value - mean) ** 2),
        deviation ** 2,
      );
    }
  },
);
