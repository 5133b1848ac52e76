import { describe, expect, test } from "vitest";
import { loadConfig } from "../../../../src/config/load.js";
import { jumpOutcomes, logJumpDebtRatio } from "../../../../src/credit/merton/jump-mixture.js";
import { fitFirm } from "../../../../src/economy/firm.js";
import { covariance, driverShock, zeroShock } from "../../../../src/economy/gaussian/step-law.js";
import { check } from "../../../../src/engine/check.js";
import { makePlan } from "../../../../src/engine/plan.js";
import { gatherFlows } from "../../../../src/layers/corporate/bond-ladder/gather.js";
import { coverOf, driftSoFar } from "../../../../src/layers/corporate/bond-ladder/issuer.js";
import { forwardDrift } from "../../../../src/layers/firm/firm.js";
import { ECONOMY, estimate, expectMean, FIRM, LIMIT, pairs, simulate } from "../../../support/simulate.js";
import { type Bond, flowsOf, ladderValue } from "./closed-form.js";

const CYCLE = {
  firm: { volatility: "31%", equityBeta: 0.8, sectorVolatility: "23%", crashExposure: 2.9, bankruptcyCost: "45%" },
  regearing: 0.26,
  rebound: "60%",
  tradingCost: "23bp",
};
const GRADED = {
  type: "shadow-merton",
  firm: FIRM,
  regearing: 0.5,
  spreads: { A: { 2: "60bp", 10: "140bp" }, BBB: { 5: "2%" } },
};

const varied = (count: number): Bond[] =>
  Array.from({ length: count }, (_, at) => ({
    maturity: 0.4 + 24 * ((0.1 + at * 0.6180339887) % 1),
    coupon: 0.06 * ((at * 0.4142) % 1),
    nominal: 1 + (at % 7),
    spread: 0.004 + 0.04 * ((at * 0.7321) % 1) ** 2,
    linked: at % 4 === 3,
  }));
const withLadder = (keys: object, rest: { layers?: object; [key: string]: unknown } = {}) => ({
  ...ECONOMY,
  ...{ scenarios: 2, years: 3, stepsPerYear: 1 },
  ...rest,
  layers: { ladder: { type: "bond-ladder", ...keys }, ...rest.layers },
});
const FLAT = { rates: { ...ECONOMY.rates, curve: "4%" } };
const found = async (config: object) => (await check({ ...config })).calibration.ladder;

describe("today's value", () => {
  test("is the flows on gilts plus their spreads, whatever the trading cost", async () => {
    const config = withLadder({ holdings: varied(12) }, { creditCycle: CYCLE });
    const expected = await ladderValue(config, "ladder");
    expect((await simulate(config)).at("ladder_value", 0)[0] / expected).toBeCloseTo(1, 13);
  });

  test("counts dated coupons back by calendar months, and leaves out what has matured", async () => {
    const holdings = [
      { maturity: "2026-08-31", coupon: "6%", nominal: 100 },
      { name: "old", maturity: "2025-06-30", coupon: "6%", nominal: 100 },
    ];
    const { calibration, warnings } = await check(withLadder({ holdings }, { ...FLAT, valuationDate: "2025-06-30" }));
    // 31 August 2025, 28 February 2026 and 31 August 2026.
    const at = (days: number) => Math.exp((-0.04 * days) / 365);
    expect(calibration.ladder.value).toBeCloseTo(3 * at(62) + 3 * at(243) + 103 * at(427), 11);
    expect(warnings.join()).toMatch(/1 holding .*left out: old/);
  });

  test("takes a grade's spread at each flow's term, after any stress, and that layer's firm", async () => {
    const holdings = [{ maturity: 6, coupon: "5%", nominal: 100, frequency: 1, grade: "A3" }];
    const rest = { ...FLAT, layers: { graded: GRADED }, stress: { spreads: 2, rates: "-1%" } };
    const { calibration, warnings } = await check(withLadder({ holdings, credit: "graded" }, rest));
    const price = (rate: number, multiple: number) =>
      [60, 60, 70, 80, 90, 100].reduce(
        (sum, points, at) => sum + (at === 5 ? 105 : 5) * Math.exp(-(rate + (multiple * points) / 1e4) * (at + 1)),
        0,
      );
    expect(calibration.ladder.unstressedValue).toBeCloseTo(price(0.04, 1), 10);
    expect(calibration.ladder.value).toBeCloseTo(price(0.03, 2), 10);
    expect(warnings.join()).toContain("A3 as A");
    expect(await found(withLadder({ holdings, credit: "graded", firm: FIRM }, rest))).toEqual(calibration.ladder);
  });
});

describe("flows that are gathered", () => {
  const firms = {
    "the cycle's": CYCLE.firm,
    "one with no risk of its own": { ...CYCLE.firm, volatility: Math.hypot(0.112, 0.23) },
  };
  test.each(Object.entries(firms))("are worth what they are one by one, for %s firm", async (_, settings) => {
    const { model } = makePlan(
      await loadConfig(withLadder({ holdings: varied(1) }, { creditCycle: { ...CYCLE, firm: settings } })),
    );
    const issuer = { firm: model.cycle?.firm ?? expect.unreachable(), tradingCost: 0 };
    const { firm } = issuer;
    const shocks = Float64Array.of(-30, -4, -2.03, -1.1, -0.47, 0, 0.81);
    const all = varied(30)
      .flatMap(flowsOf)
      .map(({ time, amount, spread }) => ({ time, amount, cover: coverOf(issuer, spread, time) }))
      .sort((one, other) => one.time - other.time);
    for (const now of [0.25, 2, 9, 20]) {
      const flows = all.filter(({ time }) => time > now);
      const gilt = (time: number) =>
        Math.exp(0.03 * 20 * Math.expm1(-0.05 * (time - now)) - 0.04 * Math.expm1(-0.5 * (time - now)));
      const sums = new Float64Array(shocks.length);
      for (const part of gatherFlows(flows, { model, issuer, basis: "nominal", now })) {
        part.add(
          sums,
          shocks.map(() => gilt(part.time)),
          shocks,
        );
      }
      const promised = flows.reduce((sum, { time, amount }) => sum + amount * gilt(time), 0);
      for (const [lane, shock] of shocks.entries()) {
        const exact = flows.reduce((sum, { time, amount, cover }) => {
          const at = cover + shock + driftSoFar(model, firm, now, time, "nominal");
          const variance = firm.volatility ** 2 * time - firm.commonVariance * now;
          const outcomes = jumpOutcomes(firm.crashes["risk-neutral"], time - now);
          return sum + amount * gilt(time) * Math.exp(logJumpDebtRatio(at, variance, outcomes, undefined, 0.45));
        }, 0);
        expect(Math.abs(sums[lane] - exact) / promised, `at ${now}, ${shock}`).toBeLessThan(2e-6);
      }
    }
  });

  test("drift as the sum of their steps does, against a nominal or a real zero", async () => {
    const correlations = { ...ECONOMY.correlations, prices: { uk: 0.3 } };
    const { model } = makePlan(await loadConfig({ ...ECONOMY, correlations, scenarios: 2, years: 3, stepsPerYear: 1 }));
    const firm = fitFirm(model, model.equities[0], { volatility: 0.25, equityBeta: 0.7, sectorVolatility: 0.1 });
    const terms = [7.3, 6.3, 5.3];
    const nominal = terms.reduce((sum, term) => sum + forwardDrift(model, firm, term), 0);
    expect(driftSoFar(model, firm, 3, 7.3, "nominal")).toBeCloseTo(nominal, 13);
    const against = (term: number, basis: "real" | "nominal") =>
      firm.marketVolatility * covariance(model, driverShock(model, firm.equity.driver), zeroShock(model, term, basis));
    const real = terms.reduce((sum, term) => sum + against(term, "nominal") - against(term, "real"), nominal);
    expect(driftSoFar(model, firm, 3, 7.3, "real")).toBeCloseTo(real, 13);
  });
});

describe("a corporate ladder", () => {
  test.each([
    ["real-world", 1, true],
    ["risk-neutral", 1, true],
    ["real-world", 4, true],
    ["risk-neutral", 4, false],
  ])("pays its value: %s, %i steps a year, cycle %s", async (measure, stepsPerYear, cycle) => {
    const holdings = varied(16);
    const gilts = { type: "bond-ladder", holdings: holdings.map((each) => ({ ...each, spread: 0 })) };
    const output = { every: stepsPerYear, columns: ["deflator", "*_value", "*_paid"] };
    const rest = { measure, stepsPerYear, scenarios: 12_000, years: 6, antithetic: true, output, layers: { gilts } };
    const set = await simulate(
      withLadder({ holdings, ...(!cycle && { firm: FIRM }) }, { ...rest, ...(cycle && { creditCycle: CYCLE }) }),
    );
    const worth = (layer: string, last: number) =>
      Array.from({ length: set.scenarios }, (_, scenario) => {
        const { deflator, [`${layer}_value`]: value, [`${layer}_paid`]: paid } = set.columns;
        const start = scenario * set.rows;
        let sum = deflator[start + last] * value[start + last];
        for (let row = 1; row <= last; row++) sum += deflator[start + row] * paid[start + row];
        return sum / value[start];
      });
    for (const row of [1, 6]) {
      const control = worth("gilts", row);
      expectMean(pairs(control), 1, "gilts");
      expectMean(pairs(worth("ladder", row).map((each, at) => each - control[at])), 0, `over gilts at ${row}`);
    }
  });

  // bond-portfolio draws each firm's own shocks, and its defaults, on the same common shocks.
  test("of one zero is what many single firms come to, scenario by scenario", async () => {
    const issuers = 1000;
    const layers = { firms: { type: "bond-portfolio", term: 4, spread: "3%", issuers } };
    const holdings = [{ maturity: 4, coupon: 0, nominal: 100, spread: "3%" }];
    const config = withLadder({ holdings }, { scenarios: 400, years: 4, creditCycle: CYCLE, layers });
    const set = await simulate(config);
    for (const row of [1, 3, 4]) {
      const firms = set.at("firms_index", row);
      const gaps = set.at("ladder_index", row).map((each, at) => each / firms[at] - 1);
      expectMean(gaps, 0, `at ${row}`);
      expect(estimate(gaps).error * Math.sqrt(400)).toBeLessThan(0.5 / Math.sqrt(issuers));
    }
    const lost = set.at("ladder_defaulted", 4);
    for (const [at, paid] of set.at("ladder_paid", 4).entries()) {
      expect(paid).toBeCloseTo(100 * Math.exp(-0.0023 * 4) * (1 - lost[at]), 10);
    }
    const { ladder, firms } = (await check(config)).calibration;
    for (const key of [
      "expectedLoss",
      "riskPremium",
      "defaultProbability",
      "annualisedDefault",
      "hedgeRatio",
    ] as const) {
      expect(ladder.bonds?.[0][key], key).toBeCloseTo(Number(firms.bonds?.[0][key]), 7);
    }
  });

  test("loses to defaults what its findings say", async () => {
    const holdings = [{ maturity: 5, coupon: 0, nominal: 1, spread: "2%", grade: "BBB" }];
    const config = withLadder(
      { holdings },
      { scenarios: 20_000, years: 5, creditCycle: CYCLE, output: { columns: ["ladder_defaulted"] } },
    );
    const { expectedLoss = 0, grade } = (await found(config)).bonds?.[0] ?? {};
    const { mean, error } = estimate((await simulate(config)).at("ladder_defaulted", 5));
    expect(grade).toBe("BBB");
    expect(Math.abs(mean + Math.expm1(-5 * (expectedLoss - 0.0023)))).toBeLessThan(LIMIT * error);
  });
});

test.each([1, 4, 12])("gilts that match a scheme keep it at 100%, at %i steps a year", async (stepsPerYear) => {
  const holdings = [2.3, 5, 7.75, 8.1, 14.6].flatMap((maturity, at) => [
    { maturity, coupon: "4%", nominal: 100 + at },
    { maturity: maturity + 0.2, coupon: "1%", nominal: 50, linked: true, frequency: 4 },
  ]);
  const tranche = (linked: boolean) => {
    const cashflows: Record<number, number> = {};
    for (const flow of holdings.flatMap(flowsOf)) {
      if (flow.linked === linked) cashflows[flow.time] = (cashflows[flow.time] ?? 0) + flow.amount;
    }
    return { type: "liabilities", cashflows, indexation: linked ? "prices" : "none" };
  };
  const fund = { type: "fund", liabilities: ["level", "linked"], allocation: { ladder: 1 } };
  const layers = { level: tranche(false), linked: tranche(true), fund };
  const noEquity = { equities: undefined, crashes: undefined, correlations: undefined };
  const stress = { rates: "-1%", inflation: "1%" };
  const { columns } = await simulate(
    withLadder({ holdings }, { ...noEquity, stress, stepsPerYear, years: 16, scenarios: 16, layers }),
  );
  expect(Math.max(...columns.fund_funding_level.map((level) => Math.abs(level - 1)))).toBeLessThan(1e-9);
  expect(Math.max(...columns.ladder_defaulted)).toBe(0);
});

const bond = { maturity: 5, coupon: "4%", nominal: 100 };
test.each([
  [{ holdings: [] }, "give at least one holding"],
  [{ holdings: Array(5001).fill(bond) }, "the limit is 5,000 holdings"],
  [{ holdings: [{ ...bond, maturity: 2035 }] }, "holdings.0.maturity: expected years from now"],
  [{ holdings: [{ ...bond, maturity: "2035-01-31" }] }, "needs a valuationDate"],
  [{ holdings: [{ ...bond, coupon: 4 }] }, "Did you mean 4%"],
  [{ holdings: [{ ...bond, spread: "1%" }] }, "ladder.firm: is missing"],
  [{ holdings: [{ ...bond, name: "XS1", spread: "10bp" }], firm: FIRM, tradingCost: "20bp" }, "for XS1, 10bp leaves"],
  [{ holdings: [{ ...bond, grade: "AA" }] }, "Give the ladder credit: LAYER"],
  [{ holdings: [{ ...bond, grade: "AA" }], credit: "graded" }, "graded has no grade AA"],
])("refuses bad holdings: %#", async (keys, message) => {
  await expect(check(withLadder(keys, { layers: { graded: GRADED } }))).rejects.toThrow(message);
});
