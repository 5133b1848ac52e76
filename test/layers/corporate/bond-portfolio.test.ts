import { describe, expect, test } from "vitest";
import { normalCdf } from "../../../src/numerics/normal.js";
import { normalExpectation } from "../../../src/numerics/quadrature.js";
import { findRoot } from "../../../src/numerics/roots.js";
import { calibrated, ENTANGLED, forwardMeanReturn, PLAIN } from "../../support/approaches.js";
import { correlation, ECONOMY, expectMean, FIRM, mean, simulate } from "../../support/simulate.js";

const [TERM, SPREAD] = [5, 0.02];
const portfolio = (keys = {}) => ({
  ...{ type: "bond-portfolio", firm: FIRM, term: TERM, spread: SPREAD, issuers: 20 },
  ...keys,
});

// Merton (1974), written out for FIRM in the PLAIN economy. The log of firm value over debt at maturity is normal.
const variance = 0.25 ** 2 * TERM;
const commonVariance = ((0.7 * 0.16) ** 2 + 0.14 ** 2) * TERM;
/** E[min(1, F)^power]. */
const payoffMoment = (logMean: number, logVariance: number, power = 1) =>
  normalCdf(logMean / Math.sqrt(logVariance)) +
  Math.exp(power * logMean + (power ** 2 * logVariance) / 2) *
    normalCdf(-(logMean + power * logVariance) / Math.sqrt(logVariance));
const pricedMean = findRoot((at) => payoffMoment(at, variance) - Math.exp(-SPREAD * TERM), -5, 5) as number;
const realMean = pricedMean + 0.7 * 0.04 * TERM;
const defaultProbability = normalCdf(-realMean / Math.sqrt(variance));

describe("defaults", () => {
  test.each([1, 4])("average Merton's real-world probability, in each pool, at %i steps a year", async (steps) => {
    const config = { ...PLAIN, scenarios: 6000, years: 2 * TERM, stepsPerYear: steps, layers: { p: portfolio() } };
    const set = await simulate({ ...config, output: { every: steps, columns: ["p_*", "uk_index"] } });
    for (const year of [TERM, 2 * TERM]) expectMean(set.at("p_defaults", year), 20 * defaultProbability);
    expect(set.columns.p_defaults.every((count, at) => Number.isInteger(count) && !(count && (at % 11) % TERM))).toBe(
      true,
    );
    expect(correlation(set.at("p_defaults", TERM), set.at("uk_index", TERM).map(Math.log))).toBeLessThan(-0.3);
  });

  test("are recorded, with the split of the spread", async () => {
    const { findings } = await calibrated({ ...PLAIN, layers: { p: portfolio() } });
    const expectedLoss = -Math.log(payoffMoment(realMean, variance)) / TERM;
    expect(findings.bonds?.[0]).toMatchObject({
      defaultProbability: expect.closeTo(defaultProbability, 10),
      annualisedDefault: expect.closeTo(-Math.log(1 - defaultProbability) / TERM, 10),
      expectedLoss: expect.closeTo(expectedLoss, 10),
      riskPremium: expect.closeTo(SPREAD - expectedLoss, 10),
    });
  });

  test.each(["real-world", "risk-neutral"])("average what is claimed with crashes and rates: %s", async (measure) => {
    const economy = { ...ENTANGLED, crashes: ECONOMY.crashes, measure };
    const config = { ...economy, scenarios: 20000, years: TERM, layers: { p: portfolio() } };
    const claim = (await calibrated(config)).claims.find(({ kind }) => kind === "averages");
    const set = await simulate({ ...config, output: { every: TERM, columns: ["p_defaults"] } });
    expectMean(set.at("p_defaults", -1), claim && "value" in claim ? claim.value : Number.NaN);
  });

  test("add up over the steps of a row", async () => {
    const config = { ...PLAIN, scenarios: 20, years: 4, layers: { p: portfolio({ term: 1, spread: "10%" }) } };
    const [each, sparse] = [await simulate(config), await simulate({ ...config, output: { every: 4 } })];
    const summed = each.at("p_defaults", 0).map((_, at) => each.columns.p_defaults.slice(5 * at, 5 * at + 5));
    expect(sparse.at("p_defaults", -1)).toEqual(summed.map((row) => row.reduce((sum, count) => sum + count)));
    expect(mean(sparse.at("p_defaults", -1))).toBeGreaterThan(10);
  });
});

test("risk falls to the large pool's as issuers grow, and not to zero (Exley & Smith 2002, 3.10)", async () => {
  const sizes = [1, 10, 400];
  const layers = Object.fromEntries(sizes.map((issuers) => [`n${issuers}`, portfolio({ issuers })]));
  const set = await simulate({ ...PLAIN, scenarios: 8000, years: TERM, output: { every: TERM }, layers });
  const expected = payoffMoment(realMean, variance);
  const ofOne = payoffMoment(realMean, variance, 2) - expected ** 2;
  const ofLargePool = normalExpectation(
    (z) => (payoffMoment(realMean + Math.sqrt(commonVariance) * z, variance - commonVariance) - expected) ** 2,
  );
  expect(ofLargePool).toBeGreaterThan(ofOne / 4);
  for (const issuers of sizes) {
    const squares = set.at(`n${issuers}_index`, -1).map((index) => (index * Math.exp(-SPREAD * TERM) - expected) ** 2);
    expectMean(squares, ofLargePool + (ofOne - ofLargePool) / issuers, `the variance of ${issuers}`);
  }
});

test.each([1, 12, 365])("a step is fair to 0.01 bp a year, at %i steps a year", async (stepsPerYear) => {
  const layer = portfolio({ issuers: 1, firm: { volatility: "25%", equityBeta: 1 } });
  const found = await forwardMeanReturn(layer, { stepsPerYear, draws: 1, nodes: 101 });
  expect(Math.abs(found - 1) * stepsPerYear).toBeLessThan(1e-6);
});

test("with priced crashes, deflated bonds price back to cost before and after maturity", async () => {
  const crashes = { ...ECONOMY.crashes, intensity: 0.3 };
  const layers = { p: portfolio({ term: 2, spread: "4%", issuers: 5 }) };
  const set = await simulate({ ...ENTANGLED, crashes, scenarios: 60000, years: 3, measure: "risk-neutral", layers });
  for (const row of [1, 2, 3]) {
    const deflator = set.at("deflator", row);
    expectMean(
      set.at("p_index", row).map((index, at) => index * deflator[at]),
      1,
    );
  }
});

describe("limits", () => {
  test("a firm with no volatility is sure to default, and earns the gilt's return", async () => {
    const layers = { p: portfolio({ firm: { volatility: 0, equityBeta: 0 } }) };
    const set = await simulate({ ...PLAIN, scenarios: 2, years: 7, layers });
    for (const index of set.columns.p_index) expect(index).toBeCloseTo(1, 10);
    expect(set.at("p_defaults", TERM)).toEqual([20, 20]);
  });

  test("firms with no risk of their own default together", async () => {
    const layers = { p: portfolio({ firm: { volatility: "16%", equityBeta: 1 } }) };
    const set = await simulate({ ...PLAIN, scenarios: 100, years: TERM, layers });
    expect(new Set(set.at("p_defaults", -1))).toEqual(new Set([0, 20]));
  });

  test("10,000 issuers run", async () => {
    const set = await simulate({ ...PLAIN, scenarios: 8, years: TERM, layers: { p: portfolio({ issuers: 10000 }) } });
    expect(Math.max(...set.at("p_defaults", -1))).toBeGreaterThan(1000);
  });

  test.each([
    [{ issuers: 10001 }, {}, /issuers.*the limit is 10,000 issuers/],
    [{ issuers: 0 }, {}, /at least 1 issuer/],
    [{ issuers: 2.5 }, {}, /whole number/],
    [{ term: 2.5 }, {}, /would mature between steps/],
    [{ term: 200 }, { stepsPerYear: 365 }, /73,000 steps, and the limit is 7,300/],
  ])("%o is refused", async (keys, run, message) => {
    await expect(calibrated({ ...PLAIN, ...run, layers: { p: portfolio(keys) } })).rejects.toThrow(message);
  });
});
