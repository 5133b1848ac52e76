import { describe, expect, test } from "vitest";
import { compare } from "../../../src/decisions/compare/compare.js";
import { noticesOf, percentAfter } from "../../support/notices.js";
import { expectMean, simulate } from "../../support/simulate.js";

const owed = { type: "liabilities", cashflows: { 10: 100, 30: 100 } };
const FUND = { type: "fund", liabilities: "owed", allocation: { cash: "100%" } };
const FLAT = { seed: 1, years: 20, rates: { curve: "4%", factors: [{ meanReversion: 0.1, volatility: "0.5%" }] } };
const config = (fund: object, layers: object = {}, keys: object = {}) => ({
  ...FLAT,
  layers: { owed, plan: { ...FUND, ...fund }, ...layers },
  ...keys,
});

test("a funding level under 20% or over 500% is warned of, at the key that set it", async () => {
  const said = (fund: object) => noticesOf("funding-level", config(fund));
  const value = 100 * (Math.exp(-0.4) + Math.exp(-1.2));
  const [low] = await said({ assets: 0.09 });
  expect(low.key).toBe("layers.plan.assets");
  expect(percentAfter("starts", low.text)).toBeCloseTo(0.09 / value, 6);
  expect(await said({ fundingLevel: "510%" })).toMatchObject([{ key: "layers.plan.fundingLevel" }]);
  expect(await said({ fundingLevel: "19%" })).toHaveLength(1);
  for (const fundingLevel of ["20%", "500%"]) expect(await said({ fundingLevel })).toEqual([]);
});

describe("a tranche that no fund pays", () => {
  const more = { type: "liabilities", cashflows: { 5: 700, 15: 800 } };

  test("is warned of, with its total and the list to add it to", async () => {
    expect(await noticesOf("unpaid-tranche", config({}, { more }))).toMatchObject([
      {
        key: "layers.more",
        text: expect.stringMatching(/of 1500 in all.*layers.plan.liabilities, as in \[owed, more\]/),
      },
    ]);
    expect(await noticesOf("unpaid-tranche", config({}, { twin: owed }))).toHaveLength(1);
  });

  test.each([
    ["paid", config({ liabilities: ["owed", "more"] }, { more })],
    ["paid by another fund", config({}, { more, other: { ...FUND, liabilities: "more" } })],
    ["held as an asset", config({ allocation: { more: "100%" } }, { more })],
    ["the same benefits on another basis", config({}, { accounts: { ...owed, discount: { margin: "1%" } } })],
    ["in a config with no fund", { ...FLAT, layers: { owed, more } }],
  ])("is not one that is %s", async (_, given) => {
    expect(await noticesOf("unpaid-tranche", given)).toEqual([]);
  });

  test("is not one whose fund is left out of a comparison", async () => {
    const both = config({ fundingLevel: "80%" }, { more, other: { ...FUND, liabilities: "more" } });
    expect((await compare(both, { horizon: 1, fund: "plan", threads: 1 })).warnings).toEqual([]);
  });
});

describe("a fund that rebalances into a ladder", () => {
  const ladder = (...terms: number[]) => ({
    bonds: { type: "bond-ladder", holdings: terms.map((maturity) => ({ maturity, nominal: 100, coupon: 0 })) },
  });
  const part = { allocation: { bonds: "40%", cash: "60%" } };
  const whole = { allocation: { bonds: "100%" } };
  const said = (fund: object, layers: object) => noticesOf("ladder-runs-off", config(fund, layers));

  test("is told when that share turns to cash, as it does", async () => {
    const [{ key, text }] = await said(part, ladder(5, 12));
    expect(key).toBe("layers.plan.allocation.bonds");
    expect(text).toMatch(/keeps 40% .* repaid in year 12, and from then until year 20 that share is cash/);
    const { at } = await simulate(config(part, ladder(5, 12), { scenarios: 1 }));
    const overCash = (row: number) => at("bonds_index", row)[0] / at("cash_index", row)[0];
    expect(overCash(20)).toBeCloseTo(overCash(12), 12);
    expect(overCash(10)).not.toBeCloseTo(overCash(12), 6);
  });

  test("is told how much is repaid by the horizon, at the stage that holds it", async () => {
    const [{ key, text }] = await said({ stages: [{ from: { year: 1 }, ...part }] }, ladder(5, 30));
    expect(key).toBe("layers.plan.stages.0.allocation.bonds");
    expect(percentAfter("make up", text)).toBeCloseTo(1 / (1 + Math.exp(-0.04 * 25)), 2);
  });

  test("is not one that holds only a ladder which lasts, a ladder that barely ages, or a rolled gilt", async () => {
    expect(await said(whole, ladder(10, 30))).toEqual([]);
    expect(await said(whole, ladder(5, 12))).toHaveLength(1);
    expect(await said(part, ladder(40))).toEqual([]);
    expect(await said(part, { bonds: { type: "gilt", term: 5 } })).toEqual([]);
  });
});

describe("a sponsor with no firm of its own", () => {
  const firm = { volatility: "30%", equityBeta: 0.8, crashExposure: 3 };
  const world = (keys: object = {}) => ({
    equities: { uk: { volatility: "15%", riskPremium: "4%" } },
    crashes: { intensity: 0.1, mean: "-22%", volatility: "12%" },
    creditCycle: { firm, regearing: 0.3 },
    ...keys,
  });
  const sponsor = { defaultRate: "5%" };

  test("is told what share of its failures crashes bring, which a simulation bears out", async () => {
    // An equity that takes crashes and nothing else shows the steps that have one.
    const equities = { ...world().equities, marker: { volatility: 0, crashExposure: 1 } };
    const creditCycle = { ...world().creditCycle, equity: "uk" };
    const keys = world({ equities, creditCycle, years: 1, scenarios: 40_000 });
    const given = config({ sponsor: { ...sponsor, equity: "uk" } }, {}, keys);
    const [{ key, text }] = await noticesOf("crash-sponsor", given);
    expect(key).toBe("layers.plan.sponsor");
    const { at } = await simulate(given);
    const cash = at("cash_index", 1);
    const gains = at("marker_index", 1).map((index, each) => index / cash[each]);
    const calm = gains.toSorted((one, other) => one - other)[gains.length / 2];
    const crashed = gains.map((gain) => Number(Math.abs(gain - calm) > 1e-9));
    const failed = at("plan_failed", 1);
    // The allowances are half of the last digits printed.
    expectMean(crashed, percentAfter("come in the", text), "steps", 5e-4);
    expectMean(
      crashed.filter((_, each) => failed[each]),
      percentAfter("and", text),
      "failures",
      5e-3,
    );
  });

  test("is not warned of if it has one, cannot fail, or takes a firm that crashes barely touch", async () => {
    const said = (own: object, keys?: object) => noticesOf("crash-sponsor", config({ sponsor: own }, {}, world(keys)));
    expect(await said(sponsor)).toHaveLength(1);
    expect(await said({ ...sponsor, firm })).toEqual([]);
    expect(await said({ defaultRate: 0 })).toEqual([]);
    expect(await said(sponsor, { creditCycle: { firm: { ...firm, crashExposure: 0.3 }, regearing: 0.3 } })).toEqual([]);
  });
});
