import { expect, test } from "vitest";
import { check } from "../../../../src/index.js";
import { examine } from "../../../support/examine.js";
import { deviation, ECONOMY, simulate } from "../../../support/simulate.js";

/** Pensions from 65 that fall away with Gompertz survival, for members of this age. */
const lifelong = (age: number) =>
  Object.fromEntries(
    Array.from({ length: 120 - age }, (_, at) => at + 1)
      .filter((year) => age + year >= 65)
      .map((year) => [year, 100 * Math.exp(-0.08 * Math.exp((age - 65) / 10) * Math.expm1(year / 10))]),
  );

const TRANCHES = {
  "level to 105": { cashflows: { 20: 100, 40: 100, 60: 100 }, longevity: { age: 45 } },
  "a little at 115": { cashflows: { 20: 100, 30: 100, 40: 50, 70: 0.05 }, longevity: { age: 45 } },
  deferred: { cashflows: lifelong(45), longevity: { age: 45, ageSpread: 5 } },
  pensioners: { cashflows: lifelong(74), longevity: { age: 74, ageSpread: 8 } },
};
type Tranche = keyof typeof TRANCHES;

const configOf = (tranche: Tranche, trendVolatility: number, years: number, scenarios = 10_000) => ({
  ...{ ...ECONOMY, years, scenarios, longevity: { volatility: "2%", trendVolatility } },
  layers: { owed: { type: "liabilities", ...TRANCHES[tranche] } },
  output: { columns: ["deflator", "cash_index", "owed_*"] },
});
const warningOf = async (config) =>
  (await check(config)).notices.find(({ code }) => code === "longevity-approximation");

test("check names the flow for which the approximation does not hold, and passes over usual schemes", async () => {
  expect((await warningOf(configOf("level to 105", 0.01, 3)))?.text).toMatch(
    /does not hold.*flow at year 60, when members are about 105.*lower longevity.trendVolatility/,
  );
  expect(await warningOf(configOf("deferred", 0.002, 60))).toBeUndefined();
  expect(await warningOf(configOf("pensioners", 0.004, 40))).toBeUndefined();
  expect(await warningOf({ ...configOf("level to 105", 0, 3), longevity: { volatility: 0 } })).toBeUndefined();
});

test.each([
  [0.001, false],
  [0.005, true],
])("at a trend of %s, a simulated year is too volatile just where check warns", async (trend, warns) => {
  const rates = { curve: "3%", factors: [{ meanReversion: 0, volatility: 0 }] };
  const { layers, longevity } = configOf("level to 105", trend, 1);
  const config = { seed: "first order", years: 1, scenarios: 50_000, rates, layers, longevity };
  const { value, longevityVolatility } = (await check(config)).calibration.owed;
  const found = deviation((await simulate(config)).at("owed_value", 1)) / Math.exp(0.03) / Number(value);
  // The ratios are about 1.01 and 1.3, with standard errors of 0.004 and 0.02.
  expect([found / Number(longevityVolatility) > 1.05, !!(await warningOf(config))]).toEqual([warns, warns]);
});

test("validate does not judge a mean that rare scenarios hold, and says why", async () => {
  const config = configOf("level to 105", 0.01, 3, 1000);
  const [ofMean] = (await examine(config, await simulate(config))).checks.filter(({ name }) => name === "longevity");
  expect(ofMean).toMatchObject({ verdict: "inconclusive", note: expect.stringContaining("does not hold") });
});

const SEEDS = Number(process.env.LONGEVITY_SEEDS ?? 3);

test.each(
  Object.keys(TRANCHES).flatMap((tranche) => [[tranche as Tranche, 3] as const, [tranche as Tranche, 25] as const]),
)(
  "at the largest trend that draws no warning, sets pass: %s, for %s years",
  { tags: ["slow"], timeout: 600_000 },
  async (tranche, years) => {
    const scenarios = Number(process.env.LONGEVITY_SCENARIOS ?? 10_000);
    let [low, high] = [0, 0.02];
    for (let pass = 0; pass < 10; pass++) {
      const middle = (low + high) / 2;
      [low, high] = (await warningOf(configOf(tranche, middle, years, scenarios))) ? [low, middle] : [middle, high];
    }
    for (let seed = 1; seed <= SEEDS; seed++) {
      const config = { ...configOf(tranche, low, years, scenarios), seed };
      const { checks, failed } = await examine(config, await simulate(config));
      expect(failed, `seed ${seed}, trend ${low}`).toEqual([]);
      expect(checks.filter(({ name }) => name === "longevity")).toMatchObject(Array(2).fill({ verdict: "passed" }));
    }
  },
);
