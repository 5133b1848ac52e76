import { describe, expect, it } from "vitest";
import { drifting, type Fault, failedSeries, unpricedRebound } from "../../scripts/planted-faults.js";
import { describeValidation } from "../../src/cli/describe-validation.js";
import { loadConfig } from "../../src/config/load.js";
import { makePlan, shapeOfConfig } from "../../src/engine/plan.js";
import { examineBlocks } from "../../src/validation/examine.js";
import { describeSubject } from "../../src/validation/expected-set.js";
import { FIRM, simulate } from "../support/simulate.js";
import { cycleWith } from "./cycle-sets.js";
import { BASE, checkOf, GILTS, GRADED, notPassed, validated } from "./sets.js";

/** An index that gains this much a year more in the rows that start with a spread above a level. */
const gainingAbove =
  (asset: string, level: number, rate: number): Fault =>
  ({ columns }) => {
    let gain = 1;
    columns[`${asset}_index`] = columns[`${asset}_index`].map((value, at) => {
      if (columns.time[at] === 0) gain = 1;
      else if (columns[`${asset}_spread`][at - 1] > level) gain *= Math.exp(rate);
      return value * gain;
    });
  };

it("tests every index that holds credit risk, and no other", async () => {
  const layers = {
    ...BASE.layers,
    ...GRADED,
    pool: { type: "constant-spread", firm: FIRM, term: 10, spread: "90bp" },
    loans: { type: "bond-portfolio", firm: FIRM, term: 4, spread: "90bp", issuers: 5 },
  };
  const validation = await validated({ layers });
  expect(validation.checks.filter(({ name }) => name === "wide-spreads").map(({ series }) => series)).toEqual(
    ["mix", "bonds_aa_10y", "bonds_bbb_10y", "pool", "loans"].map((asset) => `${asset}_index`),
  );
  expect(notPassed(validation)).toEqual([]);
});

it("is left out where all states are alike", async () => {
  const { checks } = await validated({ layers: GRADED, years: 1 });
  expect(checks.filter(({ name }) => name === "wide-spreads")).toEqual([]);
});

it("measures a planted gain at its size, in the tenth of states", async () => {
  const keys = { layers: GRADED, scenarios: 3000 };
  // Every state of the widest tenth is above today's spread.
  const validation = await validated(keys, gainingAbove("bonds_aa_10y", 0.009, 0.01));
  const { estimate, standardError } = checkOf(validation, "wide-spreads", "bonds_aa_10y_index");
  expect(Math.abs(Number(estimate) - 0.01)).toBeLessThan(4 * Number(standardError));
  expect(standardError).toBeLessThan(0.001);
});

it("finds a bias by state in layers that have no spread column", async () => {
  const layers = {
    held_pool: { type: "constant-spread", term: 7, spread: "150bp" },
    held_loans: { type: "bond-portfolio", term: 10, spread: "150bp", issuers: 5 },
  };
  const validation = await validated({ ...cycleWith({ rebound: 0 }), layers }, unpricedRebound("held", 0.6));
  expect(failedSeries(validation, "wide-spreads")).toEqual(["held_pool_index", "held_loans_index"]);
});

it("finds one in an index whose claim names no gilt", async () => {
  const layers = { held: { type: "bond-portfolio", term: 10, spread: "150bp", issuers: 5 } };
  const [priced, unpriced] = await Promise.all(
    ["60%", 0].map((rebound) => loadConfig({ ...BASE, ...cycleWith({ rebound }), layers })),
  );
  const verdictBy = async (config: typeof priced) => {
    const subject = describeSubject(config, makePlan(config), shapeOfConfig(config));
    const { columns, rows, scenarios } = await simulate({ ...BASE, ...cycleWith({}), layers });
    if (config === unpriced) columns.deflator = columns.market_deflator;
    const claims = [{ kind: "martingale", column: "held_index" } as const];
    const validation = await examineBlocks({ ...subject, claims }, [
      { columns, scenarios, firstScenario: 1, rowsPerScenario: rows },
    ]);
    return checkOf(validation, "wide-spreads", "held_index").verdict;
  };
  expect([await verdictBy(priced), await verdictBy(unpriced)]).toEqual(["passed", "failed"]);
});

it("does not lay a faulty equity on the bonds that it hedges", async () => {
  const validation = await validated({ layers: { ...GILTS, ...GRADED } }, drifting("uk_index", 0.05));
  expect(failedSeries(validation)).toContain("uk_index");
  expect(failedSeries(validation, "wide-spreads")).toEqual([]);
});

describe("a Margrabe bond", () => {
  const bond = (keys: object) => ({
    scenarios: 10_000,
    years: 25,
    layers: { bond: { type: "margrabe", spreads: { 5: "74bp" }, ...keys } },
  });
  const wide = (validation: Awaited<ReturnType<typeof validated>>) =>
    checkOf(validation, "wide-spreads", "bond_5y_index");

  it("passes by the paper's formula, whose bias is seen and explained", async () => {
    const validation = await validated(bond({}));
    expect(validation.verdict).toBe("passed");
    expect(wide(validation)).toMatchObject({ approximate: true, note: expect.stringContaining("formula: mixture") });
    expect(describeValidation(validation)).toMatch(
      /Known approximation.*\n {2}bond_5y_index: is \d+\.\d\d bp a year.*\n.*formula: mixture/,
    );
  });

  it("fails for a fault beyond that bias", async () => {
    const check = wide(await validated(bond({}), gainingAbove("bond_5y", 0.01, 0.005)));
    expect(check.verdict).toBe("failed");
    expect(check.note).toBeUndefined();
  });
});
