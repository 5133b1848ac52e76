/** @module-tag slow */
import { expect, it } from "vitest";
import { type Fault, failedSeries } from "../../scripts/planted-faults.js";
import { loadConfig } from "../../src/config/load.js";
import { makePlan } from "../../src/engine/plan.js";
import { BASE, checkOf, validated } from "./sets.js";

it.each(
  Object.entries({
    "to-maturity": { spreads: { 5: "74bp" } },
    "each-step": { option: "each-step", spreads: { 5: "90bp" }, equityWeight: "20%", minimumSpread: "10bp" },
  }),
)("passes a %s bond by the mixture with no allowance, and fails it on the paper's prices", async (_, bond) => {
  const set = (keys: object) => ({
    scenarios: 20_000,
    years: 25,
    layers: { bond: { type: "margrabe", ...bond, ...keys } },
  });
  const right = await validated(set({ formula: "mixture" }));
  expect(right.verdict).toBe("passed");
  expect(checkOf(right, "wide-spreads", "bond_5y_index").allowance).toBeUndefined();
  const { layers } = makePlan(await loadConfig({ ...BASE, ...set({}) }));
  const papers: Fault = ({ columns }, { elsewhere }) => void Object.assign(columns, elsewhere({ layers }).columns);
  expect(failedSeries(await validated(set({ formula: "mixture" }), papers), "wide-spreads")).toEqual(["bond_5y_index"]);
});

it.each(
  Object.entries({
    "when risk-neutral": { measure: "risk-neutral" },
    "with several steps to a row": { stepsPerYear: 2, output: { every: 2 } },
    "without its spreads": { output: { columns: ["deflator", "*_index", "*spot_*", "price_level"] } },
  }),
)("allows the paper's formula its bias in a large set %s", async (_, keys) => {
  const layers = { bond: { type: "margrabe", spreads: { 2: "10bp", 5: "74bp" } } };
  const validation = await validated({ ...keys, layers, scenarios: 40_000, years: 10 });
  expect(failedSeries(validation)).toEqual([]);
  expect(checkOf(validation, "wide-spreads", "bond_5y_index").approximate).toBe(true);
});
