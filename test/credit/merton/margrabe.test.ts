import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { margrabe } from "../../../src/credit/index.js";
import { describeShared, readReference } from "../../support/files.js";
import { between, holds, logBetween, near } from "../support.js";

describe("margrabe", () => {
  const pair = { value1: 100, value2: 90, volatility1: 0.2, volatility2: 0.2, correlation: 0.3, term: 2 };

  test("is worth its forward gain when the two move as one", () => {
    const locked = { ...pair, correlation: 1 };
    near(margrabe(locked).price, 10, 1e-12);
    expect(margrabe(locked)).toMatchObject({ delta1: 1, delta2: -1 });
    expect(margrabe({ ...locked, value2: 110 }).price).toBe(0);
  });

  test("is its own hedge, and obeys parity", () => {
    holds(fc.tuple(logBetween(1, 1e4), between(-1, 1), between(0, 0.1)), ([value2, correlation, yield1]) => {
      const { price, delta1, delta2 } = margrabe({ ...pair, value2, correlation, yield1 });
      const other = margrabe({ ...pair, value1: value2, value2: 100, correlation, yield2: yield1 });
      near(price, 100 * delta1 + value2 * delta2, 1e-10);
      near(price - other.price, 100 * Math.exp(-2 * yield1) - value2, 1e-10);
    });
  });
});

describeShared("reference values", () => {
  test("margrabe: QuantLib", () => {
    for (const { inputs: i, expected, tolerance } of readReference("margrabe")) {
      const assets = { value1: i.S1 * i.Q1, value2: i.S2 * i.Q2, volatility1: i.sigma1, volatility2: i.sigma2 };
      const result = margrabe({ ...assets, correlation: i.rho, yield1: i.q1, yield2: i.q2, term: i.T });
      const perShare = { price: result.price, delta1: result.delta1 * i.Q1, delta2: result.delta2 * i.Q2 };
      for (const key in expected) near(perShare[key], expected[key], tolerance);
    }
  });
});
