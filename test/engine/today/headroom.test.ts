import { expect, test } from "vitest";
import { loadConfig } from "../../../src/config/load.js";
import { makePlan } from "../../../src/engine/plan.js";
import { sensitivitiesOf } from "../../../src/engine/today/sensitivities.js";
import { CASHFLOWS } from "../../support/managed-fund.js";
import { ECONOMY, FIRM } from "../../support/simulate.js";

const holdings = [
  { maturity: 6, coupon: "3%", nominal: 100 },
  { maturity: 14, coupon: "1%", nominal: 50, linked: true },
  { maturity: 9, coupon: "4%", nominal: 80, spread: "120bp" },
];
const config = {
  ...ECONOMY,
  years: 1,
  longevity: { volatility: "1%" },
  layers: {
    gilts: { type: "gilt", term: 12 },
    linkers: { type: "index-linked-gilt", term: 20 },
    ladder: { type: "bond-ladder", holdings, firm: FIRM },
    capped: { type: "liabilities", cashflows: CASHFLOWS, indexation: { floor: 0, cap: "3%" }, longevity: { age: 65 } },
    level: { type: "liabilities", cashflows: { 7: 300 }, discount: { margin: "1%" } },
    fund: {
      ...{ type: "fund", liabilities: ["capped", "level"], hedge: { rates: "70%", inflation: "40%" } },
      allocation: {
        uk: "55%",
        gilts: "10%",
        linkers: "10%",
        ladder: "20%",
        matching: "10%",
        capped: "5%",
        cash: "rest",
      },
    },
  },
};

async function collateralUnder(stress: object | undefined) {
  const loaded = await loadConfig({ ...config, stress });
  return sensitivitiesOf(loaded, makePlan(loaded), ["fund"])[0].collateral;
}

test.each([
  ["no stress", undefined],
  ["a stress on every market", { rates: 0.004, inflation: "1%", spreads: 2, equities: "-20%", mortality: "-15%" }],
])("a further rise in yields of the headroom, revalued in full, leaves no collateral: %s", async (_, stress) => {
  const { available, headroom } = await collateralUnder(stress);
  const after = await collateralUnder({ ...stress, rates: (stress?.rates ?? 0) + headroom });
  expect(headroom).toBeGreaterThan(0.005);
  expect(after.available / available).toBeCloseTo(0, 5);
});
