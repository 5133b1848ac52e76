import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { buildCurve } from "../../src/curves/build.js";
import { logDiscount } from "../../src/curves/curve.js";
import { curveSchema } from "../../src/curves/schema.js";
import { check } from "../../src/engine/check.js";
import { scratch } from "../support/files.js";
import { noticesOf, percentAfter } from "../support/notices.js";
import { simulate } from "../support/simulate.js";

// Its forward rates average 6% from 10 to 20 years and 4% from 20 to 30, so the slope at 30 is 4% − (6% − 4%)/2 = 3%.
const BENT = { spot: { 10: "5%", 20: "5.5%", 30: "5%" } };
const STRAIGHT = { spot: { 10: "5%", 20: "5%", 30: "5%" } };
const factors = [{ meanReversion: 0.1, volatility: "0.5%" }];
const inflation = { realCurve: "2%", meanReversion: 0.2, volatility: "0.5%", tenors: [10] };
const config = (curve: object, keys: object = {}) => ({
  ...{ seed: 1, scenarios: 2, years: 30, rates: { curve, factors, tenors: [10] } },
  ...keys,
});
const warnedAt = async (given: Record<string, unknown>) => (await noticesOf("long-end", given)).map(({ key }) => key);

describe.each([
  ["spot", BENT],
  ["par", { par: BENT.spot, frequency: 2 }],
  ["forward", { forward: BENT.spot }],
  ["discount", { discount: { 10: 0.6, 20: 0.33, 30: 0.22 } }],
])("a %s curve", (_, quotes) => {
  const logPrice = (extrapolation?: unknown) => {
    const curve = buildCurve(curveSchema.parse({ ...quotes, extrapolation }));
    return (time: number) => logDiscount(curve, time);
  };
  const plain = logPrice();

  test.each([
    ["last-segment", (plain(20) - plain(30)) / 10],
    [{ forward: "2.5%" }, 0.025],
    ["last-slope", plain(30) - plain(31)],
  ])("with the extrapolation %j keeps its prices up to the last quote, and goes on as asked", (asked, forward) => {
    const given = logPrice(asked);
    for (const time of [0.5, 10, 17, 25, 29.9, 30]) expect(given(time)).toBeCloseTo(plain(time), 14);
    for (const time of [31, 100]) expect(given(time)).toBeCloseTo(plain(30) - forward * (time - 30), 11);
  });
});

test("a bent curve is warned of, with both rates, the inflation that follows, and what that does to a price", async () => {
  const [{ key, text }, ...others] = await noticesOf("long-end", config(BENT, { inflation }));
  expect([key, others]).toEqual(["rates.curve", []]);
  expect(["rate of", "averages", "ends at"].map((words) => percentAfter(words, text))).toEqual([0.03, 0.04, 0.01]);
  expect(text).toContain("raises the price of a payment in year 40");
  expect(percentAfter("by", text)).toBe(Number(Math.expm1(0.01 * 10).toFixed(2)));
});

test("check gives the forward rate that a set without volatility ends with, after any stress", async () => {
  const still = { rates: { curve: BENT, factors: [{ meanReversion: 0.1, volatility: 0 }], tenors: [10] }, inflation };
  const stressed = config(BENT, { ...still, years: 40, stress: { rates: { 10: "1%", 35: "0.5%" } } });
  const { longEnds, longEndInflation } = (await check(stressed)).market;
  const [last] = (await simulate(stressed)).at("spot_10y", -1);
  expect(longEnds[0]).toEqual({ curve: "nominal", from: 35, forward: expect.closeTo(last, 12) });
  expect(longEndInflation).toBeCloseTo(0.01, 12);
});

test.each([
  STRAIGHT,
  { forward: BENT.spot },
  ...["last-slope", "last-segment", { forward: "1%" }, { ufr: "3%", alpha: 0.1 }].map((extrapolation) => ({
    ...BENT,
    extrapolation,
  })),
])("a straight or settled curve is not: %j", async (curve) => {
  expect(await warnedAt(config(curve, { inflation }))).toEqual([]);
});

test("a file's curve takes the key too", async () => {
  const file = join(scratch({ "curve.csv": "term,spot\n10,5%\n20,5.5%\n30,5%\n" }), "curve.csv");
  const forever = async (extrapolation?: unknown) =>
    (await check(config({ file, extrapolation }))).market.longEnds[0].forward;
  const found = [await forever(), await forever("last-segment"), await forever({ forward: "2%" })];
  expect(found).toEqual([0.03, 0.04, 0.02].map((rate) => expect.closeTo(rate, 12)));
});

test("only a curve on which something is priced that far out is warned of", async () => {
  const short = (layer?: object) =>
    warnedAt(config(BENT, { years: 5, inflation: { ...inflation, realCurve: BENT }, layers: layer && { x: layer } }));
  const owed = { type: "liabilities", cashflows: { 60: 100 } };
  expect(await short()).toEqual([]);
  expect(await short({ ...owed, cashflows: { 30: 100 } })).toEqual([]);
  expect(await short(owed)).toEqual(["rates.curve"]);
  expect(await short({ ...owed, indexation: "prices" })).toEqual(["inflation.realCurve"]);
  expect(await short({ ...owed, discount: { curve: BENT } })).toEqual(["layers.x.discount.curve"]);
  expect(await short({ type: "gilt", term: 40 })).toEqual(["rates.curve"]);
  expect(await short({ type: "index-linked-gilt", term: 40 })).toEqual(["inflation.realCurve"]);
  expect(await short({ type: "bond-ladder", holdings: [{ maturity: 50, nominal: 1, coupon: 0 }] })).toEqual([
    "rates.curve",
  ]);
});

test("a foreign curve is warned of by its own key, if its own yields or gilts reach that far", async () => {
  const currencies = { usd: { curve: BENT, factors, volatility: "9%", tenors: [10] } };
  const layers = { treasury: { type: "gilt", term: 40, currency: "usd" } };
  expect(await warnedAt(config(STRAIGHT, { currencies }))).toEqual(["currencies.usd.curve"]);
  expect(await warnedAt(config(STRAIGHT, { currencies, years: 5 }))).toEqual([]);
  expect(await warnedAt(config(STRAIGHT, { currencies, years: 5, layers }))).toEqual(["currencies.usd.curve"]);
});

test("a smaller bend is warned of if it moves inflation, and not if the real curve bends with it", async () => {
  const nominal = { spot: { 10: "5%", 20: "5%", 30: "4.67%" } };
  const realCurve = { spot: { 10: "2%", 20: "2%", 30: "1.67%" } };
  expect(await warnedAt(config(nominal, { inflation }))).toEqual(["rates.curve"]);
  expect(await warnedAt(config(nominal, { inflation: { ...inflation, realCurve } }))).toEqual([]);
});

test.each(["uk-2025", "uk-2025-fitted", "euro-2026"])("the base %s is not warned of", async (base) => {
  expect(await warnedAt({ extends: `almgen:${base}`, seed: 1, years: 100 })).toEqual([]);
});
