import { expect, test } from "vitest";
import { loadConfig } from "../../../src/config/load.js";
import { makePlan } from "../../../src/engine/plan.js";
import { openingHoldings } from "../../../src/engine/today/holdings.js";
import { WORLD } from "../../decisions/risk/support.js";
import { FIRM, simulate } from "../../support/simulate.js";

const owed = { type: "liabilities", cashflows: { 20: 100 } };
const fund = { type: "fund", liabilities: "owed", fundingLevel: "100%" };
const holdingsOf = async (source: object) => openingHoldings(makePlan(await loadConfig({ ...source })), "fund");

test("each holding is called what it is", async () => {
  const strip = { maturity: 10, coupon: 0, nominal: 1 };
  const kinds = {
    ...{ cash: "cash", uk: "equities", us: "foreign equities", us_hedged: "foreign equities" },
    ...{ usd_cash: "foreign cash", treasuries: "foreign government bonds", long: "gilts", real: "linkers" },
    ...{ matching: "matching", owed: "matching", bonds: "corporate bonds", mix: "mix", ladder: "ladder" },
  };
  const allocation = { ...Object.fromEntries(Object.keys(kinds).map((asset) => [asset, 0.05])), cash: "rest" };
  const layers = {
    treasuries: { type: "gilt", currency: "usd", term: 10 },
    long: { type: "gilt", term: 15 },
    real: { type: "index-linked-gilt", term: 15 },
    bonds: { type: "constant-spread", term: 10, spread: "90bp", firm: FIRM },
    mix: { type: "equity-gilt-mix", term: 10, equityWeight: "60%" },
    ladder: { type: "bond-ladder", firm: FIRM, holdings: [strip, { ...strip, spread: "1%" }] },
    ...{ owed, fund: { ...fund, allocation } },
  };
  const { holdings } = await holdingsOf({ ...WORLD, layers });
  const byAsset = Object.fromEntries(holdings.map((each) => [each.asset, each]));
  expect(Object.fromEntries(holdings.map(({ asset, kind }) => [asset, kind]))).toEqual(kinds);
  expect(holdings[0]).toMatchObject({ asset: "cash", weight: expect.closeTo(0.4, 12) });
  expect(byAsset.ladder.giltShare).toBeCloseTo(1 / (1 + Math.exp(-0.1)), 12);
  expect([byAsset.mix.equityShare, byAsset.us.currency, byAsset.us_hedged.currency]).toEqual([0.6, "usd", undefined]);
});

test.each([
  ["no trigger is met", ["110%", 0], ["120%", 0], undefined, 0, "a"],
  ["a trigger is met", ["95%", 0], ["120%", 0], undefined, 1, "b"],
  ["its move takes time", ["95%", 2], ["120%", 0], undefined, 1, "a"],
  ["a stress undoes it", ["95%", 0], ["120%", 0], "-2%", 1, "b"],
  ["a stress meets the next", ["95%", 0], ["120%", 0], "2%", 2, "c"],
  ["that move takes time", ["95%", 0], ["120%", 2], "2%", 2, "b"],
  ["both take time", ["95%", 2], ["120%", 2], "2%", 2, "a"],
] as const)("the holdings are those that earn the first step's return, where %s", async (...given) => {
  const [, one, other, rates, stage, asset] = given;
  const stages = [one, other].map(([fundingLevel, over], at) => ({
    ...{ from: { fundingLevel }, allocation: { ["bc"[at]]: 1 } },
    ...(over > 0 && { over }),
  }));
  const gilts = Object.fromEntries([..."abc"].map((name, at) => [name, { type: "gilt", term: 2 + at }]));
  const layers = { ...gilts, owed, fund: { ...fund, allocation: { a: 1 }, stages } };
  const source = { ...WORLD, scenarios: 2, years: 1, layers, ...(rates && { stress: { rates } }) };
  expect(await holdingsOf(source)).toMatchObject({ stage, holdings: [{ asset, weight: 1 }] });
  const { at } = await simulate(source);
  expect(at("fund_stage", 0)[0]).toBe(stage);
  expect(at("fund_assets", 1)[0] / at("fund_assets", 0)[0]).toBeCloseTo(at(`${asset}_index`, 1)[0], 12);
});
