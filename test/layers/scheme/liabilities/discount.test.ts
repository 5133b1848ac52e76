import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check } from "../../../../src/index.js";
import { describeShared, scratch, shared } from "../../../support/files.js";
import { ECONOMY, simulate } from "../../../support/simulate.js";

const flow = (discount: unknown, keys = {}) => ({ type: "liabilities", cashflows: { 20: 100 }, discount, ...keys });

test("a margin tapers with the date, and not with the term", async () => {
  const layers = { gilts: flow("gilts"), tapered: flow({ margin: { 2: "1.5%", "2035-06-30": "0.5%" } }) };
  const { at } = await simulate({ ...ECONOMY, valuationDate: "2025-06-30", years: 12, scenarios: 4, layers });
  // The areas under the margin, from each of these years to year 20.
  for (const [year, area] of [
    [0, 0.03 + 0.08 + 0.05],
    [6, 0.03 + 0.05],
    [12, 0.04],
  ]) {
    for (const [each, value] of at("tapered_value", year).entries()) {
      expect(value / at("gilts_value", year)[each]).toBeCloseTo(Math.exp(-area), 13);
    }
  }
});

test("a fixed curve's forward rates apply in every scenario, and no stress moves them", async () => {
  const discount = { curve: { spot: { 5: "2%", 20: "4%" }, compounding: "annual" } };
  const layers = {
    level: flow(discount),
    linked: flow(discount, { indexation: "prices" }),
    real: flow("gilts", { indexation: "prices" }),
    gilts: flow("gilts"),
  };
  const { at } = await simulate({ ...ECONOMY, years: 5, scenarios: 4, layers, stress: { rates: "-1%" } });
  expect(at("level_value", 0)[0]).toBeCloseTo(100 / 1.04 ** 20, 11);
  for (const [each, value] of at("level_value", 5).entries()) {
    expect(value).toBeCloseTo((100 * 1.02 ** 5) / 1.04 ** 20, 11);
    expect(at("linked_value", 5)[each] / value).toBeCloseTo(at("real_value", 5)[each] / at("gilts_value", 5)[each], 12);
  }
});

test("a fixed curve may be a file, for liabilities and for a fund's basis, and replaces an inherited one whole", async () => {
  const discount = { curve: { file: "curve.csv", compounding: "annual" } };
  const typed = { curve: { spot: { 1: "9%" } } };
  const layers = (given: object) => ({
    scheme: flow(given),
    fund: { type: "fund", liabilities: "scheme", allocation: { cash: 1 }, bases: { fixed: { discount: given } } },
  });
  const folder = scratch({
    "curve.csv": "Term,Spot rate (%)\n5,2\n20,4\n",
    "base.yaml": JSON.stringify({ ...ECONOMY, layers: layers(typed) }),
    "own.yaml": JSON.stringify({ extends: "base.yaml", layers: layers(discount) }),
  });
  const { calibration, config } = await check(join(folder, "own.yaml"));
  expect(calibration.scheme.value).toBeCloseTo(100 / 1.04 ** 20, 11);
  expect(calibration.fund.journey?.bases.fixed).toBeCloseTo(100 / 1.04 ** 20, 11);
  expect(config).not.toMatch(/curve.csv|1: 9%/);
});

describeShared("the Universities Superannuation Scheme in 2017", () => {
  test("has the published 67.5bn of liabilities on its own forward rates", async () => {
    const lines = readFileSync(shared("data/uss/2017_November_DISCOUNT_RATE_1_yr_forward_nominal.csv"), "utf8");
    const forwards = lines
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => Number(line.split(",")[2]));
    // A quote at each payment's own time, with the last rate held on.
    const spot: Record<number, number> = {};
    for (let year = 0, log = 0; year < 100; year++) {
      const forward = Math.log1p(forwards[Math.min(year, forwards.length - 1)]);
      spot[year + 0.5] = (log + forward / 2) / (year + 0.5);
      log += forward;
    }
    const cashflows = { file: shared("data/uss/2017_valuation_CASHFLOWS_nominal_GBP.csv"), column: 2 };
    const uss = { type: "liabilities", cashflows, offset: -0.5, discount: { curve: { spot } } };
    const { calibration } = await check({ ...ECONOMY, valuationDate: "2017-03-31", layers: { uss } });
    expect(Number(calibration.uss.value) / 1e9).toBeCloseTo(67.5, 1);
  });
});
