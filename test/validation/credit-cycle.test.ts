import { describe, expect, it } from "vitest";
import {
  deflatorsSwapped,
  deflatorWithoutRebound,
  drifting,
  failedSeries,
  tradingCostKept,
  unpricedRebound,
} from "../../scripts/planted-faults.js";
import { CYCLE, cycleWith } from "./cycle-sets.js";
import { checkOf, notPassed, validated } from "./sets.js";

describe("a right set with a credit cycle passes", () => {
  it.each(
    Object.entries({
      "in the real world": CYCLE,
      "when risk-neutral": { ...CYCLE, measure: "risk-neutral" },
      "in single precision and pairs": { ...CYCLE, antithetic: true, output: { precision: "float32" } },
      "from calm, with several steps to a row": {
        ...cycleWith({ position: 0.6 }),
        stepsPerYear: 4,
        output: { every: 4 },
      },
      "after a stress": { ...CYCLE, stress: { spreads: 3 } },
      "without market_deflator": { ...CYCLE, output: { columns: ["deflator", "*_index", "spot_*", "bonds_*"] } },
    }),
  )("%s", async (_, keys) => expect(notPassed(await validated(keys))).toEqual([]));
});

it("tests what holds no credit by market_deflator, which is sharper, and credit by deflator", async () => {
  const both = await validated(CYCLE);
  const one = await validated({ ...CYCLE, output: { columns: ["deflator", "*_index", "spot_*"] } });
  const error = (validation: typeof both, series: string) =>
    Number(checkOf(validation, "free-lunch", series).standardError);
  expect(error(both, "uk_index")).toBeLessThan(error(one, "uk_index") / 1.5);
  expect(error(both, "bonds_bbb_7y_index")).toBe(error(one, "bonds_bbb_7y_index"));
  expect(checkOf(both, "martingale", "uk_index").note).toBe("Deflated by market_deflator.");
  expect(both.horizons.filter(({ deflator }) => deflator).map(({ series }) => series)).toEqual([
    "cash_index",
    "uk_index",
    "gilts_index",
  ]);
});

describe("a fault in the cycle fails:", () => {
  it("a rebound that the deflator lacks", async () => {
    const validation = await validated(CYCLE, deflatorWithoutRebound);
    expect(failedSeries(validation, "volatility")).toEqual(["deflator"]);
    expect(failedSeries(validation, "wide-spreads")).toEqual(["bonds_aaa_7y_index", "bonds_bbb_7y_index"]);
  });

  it("the deflators swapped", async () => {
    expect(failedSeries(await validated(CYCLE, deflatorsSwapped), "volatility")).toEqual([
      "deflator",
      "market_deflator",
    ]);
  });

  it.each(["deflator", "market_deflator"])("a drift in %s alone", async (series) => {
    expect(failedSeries(await validated(CYCLE, drifting(series, 0.03)), "zero-return")).toContain(series);
  });

  it.each([
    ["0%", 0.6],
    ["60%", 0.9],
  ])("a rebound earned beyond the %s that is priced", async (rebound, earned) => {
    const validation = await validated(cycleWith({ rebound }), unpricedRebound("bonds", earned));
    expect(failedSeries(validation, "wide-spreads")).toContain("bonds_bbb_7y_index");
  });

  it("a trading cost that the holder keeps", async () => {
    const validation = await validated({ ...CYCLE, scenarios: 4000 }, tradingCostKept("bonds_aaa_7y"));
    expect(failedSeries(validation)).toEqual(["bonds_aaa_7y_index"]);
    expect(checkOf(validation, "attribution", "bonds_aaa_7y_index").verdict).toBe("passed");
  });
});

it("allows for the loss that a missed crash would have brought to a firm that is geared to it", async () => {
  const detectable = async (crashExposure: number) => {
    const firm = { volatility: "20%", equityBeta: 0.5, crashExposure };
    const layers = { pool: { type: "constant-spread", term: 1, spread: "30bp" } };
    const crashes = { intensity: 1e-5, mean: "-40%", volatility: "1%", riskAversion: 0 };
    const keys = { ...cycleWith({ firm, rebound: 0 }), crashes, layers, years: 1, scenarios: 300 };
    return Number(checkOf(await validated(keys), "free-lunch", "pool_index").detectable);
  };
  // Such a crash takes 1 − exp(−6·0.41) = 91% of the geared firm, where a quarter is assumed of any other.
  expect((await detectable(6)) / (await detectable(0.5))).toBeGreaterThan(3);
});
