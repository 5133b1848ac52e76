import { expect, test } from "vitest";
import { vasicekZero } from "../../../src/credit/barrier/vasicek.js";
import { firstPassage, longstaffSchwartz } from "../../../src/credit/index.js";
import { describeShared, readReference } from "../../support/files.js";
import { near, simulate } from "../support.js";

const rates = { rate: 0.04, longRunRate: 0.06, meanReversion: 0.3, rateVolatility: 0.03 };
const bond = {
  ...rates,
  assetValue: 150,
  barrier: 100,
  assetVolatility: 0.2,
  payout: 0.02,
  correlation: 0.4,
  term: 4,
  couponRate: 0.08,
  frequency: 1,
  writeDown: 0.6,
};

function isFirstPassage(assetValue: number) {
  const fixed = { ...bond, assetValue, longRunRate: 0.04, rateVolatility: 0 };
  const promised = (lost: number) =>
    [1, 2, 3, 4].reduce((sum, term) => {
      const chance = firstPassage({ ...fixed, term }).riskNeutralDefaultProbability;
      return sum + (term === 4 ? 108 : 8) * Math.exp(-0.04 * term) * (1 - lost * chance);
    }, 0);
  near(longstaffSchwartz(fixed).price, promised(0.6), 1e-3);
  near(
    longstaffSchwartz({ ...fixed, recoveryOf: "face" }).price,
    promised(1) + 40 * firstPassage(fixed).defaultClaimValue,
    1e-3,
  );
}

const FIRST_PASSAGE = "with a constant rate it is first passage, for assets of %d";
test.each([100.5])(FIRST_PASSAGE, { tags: ["slow"] }, isFirstPassage);
test.each([120, 400])(FIRST_PASSAGE, isFirstPassage);

test.each([
  ["each-payment", 0.4, 0.3],
  ["face", -1, 0.3],
  ["face", 1, 0],
] as const)(
  "agrees with simulation: %s, correlation %d, mean reversion %d",
  (recoveryOf, correlation, meanReversion) => {
    const step = 1 / 25;
    const { mean, error } = simulate(40_000, (normal, uniform) => {
      let [distance, rate, discount, value, share] = [Math.log(1.5), 0.04, 1, 0, 1];
      for (let count = 1; count <= 100; count++) {
        const shock = normal();
        const next = rate + meanReversion * (0.06 - rate) * step + 0.03 * Math.sqrt(step) * shock;
        const own = correlation * shock + Math.sqrt(1 - correlation ** 2) * normal();
        const moved = distance + ((rate + next) / 2 - 0.04) * step + 0.2 * Math.sqrt(step) * own;
        if (share === 1 && uniform() < Math.exp((-2 * distance * moved) / (0.04 * step))) {
          if (recoveryOf === "face") return value + 40 * discount * Math.exp((-rate * step) / 2);
          share = 0.4;
        }
        discount *= Math.exp((-(rate + next) / 2) * step);
        [distance, rate] = [moved, next];
        if (count % 25 === 0) value += share * discount * (count === 100 ? 108 : 8);
      }
      return value;
    });
    near(longstaffSchwartz({ ...bond, recoveryOf, correlation, meanReversion }).price, mean, 4 * error);
  },
);

test("spreads fall with cover and with rates, as the lecture says, and are 0 with no write-down", () => {
  const { spread } = longstaffSchwartz(bond);
  expect(longstaffSchwartz({ ...bond, assetValue: 200 }).spread).toBeLessThan(spread);
  expect(longstaffSchwartz({ ...bond, rate: 0.06 }).spread).toBeLessThan(spread);
  expect(longstaffSchwartz({ ...bond, writeDown: 0 }).spread).toBe(0);
});

test("the riskless zero holds as mean reversion vanishes", () => {
  near(vasicekZero({ ...rates, meanReversion: 1e-12 }, 10), Math.exp(-0.4 + (0.03 ** 2 * 1000) / 6), 1e-11);
});

test("says when its grid cannot cope", () => {
  const sinking = { ...bond, assetVolatility: 0.002, rateVolatility: 0, payout: 0.15 };
  expect(() => longstaffSchwartz(sinking)).toThrow("did not settle");
});

describeShared("reference values", () => {
  test("gives the two-factor probability, and not that of the one-factor recursion", () => {
    for (const { inputs: i, expected, tolerance } of readReference("longstaff-schwartz")) {
      const vasicek = {
        rate: i.r0,
        meanReversion: i.beta,
        longRunRate: i.alpha / i.beta,
        rateVolatility: Math.sqrt(i.etaSquared),
      };
      const result = longstaffSchwartz({
        ...vasicek,
        assetValue: i.X,
        barrier: 1,
        assetVolatility: i.sigma,
        correlation: i.rho,
        term: i.T,
        writeDown: i.writedown,
        face: 1,
      });
      if (i.method.startsWith("exact")) near(result.forwardDefaultProbability, expected.Q, tolerance);
      else {
        near(result.risklessPrice, expected.risklessZero, tolerance);
        expect(Math.abs(result.forwardDefaultProbability - expected.Q)).toBeGreaterThan(1e-3);
      }
    }
  });
});
