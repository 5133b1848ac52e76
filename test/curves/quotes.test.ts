import { join } from "node:path";
import { expect, test } from "vitest";
import { loadConfig, loadConfigText } from "../../src/config/load.js";
import { buildCurve } from "../../src/curves/build.js";
import { logDiscount } from "../../src/curves/curve.js";
import { curveSchema } from "../../src/curves/schema.js";
import { scratch } from "../support/files.js";

const price = (written: unknown, time: number) => Math.exp(logDiscount(buildCurve(curveSchema.parse(written)), time));

test("a forward rate holds over the period that ends at its term, and the last goes on", () => {
  const curve = { forward: { 1: "2%", 2: "5%", 5: "3%" }, compounding: "annual" };
  expect(price(curve, 0.5)).toBeCloseTo(1.02 ** -0.5, 14);
  expect(price(curve, 1.25)).toBeCloseTo(1 / (1.02 * 1.05 ** 0.25), 14);
  expect(price(curve, 40)).toBeCloseTo(1 / (1.02 * 1.05 * 1.03 ** 38), 14);
  expect(price({ forward: { 1: "2%", 3: "4%" } }, 2)).toBeCloseTo(Math.exp(-0.06), 14);
});

test.each([undefined, { ufr: 0.033, alpha: 0.1 }])(
  "discount factors make the curve of their yields: %j",
  (extrapolation) => {
    const discount = { 1: 0.962, 5: 0.813, 10: 0.637 };
    const spot = Object.fromEntries(
      Object.entries(discount).map(([term, factor]) => [term, -Math.log(factor) / Number(term)]),
    );
    expect(price({ discount, extrapolation }, 5)).toBeCloseTo(0.813, 12);
    for (const time of [0.3, 7, 60])
      expect(price({ discount, extrapolation }, time)).toBeCloseTo(price({ spot, extrapolation }, time), 12);
  },
);

test("a rate or a percentage is no discount factor", () => {
  expect(() => price({ discount: { 1: 0.04 } }, 1)).toThrow(/would mean a yield of 322%/);
  expect(() => price({ discount: { 1: 96 } }, 1)).toThrow(/expected a discount factor/);
});

test("the resolved config replays both, from a file or typed", async () => {
  const folder = scratch({
    "factors.csv": "Term,Discount factor\n0.5,0.98\n10,0.64\n",
    "forwards.csv": "Term,Forward rate (%)\n1,2\n2,3\n",
    "config.yaml": `seed: 1
rates: { curve: { file: factors.csv }, factors: [{ meanReversion: 0.05, volatility: 1% }] }
layers:
  read: { type: liabilities, cashflows: { 2: 100 }, discount: { curve: { file: forwards.csv } } }
  typed: { type: liabilities, cashflows: { 2: 100 }, discount: { curve: { forward: { 1: 2%, 2: 3% }, compounding: annual } } }
`,
  });
  const config = await loadConfig(join(folder, "config.yaml"));
  const again = await loadConfigText(config.text, "config.yaml");
  expect([again.text, again.settings.rates, again.layers]).toEqual([config.text, config.settings.rates, config.layers]);
  expect(again.layers.get("read")).toEqual(again.layers.get("typed"));
});
