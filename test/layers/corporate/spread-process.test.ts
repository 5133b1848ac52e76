import { describe, expect, test } from "vitest";
import { noticeText } from "../../../src/base/notices.js";
import { vasicekZero } from "../../../src/credit/barrier/vasicek.js";
import { integrate } from "../../../src/numerics/quadrature.js";
import { calibrated, ENTANGLED, forwardMeanReturn, PLAIN } from "../../support/approaches.js";
import { correlation, deviation, ECONOMY, expectMean, pairs, simulate } from "../../support/simulate.js";

const PROCESSES = ["random-walk", "mean-reverting", "square-root", "lognormal"];
const VOLATILITY: Record<string, number> = {
  "random-walk": 0.004,
  "mean-reverting": 0.006,
  "square-root": 0.08,
  lognormal: 0.6,
};
const AA = { spread: 0.006, longRun: 0.012, meanReversion: 0.3 };
const BBB = { spread: 0.02, longRun: 0.022, meanReversion: 0.15 };
const stacked = (process: string, keys = {}, volatility = VOLATILITY[process]) => ({
  ...{ type: "spread-process", process, terms: [10] },
  grades: { AA: { ...AA, volatility }, BBB: { ...BBB, volatility } },
  ...keys,
});

/** Equation 23 of Cox, Ingersoll & Ross (1985), as printed. */
function cirZero(rate: number, speed: number, level: number, volatility: number, term: number) {
  const gamma = Math.sqrt(speed ** 2 + 2 * volatility ** 2);
  const below = (gamma + speed) * Math.expm1(gamma * term) + 2 * gamma;
  const scale =
    ((2 * gamma * Math.exp(((speed + gamma) * term) / 2)) / below) ** ((2 * speed * level) / volatility ** 2);
  return scale * Math.exp((-2 * Math.expm1(gamma * term) * rate) / below);
}

describe("today's spreads", () => {
  const closedForms: Record<string, typeof cirZero> = {
    "random-walk": (rate, _, __, volatility, term) => Math.exp(-rate * term + (volatility ** 2 * term ** 3) / 6),
    "mean-reverting": (rate, meanReversion, longRunRate, rateVolatility, term) =>
      vasicekZero({ rate, meanReversion, longRunRate, rateVolatility }, term),
    "square-root": cirZero,
  };

  test.each(Object.keys(closedForms))("are the closed form's, grade on grade: %s", async (process) => {
    const terms = [1, 10, 30];
    const set = await simulate({ ...ECONOMY, scenarios: 1, years: 1, layers: { s: stacked(process, { terms }) } });
    for (const term of terms) {
      const upper = closedForms[process](0.006, 0.3, 0.012, VOLATILITY[process], term);
      const lower = upper * closedForms[process](0.014, 0.15, 0.01, VOLATILITY[process], term);
      expect(set.columns[`s_aa_${term}y_spread`][0]).toBeCloseTo(-Math.log(upper) / term, 12);
      expect(set.columns[`s_bbb_${term}y_spread`][0]).toBeCloseTo(-Math.log(lower) / term, 12);
    }
  });

  test.each(PROCESSES.flatMap((process) => [0, 1e-9, 1e-170].map((volatility) => ({ process, volatility }))))(
    "and later ones follow the certain path as volatility vanishes: $process at $volatility",
    async ({ process, volatility }) => {
      const layers = { s: stacked(process, { terms: [1, 10] }, volatility) };
      const set = await simulate({ ...PLAIN, scenarios: 1, years: 5, layers });
      const path = (time: number) => {
        const kept = process === "random-walk" ? 1 : Math.exp(-0.3 * time);
        return process === "lognormal" ? 0.012 * 0.5 ** kept : 0.012 - 0.006 * kept;
      };
      for (const year of [0, 1, 5]) {
        expect(set.columns.s_aa_10y_spread[year]).toBeCloseTo(integrate(path, year, year + 10) / 10, 7);
        expect(set.columns.s_aa_1y_loss[year]).toBeCloseTo(year && integrate(path, year - 1, year), 7);
        for (const bond of ["bbb_1y", "bbb_10y"]) expect(set.columns[`s_${bond}_index`][year]).toBeCloseTo(1, 6);
      }
    },
  );

  test.each(PROCESSES)("are the input at every term when nothing moves: %s", async (process) => {
    const grades = { A: { spread: "90bp", meanReversion: 0, volatility: 0 } };
    const layers = { s: stacked(process, { grades, terms: [0.25, 30] }) };
    const { columns } = await simulate({ ...PLAIN, scenarios: 1, years: 1, stepsPerYear: 52, layers });
    for (const term of ["3m", "30y"]) expect(columns[`s_a_${term}_spread`][0]).toBeCloseTo(0.009, 12);
  });

  test.each(PROCESSES)("are the mean of what the losses leave: %s", async (process) => {
    const layers = { s: stacked(process) };
    const config = { ...PLAIN, scenarios: 10000, antithetic: true, years: 10, layers };
    const set = await simulate({ ...config, output: { every: 10, columns: ["s_bbb*"] } });
    const left = set.at("s_bbb_10y_loss", 1).map((loss) => Math.exp(-loss));
    expectMean(pairs(left), Math.exp(-10 * set.columns.s_bbb_10y_spread[0]));
  });

  test("allow for correlation with rates and between gaps, where they are Gaussian", async () => {
    const layers = { s: stacked("random-walk", { correlation: -0.9 }) };
    const config = { ...ENTANGLED, measure: "risk-neutral", scenarios: 40000, antithetic: true, years: 10, layers };
    const set = await simulate({ ...config, stepsPerYear: 2, output: { every: 20 } });
    const deflator = set.at("deflator", 1);
    const paid = set.at("s_bbb_10y_loss", 1).map((loss, at) => deflator[at] * Math.exp(-loss));
    expectMean(pairs(paid), Math.exp(-10 * (0.03 + set.columns.s_bbb_10y_spread[0])));
  });
});

describe("a step is fair, to 0.01 bp a year", () => {
  const cases = [
    { stepsPerYear: 1, term: 10, correlation: -0.7 },
    { stepsPerYear: 1, term: 1, correlation: 1 },
    { stepsPerYear: 1, term: 30, correlation: -1 },
    { stepsPerYear: 12, term: 10, correlation: 0 },
    { stepsPerYear: 365, term: 10, correlation: -0.7 },
  ];

  test.each(cases)("mean-reverting: %o", async ({ stepsPerYear, term, correlation }) => {
    const layer = stacked("mean-reverting", { terms: [term], correlation });
    const column = `bbb_${term}y_index`;
    const found = await forwardMeanReturn(layer, { column, stepsPerYear, draws: 4, nodes: 13 });
    expect(Math.abs(found - 1) * stepsPerYear).toBeLessThan(1e-6);
  });

  test.each(cases)("lognormal: %o", async ({ stepsPerYear, term, correlation }) => {
    const layer = stacked("lognormal", { terms: [term], correlation }, 1);
    const found = await forwardMeanReturn(layer, { column: `bbb_${term}y_index`, stepsPerYear, draws: 2, nodes: 41 });
    expect(Math.abs(found - 1) * stepsPerYear).toBeLessThan(1e-6);
  });
});

test.each(PROCESSES)("spreads widen as equities fall, and that earns the recorded premium: %s", async (process) => {
  const config = { ...PLAIN, scenarios: 20000, antithetic: true, years: 1, stepsPerYear: 12 };
  const layers = { s: stacked(process, { correlation: -0.6, grades: { AA: stacked(process).grades.AA } }) };
  const set = await simulate({ ...config, layers, output: { columns: ["s_*", "uk_index"] } });
  expect(correlation(set.at("s_aa_10y_spread", 1), set.at("uk_index", 1))).toBeCloseTo(-0.6, 1);
  const { riskPremium = 0 } = (await calibrated({ ...config, layers })).findings.bonds?.[0] ?? {};
  // The record is for the first instant, and the exposure moves by a few percent within a month.
  expectMean(pairs(set.at("s_aa_10y_index", 1)), 1 + riskPremium / 12, process, (0.05 * riskPremium) / 12);
  expect(riskPremium).toBeGreaterThan(0.001);
});

test("a random walk makes long bonds too volatile, and mean reversion mends it (Exley & Smith 2002, 5.24)", async () => {
  const grades = { A: { spread: "1%", meanReversion: 0.3, volatility: "20bp" } };
  const layers = {
    walk: stacked("random-walk", { grades, terms: [2, 30] }),
    reverting: stacked("mean-reverting", { grades, terms: [2, 30] }),
  };
  const set = await simulate({ ...PLAIN, scenarios: 4000, years: 1, layers });
  const volatility = (bond: string) => deviation(set.at(`${bond}_index`, 1).map(Math.log));
  const loadings = { walk: (term: number) => term, reverting: (term: number) => -Math.expm1(-0.3 * term) / 0.3 };
  for (const [name, loading] of Object.entries(loadings)) {
    const variance = 0.002 ** 2 * integrate((term) => loading(term) ** 2, 29, 30);
    expectMean(
      set.at(`${name}_a_30y_index`, 1).map((index) => (Math.log(index) + variance / 2) ** 2),
      variance,
    );
  }
  expect(volatility("walk_a_30y") / volatility("walk_a_2y")).toBeGreaterThan(18);
  expect(volatility("reverting_a_30y") / volatility("reverting_a_2y")).toBeLessThan(3);
});

test.each(PROCESSES)("only the positive processes never cross or go negative (5.26-5.27): %s", async (process) => {
  const config = {
    ...ECONOMY,
    scenarios: 500,
    years: 30,
    layers: { s: stacked(process, { correlation: -0.5, terms: [1] }) },
  };
  const { s_aa_1y_spread: upper, s_bbb_1y_spread: lower } = (await simulate(config)).columns;
  const gaussian = ["random-walk", "mean-reverting"].includes(process);
  expect(upper.some((spread) => spread < 0)).toBe(gaussian);
  expect(lower.some((spread, at) => spread < upper[at])).toBe(gaussian);
  const kinds = (await calibrated(config)).claims.map(({ kind }) => kind);
  expect([kinds.includes("may-be-negative"), kinds.includes("not-below")]).toEqual([gaussian, !gaussian]);
});

test("a grade's numbers do not depend on the grades below it, the other terms or the order of listing", async () => {
  const { AA, BBB } = stacked("square-root").grades;
  const run = (keys: object) =>
    simulate({
      ...ECONOMY,
      scenarios: 8,
      years: 3,
      layers: { s: stacked("square-root", { correlation: -0.5, ...keys }) },
    });
  const among = await run({ grades: { BBB, AA }, terms: [3, 10] });
  expect(among.columns).toMatchObject((await run({ grades: { AA } })).columns);
});

test.each(PROCESSES.slice(1))("longRun is the total, even below a grade that does not revert: %s", async (process) => {
  const grades = { AA: { ...AA, meanReversion: 0, volatility: 0 }, BBB: { ...BBB, meanReversion: 1, volatility: 0 } };
  const config = { ...PLAIN, scenarios: 1, years: 30, layers: { s: stacked(process, { grades }) } };
  expect((await simulate(config)).at("s_bbb_10y_spread", -1)[0]).toBeCloseTo(BBB.longRun, 9);
  expect((await calibrated(config)).warnings.map(noticeText)).toEqual([
    expect.stringMatching(/AA's longRun is not used/),
  ]);
});

test("a stress multiplies today's short spreads, which then revert to their unstressed level", async () => {
  const grades = { A: { spread: "1%", meanReversion: 1, volatility: 0 } };
  const config = {
    ...PLAIN,
    scenarios: 1,
    years: 30,
    spreadMultiple: 3,
    layers: { s: stacked("square-root", { grades }) },
  };
  const { s_a_10y_spread: spreads } = (await simulate(config)).columns;
  expect(spreads[0]).toBeCloseTo(0.01 - (0.02 * Math.expm1(-10)) / 10, 12);
  expect(spreads[30]).toBeCloseTo(0.01, 12);
});

describe("settings", () => {
  const planned = (layer: object) => calibrated({ ...PLAIN, layers: { s: layer } });
  const one = (process: string, keys: object) => stacked(process, { grades: { A: { spread: "1%", ...keys } } });
  const crossed = { AA: { ...BBB, volatility: 0 }, BBB: { ...AA, volatility: 0 } };

  test("need no equity at zero correlation", async () => {
    const { findings } = await calibrated({ ...PLAIN, equities: {}, layers: { s: stacked("square-root") } });
    expect(findings.bonds?.map(({ riskPremium }) => riskPremium)).toEqual([0, 0]);
  });

  test.each([
    [stacked("square-root", { grades: crossed }), /grades\.BBB\.spread: must be at least AA's, which is 200bp/],
    [one("lognormal", { longRun: 0, meanReversion: 1, volatility: 0 }), /grades\.A\.longRun: must be above 0/],
    [one("mean-reverting", { volatility: 0 }), /grades\.A\.meanReversion: is missing/],
    [one("lognormal", { meanReversion: 51, volatility: 0 }), /at most 50 a year/],
    [stacked("lognormal", { terms: [0.5] }), /shorter than a step/],
    [stacked("lognormal", { terms: [5, 5] }), /given twice/],
    [stacked("lognormal", { equity: "us" }), /there is no equity us/],
  ])("are refused: case %#", async (layer, message) => {
    await expect(planned(layer)).rejects.toThrow(message);
  });

  test.each([
    [one("random-walk", { meanReversion: 0.3, volatility: "20bp" }), /meanReversion and longRun are not used/],
    [one("mean-reverting", { meanReversion: 0.3, volatility: "30%" }), /moves its spread by 3000bp a year/],
    [one("lognormal", { meanReversion: 0, volatility: "50%" }), /will pass 100% a year/],
  ])("are warned of: case %#", async (layer, message) => {
    expect((await planned(layer)).warnings.map(noticeText)).toEqual([expect.stringMatching(message)]);
  });
});
