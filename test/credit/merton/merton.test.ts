import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  defaultFrequency,
  earningsValue,
  jumpDebt,
  merton,
  mertonImplied,
  mixture,
} from "../../../src/credit/index.js";
import { normalDensity } from "../../../src/numerics/normal.js";
import { integrate } from "../../../src/numerics/quadrature.js";
import { describeShared, readReference } from "../../support/files.js";
import { between, holds, logBetween, near, simulate } from "../support.js";

const lectureFirm = { assetValue: 200, assetVolatility: 0.2, debt: 100, term: 5, rate: 0.06 };
const aaFirm = { defaultProbability: 0.01, equityVolatility: 0.3, equityRiskPremium: 0.04, term: 10 };
const firms = fc.record({
  assetValue: logBetween(60, 5000),
  assetVolatility: logBetween(0.1, 2),
  debt: fc.constant(100),
  term: logBetween(0.5, 50),
  rate: between(-0.02, 0.15),
  payout: fc.oneof(fc.constant(0), between(0, 0.1)),
});

describe("merton", () => {
  test("gives the lecture's 73.84 and 7bp (II A)", () => {
    const { debtValue, spread, distanceToDefault } = merton(lectureFirm);
    near(debtValue, 73.8361, 5e-5);
    near(spread, 6.645e-4, 5e-8);
    near(distanceToDefault, 2.0, 5e-3);
  });

  test("with payout and drift, agrees with an integral over the firm's value", () => {
    const result = merton({ ...lectureFirm, payout: 0.04, drift: 0.09 });
    const deviation = 0.2 * Math.sqrt(5);
    const edge = (drift: number) => (Math.log(0.5) - (drift - 0.06) * 5) / deviation;
    const short = (z: number) => (100 - 200 * Math.exp(deviation * z)) * normalDensity(z);
    near(result.debtValue, Math.exp(-0.3) * (100 - integrate(short, -10, edge(0.06), 8)), 1e-11);
    near(result.defaultProbability, integrate(normalDensity, -10, edge(0.09), 8), 1e-14);
    near(result.riskNeutralDefaultProbability, integrate(normalDensity, -10, edge(0.06), 8), 1e-14);
  });

  test("its volatility and hedges are the slopes of its values", () => {
    const firm = { ...lectureFirm, assetValue: 120, payout: 0.03 };
    const [down, at, up] = [-1e-5, 0, 1e-5].map((move) => merton({ ...firm, assetValue: 120 * Math.exp(move) }));
    const [debtMove, equityMove] = [
      Math.log(up.debtValue / down.debtValue),
      Math.log(up.equityValue / down.equityValue),
    ];
    near(at.hedgeRatio, debtMove / 2e-5, 1e-8);
    near(at.equityWeight, debtMove / equityMove, 1e-8);
    near(at.equityVolatility, (0.2 * equityMove) / 2e-5, 1e-8);
  });

  test("equity plus debt is the firm, and spreads rise with leverage and volatility", () => {
    holds(firms, (firm) => {
      const { equityValue, debtValue, spread } = merton(firm);
      near((equityValue + debtValue) / firm.assetValue, 1, 1e-13);
      expect(merton({ ...firm, debt: 110 }).spread).toBeGreaterThanOrEqual(spread);
      expect(merton({ ...firm, assetVolatility: 1.1 * firm.assetVolatility }).spread).toBeGreaterThanOrEqual(spread);
    });
  });

  test("finds the assets again from the shares, in any unit of money", () => {
    holds(fc.tuple(firms, logBetween(1e-9, 1e15)), ([{ assetValue, assetVolatility, ...terms }, unit]) => {
      const { equityValue, equityVolatility } = merton({ ...terms, assetValue, assetVolatility });
      fc.pre(equityValue > 1e-3);
      const back = merton({ ...terms, debt: 100 * unit, equityValue: equityValue * unit, equityVolatility });
      near(back.assetValue / unit / assetValue, 1, 1e-7);
      near(back.assetVolatility / assetVolatility, 1, 1e-7);
    });
  });

  test("values a firm so far under water that its equity underflows", () => {
    const sunk = (assetVolatility: number) => merton({ assetValue: 50, assetVolatility, debt: 100, term: 1, rate: 0 });
    expect(sunk(0.001)).toMatchObject({ equityValue: 0, debtValue: expect.closeTo(50, 12), defaultProbability: 1 });
    // Far out of the money, a call's volatility tends to minus d2.
    for (const each of [0.001, 0.034, 0.035])
      near(sunk(each).equityVolatility / -sunk(each).distanceToDefault, 1, 0.006);
  });

  test("refuses half of each pair, both pairs, and a solve that fails", () => {
    const terms = { debt: 100, term: 1, rate: 0.04 };
    expect(() => merton({ ...terms, assetValue: 120, equityVolatility: 0.3 })).toThrow("give either");
    expect(() => merton({ ...lectureFirm, equityValue: 3, equityVolatility: 0.3 })).toThrow("give either");
    expect(() => merton({ ...terms, equityValue: 1e-200, equityVolatility: 0.3 })).toThrow("no asset value");
  });
});

describe("mertonImplied", () => {
  test("gives the figures of Exley & Smith 4.6-4.8, as SciPy recomputes them", () => {
    const result = mertonImplied(aaFirm);
    near(result.forwardValue, 6.38707, 5e-6);
    near(result.assetRiskPremium, 0.0338946, 5e-8);
    near(result.assetVolatility, 0.2542098, 5e-8);
    near(result.spread, 6.8538e-4, 5e-9);
    near(result.zeroRecoverySpread, 28.8202e-4, 5e-9);
    near(result.meanDeflator, 2.8409, 5e-5);
  });

  test("inverts merton", () => {
    holds(
      fc.tuple(logBetween(1.1, 10), between(0.1, 0.6), between(1, 30), between(0, 0.05)),
      ([forward, volatility, term, premium]) => {
        const firm = merton({
          assetValue: forward,
          assetVolatility: volatility,
          debt: 1,
          term,
          rate: 0,
          drift: premium,
        });
        const back = mertonImplied({
          ...firm,
          term,
          equityRiskPremium: (premium * firm.equityVolatility) / volatility,
        });
        near(back.forwardValue / forward, 1, 1e-7);
        near(back.spread, firm.spread, 1e-9);
      },
    );
  });

  test("says when no firm fits", () => {
    expect(() => mertonImplied({ ...aaFirm, term: 1 })).toThrow("no Merton firm");
  });
});

describe("mixture", () => {
  test.each([0, 0.4, undefined])(
    "reaches 90bp at one default in 100 (Exley & Smith 4.8) with recovery %s, by integration",
    (recovery) => {
      const fit = mixture({ ...aaFirm, spread: 0.009, recovery });
      const deviation = fit.assetVolatility * Math.sqrt(10);
      const tilt = fit.riskAversion * deviation;
      const mean = (payoff: (value: number, deflator: number) => number) =>
        [
          [1 - fit.crisisProbability, fit.calmMean, fit.calmDeflator],
          [fit.crisisProbability, fit.crisisMean, fit.crisisDeflator],
        ].reduce((sum, [weight, level, deflator]) => {
          const at = (z: number) =>
            normalDensity(z) *
            payoff(level * Math.exp(deviation * (z - deviation / 2)), deflator * Math.exp(-tilt * (z + tilt / 2)));
          const edge = deviation / 2 - Math.log(level) / deviation;
          return sum + weight * (integrate(at, -12, edge, 12) + integrate(at, edge, 12, 12));
        }, 0);
      const price = mean((value, deflator) => deflator * (value < 1 ? (recovery ?? value) : 1));
      const forward = mean((value, deflator) => deflator * value);
      near(-Math.log(price) / 10, 0.009, 1e-12);
      near(
        mean((value) => Number(value < 1)),
        0.01,
        1e-12,
      );
      near(
        mean((_, deflator) => deflator),
        1,
        1e-12,
      );
      near(forward, fit.forwardValue, 1e-10);
      near(Math.log(mean((value) => value) / forward) / 10, 0.0338946, 5e-8);
      expect(fit.riskAversion).toBeGreaterThan(0);
    },
  );

  test("needs the paper's mean deflator of about 9 when nothing is recovered", () => {
    near(mixture({ ...aaFirm, spread: 0.009, recovery: 0 }).meanDeflator, -Math.expm1(-0.09) / 0.01, 1e-9);
  });

  test("names the spreads within reach", () => {
    expect(() => mixture({ ...aaFirm, spread: 0.09 })).toThrow(/gives spreads from .*bp to .*bp, not 900bp/);
  });
});

describe("defaultFrequency", () => {
  const table = { 4: 0.001, [-0.5]: 0.4, 2: 0.1 };

  test("meets the table, and is geometric between its points", () => {
    for (const [distanceToDefault, expected] of [
      [-0.5, 0.4],
      [0.75, 0.2],
      [2, 0.1],
      [3, 0.01],
      [4, 0.001],
    ]) {
      near(defaultFrequency({ table, distanceToDefault }).defaultFrequency, expected, 1e-15);
    }
  });

  test("goes beyond the table only when told to, and refuses one that rises", () => {
    expect(() => defaultFrequency({ table, distanceToDefault: 5 })).toThrow("runs from -0.5 to 4");
    expect(defaultFrequency({ table, distanceToDefault: 5, beyond: "hold" }).defaultFrequency).toBe(0.001);
    expect(() => defaultFrequency({ table: { 1: 0.1, 2: 0.2 }, distanceToDefault: 1 })).toThrow(
      "rises at a distance of 2",
    );
  });
});

describe("jumpDebt", () => {
  const jumps = { jumpIntensity: 0.3, jumpMean: -0.4, jumpVolatility: 0.3 };

  test("is merton without jumps", () => {
    holds(firms, (firm) => near(jumpDebt({ ...firm, ...jumps, jumpIntensity: 0 }).spread, merton(firm).spread, 1e-15));
  });

  test("keeps a spread at the shortest terms, where merton has none", () => {
    const { spread, shortSpread = 0 } = jumpDebt({ ...lectureFirm, ...jumps, term: 1e-6 });
    near(spread / shortSpread, 1, 1e-4);
    expect(shortSpread).toBeGreaterThan(0.005);
    expect(merton({ ...lectureFirm, term: 0.01 }).spread).toBeLessThan(1e-100);
  });

  test("agrees with simulation", () => {
    const ending = (normal: () => number, uniform: () => number) => {
      let log = (0.06 - 0.02 - 0.02 - 0.3 * Math.expm1(-0.4 + 0.045)) * 5 + 0.2 * Math.sqrt(5) * normal();
      const wait = () => -Math.log(uniform()) / 0.3;
      for (let time = wait(); time < 5; time += wait()) log += -0.4 + 0.3 * normal();
      return 200 * Math.exp(log);
    };
    const result = jumpDebt({ ...lectureFirm, ...jumps, payout: 0.02 });
    const value = simulate(100_000, (...draws) => Math.exp(-0.3) * Math.min(100, ending(...draws)));
    const chance = simulate(100_000, (...draws) => Number(ending(...draws) < 100));
    near(result.debtValue, value.mean, 4 * value.error);
    near(result.riskNeutralDefaultProbability, chance.mean, 4 * chance.error);
  });
});

test("earningsValue is the integral of risk-adjusted earnings, and refuses an infinite one", () => {
  const inputs = { earnings: 7, growth: 0.03, volatility: 0.25, priceOfRisk: 0.3, rate: 0.04 };
  const { assetValue, payout } = earningsValue(inputs);
  near(
    assetValue,
    integrate((t) => 7 * Math.exp((0.03 - 0.075 - 0.04) * t), 0, 600, 30),
    1e-10,
  );
  near(payout * assetValue, 7, 1e-14);
  expect(() => earningsValue({ ...inputs, growth: 0.115 })).toThrow("below the required return of 11.5%");
});

describeShared("reference values", () => {
  test("merton: Hull, FinancePy, MathWorks and Merton's table I", () => {
    for (const { inputs, expected, tolerance } of readReference("merton")) {
      const { face = inputs.d, r = 0, T, drift, equity, equityVol } = inputs;
      const assets = inputs.d
        ? { assetValue: 1, assetVolatility: Math.sqrt(inputs.variance) }
        : { assetValue: inputs.assetValue, assetVolatility: inputs.assetVol };
      const result = merton({
        ...assets,
        debt: face,
        term: T,
        rate: r,
        drift,
        equityValue: equity,
        equityVolatility: equityVol,
      });
      const named = {
        ...result,
        assetVol: result.assetVolatility,
        pd: result.defaultProbability,
        debt: result.debtValue,
        spreadBp: 1e4 * result.spread,
        spreadPercent: 100 * result.spread,
      };
      for (const key in expected) near(named[key], expected[key], tolerance[key] ?? tolerance);
    }
  });

  test("jumpDebt: its equity is Haug's call", () => {
    for (const { inputs: i, expected, tolerance } of readReference("merton-jump")) {
      const jumps = { jumpIntensity: i.intensity, jumpMean: i.logJumpMean, jumpVolatility: i.logJumpVol };
      const firm = { assetValue: i.S, assetVolatility: i.diffusionVol, debt: i.K, term: i.T, rate: i.r };
      near(jumpDebt({ ...firm, ...jumps }).equityValue, expected.price, tolerance);
    }
  });
});
