import fc from "fast-check";
import { expect, test } from "vitest";
import { bond } from "../../../src/credit/index.js";
import { describeShared, readReference } from "../../support/files.js";
import { between, holds, near } from "../support.js";

test("a two-year zero at 87 yields 6.96% (lecture, II A)", () => {
  const result = bond({ term: 2, price: 87, rate: 0.06 });
  near(result.yield, 0.0696, 5e-5);
  near(result.spread, -Math.log(0.87) / 2 - 0.06, 1e-14);
  near(result.duration, 2, 1e-13);
});

test("a bond that yields its coupon is at par, with nothing accrued", () => {
  const result = bond({ term: 7, couponRate: 0.05, frequency: 1, rate: 0.04, spread: 0.01, compounding: "annual" });
  near(result.price, 100, 1e-12);
  expect(result.accrued).toBe(0);
});

test("price and yield invert each other, and modified duration is the slope between them", () => {
  const compounding = fc.constantFrom("continuous", "annual", "semiannual");
  const terms = fc.record({ term: between(0.05, 100), couponRate: between(0, 0.2), compounding });
  holds(fc.tuple(terms, between(-0.03, 0.6)), ([each, quoted]) => {
    const [down, at, up] = [-1e-6, 0, 1e-6].map((move) => bond({ ...each, yield: quoted + move }));
    near(bond({ ...each, price: at.price }).yield, quoted, 1e-11);
    near(Math.log(down.price / up.price) / 2e-6, at.modifiedDuration, 1e-6);
  });
});

test("takes one quote, and a spread only with a rate", () => {
  expect(() => bond({ term: 2, price: 87, yield: 0.07 })).toThrow("not price and yield together");
  expect(() => bond({ term: 2, spread: 0.01 })).toThrow("rate is missing");
});

describeShared("reference values", () => {
  test("FinancePy's and Excel's bonds between coupon dates", () => {
    for (const { inputs, expected, tolerance } of readReference("coupon-bond")) {
      const term = (inputs.couponsLeft - 1 + inputs.periodsToNextCoupon) / 2;
      const terms = { term, couponRate: inputs.coupon, compounding: "semiannual" } as const;
      const { price, cleanPrice, accrued, duration, modifiedDuration } = bond({ ...terms, yield: inputs.ytm });
      const named = { dirty: price, clean: cleanPrice, accrued, macaulay: duration, modified: modifiedDuration };
      for (const key in expected) near(named[key], expected[key], tolerance[key] ?? tolerance);
      near(bond({ ...terms, cleanPrice: expected.clean }).yield, inputs.ytm, 1e-6);
    }
  });
});
