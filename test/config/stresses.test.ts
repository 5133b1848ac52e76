import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check } from "../../src/engine/check.js";
import { root, scratch } from "../support/files.js";
import { ECONOMY, simulate } from "../support/simulate.js";

const BASE = join(root, "configs/exley-smith.yaml");
const over = (base: string, stress: string) => ({
  extends: [base, join(root, `scenarios/${stress}.yaml`)],
  scenarios: 2,
});
const STRESSES = [
  ["rates-up", 0.01, 0.01, 1],
  ["rates-down", -0.01, -0.01, 1],
  ["inflation-shock", 0.005, -0.01, 1],
  ["credit-crisis", -0.005, -0.005, 3],
] as const;

test.each(STRESSES)("%s moves today's yields and spreads", async (stress, nominal, real, multiple) => {
  const [base, stressed] = await Promise.all([simulate(BASE, { scenarios: 2 }), simulate(over(BASE, stress))]);
  expect(stressed.columns.spot_10y[0] - base.columns.spot_10y[0]).toBeCloseTo(nominal, 12);
  expect(stressed.columns.real_spot_10y[0] - base.columns.real_spot_10y[0]).toBeCloseTo(real, 12);
  for (const name of ["shadow_aa_10y_spread", "margrabe_10y_spread"])
    expect(stressed.columns[name][0]).toBeCloseTo(0.009 * multiple, 12);
});

test.each(STRESSES)("%s lies over a base with nothing but rates", async (stress) => {
  const folder = scratch({
    "bare.yaml": "seed: 1\nrates: { curve: 4%, factors: [{ meanReversion: 0.1, volatility: 1% }] }",
  });
  const idle = { "inflation-shock": "no real curve to shift", "credit-crisis": "none to widen" }[stress];
  expect((await check(over(join(folder, "bare.yaml"), stress))).warnings).toEqual(
    idle ? [expect.stringContaining(idle)] : [],
  );
});

test("a credit crisis passes", async () => {
  const [base, stressed] = await Promise.all([
    simulate({ extends: BASE, scenarios: 2, years: 60 }),
    simulate({ ...over(BASE, "credit-crisis"), years: 60 }),
  ]);
  expect(stressed.at("shadow_aa_10y_spread", -1)[0]).toBeCloseTo(base.at("shadow_aa_10y_spread", -1)[0], 7);
});

test.each(STRESSES)(
  "%s gives the very numbers of the same shifts, where there is no fund",
  async (stress, ...moves) => {
    const [shift, realShift, spreadMultiple] = moves;
    const layers = { x: { type: "liabilities", cashflows: { 1.5: 10, 20: 10 }, indexation: { cap: "5%" } } };
    const size = { scenarios: 2, years: 3, layers };
    const shifted = await simulate({
      extends: BASE,
      ...size,
      rates: { shift },
      inflation: { realShift },
      spreadMultiple,
    });
    expect((await simulate({ ...over(BASE, stress), ...size })).columns).toEqual(shifted.columns);
  },
);

test("a stress by term is linear between its terms and level beyond, on both curves", async () => {
  const stress = { rates: { 5: "1%", 20: "-0.5%" }, inflation: { 10: "0%", 30: "1%" } };
  const [base, stressed] = await Promise.all(
    [{}, { stress }].map((keys) => simulate({ ...ECONOMY, years: 1, scenarios: 2, ...keys })),
  );
  const moves = {
    spot_1y: 0.01,
    spot_10y: 0.005,
    spot_30y: -0.005,
    real_spot_1y: 0.01,
    real_spot_20y: -0.01,
    real_spot_30y: -0.015,
  };
  for (const [name, move] of Object.entries(moves)) {
    expect(stressed.columns[name][0] - base.columns[name][0], name).toBeCloseTo(move, 13);
  }
});

describe("stresses laid over each other", () => {
  const folder = scratch({
    "base.yaml": "seed: 1\nrates: { curve: 4%, factors: [{ meanReversion: 0.1, volatility: 1% }] }",
    "down.yaml": "stress: { rates: -1% }",
    "twist.yaml": "stress: { rates: { 5: 1%, 20: -1% } }",
    "long.yaml": "stress: { rates: { 30: -1% } }",
    "further.yaml": "extends: down.yaml\nstress: { rates: -2% }",
    "all.yaml": "stress: { equities: -30% }",
    "uk.yaml": "stress: { equities: { uk: -10% } }",
    "us.yaml": "stress: { equities: { us: -10% } }",
    "shift.yaml": "rates: { shift: 1% }",
    "shift-again.yaml": "rates: { shift: 2% }",
  });
  const equities = { uk: { volatility: 0.1, riskPremium: 0 }, us: { volatility: 0.1, riskPremium: 0 } };
  const laid = (names: string[], keys = {}) =>
    check({ extends: ["base", ...names].map((name) => join(folder, `${name}.yaml`)), equities, ...keys });
  const replaced = async (names: string[], keys = {}) =>
    (await laid(names, keys)).warnings.filter((warning) => warning.includes("does not add to it"));

  test.each([
    [["down", "twist"], /twist.yaml:1: stress.rates: this replaces the -1% of .*down.yaml/],
    [["all", "uk"], /stress.equities.uk: this replaces the -30% of/],
    [["uk", "all"], /stress.equities: this replaces the figures of/],
    [["shift", "shift-again"], /rates.shift: this replaces the 1% of/],
  ])("%j warn", async (names, warning) => {
    expect(await replaced(names)).toEqual([expect.stringMatching(warning)]);
  });

  test.each([[["further"]], [["down", "all"]], [["uk", "us"]], [["down", "down"]]])("%j do not", async (names) => {
    expect(await replaced(names)).toEqual([]);
  });

  test("the later wins whole, and the config that lists them can settle it", async () => {
    expect((await laid(["twist", "long"])).config).toContain("rates: { 30: -1% }");
    expect(await replaced(["down", "twist"], { stress: { rates: "-1.5%" } })).toEqual([]);
  });
});
