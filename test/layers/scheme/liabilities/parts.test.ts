import fc from "fast-check";
import { expect, test } from "vitest";
import { mergeCloseFlows } from "../../../../src/layers/scheme/liabilities/merge-close-flows.js";
import { cacheByStep } from "../../../../src/layers/scheme/liabilities/step-cache.js";

test("condensed flows are positive, in order, and keep any cubic's value between kinks", () => {
  const amounts = fc.array(fc.integer({ min: -12, max: 12 }), { minLength: 1, maxLength: 200 });
  fc.assert(
    fc.property(amounts, fc.integer({ min: 2, max: 365 }), (powers, perYear) => {
      const flows = powers.map((power, at) => ({ time: 3 + (at + 1) / perYear, amount: 10 ** power }));
      const fewer = mergeCloseFlows(flows, 3, [0.4]);
      const worth = (some: typeof flows) =>
        some.reduce((sum, { time, amount }) => sum + amount * (time ** 3 + 50 * Math.abs(time - 3.4)), 0);
      expect(worth(fewer) / worth(flows)).toBeCloseTo(1, 11);
      expect(fewer.every(({ time, amount }, at) => amount > 0 && time > (fewer[at - 1]?.time ?? 3))).toBe(true);
    }),
    { seed: 1 },
  );
});

test("steps that do not fit in memory are worked out again", () => {
  const worked: number[] = [];
  const at = cacheByStep(
    (step) => {
      worked.push(step);
      return step;
    },
    (step) => (step === 0 ? 10 : 1e9),
  );
  expect([0, 1, 0, 1].map(at)).toEqual([0, 1, 0, 1]);
  expect(worked).toEqual([0, 1, 1]);
});
