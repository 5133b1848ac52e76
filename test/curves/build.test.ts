import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkSchema } from "../../src/base/schema-problems.js";
import { buildCurve, buildRealCurve } from "../../src/curves/build.js";
import { type Curve, logDiscount } from "../../src/curves/curve.js";
import { curveSchema } from "../../src/curves/schema.js";
import { describeShared, readReference } from "../support/files.js";
import { describePython, python } from "../support/python.js";

const spec = (written: unknown) => curveSchema.parse(written);
const curveOf = (written: unknown, shift = 0) => buildCurve(spec(written), shift);
const price = (curve: Curve, time: number) => Math.exp(logDiscount(curve, time));
const spot = (curve: Curve, time: number) => -logDiscount(curve, time) / time;
const forward = (curve: Curve, from: number, to: number) =>
  (logDiscount(curve, from) - logDiscount(curve, to)) / (to - from);
const zip = (terms: number[], rates: number[]) => Object.fromEntries(terms.map((term, i) => [term, rates[i]]));

function parRate(curve: Curve, term: number, frequency: number) {
  let annuity = 0;
  for (let time = term; time > 1e-9; time -= 1 / frequency)
    annuity += Math.min(time, 1 / frequency) * price(curve, time);
  return (1 - price(curve, term)) / annuity;
}

const gilts = { 1: 0.038663, 2: 0.038667, 3: 0.03913, 5: 0.041227, 10: 0.048086, 20: 0.055885, 40: 0.053904 };
const linkers = { 3: 0.007096, 5: 0.010463, 10: 0.017203, 40: 0.021547 };
const extrapolation = { ufr: "3.3%", alpha: 0.1, lastLiquid: 20 };

describe("spot curves", () => {
  test("a flat rate is continuously compounded at every term", () => {
    for (const time of [0.01, 1, 300]) expect(spot(curveOf("4%"), time)).toBeCloseTo(0.04, 15);
  });

  test("each compounding gives its own price", () => {
    expect(price(curveOf({ spot: { 10: "5%" }, compounding: "annual" }), 10)).toBeCloseTo(1.05 ** -10, 14);
    expect(price(curveOf({ spot: { 10: "5%" }, compounding: "semiannual" }), 10)).toBeCloseTo(1.025 ** -20, 14);
  });

  test("a shift moves every spot rate, and a curve survives being sent to a worker", () => {
    for (const written of [{ spot: gilts }, { par: gilts, extrapolation }]) {
      const [base, shifted] = [curveOf(written), structuredClone(curveOf(written, 0.01))];
      for (const time of [0.3, 7, 90]) expect(spot(shifted, time) - spot(base, time)).toBeCloseTo(0.01, 14);
    }
  });

  test("a slip in a quote is reported at its key", () => {
    expect(checkSchema(curveSchema, { spot: { 10: 4.8 } })).toMatchObject({ problems: [{ key: ["spot", "10"] }] });
    expect(checkSchema(curveSchema, 4)).toMatchObject({ problems: [{ message: expect.stringContaining("4%") }] });
  });
});

describePython(["scipy"], "interpolation", () => {
  test("is SciPy's PCHIP on log prices, with the last forward going on", () => {
    const cases = [gilts, { 5: 0.02 }, { 1: 0.01, 9: 0.05 }, { 1: -0.005, 2: -0.004, 5: 0, 6: 0, 9: 0.01, 10: 0.008 }];
    const times = Array.from({ length: 200 }, (_, i) => 0.01 + i * 0.27);
    const expected = python(
      `import json, sys, numpy as np
from scipy.interpolate import PchipInterpolator
cases, t = json.load(sys.stdin); t = np.array(t); out = []
for quotes in cases:
    x = np.array([0, *map(float, quotes)]); f = PchipInterpolator(x, -x * [0, *quotes.values()])
    out.append((f(np.minimum(t, x[-1])) + f(x[-1], 1) * np.maximum(t - x[-1], 0)).tolist())
print(json.dumps(out))`,
      [cases, times],
    );
    for (const [i, quotes] of cases.entries()) {
      const curve = curveOf({ spot: quotes });
      for (const [j, time] of times.entries()) expect(logDiscount(curve, time)).toBeCloseTo(expected[i][j], 13);
    }
  });
});

describe("par curves", () => {
  test("every quote is repriced, nominal or real, with or without Smith-Wilson", () => {
    const allTerms = [1 / 12, 0.25, 0.5, 1, 1.5, 2, 3, 5, 7, 10, 15, 20, 30, 50];
    const level = fc.integer({ min: -100, max: 500 });
    const quotes = fc.tuple(fc.subarray(allTerms, { minLength: 1 }), level, fc.integer({ min: -200, max: 200 }));
    const nominal = curveOf({ spot: gilts });
    fc.assert(
      fc.property(quotes, fc.constantFrom(1, 2, 4), fc.boolean(), fc.boolean(), (drawn, frequency, wilson, real) => {
        const [terms, long, slope] = drawn;
        const rates = terms.map((term) => (long + slope * Math.exp(-term / 4)) / 1e4);
        const parsed = spec({
          par: zip(terms, rates),
          frequency,
          ...(wilson && { extrapolation: { ufr: 0.04, alpha: 0.15 } }),
        });
        const curve = real ? buildRealCurve(parsed, nominal) : buildCurve(parsed);
        terms.forEach((term, i) => {
          expect(Math.abs(parRate(curve, term, frequency) - rates[i])).toBeLessThan(1e-10);
        });
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  test("flat par yields are flat spot rates", () => {
    const curve = curveOf({ par: { 1: "5%", 7: "5%", 30: "5%" }, frequency: 2 });
    for (const time of [0.5, 4, 50]) expect(spot(curve, time)).toBeCloseTo(2 * Math.log(1.025), 12);
  });

  test("quotes that imply a negative price are refused at their key", () => {
    expect(() => curveOf({ par: { 19: "1%", 20: "20%" } })).toThrow(expect.objectContaining({ key: ["par", "20"] }));
  });
});

describe("real curves", () => {
  const nominal = curveOf({ spot: gilts });
  const real = buildRealCurve(spec({ spot: linkers }), nominal);

  test("go through their quotes, and hold implied inflation flat below the first", () => {
    for (const [term, rate] of Object.entries(linkers)) expect(spot(real, Number(term))).toBeCloseTo(rate, 14);
    for (const time of [0.1, 1, 2.9]) expect(spot(nominal, time) - spot(real, time)).toBeCloseTo(0.032034, 13);
  });

  test("keep forward rates continuous at the first quote", () => {
    expect(forward(real, 3 - 1e-6, 3)).toBeCloseTo(forward(real, 3, 3 + 1e-6), 7);
  });

  test("do not overshoot for the sake of that", () => {
    const turning = buildRealCurve(spec({ spot: { 3: "1%", 5: "0.59%", 10: "0.2%" } }), nominal);
    for (let time = 3; time < 4.95; time += 0.1) expect(forward(turning, time, time + 0.1)).toBeLessThanOrEqual(0);
  });

  test("shift in parallel, short end and all", () => {
    const shifted = buildRealCurve(spec({ spot: linkers }), nominal, -0.005);
    for (const time of [1, 4, 60]) expect(spot(shifted, time) - spot(real, time)).toBeCloseTo(-0.005, 14);
  });
});

describe("Smith-Wilson", () => {
  test("goes through the liquid quotes only, and forwards tend to the ultimate rate", () => {
    const curve = curveOf({ spot: gilts, extrapolation });
    expect(curve.shape.knots).toEqual([0, 1, 2, 3, 5, 10, 20]);
    expect(spot(curve, 20)).toBeCloseTo(gilts[20], 13);
    expect(spot(curve, 40)).toBeLessThan(gilts[40] - 0.001);
    expect(forward(curve, 300, 301)).toBeCloseTo(Math.log(1.033), 10);
  });

  test("takes monthly quotes with a slow convergence", () => {
    const terms = Array.from({ length: 240 }, (_, i) => (i + 1) / 12);
    const rates = terms.map((term) => Number((0.04 - 0.01 * Math.exp(-term / 3)).toFixed(5)));
    const curve = curveOf({ spot: zip(terms, rates), extrapolation: { ufr: 0.033, alpha: 0.05 } });
    for (const [i, term] of terms.entries()) expect(Math.abs(spot(curve, term) - rates[i])).toBeLessThan(1e-10);
  });

  test("refuses negative prices, and a last liquid term before every quote", () => {
    const steep = { spot: { 10: "5%", 20: "15%" }, extrapolation: { ufr: "2%", alpha: 0.05 } };
    expect(() => curveOf(steep)).toThrow(/Raise alpha/);
    expect(() => curveOf({ spot: { 30: "4%" }, extrapolation })).toThrow(/shorter than every quote/);
  });
});

describeShared("EIOPA's Smith-Wilson cases", () => {
  const build = ({ maturities, parSwapRates, zeroRates, ufr, alpha }) =>
    curveOf({
      ...(zeroRates
        ? { spot: zip(maturities, zeroRates), compounding: "annual" }
        : { par: zip(maturities, parSwapRates) }),
      extrapolation: { ufr, alpha },
    });

  test("euro swaps give the curve of the published calibration vector", () => {
    const [{ inputs, expected }] = readReference("smith-wilson");
    const { alpha, ufr } = inputs;
    const wilson = (t: number, u: number) =>
      alpha * Math.min(t, u) - Math.exp(-alpha * Math.max(t, u)) * Math.sinh(alpha * Math.min(t, u));
    for (const time of [0.5, 7, 13, 20, 35, 60, 150]) {
      const sum = expected.Qb.reduce((total: number, q: number, j: number) => total + q * wilson(time, j + 1), 1);
      expect(price(build(inputs), time)).toBeCloseTo(sum * (1 + ufr) ** -time, 9);
    }
  });

  test("Swiss zero rates extrapolate as published, and the QIS5 example gives its price", () => {
    const [, swiss, example] = readReference("smith-wilson");
    swiss.inputs.targets.forEach((term: number, i: number) => {
      const annual = Math.expm1(spot(build(swiss.inputs), term));
      expect(Math.abs(annual - swiss.expected.zeroRates[i])).toBeLessThan(swiss.tolerance);
    });
    expect(Math.abs(price(build(example.inputs), 4) - example.expected.P4)).toBeLessThan(example.tolerance.P4);
  });
});
