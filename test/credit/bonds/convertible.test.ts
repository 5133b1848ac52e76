import { describe, expect, test } from "vitest";
import { cev, convertible } from "../../../src/credit/index.js";
import { integrate } from "../../../src/numerics/quadrature.js";
import { describeShared, readReference } from "../../support/files.js";
import { describePython, python } from "../../support/python.js";
import { near, simulate } from "../support.js";

const share = { sharePrice: 50, volatility: 0.4, term: 5, rate: 0.05 };

describe("cev", () => {
  test("5.207% of the lecture's paths go bankrupt, not its 3% (III)", () => {
    near(
      cev({ sharePrice: 100, volatility: 0.3, term: 10, rate: 0.04, drift: 0.06 }).bankruptcyProbability,
      0.05207,
      5e-6,
    );
  });

  test("agrees with simulation", () => {
    const ending = (normal: () => number) => {
      let price = 50;
      for (let step = 0; step < 200 && price > 0; step++)
        price += 0.03 * price * 0.025 + 0.4 * Math.sqrt(50 * price * 0.025) * normal();
      return price;
    };
    const { call, bankruptcyProbability } = cev({ ...share, payout: 0.02, strike: 55 });
    const value = simulate(20_000, (normal) => Math.exp(-0.25) * Math.max(0, ending(normal) - 55));
    const chance = simulate(20_000, (normal) => Number(ending(normal) <= 0));
    near(call, value.mean, 4 * value.error);
    near(bankruptcyProbability, chance.mean, 4 * chance.error);
  });

  test("holds at the ends: no strike, a vast one, and almost no volatility", () => {
    near(cev({ ...share, payout: 0.02, strike: 0 }).call, 50 * Math.exp(-0.1), 1e-12);
    expect(cev({ ...share, strike: 1e12 }).call).toBe(0);
    near(cev({ ...share, volatility: 1e-4, strike: 50 }).call, 50 - 50 * Math.exp(-0.25), 1e-9);
  });
});

describe("convertible", () => {
  const survival = (term: number) => 1 - cev({ ...share, term }).bankruptcyProbability;
  // With no dividends, nobody converts early.
  const exact = (sharePrice: number) => {
    const moved = cev({ ...share, sharePrice, volatility: 0.4 * Math.sqrt(50 / sharePrice), strike: 62.5 });
    return 100 * Math.exp(-0.25) * (1 - moved.bankruptcyProbability) + 1.6 * (moved.call ?? 0);
  };

  test("converges at second order to the closed form, within the error that it gives", () => {
    const { price, delta, convergence, gridError } = convertible({ ...share, conversionRatio: 1.6 });
    near(price, exact(50), gridError);
    near(delta, (exact(50.001) - exact(49.999)) / 0.002, 1e-4);
    const errors = convergence.map((each) => each - exact(50));
    for (let grid = 1; grid < errors.length; grid++) near(errors[grid - 1] / errors[grid], 4, 0.7);
  });

  test("with no shares it is a risky coupon bond with recovery", () => {
    const coupons = [0.8, 1.8, 2.8, 3.8, 4.8].map(
      (time) => (time > 4 ? 106 : 6) * Math.exp(-0.05 * time) * survival(time),
    );
    const lost = (time: number) => Math.exp(-0.05 * time) * (1 - survival(time));
    const recovered = 40 * (lost(4.8) + 0.05 * integrate(lost, 0, 4.8, 20));
    const result = convertible({
      ...share,
      term: 4.8,
      conversionRatio: 0,
      couponRate: 0.06,
      frequency: 1,
      recovery: 0.4,
    });
    near(result.price, coupons.reduce((sum, each) => sum + each) + recovered, 2e-3);
  });

  test("a call that forces conversion between two nodes gives the gambler's ruin", () => {
    const result = convertible({
      ...share,
      rate: 0,
      term: 100,
      conversionRatio: 1.6,
      recovery: 0.4,
      calls: { 0: 107 },
    });
    near(result.price, 40 + (67 * 80) / 107, 1e-4);
  });

  test("with every feature, agrees with a plain explicit scheme", () => {
    const explicit = (fineness: number) => {
      const [nodes, gap, perCoupon] = [200 * fineness, 1.25 / fineness, 1500 * fineness ** 2];
      let values = Float64Array.from({ length: nodes + 1 }, (_, i) => Math.max(100, 1.6 * i * gap) + 2);
      let later = values.slice();
      for (let step = 10 * perCoupon - 1; step >= 0; step--) {
        [values, later] = [later, values];
        [values[0], values[nodes]] = [30, 1.6 * nodes * gap];
        const accrued = (2 * (step % perCoupon)) / perCoupon;
        const call = step >= 4 * perCoupon ? 110 + accrued : Infinity;
        const put = step === 6.5 * perCoupon ? 101 + accrued : 0;
        for (let i = 1; i < nodes; i++) {
          const diffusion = ((0.16 * 50 * i) / gap / 2) * (later[i + 1] - 2 * later[i] + later[i - 1]);
          const change = diffusion + (0.02 * i * (later[i + 1] - later[i - 1])) / 2 - 0.05 * later[i];
          const held = later[i] + (0.5 / perCoupon) * change;
          values[i] = Math.max(Math.min(held, call), 1.6 * i * gap, put) + (step > 0 && accrued === 0 ? 2 : 0);
        }
      }
      return values[40 * fineness];
    };
    const terms = {
      payout: 0.03,
      couponRate: 0.04,
      conversionRatio: 1.6,
      recovery: 0.3,
      calls: { 2: 110 },
      puts: { 3.25: 101 },
    };
    // The explicit scheme misses the call's kink by up to a node, so its error is of first order: extrapolate.
    near(convertible({ ...share, ...terms }).price, 2 * explicit(2) - explicit(1), 0.02);
  });

  test("a call lowers the price, a put raises it, and the unit of money changes nothing", () => {
    const terms = { ...share, conversionRatio: 1.6, couponRate: 0.03 };
    const { price } = convertible(terms);
    expect(convertible({ ...terms, calls: { 1: 110 } }).price).toBeLessThan(price - 1);
    expect(convertible({ ...terms, puts: { 2: 100 } }).price).toBeGreaterThan(price + 1);
    near(convertible({ ...terms, sharePrice: 5e7, face: 1e8 }).price / 1e6, price, 1e-8);
  });

  test("refuses dates past maturity, and a put above the call", () => {
    expect(() => convertible({ ...share, conversionRatio: 1, calls: { 2030: 100 } })).toThrow("before the term of 5");
    expect(() => convertible({ ...share, conversionRatio: 1, calls: { 1: 100 }, puts: { 2: 105 } })).toThrow(
      "above the call",
    );
  });
});

describePython(["scipy"], "a second opinion", () => {
  test("the call is Schroder's (1989), by SciPy's noncentral chi-square", () => {
    const cases = [0.05, 0.4, 2].flatMap((volatility) =>
      [20, 50, 90].map((strike) => ({ ...share, payout: 0.02, volatility, strike })),
    );
    const calls = python(
      `import json, sys
from math import exp, expm1
from scipy.stats import ncx2
def call(c):
    k = 0.06 / (c["volatility"] ** 2 * 50 * expm1(0.15))
    x, y = 2 * k * 50 * exp(0.15), 2 * k * c["strike"]
    return 50 * exp(-0.1) * ncx2.sf(y, 4, x) - c["strike"] * exp(-0.25) * ncx2.cdf(x, 2, y)
print(json.dumps([call(c) for c in json.load(sys.stdin)]))`,
      cases,
    );
    for (const [index, each] of cases.entries()) near(cev(each).call, calls[index], 1e-9);
  });
});

describeShared("reference values", () => {
  test("the chance of absorption, for the elasticity of 1/2 that the library has", () => {
    const cases = readReference("cev").filter(({ inputs }) => inputs.beta === 0.5);
    expect(cases).toHaveLength(3);
    for (const { inputs: i, expected, tolerance } of cases) {
      const result = cev({ sharePrice: i.S, volatility: i.sigma / Math.sqrt(i.S), term: i.T, rate: i.drift });
      near(result.bankruptcyProbability, expected.absorptionProbability, tolerance);
    }
  });
});
