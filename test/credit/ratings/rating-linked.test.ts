import { beforeAll, describe, expect, test } from "vitest";
import { paperCase } from "../../../src/calculator/paper-cases.js";
import { merton, type RatingLinkedResult, ratingLinked } from "../../../src/credit/index.js";
import { near } from "../support.js";

const pair = { spreads: { A: 0.005, B: 0.03 }, volatilities: { A: 0.25, B: 0.25 }, rate: 0.02, term: 1, seed: "1" };

test("over one year with one volatility, it is Merton's debt and a digital", () => {
  const { A, B } = ratingLinked({ ...pair, scenarios: 100_000 }).bonds;
  for (const bond of [A, B]) {
    const owing = (debt: number) =>
      merton({ assetValue: bond.assetValue, assetVolatility: 0.25, debt, term: 1, rate: 0.02 });
    near(owing(100 + bond.coupon).debtValue, 100, 0.005);
    const upgraded = 1 - owing((A.assetValue + B.assetValue) / 2).riskNeutralDefaultProbability;
    const exact = owing(100 + B.coupon).debtValue - Math.exp(-0.02) * (B.coupon - A.coupon) * upgraded;
    near(bond.modelA, exact, 4 * bond.modelAError + 0.005);
    expect(bond.modelB).toBe(bond.modelA);
  }
});

test("by the chain, one year's value is the sum over its three outcomes", () => {
  const { jlt, jltStraight } = ratingLinked({
    ...pair,
    scenarios: 100,
    recovery: 0.4,
    grades: ["A", "B", "C"],
    matrix: [
      [90, 6, 3, 1],
      [5, 80, 10, 5],
      [0, 10, 60, 30],
    ],
  }).bonds.A;
  const chance = -Math.expm1(-0.005) / 0.6;
  const [high, low] = [Math.exp(0.025), Math.exp(0.05)];
  near(jlt, 100 * Math.exp(-0.02) * ((1 - 10 * chance) * high + 9 * chance * low + chance * 0.4 * high), 1e-9);
  near(jltStraight, 100, 1e-9);
});

test("a seed gives the same figures, in any unit, and seeds differ by about the standard error", () => {
  const run = (seed: string, face = 100) =>
    ratingLinked({ ...pair, term: 3, stepsPerYear: 2, scenarios: 500, seed, face }).bonds.B;
  near(run("x", 7e9).modelA / 7e7, run("x").modelA, 1e-12);
  const runs = Array.from({ length: 40 }, (_, seed) => run(String(seed)));
  const mean = runs.reduce((sum, { modelA }) => sum + modelA, 0) / 40;
  const chiSquare = runs.reduce((sum, { modelA, modelAError }) => sum + ((modelA - mean) / modelAError) ** 2, 0);
  near(chiSquare, 39, 3 * Math.sqrt(78));
});

test("refuses spreads out of order, a missing volatility and half of the chain", () => {
  expect(() => ratingLinked({ ...pair, spreads: { A: 0.03, B: 0.01 } })).toThrow("best grade first");
  expect(() => ratingLinked({ ...pair, volatilities: { A: 0.2 } })).toThrow("B is missing");
  expect(() => ratingLinked({ ...pair, recovery: 0.4 })).toThrow("both matrix and recovery");
});

describe("Yahagi & Miyazaki's eight cases", () => {
  const [ALL, GRADES] = [
    [1, 2, 3, 4, 5, 6, 7, 8],
    ["AAA", "AA", "A", "BBB", "BB"],
  ];
  const cases: Record<number, RatingLinkedResult["bonds"]> = {};
  beforeAll(() => {
    for (const number of ALL) cases[number] = ratingLinked({ ...paperCase(number), seed: "1" }).bonds;
  }, 60_000);
  /** The cases in which model A is more than three standard errors above (1) or below (-1) a value. */
  const where = (grade: string, side: number, value: (number: number) => number = () => 70) =>
    ALL.filter((number) => side * (cases[number][grade].modelA - value(number)) > 3 * cases[number][grade].modelAError);

  test("simulation finds each straight bond at the par to which the lattice fitted it", () => {
    for (const bond of Object.values(cases).flatMap(Object.values)) near(bond.straight, 70, 4 * bond.straightError);
  });

  test("1a holds for AAA, AA and BB, and for A and BBB in some cases", () => {
    expect([where("AAA", 1), where("AA", 1), where("BB", -1)]).toEqual([ALL, ALL, ALL]);
    expect([where("A", 1), where("A", -1)]).toEqual([
      [1, 3, 5, 7],
      [4, 6, 8],
    ]);
    expect([where("BBB", -1), where("BBB", 1)]).toEqual([[2, 3, 4, 6, 8], [5]]);
  });

  test("1b holds for BB, but is reversed for AAA: there the chain gives more, not less", () => {
    const chain = (grade: string) => (number: number) => cases[number][grade].jlt ?? Number.NaN;
    expect(where("BB", -1, chain("BB"))).toEqual(ALL.slice(1));
    expect(where("AAA", -1, chain("AAA"))).toEqual(ALL);
  });

  test("1b holds for AAA and BB once premiums on survival let the chain fit the spreads", () => {
    for (const number of [2, 5]) {
      const { AAA, BB } = ratingLinked({
        ...paperCase(number),
        seed: "1",
        scenarios: 100,
        premiumOn: "survival",
      }).bonds;
      near(BB.jltStraight, 70, 1e-6);
      expect(AAA.jlt).toBeLessThan(cases[number].AAA.modelA);
      expect(BB.jlt).toBeGreaterThan(cases[number].BB.modelA);
    }
  });

  test("2 holds: steep spreads widen the gain of AAA and the loss of BB", () => {
    for (const flat of [1, 2, 3, 4]) {
      expect(cases[flat + 4].AAA.modelA).toBeGreaterThan(cases[flat].AAA.modelA);
      expect(cases[flat + 4].BB.modelA).toBeLessThan(cases[flat].BB.modelA);
    }
  });

  test("3 holds: flat volatilities give higher values, and a wider gap between A and B", () => {
    for (const grade of GRADES) {
      const [flat, steep] = [cases[5][grade], cases[6][grade]];
      expect(Math.min(flat.modelA - steep.modelA, flat.modelB - steep.modelB)).toBeGreaterThan(0);
      expect(Math.abs(flat.modelB - flat.modelA)).toBeGreaterThan(Math.abs(steep.modelB - steep.modelA));
    }
  });

  test("4 holds in models A and B: values are higher at the lower rate", () => {
    for (const [low, high] of [1, 2, 5, 6].map((number) => [cases[number], cases[number + 2]])) {
      for (const grade of GRADES) {
        expect(
          Math.min(low[grade].modelA - high[grade].modelA, low[grade].modelB - high[grade].modelB),
        ).toBeGreaterThan(0);
      }
    }
  });
});
