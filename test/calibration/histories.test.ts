import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { calibrateEquity } from "../../src/calibration/equity.js";
import { calibrateMix } from "../../src/calibration/mix.js";
import { calibrateSpreads } from "../../src/calibration/spreads/spreads.js";
import { check } from "../../src/engine/check.js";
import { almgen } from "../support/cli.js";
import { describeShared, root, scratch, shared } from "../support/files.js";
import { describePython, python } from "../support/python.js";
import { ECONOMY, FIRM, LIMIT, simulate } from "../support/simulate.js";

const CRASHES = { intensity: 0.5, mean: -0.2, volatility: 0.08, riskAversion: 1 };
const CONFIG = {
  ...ECONOMY,
  crashes: CRASHES,
  scenarios: 12,
  years: 200,
  stepsPerYear: 12,
  layers: {
    gilt: { type: "gilt", term: 10 },
    mix: { type: "equity-gilt-mix", term: 10, equityWeight: 0.25, noise: 0.03 },
    corporate: {
      type: "shadow-merton",
      firm: FIRM,
      regearing: 0.6,
      spreads: { A: { 8: "100bp" } },
      longRunSpreads: { A: "140bp" },
    },
  },
};
const NAMES = ["cash_index", "uk_index", "gilt_index", "mix_index", "corporate_a_8y_spread"];

/** Each scenario as a file of its own, laid out as `export` writes it. */
async function histories(config: Record<string, unknown>, names = NAMES) {
  const { columns, rows, scenarios } = await simulate(config);
  const folder = scratch({ "config.yaml": JSON.stringify(config) });
  const files = Array.from({ length: scenarios }, (_, scenario) => {
    const line = (row: number) => [1, row / 12, ...names.map((name) => columns[name][scenario * rows + row])].join();
    const path = join(folder, `${scenario}.csv`);
    writeFileSync(path, [`scenario,time,${names}`, ...Array.from({ length: rows }, (_, row) => line(row))].join("\n"));
    return path;
  });
  return { files, config: join(folder, "config.yaml") };
}
const simulated = histories(CONFIG);

/** Over independent histories, the errors must average 0, and be of the size that the standard errors say. */
function expectRecovered(name: string, truth: number, fits: [number | undefined, number | null | undefined][]) {
  const scores = fits.map(([estimate, error]) => (Number(estimate) - truth) / Number(error));
  expect(Math.abs(scores.reduce((sum, score) => sum + score)) / Math.sqrt(fits.length), name).toBeLessThan(LIMIT);
  const squares = scores.reduce((sum, score) => sum + score ** 2, 0);
  // The 0.01% and 99.99% points of χ² with 12 degrees of freedom.
  expect(squares, name).toBeGreaterThan(1.42);
  expect(squares, name).toBeLessThan(39.2);
}

const pasted = (yaml: string) => {
  const folder = scratch({
    "fit.yaml": yaml,
    "config.yaml": `extends: [${JSON.stringify(join(root, "scenarios/uk-2025.yaml"))}, fit.yaml]\nseed: 1`,
  });
  return check(join(folder, "config.yaml"));
};

describe("what was simulated comes back", () => {
  test("mix", async () => {
    const { files } = await simulated;
    const fits = await Promise.all(
      files.map((file) =>
        calibrateMix({ bond: `${file}#mix_index`, equity: `${file}#uk_index`, gilt: `${file}#gilt_index` }),
      ),
    );
    expectRecovered(
      "weight",
      0.25,
      fits.map((fit) => [fit.equityWeight, fit.standardErrors.equityWeight]),
    );
    expectRecovered(
      "noise",
      0.03,
      fits.map((fit) => [fit.noise, fit.standardErrors.noise]),
    );
    expect(fits[0].observations).toBe(2400);
    await pasted(fits[0].yaml);
  });

  test("equity", { tags: ["slow"] }, async () => {
    const { files } = await simulated;
    const fits = await Promise.all(
      files.map((file) => calibrateEquity({ equity: `${file}#uk_index`, cash: `${file}#cash_index` })),
    );
    expectRecovered(
      "volatility",
      0.14,
      fits.map((fit) => [fit.volatility, fit.standardErrors.volatility]),
    );
    expectRecovered(
      "premium",
      0.04,
      fits.map((fit) => [fit.riskPremium, fit.standardErrors.riskPremium]),
    );
    for (const key of ["intensity", "mean", "volatility"] as const) {
      expectRecovered(
        key,
        CRASHES[key],
        fits.map((fit) => [fit.crashes?.[key], fit.standardErrors.crashes?.[key]]),
      );
    }
    await pasted(fits[0].yaml);
  });

  test("spreads", { tags: ["slow"] }, async () => {
    const { files, config } = await simulated;
    const fits = await Promise.all(
      files.map((file) =>
        calibrateSpreads({
          spreads: `${file}#corporate_a_8y_spread`,
          equity: `${file}#uk_index`,
          term: 8,
          config,
          spreadUnit: "decimal",
        }),
      ),
    );
    const truths = { regearing: 0.6, equityBeta: 0.7, sectorVolatility: 0.14, longRunSpread: 0.014 };
    for (const key of ["regearing", "equityBeta", "sectorVolatility", "longRunSpread"] as const) {
      expectRecovered(
        key,
        truths[key],
        fits.map((fit) => [fit[key], fit.standardErrors[key]]),
      );
    }
    await pasted(fits[0].yaml);
  });

  test("and what was not simulated is not found", async () => {
    const layers = { corporate: { type: "shadow-merton", firm: FIRM, regearing: 0, spreads: { A: { 8: "100bp" } } } };
    const { files } = await histories({ ...CONFIG, crashes: undefined, scenarios: 1, years: 10, layers }, [
      "uk_index",
      "corporate_a_8y_spread",
    ]);
    const equity = await calibrateEquity({ equity: `${files[0]}#uk_index`, cashRate: "1%" });
    expect(equity.crashes).toBeUndefined();
    expect(equity.warnings.join()).toMatch(/cannot pin down crashes/);
    await pasted(equity.yaml);
    const spreads = await calibrateSpreads({
      spreads: `${files[0]}#corporate_a_8y_spread`,
      equity: `${files[0]}#uk_index`,
      spreadUnit: "decimal",
    });
    expect(spreads.warnings.join()).toMatch(/cannot pin down regearing/);
  });
});

describe("histories", () => {
  const RETURNS = [2, -3, 1, 4, -1, 0.5, -6, 3, 2, -2, 1, 5];
  const monthEnd = (month: number) => new Date(Date.UTC(2020, month, 0)).toISOString().slice(0, 10);
  const price = (month: number) => RETURNS.slice(0, month).reduce((level, each) => level * (1 + each / 100), 100);
  const prices = Array.from({ length: 13 }, (_, month) => `${monthEnd(month)},${price(month)}`);
  const fit = (lines: string[], options = {}) =>
    calibrateEquity({ equity: join(scratch({ "h.csv": lines.join("\n") }), "h.csv"), cashRate: 0, ...options });

  test.each(
    Object.entries({
      "newest first": prices.toReversed(),
      "returns in percent": ["yyyymm,equity", ...RETURNS.map((each, at) => `${202001 + at},${each}`)],
      "returns in decimals": RETURNS.map((each, at) => `${monthEnd(at + 1)},${each / 100}`),
      "log returns": ["date,log return", ...RETURNS.map((each, at) => `${monthEnd(at + 1)},${Math.log1p(each / 100)}`)],
      "Yahoo's days, ending within a month": [
        "Date,Open,Close,Adj Close",
        ...Array.from({ length: 380 }, (_, day) => {
          const date = new Date(Date.UTC(2019, 11, 31 + day));
          const isLast = new Date(date.getTime() + 864e5).getUTCDate() === 1;
          return `${date.toISOString().slice(0, 10)},1,1,${isLast ? price(Math.round(day / 30.5)) : 100}`;
        }),
      ],
    }),
  )("%s", async (_, lines) => {
    const [clean, other] = [await fit(prices), await fit(lines)];
    expect(other).toMatchObject({ observations: 12, from: "2019-12-31", to: "2020-12-31" });
    expect(other.volatility).toBeCloseTo(clean.volatility, 12);
    expect(other.riskPremium).toBeCloseTo(clean.riskPremium, 12);
  });

  test("a missing month is not bridged", async () => {
    const { observations, warnings } = await fit(prices.with(6, `${monthEnd(6)},.`));
    expect(observations).toBe(10);
    expect(warnings.join()).toMatch(/2 of the periods/);
  });

  test("cash comes off the premium", async () => {
    const yields = join(
      scratch({ "y.csv": `DATE,DGS3MO\n${prices.map((line) => line.replace(/,.*/, ",2.4")).join("\n")}` }),
      "y.csv",
    );
    const [gross, net] = [await fit(prices), await fit(prices, { cashRate: yields })];
    expect(gross.riskPremium - net.riskPremium).toBeCloseTo(12 * Math.log(1.002), 12);
  });

  test("refusals", async () => {
    await expect(fit(prices.with(3, `${monthEnd(3)},0`))).rejects.toThrow(
      /2020-03-31: a price must be above 0.*--values/,
    );
    const gross = RETURNS.map((each, at) => `${monthEnd(at + 1)},${1 + each / 100}`);
    await expect(fit(gross)).rejects.toThrow(/one plus each return.*--values/);
    const cumulative = RETURNS.map((_, at) => `${monthEnd(at + 1)},${100 * (price(at + 1) / price(0) - 1)}%`);
    await expect(fit(["date,Cumulative return", ...cumulative])).rejects.toThrow(/cumulative returns/);
    await expect(fit([...prices, `${monthEnd(3)},7`])).rejects.toThrow(/comes twice/);
    await expect(fit(prices, { from: "2020-07" })).rejects.toThrow(/only 6 periods/);
    await expect(fit(prices, { cashRate: 2 })).rejects.toThrow(/--cash-rate: 2 would mean 200%/);
    await expect(fit(prices.map((line) => `${line},1`))).rejects.toThrow(/h.csv#NAME, where NAME is one of: 2, 3/);
  });
});

describeShared("real histories", () => {
  const [bond, equity, gilt] = ["LQD", "SPY", "IEF"].map((name) => shared(`data/returns/${name}.csv`));
  const predictors = shared("data/returns/PredictorData2018.xlsx");

  test("LQD is 26.1% SPY, with noise of 3.8%", () => {
    const { status, stdout } = almgen([
      "calibrate",
      "mix",
      "--bond",
      bond,
      "--equity",
      equity,
      "--gilt",
      gilt,
      "--json",
    ]);
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      equityWeight: expect.closeTo(0.261, 3),
      noise: expect.closeTo(0.038, 3),
      observations: 124,
    });
  });

  test("spreads fitted with no config give YAML that runs on a more volatile equity than the history's", async () => {
    const fit = await calibrateSpreads({ spreads: shared("data/fred/BAMLC0A4CBBB.csv"), equity });
    await pasted(fit.yaml);
    await pasted(`${fit.yaml}\nequities: { uk: { volatility: 18% } }`);
  });

  test("spreads that outrun the firm still give YAML that runs", async () => {
    const fit = await calibrateSpreads({
      spreads: shared("data/fred/BAMLC0A4CBBB.csv"),
      equity,
      term: 20,
      config: join(root, "scenarios/uk-2025.yaml"),
    });
    expect(fit.warnings.join()).toMatch(/on an equity of volatility 14(\.0+)?%.*understates spread risk/);
    await pasted(fit.yaml);
  });

  describePython(["numpy", "scipy"], "against SciPy", () => {
    test("the likelihood of a century of the S&P 500 has the same maximum", async () => {
      const fit = await calibrateEquity({ equity: `${predictors}#CRSP_SPvw`, cash: `${predictors}#Rfree` });
      const [best, ...point] = python(
        `
import json, re, sys, zipfile, numpy as np
from scipy import optimize, stats
sheet = zipfile.ZipFile(json.load(sys.stdin)).read("xl/worksheets/sheet1.xml").decode()
column = lambda c: dict(re.findall('<c r="%s(\\\\d+)"(?: s="\\\\d+")?>(?:<f.*?(?:/>|</f>))?<v>([^<]+)' % c, sheet))
equity, cash = column("Q"), column("K")
x = np.array([np.log1p(float(equity[k])) - np.log1p(float(cash[k])) for k in equity ])[:, None]
n = np.arange(12)
def cost(p):
    mu, s, lam, m, v = p
    return -np.log((stats.poisson.pmf(n, lam / 12) * stats.norm.pdf(x, mu / 12 + n * m, np.sqrt(s * s / 12 + n * v * v))).sum(1)).sum()
r = optimize.minimize(cost, [0.1, 0.14, 1, -0.05, 0.1], method="Nelder-Mead", options=dict(xatol=1e-5, fatol=1e-8, maxfev=3000))
mu, s, lam, m, v = r.x
print(json.dumps([-r.fun, mu + s * s / 2 + lam * np.expm1(m + v * v / 2), s, lam, m, v]))`,
        predictors,
      );
      expect(fit.logLikelihood).toBeCloseTo(best, 5);
      expect([fit.riskPremium, fit.volatility, ...Object.values(fit.crashes ?? {})]).toEqual(
        point.map((each: number) => expect.closeTo(each, 3)),
      );
    });
  });
});
