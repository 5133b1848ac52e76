import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { halfYearlyPrices } from "../../../src/credit/barrier/decompose.js";
import { decompose, firstPassage, lelandToft, merton } from "../../../src/credit/index.js";
import { integrate } from "../../../src/numerics/quadrature.js";
import { findRoot } from "../../../src/numerics/roots.js";
import { describeShared, readReference, shared } from "../../support/files.js";
import { between, holds, logBetween, near } from "../support.js";

const firm = {
  assetValue: 100,
  assetVolatility: 0.2,
  principal: 40,
  coupon: 3.15,
  term: 5,
  rate: 0.075,
  payout: 0.07,
  taxRate: 0.35,
  bankruptcyCost: 0.5,
};
const issuer = {
  spread: 0.02,
  rate: 0.045,
  equityVolatility: 0.35,
  equityRiskPremium: 0.04,
  leverage: 0.416,
  term: 10,
  payout: 0.05,
  recovery: 0.5,
  taxRate: 0.15,
  bankruptcyCost: 0.3,
};

describe("lelandToft", () => {
  test("equity meets 0 smoothly at the barrier", () => {
    const firms = fc.record({
      assetVolatility: between(0.15, 0.6),
      term: logBetween(1, 50),
      rate: between(0.01, 0.1),
      payout: between(0, 0.08),
      bankruptcyCost: between(0, 0.5),
    });
    holds(firms, (each) => {
      const { barrier } = lelandToft({ ...firm, ...each });
      const equity = (gap: number) => lelandToft({ ...firm, ...each, assetValue: barrier * (1 + gap) }).equityValue;
      // Twice as far gives four times as much, so there is no slope.
      near(equity(2e-4) / equity(1e-4), 4, 0.02);
    });
  });

  test("its debt is the sum of its bonds, each priced by first passage", () => {
    const { barrier, debtValue } = lelandToft(firm);
    const oneBond = (term: number) => {
      const { riskNeutralDefaultProbability: chance, defaultClaimValue } = firstPassage({ ...firm, barrier, term });
      const survived = Math.exp(-0.075 * term) * (1 - chance);
      return (3.15 / 0.075) * (1 - survived - defaultClaimValue) + 40 * survived + 0.5 * barrier * defaultClaimValue;
    };
    near(debtValue, integrate(oneBond, 0, 5, 20) / 5, 1e-10);
  });

  test("without tax or costs, equity plus debt is the assets, in any unit", () => {
    const { equityValue, debtValue } = lelandToft({
      ...firm,
      assetValue: 1e11,
      principal: 4e10,
      coupon: 3.15e9,
      taxRate: 0,
      bankruptcyCost: 0,
    });
    near((equityValue + debtValue) / 1e11, 1, 1e-14);
    near(debtValue / 1e9, lelandToft({ ...firm, taxRate: 0, bankruptcyCost: 0 }).debtValue, 1e-11);
  });

  test("below the barrier, lenders have what is left", () => {
    expect(lelandToft({ ...firm, assetValue: 30 })).toMatchObject({ debtValue: 15, equityValue: 0, firmValue: 15 });
  });

  test("says when there is no barrier", () => {
    expect(() => lelandToft({ ...firm, rate: 0 })).toThrow("rate must be");
    expect(() => lelandToft({ ...firm, coupon: 400, term: 0.1, taxRate: 0.9 })).toThrow("never default");
  });
});

describe("decompose", () => {
  const split = decompose(issuer);

  test("each credit part is the coupon that brings equation 5 to par", () => {
    const price = (spread: number, drift: number) => {
      const half = Math.expm1((0.045 + spread) / 2);
      let sum = 0;
      for (let term = 0.5; term <= 10; term += 0.5) {
        const chance = firstPassage({ ...issuer, ...split, assetValue: 1, term, drift }).defaultProbability;
        sum += (half + Number(term === 10)) * Math.exp(-0.045 * term) * (1 - 0.5 * chance);
      }
      return sum;
    };
    near(price(split.expectedLoss, 0.416 * 0.065 + 0.584 * 0.085), 1, 1e-13);
    near(price(split.expectedLoss + split.uncertainty, 0.045), 1, 1e-13);
    near(split.expectedLoss + split.uncertainty + split.residual, 0.02, 1e-16);
  });

  test("takes its volatility from merton and its barrier from lelandToft", () => {
    const assets = { assetValue: 1, assetVolatility: split.assetVolatility };
    near(merton({ ...assets, debt: 0.416 * Math.exp(0.45), term: 10, rate: 0.045 }).equityVolatility, 0.35, 1e-12);
    near(lelandToft({ ...issuer, ...assets, principal: 0.416, coupon: 0.416 * 0.065 }).barrier, split.barrier, 1e-14);
  });

  test("with no premium there is no uncertainty, and with full recovery no credit", () => {
    expect(decompose({ ...issuer, spread: 0, equityRiskPremium: 0 }).uncertainty).toBe(0);
    near(decompose({ ...issuer, recovery: 1 }).residual, 0.02, 1e-15);
  });

  test("refuses a broken half year, and a firm already in default", () => {
    expect(() => decompose({ ...issuer, term: 7.3 })).toThrow("whole half years");
    expect(() => decompose({ ...issuer, leverage: 0.95, term: 0.5 })).toThrow("default at once");
  });
});

describeShared("reference values", () => {
  const inputsOf = (i: Record<string, number>) => ({
    assetValue: i.V,
    assetVolatility: i.sigma,
    principal: i.principal,
    coupon: i.coupon ?? i.couponAtPar,
    term: i.T,
    rate: i.r,
    payout: i.payout,
    taxRate: i.tax,
    bankruptcyCost: i.alpha,
  });

  test("Leland & Toft's formulas, and Leland's (2004) base case", () => {
    for (const { inputs, expected, tolerance } of readReference("leland-toft")) {
      const { barrier, debtValue, equityValue, firmValue } = lelandToft(inputsOf(inputs));
      const recoveryPercent = (100 * (1 - inputs.alpha) * barrier) / inputs.principal;
      const named = { barrier, debt: debtValue, equity: equityValue, firmValue, recoveryPercent };
      for (const key in named) if (key in expected) near(named[key], expected[key], tolerance);
    }
  });

  test("an endless term gives Leland's (1994) perpetual debt", () => {
    const [{ inputs, expected, tolerance }] = readReference("leland");
    const at = (coupon: number) => lelandToft({ ...inputsOf(inputs), coupon, principal: 96, term: 1e8 });
    const coupon = findRoot((each) => at(each + 1e-3).firmValue - at(each - 1e-3).firmValue, 3, 9) ?? 0;
    const { barrier, debtValue, firmValue } = at(coupon);
    const named = {
      coupon,
      barrier,
      debt: debtValue,
      firmValue,
      leveragePercent: (100 * debtValue) / firmValue,
      totalDebtSpreadBp: 1e4 * (coupon / debtValue - inputs.r),
    };
    for (const key in named) near(named[key], expected[key], tolerance[key]);
  });

  test("equation 5 gives Huang & Huang's (2003) table 2", () => {
    for (const { inputs: i, expected, tolerance } of readReference("huang-huang")) {
      const passage = (assetVolatility: number, term: number) =>
        firstPassage({
          assetValue: i.V,
          barrier: i.barrier,
          assetVolatility,
          term,
          rate: i.r,
          payout: i.payout,
          drift: i.r + i.assetRiskPremiumPercent / 100,
        });
      const volatility =
        findRoot((each) => 100 * passage(each, i.T).defaultProbability - i.targetPdPercent, 0.1, 1) ?? 0;
      const prices = halfYearlyPrices(
        (time) => passage(volatility, time).riskNeutralDefaultProbability,
        i.recovery,
        i.r,
        i.T,
      );
      const miss = (quoted: number) =>
        prices.reduce(
          (sum, price, k) => sum + (i.coupon / 2 + Number(k === 2 * i.T - 1)) * (price - (1 + quoted / 2) ** -(k + 1)),
          0,
        );
      near(100 * volatility, expected.assetVolPercent, tolerance.assetVolPercent);
      near(1e4 * ((findRoot(miss, 0, 1) ?? 0) - i.coupon), expected.spreadBp, tolerance.spreadBp);
    }
  });

  test("the residual of BBB rises from 2007, and that of high yield only in late 2008", () => {
    const on = (name: string, date: string) =>
      Number(new RegExp(`^${date},(.*)`, "m").exec(readFileSync(shared(`data/fred/${name}.csv`), "utf8"))?.[1]) / 100;
    const residuals = (series: string, leverage: number) =>
      ["2007-06-01", "2007-11-30", "2008-12-15"].map((date) => {
        const market = { spread: on(series, date), rate: on("DGS10", date), equityVolatility: on("VIXCLS", date) };
        return decompose({ ...issuer, ...market, leverage }).residual;
      });
    const [bbb, highYield] = [residuals("BAMLC0A4CBBB", 0.416), residuals("BAMLH0A0HYM2", 0.684)];
    expect(bbb[1] / bbb[0]).toBeGreaterThan(1.3);
    expect(bbb[2] / bbb[0]).toBeGreaterThan(3);
    expect(highYield[1] / highYield[0]).toBeLessThan(1);
    expect(highYield[2] / highYield[0]).toBeGreaterThan(3);
  });
});
