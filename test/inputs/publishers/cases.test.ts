import { expect, test } from "vitest";
import type { TableKind } from "../../../src/base/tables.js";
import { calibrateEquity } from "../../../src/calibration/equity.js";
import { calibrateRates } from "../../../src/calibration/rates/rates.js";
import { readFileTable } from "../../../src/inputs/file-tables.js";
import { createInputFiles } from "../../../src/inputs/files/input-files.js";
import { describeShared, scratch, shared } from "../../support/files.js";
import { ECONOMY, simulate } from "../../support/simulate.js";
import { expectRefusal } from "../read.js";

const files = createInputFiles();
const read = (kind: TableKind, file: string, keys = {}, valuationDate = "2024-03-14") =>
  readFileTable(kind, { file, ...keys }, { files, directory: shared("cases"), valuationDate });
const at = (name: string) => shared(`cases/${name}`);

describeShared("layouts that were once misread or refused", () => {
  test.each<[string, object, object?, string?]>([
    ["stats-above", { 0.5: 5.7, 1: 5.5, 10: 5.2, 30: 5.4 }, {}, "2024-05-31"],
    ["h15", { 0.5: 5.12, 2: 4.45, 10: 4.17, 30: 4.28 }],
    ["gsw", { 1: 4.89, 5: 4.21, 10: 4.24 }],
    ["boc", { 0.25: 4.93, 1: 4.65, 5: 3.57, 10: 3.49, 30: 3.36 }],
    ["rba", { 2: 3.75, 5: 3.72, 10: 4.06 }],
    ["ecb-long", { 1: 3.21, 5: 2.33, 10: 2.39, 30: 2.52 }],
    ["days-plain", { 1: 3.1, 2: 3.2, 5: 3.4, 10: 3.7, 30: 3.9 }],
    ["days-short", { [1 / 12]: 3.1, 0.25: 3.2, 0.5: 3.4, 1: 3.7 }],
    ["maturity-dates", { 1: 2.05, 2: 2.15, 5: 2.45, 10: 2.95, 30: 3.45 }, {}, "2025-12-31"],
    ["year-and-term", { 1: 3.8, 2: 3.9, 3: 4 }],
    ["hqm-two-row-dates", { 0.5: 5.31, 1: 5.05, 10: 5.16, 30: 5.36 }, { date: "2024-01-31" }],
    ["long-two-names", { 1: 3.9, 5: 4.1, 10: 4.6 }, { column: "GILT" }],
  ])("curve-%s", async (name, percents, keys, date) => {
    const rates = Object.fromEntries(Object.entries(percents).map(([term, rate]) => [term, Number(`${rate}e-2`)]));
    const expected = name === "h15" ? { par: rates, frequency: 2 } : { spot: rates, compounding: "continuous" };
    expect((await read("nominal-curve", `curve-${name}.csv`, keys, date)).inline).toEqual(expected);
  });

  test.each<[TableKind, string, object, object?]>([
    ["nominal-curve", "curve-discount-factors.csv", { discount: { 1: 0.962, 2: 0.924, 5: 0.813, 10: 0.637 } }],
    ["cashflows", "flows-starred.csv", { 2026: 100, 2027: 110, 2028: 120, 2029: 130 }],
    ["cashflows", "flows-long-tranches.csv", { 1: 1430, 2: 1560, 3: 1690 }],
    ["cashflows", "flows-date-and-time.csv", { 0.5: 1000, 1.5: 1100, 2.5: 1200 }, { keyColumn: "Time" }],
    ["grade-spreads", "spreads-average-row.csv", { AA: { 4: 0.007, 8: 0.009 }, BBB: { 4: 0.0175, 8: 0.02 } }],
    ["grade-spreads", "spreads-no-term.csv", { AA: { 5: 0.0045 }, A: { 5: 0.008 }, BBB: { 5: 0.014 } }, { term: 5 }],
    [
      "grade-spreads",
      "spreads-are-yields.csv",
      {
        AA: { 1: 0.0045, 5: 0.006, 10: 0.007 },
        A: { 1: 0.007, 5: 0.0095, 10: 0.0105 },
        BBB: { 1: 0.012, 5: 0.0155, 10: 0.017 },
      },
      { over: "Govt" },
    ],
  ])("%s %s", async (kind, file, expected, keys) => expect((await read(kind, file, keys)).inline).toEqual(expected));

  test.each<[TableKind, string, string, RegExp]>([
    ["grade-spreads", "spreads-are-yields.csv", "over", /yields/],
    ["matrix", "matrix-five-year.csv", "horizon", /five-year/],
    ["nominal-curve", "curve-forward-zero-title.csv", "quote", /forward rates/],
  ])("%s %s is refused", (kind, file, key, words) => expectRefusal(read(kind, file), key, words));

  test("a matrix with no headings, and the two spellings of the 1904 calendar", async () => {
    const { inline } = await read("matrix", "matrix-no-header-no-nr.csv", { remainder: "not-rated" });
    expect(inline).toMatchObject({ AA: { D: 0.001, NR: 0.04 }, BBB: { D: 0.01, NR: 0.06 } });
    expect((await read("cashflows", "d1904-true.xlsx")).inline).toEqual(
      (await read("cashflows", "d1904-1.xlsx")).inline,
    );
  });

  test.each<[string, object, number, RegExp]>([
    ["factors-monthly-only.csv#Mkt-RF", { cash: at("factors-monthly-only.csv#RF") }, -1.649, /excess return/],
    ["factors-monthly-then-annual.csv#Mkt-RF", {}, -1.652, /excess return/],
    ["returns-coded-missing.csv#Mines", {}, -2.201, /-99.99/],
    [
      "annual-returns-with-averages.csv#Shares",
      { cash: at("annual-returns-with-averages.csv#Bills") },
      2.374,
      /1990-2019/,
    ],
    ["prices-year-dot-month.csv#P", {}, -1.822, /dividends/],
    ["prices-investing-layout.csv#Price", {}, -1.822, /dividends/],
  ])("%s", async (source, cash, premium, words) => {
    const fit = await calibrateEquity({ equity: at(source), ...("cash" in cash ? cash : { cashRate: 0 }) });
    expect(100 * fit.riskPremium).toBeCloseTo(premium, 3);
    expect(fit.warnings.join()).toMatch(words);
  });

  test("a bill's discount gives the premium that its yield does", async () => {
    const [discount, yielded] = await Promise.all(
      ["TB3MS.csv", "DGS3MO.csv"].map((name) => calibrateEquity({ equity: at("yahoo-index.csv"), cashRate: at(name) })),
    );
    expect(Math.abs(discount.riskPremium - yielded.riskPremium)).toBeLessThan(1e-4);
    expect(discount.warnings.join()).toMatch(/dividends/);
  });

  test("swaptions one to a row fit as their matrix does", async () => {
    const matrix = `${scratch({ "v.csv": "Expiry,1Y,5Y,10Y\n1Y,86,83,78\n5Y,84,79,73" })}/v.csv`;
    const [long, wide] = await Promise.all(
      [at("swaptions-long.csv"), matrix].map((swaptions) => calibrateRates({ swaptions, curve: 0.03, factors: 1 })),
    );
    expect(long.residuals).toEqual(wide.residuals);
  });

  test("EIOPA's shocked curves were never calculated, and its others still read", async () => {
    const sheet = (name: string) =>
      read("nominal-curve", "../data/eiopa/EIOPA_RFR_20260630_Term_Structures.xlsx", { sheet: name, column: 3 });
    await expect(sheet("Spot_NO_VA_shock_UP")).rejects.toThrow(/open it and save it in Excel/);
    expect((await sheet("RFR_spot_no_VA")).inline).toMatchObject({ spot: { 10: 0.0285 } });
  });

  test("USS's benefits, in mid-year on its forward rates, have their published value of 67.5bn", async () => {
    const cashflows = { file: shared("data/uss/2017_valuation_CASHFLOWS_nominal_GBP.csv"), column: 2 };
    const curve = { file: shared("data/uss/2017_November_DISCOUNT_RATE_1_yr_forward_nominal.csv") };
    const layers = { uss: { type: "liabilities", cashflows, offset: -0.5, discount: { curve } } };
    const set = await simulate({ ...ECONOMY, valuationDate: "2017-03-31", years: 1, scenarios: 2, layers });
    expect(set.at("uss_value", 0)[0] / 1e9).toBeCloseTo(67.51, 2);
  });
});
