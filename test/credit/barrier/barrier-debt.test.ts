import fc from "fast-check";
import { expect, test } from "vitest";
import { regearedLaw } from "../../../src/credit/barrier/regeared-walk.js";
import { type BarrierDebtInputs, barrierDebt, merton } from "../../../src/credit/index.js";
import { between, holds, logBetween, near, simulate } from "../support.js";

const firm = { assetValue: 160, assetVolatility: 0.25, debt: 100, term: 6, rate: 0.04, payout: 0.01 };

/** Each step draws its own highest and lowest points from the Brownian bridge, so no crossing is missed. */
function simulated(inputs: BarrierDebtInputs) {
  const { assetValue, assetVolatility, debt, term, rate, payout = 0, priorClaims = 0, barrier = 0 } = inputs;
  const { regearAt = Infinity, refinanceAt = Infinity } = inputs;
  const owed = (value: number) => Math.min(debt, Math.max(0, value - priorClaims));
  const [steps, floor, ceiling, exit] = [48, ...[barrier, regearAt, refinanceAt].map(Math.log)];
  const variance = (assetVolatility ** 2 * term) / steps;
  return simulate(40_000, (normal, uniform) => {
    let log = Math.log(assetValue);
    for (let step = 0.5; step < steps; step++) {
      const move = ((rate - payout) * term) / steps - variance / 2 + Math.sqrt(variance) * normal();
      const reach = () => Math.sqrt(move ** 2 - 2 * variance * Math.log(uniform()));
      const [lowest, highest] = [log + (move - reach()) / 2, log + (move + reach()) / 2];
      if (lowest <= floor) return owed(barrier) * Math.exp((-rate * term * step) / steps);
      if (highest >= exit) return debt * Math.exp(-rate * term);
      log += move - Math.max(0, highest - ceiling);
    }
    return owed(Math.exp(log)) * Math.exp(-rate * term);
  });
}

test("with no barrier it is merton's debt, and with prior claims the difference of two", () => {
  const firms = fc.record({
    assetValue: logBetween(80, 2000),
    assetVolatility: logBetween(0.05, 0.8),
    term: logBetween(0.2, 30),
  });
  holds(firms, (each) => {
    const senior = (debt: number) => merton({ ...firm, ...each, debt }).debtValue;
    near(barrierDebt({ ...firm, ...each }).debtValue, senior(100), 1e-9);
    near(barrierDebt({ ...firm, ...each, priorClaims: 30 }).debtValue, senior(130) - senior(30), 1e-9);
  });
});

test.each([
  { barrier: 70, priorClaims: 15 },
  { regearAt: 160 },
  { regearAt: 200, priorClaims: 20, payout: 0.04 },
  { barrier: 70, regearAt: 190, priorClaims: 25 },
  { barrier: 85, regearAt: 170, rate: 0.12, priorClaims: 40 },
  { barrier: 70, regearAt: 190, payout: 0.1 },
  { barrier: 70, refinanceAt: 220, priorClaims: 25 },
  { refinanceAt: 200 },
])("agrees with simulation for %o", (features) => {
  const { mean, error } = simulated({ ...firm, ...features });
  near(barrierDebt({ ...firm, ...features }).debtValue, mean, 4 * error);
});

test("a pure knock-out above the face value pays only on survival", () => {
  const result = barrierDebt({ ...firm, barrier: 110, barrierRecovery: 0 });
  near(result.debtValue, 100 * Math.exp(-0.24) * (1 - result.riskNeutralEarlyDefaultProbability), 1e-12);
  expect(result.riskNeutralDefaultProbability).toBe(result.riskNeutralEarlyDefaultProbability);
});

test("re-gearing only harms lenders, refinancing only helps, and the unit of money changes nothing", () => {
  const firms = fc.record({
    assetVolatility: between(0.1, 0.6),
    term: logBetween(0.2, 15),
    payout: between(0, 0.08),
    barrier: between(1, 60),
  });
  holds(
    fc.tuple(firms, between(160, 400)),
    ([each, level]) => {
      const junior = { ...firm, ...each, priorClaims: 60 };
      const [plain, regeared, refinanced] = [{}, { regearAt: level }, { refinanceAt: level }].map(
        (feature) => barrierDebt({ ...junior, ...feature }).debtValue,
      );
      expect(regeared).toBeLessThan(plain + 1e-6);
      expect(refinanced).toBeGreaterThan(plain - 1e-6);
      const millions = {
        assetValue: 160e6,
        debt: 100e6,
        priorClaims: 60e6,
        barrier: each.barrier * 1e6,
        regearAt: level * 1e6,
      };
      near(barrierDebt({ ...junior, ...millions }).debtValue / 1e6, regeared, 1e-6);
    },
    40,
  );
});

test.each([-0.1, 0, 0.04 - 1e-9, 0.04, 0.04 + 1e-9, 0.05, 0.3])(
  "the series meets the images where they hand over, at a drift of %d",
  (drift) => {
    const [walk, band] = [
      { drift, volatility: 0.2 },
      { lower: -0.3, upper: 0.7 },
    ];
    const root = drift === 0 ? 1 / 1.6 : (Math.sqrt(2.56 + 4 * Math.abs(drift)) - 1.6) / (2 * Math.abs(drift));
    const [images, series] = [1 - 1e-9, 1 + 1e-9].map((side) => regearedLaw(walk, band, root ** 2 * side));
    near(series.stopped, images.stopped, 1e-8);
    for (const level of [-0.1, 0.2, 0.6]) near(series.below(level), images.below(level), 1e-8);
  },
);

test("refuses barriers on the wrong side, and features that clash", () => {
  expect(() => barrierDebt({ ...firm, barrier: 160 })).toThrow("below assetValue");
  expect(() => barrierDebt({ ...firm, barrier: 150, barrierRecovery: 0, regearAt: 160 })).toThrow("all but worthless");
  expect(() => barrierDebt({ ...firm, regearAt: 150 })).toThrow("regearAt must be 160 or more");
  expect(() => barrierDebt({ ...firm, regearAt: 200, refinanceAt: 200 })).toThrow("not both");
  expect(() => barrierDebt({ ...firm, barrierRecovery: 0.4 })).toThrow("needs a barrier");
});
