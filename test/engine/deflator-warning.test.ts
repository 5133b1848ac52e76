import { expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.js";
import { compare } from "../../src/decisions/compare/compare.js";
import { unsampledShare } from "../../src/economy/warnings/unsampled-value.js";
import { check } from "../../src/engine/check.js";
import { modelOf } from "../../src/engine/plan.js";
import { pageOf, setOf } from "../report/pages.js";
import { noticesOf, percentAfter } from "../support/notices.js";
import { expectMean, simulate } from "../support/simulate.js";

const WORLD = {
  ...{ seed: "tails", scenarios: 1000, years: 20 },
  rates: { curve: "4%", factors: [{ meanReversion: 0.05, volatility: "1%" }], termPremium: "2%", tenors: [1] },
  inflation: { realCurve: "1%", meanReversion: 0.15, volatility: "0.8%", priceVolatility: "1%", riskPremium: "1%" },
  equities: { uk: { volatility: "14%", riskPremium: "8%" } },
  crashes: { intensity: 0.1, mean: "-20%", volatility: "10%", riskAversion: 2.5 },
};
const owing = (cashflows: object, indexation = "none") => ({ owed: { type: "liabilities", cashflows, indexation } });

test.each([
  ["nominal", 15, {}],
  ["real", 15, {}],
  ["nominal", 40, { views: { spot_1y: { 5: "4%", 20: "2%" } } }],
] as const)(
  "the share of a %s payment in year %d that is too rare to sample agrees with simulation",
  async (basis, term, keys) => {
    const [small, scenarios] = [100, 40_000];
    const layers = owing({ [term]: 1 }, basis === "real" ? "prices" : "none");
    const output = { columns: ["deflator", "owed_value", "owed_paid"] };
    const config = { ...WORLD, ...keys, scenarios, layers, output };
    const { at } = await simulate(config);
    const row = Math.min(term, WORLD.years);
    const [paid, left, [price]] = [at("owed_paid", row), at("owed_value", row), at("owed_value", 0)];
    const deflated = at("deflator", row).map((deflator, each) => (deflator * (paid[each] + left[each])) / price);
    // A sample of `small` expects two scenarios above this level. The mean is 1, so what is above it is 1 less what is
    // below, which has no heavy tail. Capping at the level takes the level's own sampling error out, to first order.
    const rare = 2 / small;
    const level = deflated.toSorted((one, other) => other - one)[rare * scenarios];
    const above = deflated.map((value) => 1 - Math.min(value, level) + rare * (level - 1));
    expectMean(above, unsampledShare(modelOf(await loadConfig(config)), term, basis, small));
  },
);

test("the warning weights each benefit by its value, and goes with more scenarios or nearer benefits", async () => {
  const config = { ...WORLD, layers: owing({ 1: 20, 20: 100 }) };
  const said = (keys: object) => noticesOf("heavy-deflator", { ...config, ...keys });
  const [{ text }] = await said({});
  const model = modelOf(await loadConfig(config));
  const [near, far] = [20 * Math.exp(-0.04), 100 * Math.exp(-0.8)];
  const lost = near * unsampledShare(model, 1, "nominal", 1000) + far * unsampledShare(model, 20, "nominal", 1000);
  expect(percentAfter("about", text)).toBeCloseTo(lost / (near + far), 2);
  expect(await said({ scenarios: 10 })).toHaveLength(1);
  for (const keys of [
    { scenarios: 1e7 },
    { layers: owing({ 3: 100 }) },
    { layers: owing({ 3: 100 }), scenarios: 10 },
    { layers: {} },
    { measure: "risk-neutral" },
    { output: { columns: ["owed_value"] } },
  ]) {
    expect(await said(keys), JSON.stringify(keys)).toEqual([]);
  }
  const accept = { "heavy-deflator": "Values come from the risk-neutral run." };
  expect((await check({ ...config, accept }, { set: ["measure=risk-neutral"] })).warnings).toEqual([]);
});

test("the reviewer is told, and neither the trustees nor a comparison, which use no deflator", async () => {
  const plan = { type: "fund", liabilities: "owed", fundingLevel: "80%", allocation: { uk: "50%", cash: "50%" } };
  const config = { ...WORLD, layers: { ...owing({ 20: 100 }), plan } };
  const folder = await setOf(config);
  expect((await pageOf(folder)).text(".cautions")).toContain("[heavy-deflator]");
  expect((await pageOf(folder, undefined, { for: "trustees" })).text(".cautions")).not.toContain("warning");
  expect((await compare(config, { horizon: 1, threads: 1 })).warnings).toEqual([]);
});
