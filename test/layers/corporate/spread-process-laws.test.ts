/** @module-tag slow */
import { describe, expect, test } from "vitest";
import { calibrated, ENTANGLED, PLAIN } from "../../support/approaches.js";
import { describePython, python } from "../../support/python.js";
import { correlation, expectMean, LIMIT, pairs, simulate } from "../../support/simulate.js";

/** 2·meanReversion·level is 0.02, far below volatility² of 0.25. */
const FELLER_FAILS = { spread: 0.1, longRun: 0.1, meanReversion: 0.1, volatility: 0.5 };
const FELLER_HOLDS = { spread: 0.01, longRun: 0.02, meanReversion: 0.5, volatility: 0.08 };
const layer = (process: string, grades: object, keys = {}) => ({
  ...{ type: "spread-process", process, terms: [5], grades },
  ...keys,
});

/** The short spread in each scenario at the end, read back from the 5-year spread, which is linear in it. */
async function shortSpreads(grade: typeof FELLER_FAILS, run: object, keys = {}) {
  const quote = async (spread: number) => {
    const { findings } = await calibrated({
      ...PLAIN,
      layers: { s: layer("square-root", { A: { ...grade, spread } }) },
    });
    return findings.bonds?.[0].spread ?? Number.NaN;
  };
  const [atZero, atTenth] = [await quote(0), await quote(0.1)];
  const set = await simulate({ ...PLAIN, ...run, layers: { s: layer("square-root", { A: grade }, keys) } });
  return { set, short: set.at("s_a_5y_spread", -1).map((spread) => (0.1 * (spread - atZero)) / (atTenth - atZero)) };
}

describe("when the Feller condition fails", () => {
  test.each([1, 12])("nothing is floored, at %i steps a year", async (stepsPerYear) => {
    const run = { scenarios: 30000, years: 5, stepsPerYear, output: { every: 5 * stepsPerYear } };
    const { set, short } = await shortSpreads(FELLER_FAILS, run);
    expectMean(short, 0.1, "the short spread");
    expectMean(
      short.map((each) => (each - 0.1) ** 2),
      (0.1 * 0.25 * (1 - Math.exp(-1))) / 0.2,
      "its variance",
    );
    expect(Math.min(...short)).toBeGreaterThan(-1e-15);
    const losses = set.at("s_a_5y_loss", -1);
    expectMean(losses, 0.5, "the loss");
    expectMean(
      losses.map((loss) => Math.exp(-loss)),
      Math.exp(-5 * set.columns.s_a_5y_spread[0]),
      "what the losses leave",
    );
  });
});

test.each([
  ["fails", FELLER_FAILS, -1],
  ["fails", FELLER_FAILS, 0.6],
  ["holds", FELLER_HOLDS, -0.9],
  ["fails, with no reversion", { ...FELLER_FAILS, meanReversion: 0 }, -0.9],
])("stacked square-root bonds are fair when the Feller condition %s: case %#", async (_, AA, correlation) => {
  const BBB = { ...AA, spread: 2 * AA.spread, longRun: 2 * AA.longRun };
  const layers = { s: layer("square-root", { AA, BBB }, { correlation }), gilt: { type: "gilt", term: 5 } };
  const output = { columns: ["deflator", "gilt_index", "s_bbb_5y_index"] };
  const run = { measure: "risk-neutral", scenarios: 200000, antithetic: true, years: 1, output };
  const set = await simulate({ ...ENTANGLED, ...run, layers });
  const [deflator, gilt] = [set.at("deflator", 1), set.at("gilt_index", 1)];
  expectMean(pairs(set.at("s_bbb_5y_index", 1).map((index, at) => deflator[at] * (index - gilt[at]))), 0);
});

test("a square-root gap keeps its correlation over a long step", async () => {
  const { set, short } = await shortSpreads(FELLER_HOLDS, { scenarios: 20000, years: 1 }, { correlation: -0.5 });
  // A Gaussian process that reverts at 0.5 has 0.99 of its Brownian motion's correlation after a year.
  const found = correlation(short, set.at("uk_index", 1).map(Math.log));
  expect(Math.abs(found + 0.5 * 0.99)).toBeLessThan((LIMIT * 0.75) / Math.sqrt(20000));
});

describePython(["numpy", "scipy"], "against SciPy", () => {
  test.each([FELLER_FAILS, FELLER_HOLDS, { ...FELLER_FAILS, volatility: 0.18 }])(
    "a square-root spread has the non-central chi-square law: %o",
    async (grade) => {
      const run = { measure: "risk-neutral", scenarios: 20000, years: 2 };
      const { short } = await shortSpreads(grade, run, { correlation: -0.7 });
      const script = `
import json, sys, numpy as np
from scipy.stats import ncx2
g = json.load(sys.stdin); k, v = g["meanReversion"], g["volatility"] ** 2
c = v * -np.expm1(-2 * k) / (4 * k)
print(json.dumps(list(c * ncx2.ppf(g["levels"], 4 * k * g["longRun"] / v, g["spread"] * np.exp(-2 * k) / c))))`;
      const levels = [0.2, 0.4, 0.6, 0.8, 0.95, 0.995];
      for (const [at, quantile] of python(script, { ...grade, levels }).entries()) {
        expectMean(
          short.map((each) => +(each <= quantile)),
          levels[at],
        );
      }
    },
  );

  test.each([
    { spread: 0.01, longRun: 0.02, meanReversion: 0.3, volatility: 0.5 },
    { spread: 0.05, longRun: 0.03, meanReversion: 2, volatility: 1.2 },
    { spread: 0.01, longRun: 0.01, meanReversion: 0, volatility: 0.3 },
  ])("lognormal prices solve their differential equation, to 0.01 bp: %o", async (grade) => {
    const script = `
import json, sys, numpy as np
from scipy.linalg import expm
g = json.load(sys.stdin); h = 0.1
u = np.log(g["spread"]) + h * np.arange(-90, 91)
band = lambda weights: sum(w * np.eye(len(u), k=k - 2) for k, w in enumerate(weights))
first, second = band([1, -8, 0, 8, -1]) / (12 * h), band([-1, 16, -30, 16, -1]) / (12 * h * h)
moves = g["meanReversion"] * (np.log(g["longRun"]) - u)[:, None] * first + g["volatility"] ** 2 / 2 * second
moves[:2] = moves[-2:] = 0
print(json.dumps([-np.log(expm(t * (moves - np.diag(np.exp(u))))[90].sum()) / t for t in (1, 10, 30)]))`;
    const layers = { s: layer("lognormal", { A: grade }, { terms: [1, 10, 30] }) };
    const { findings } = await calibrated({ ...PLAIN, layers });
    for (const [at, spread] of python(script, grade).entries()) {
      expect(Math.abs((findings.bonds?.[at].spread ?? 0) - spread)).toBeLessThan(1e-6);
    }
  });
});
