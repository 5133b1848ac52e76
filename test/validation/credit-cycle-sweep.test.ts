/** @module-tag slow */
import { expect, it } from "vitest";
import { failedSeries } from "../../scripts/planted-faults.js";
import { CYCLE, cycleWith } from "./cycle-sets.js";
import { validated } from "./sets.js";

it.each([1, 4])("knows the deflator's moments exactly, with %i steps to a row", async (every) => {
  // A strong cycle, far from its level and tied to rates, makes every term of the law count.
  const keys = {
    ...cycleWith({ rebound: "100%", regearing: 0.5, position: 4 }),
    correlations: { rates1: { uk: 0.8 } },
  };
  const { checks } = await validated({ ...keys, layers: {}, scenarios: 400_000, years: 4, output: { every } });
  const moments = checks.filter(
    ({ name, series }) => series === "deflator" && ["drift", "volatility", "correlation"].includes(name),
  );
  expect(moments).toHaveLength(7);
  for (const { estimate, expected, standardError } of moments)
    expect(Math.abs(Number(estimate) - Number(expected))).toBeLessThan(4 * Number(standardError));
});

it.each(
  Object.entries({
    "real-world": {},
    "risk-neutral": { measure: "risk-neutral" },
    stressed: { stress: { spreads: 3 }, antithetic: true },
    "five years to a row": { output: { every: 5 } },
  }),
)("fails no right set among 25 small ones: %s", async (name, keys) => {
  const layers = {
    ...CYCLE.layers,
    pool: { type: "constant-spread", term: 7, spread: "150bp" },
    loans: { type: "bond-portfolio", term: 4, spread: "150bp", issuers: 2 },
  };
  for (let seed = 0; seed < 25; seed++) {
    const set = { ...CYCLE, ...keys, layers, seed: `${name} ${seed}`, scenarios: 600, years: 10 };
    expect(failedSeries(await validated(set))).toEqual([]);
  }
});
