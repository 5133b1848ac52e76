import { describe, expect, it } from "vitest";
import {
  cashWithoutConvexity,
  drifting,
  equityWithoutConvexity,
  type Fault,
  failedSeries,
  fromAnotherSeed,
  rewritten,
  shuffled,
} from "../../scripts/planted-faults.js";
import type { CheckName } from "../../src/validation/checks.js";
import { FIRM } from "../support/simulate.js";
import { checkOf, GILTS, GRADED, MIX, validated } from "./sets.js";

const FIXED = { fixed: { type: "fixed-spread", term: 10, spread: "5bp" } };
const QUARTERLY = { stepsPerYear: 4, output: { every: 4 } };
const SCHEME = { scheme: { type: "liabilities", cashflows: { 1: 20, 5: 40, 12: 60 } } };
const setting =
  (column: string, at: number, value: number): Fault =>
  ({ columns }) => {
    columns[column][at] = value;
  };

describe("a fixed spread of 5 bp is measured, and nothing else fails", () => {
  it.each(
    Object.entries({
      "beside its gilt": { layers: { ...GILTS, ...FIXED } },
      "with no gilt": { layers: FIXED },
      "with several steps to a row": { layers: FIXED, ...QUARTERLY },
      "in single precision": { layers: FIXED, antithetic: true, output: { precision: "float32" } },
      "beside its gilt, with no yields": {
        layers: { ...GILTS, ...FIXED },
        output: { columns: ["deflator", "*_index"] },
      },
      "in 50 scenarios": { layers: FIXED, scenarios: 50 },
    }),
  )("%s", async (_, keys) => {
    const validation = await validated(keys);
    const { estimate, standardError } = checkOf(validation, "free-lunch", "fixed_index");
    expect(failedSeries(validation)).toEqual(["fixed_index"]);
    expect(Math.abs(Number(estimate) - 5e-4)).toBeLessThan(4 * Number(standardError) + 1e-7);
  });
});

describe("a planted fault is named", () => {
  const cases: [string, CheckName, string, Fault, object?][] = [
    ["a drift in cash", "free-lunch", "cash_index", drifting("cash_index", 5e-4)],
    ["a drift down in a gilt", "free-lunch", "gilts_index", drifting("gilts_index", -5e-4)],
    [
      "a drift in a grade",
      "attribution",
      "bonds_bbb_10y_index",
      drifting("bonds_bbb_10y_index", 5e-4),
      { layers: GRADED },
    ],
    ["a drift in prices", "drift", "price_level", drifting("price_level", 0.005)],
    [
      "a drift in a risk-neutral deflator",
      "free-lunch",
      "cash_index",
      drifting("deflator", 1e-5),
      { measure: "risk-neutral" },
    ],
    ["a wrong premium", "premium", "uk_index", drifting("uk_index", -0.02)],
    ["an equity without convexity", "free-lunch", "uk_index", equityWithoutConvexity("uk")],
    ["cash without convexity", "free-lunch", "cash_index", cashWithoutConvexity],
    ["a deflator from another seed", "free-lunch", "uk_index", fromAnotherSeed("deflator")],
    [
      "a deflator 10% out",
      "discount",
      "deflator",
      rewritten("deflator", (value, time) => (time > 0 ? 1.1 : 1) * value),
    ],
    ["a wrong volatility", "volatility", "uk_index", rewritten("uk_index", (value) => value ** 1.15)],
    ["a shuffled price level", "correlation", "price_level", shuffled("price_level")],
    ["a shuffled risk-neutral mix", "timing", "mix_index", shuffled("mix_index"), { measure: "risk-neutral" }],
    ["shuffled cash", "correlation", "cash_index", shuffled("cash_index")],
    ["a shuffled gilt, between rows", "tracking", "gilts_index", shuffled("gilts_index"), QUARTERLY],
    ["a shuffled spread", "order", "bonds_aa_10y_spread", shuffled("bonds_aa_10y_spread"), { layers: GRADED }],
    [
      "a shuffled spread, between rows",
      "tracking",
      "bonds_bbb_10y_index",
      shuffled("bonds_bbb_10y_spread"),
      { layers: GRADED, ...QUARTERLY },
    ],
    [
      "a negative spread",
      "bounds",
      "bonds_aa_10y_spread",
      setting("bonds_aa_10y_spread", 5, -1e-6),
      { layers: GRADED },
    ],
    [
      "a wrong spread today",
      "initial-value",
      "bonds_aa_10y_spread",
      setting("bonds_aa_10y_spread", 11, 0.00901),
      { layers: GRADED },
    ],
    [
      "a loss before time 0",
      "initial-value",
      "bonds_aa_10y_loss",
      setting("bonds_aa_10y_loss", 0, 1e-6),
      { layers: GRADED },
    ],
    ["a wrong yield today", "initial-curve", "spot_5y", setting("spot_5y", 22, -0.002 + 1e-9)],
    ["an index that comes back from 0", "bounds", "uk_index", setting("uk_index", 5, 0)],
    ["a row out of place", "layout", "scenario", setting("scenario", 5, 2)],
    [
      "payments that go missing",
      "pays-its-value",
      "scheme_value",
      rewritten("scheme_paid", () => 0),
      { layers: SCHEME },
    ],
    [
      "too many defaults",
      "average",
      "loans_defaults",
      rewritten("loans_defaults", (value) => 2 * value),
      { years: 3, layers: { loans: { type: "bond-portfolio", firm: FIRM, term: 3, spread: "3%", issuers: 10 } } },
    ],
  ];
  it.each(cases)("%s", async (_, name, series, fault, keys = {}) => {
    expect(failedSeries(await validated(keys, fault), name)).toContain(series);
  });
});

describe("one faulty column neither accuses nor excuses another", () => {
  const twoMixes = { layers: { ...MIX, heavier: { ...MIX.mix, equityWeight: "60%" } }, years: 30 };

  it("blames a mix for its own drift", async () => {
    expect(failedSeries(await validated(twoMixes, drifting("mix_index", 5e-4)))).toEqual(["mix_index"]);
  });

  it("blames the equity for a drift that shows only in the mixes", async () => {
    const validation = await validated(twoMixes, drifting("uk_index", 8e-4));
    expect(failedSeries(validation)).toEqual(["uk_index"]);
    expect(checkOf(validation, "free-lunch", "uk_index").estimate).toBeCloseTo(8e-4, 8);
  });

  it("does not excuse a mix that shares the equity's drift", async () => {
    const layers = { mix: { ...MIX.mix, equityWeight: "100%" } };
    const validation = await validated({ layers }, drifting("uk_index", 0.01), drifting("mix_index", 0.01));
    expect(failedSeries(validation, "free-lunch")).toEqual(["uk_index", "mix_index"]);
  });

  it("blames a wrong yield, and not its neighbours or the gilts priced on it", async () => {
    const bent = rewritten("spot_10y", (value, time) => value + 1e-6 * time);
    expect(failedSeries(await validated({}, bent))).toEqual(["spot_10y"]);
  });

  it.each(["uk_index", "spot_5y", "deflator"])("fails a NaN in %s once, and says where", async (column) => {
    const validation = await validated({}, setting(column, 2 * 11 + 4, Number.NaN));
    expect(validation.checks.filter(({ verdict }) => verdict === "failed")).toMatchObject([
      { name: "finite", series: column, estimate: 1, note: "The first is in scenario 3 at year 4." },
    ]);
  });
});

it("detects an error of the size that it says it could, and not one of a fifth of that", async () => {
  const keys = { layers: {} };
  const { detectable, estimate } = checkOf(await validated(keys), "free-lunch", "uk_index");
  const withError = async (error: number) =>
    checkOf(await validated(keys, drifting("uk_index", error - Number(estimate))), "free-lunch", "uk_index").verdict;
  expect(await withError(Number(detectable))).toBe("failed");
  expect(await withError(-Number(detectable))).toBe("failed");
  expect(await withError(Number(detectable) / 5)).toBe("passed");
});
