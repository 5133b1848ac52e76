import { join } from "node:path";
import { describe, expect, test } from "vitest";
import type { RateFactors } from "../../src/calibration/rates/factors.js";
import { calibrateRates } from "../../src/calibration/rates/rates.js";
import { atTheMoney, normalVolatility } from "../../src/calibration/rates/swaptions.js";
import { buildCurve } from "../../src/curves/build.js";
import { check } from "../../src/engine/check.js";
import { almgen } from "../support/cli.js";
import { root, scratch } from "../support/files.js";
import { describePython, python } from "../support/python.js";
import { estimate, LIMIT, pairs, simulate } from "../support/simulate.js";

const FACTORS = [
  { meanReversion: 0.05, volatility: 0.01 },
  { meanReversion: 0.5, volatility: 0.009 },
];
const TWO = { factors: FACTORS, correlation: -0.6 };
const ONE = { factors: FACTORS.slice(0, 1) };
const [EXPIRIES, TENORS] = [
  [1, 2, 5, 10],
  [1, 2, 5, 10],
];
const exact = (model: RateFactors, expiry: number, tenor: number, rate = 0.04) =>
  normalVolatility(model, atTheMoney(buildCurve(rate), expiry, tenor, 1));

const file = (text: string) => join(scratch({ "vols.csv": text }), "vols.csv");
const matrix = (volatility: (expiry: number, tenor: number) => number) =>
  file(
    [
      `Expiry,${TENORS.map((tenor) => `${tenor}Y`)}`,
      ...EXPIRIES.map((expiry) => `${expiry}Y,${TENORS.map((tenor) => 1e4 * volatility(expiry, tenor))}`),
    ].join("\n"),
  );

describePython(["QuantLib"], "swaption prices against QuantLib", () => {
  test("G2++ and Hull-White, at positive and negative rates", () => {
    const cases = [0.04, -0.005].flatMap((rate) =>
      [
        [1, 1],
        [1, 30],
        [5, 10],
        [20, 20],
      ].map((terms) => [rate, ...terms]),
    );
    const theirs = python(
      `
import json, math, sys, QuantLib as ql
today = ql.Date(15, 1, 2025)
ql.Settings.instance().evaluationDate = today
days, calendar, out = ql.SimpleDayCounter(), ql.NullCalendar(), []
for rate, expiry, tenor in json.load(sys.stdin):
    curve = ql.YieldTermStructureHandle(ql.FlatForward(today, rate, days))
    year = ql.Period(1, ql.Years)
    index = ql.IborIndex("x", year, 0, ql.GBPCurrency(), calendar, ql.Unadjusted, False, days, curve)
    quote = ql.QuoteHandle(ql.SimpleQuote(0.01))
    helper = ql.SwaptionHelper(ql.Period(expiry, ql.Years), ql.Period(tenor, ql.Years), quote, index, year, days, days, curve,
                               ql.BlackCalibrationHelper.PriceError, ql.nullDouble(), 1.0, ql.Normal)
    # Bachelier's formula by hand: the helper's own counts time in days over 365.
    annuity, row = sum(curve.discount(float(expiry + year + 1)) for year in range(tenor)), []
    for engine in (ql.G2SwaptionEngine(ql.G2(curve, 0.5, 0.009, 0.05, 0.01, -0.6), 8, 2000), ql.JamshidianSwaptionEngine(ql.HullWhite(curve, 0.05, 0.01))):
        helper.setPricingEngine(engine)
        row.append(helper.modelValue() / annuity / math.sqrt(expiry / 2 / math.pi))
    out.append(row)
print(json.dumps(out))`,
      cases,
    );
    // To 0.001 bp of volatility.
    for (const [at, [rate, expiry, tenor]] of cases.entries()) {
      for (const [which, model] of [TWO, ONE].entries()) {
        expect(Math.abs(exact(model, expiry, tenor, rate) - theirs[at][which]), `${cases[at]}`).toBeLessThan(1e-7);
      }
    }
  });
});

describe("calibrate rates", () => {
  test("gives back two factors from their exact prices, as YAML that runs", async () => {
    const fit = await calibrateRates({ swaptions: matrix((expiry, tenor) => exact(TWO, expiry, tenor)), curve: "4%" });
    expect(fit.factors).toEqual(
      FACTORS.map(({ meanReversion, volatility }) => ({
        meanReversion: expect.closeTo(meanReversion, 5),
        volatility: expect.closeTo(volatility, 7),
      })),
    );
    expect(fit).toMatchObject({ correlation: expect.closeTo(-0.6, 5), warnings: [] });
    const base = JSON.stringify(join(root, "scenarios/uk-2025.yaml"));
    await check(join(scratch({ "fit.yaml": `extends: ${base}\nseed: 1\n${fit.yaml}` }), "fit.yaml"));
  });

  test("one factor lays over a base that has two, and over one that has no correlations", async () => {
    const swaptions = join(scratch({ "v.csv": "Expiry,1Y,5Y\n6M,86,82\n5Y,84,79\n" }), "v.csv");
    const { yaml } = await calibrateRates({ swaptions, factors: 1 });
    for (const base of [join(root, "scenarios/uk-2025.yaml"), "flat.yaml"]) {
      const fit = `extends: ${JSON.stringify(base)}\nseed: 1\n${yaml}`;
      const folder = scratch({ "fit.yaml": fit, "flat.yaml": "rates: { curve: 3% }" });
      expect((await check(join(folder, "fit.yaml"))).warnings).toEqual([]);
    }
  });

  test("gives back the factors of simulated scenarios", async () => {
    const tenors = Array.from({ length: 10 }, (_, at) => at + 1);
    const rates = { curve: 0.04, factors: FACTORS, tenors };
    const set = await simulate({
      seed: "swaptions",
      scenarios: 40_000,
      years: 10,
      antithetic: true,
      measure: "risk-neutral",
      rates,
      correlations: { rates1: { rates2: -0.6 } },
    });
    const strike = Math.expm1(0.04);
    const simulated = (expiry: number, tenor: number) => {
      const terms = tenors.slice(0, tenor);
      const spots = terms.map((term) => set.at(`spot_${term}y`, expiry));
      const payoffs = set.at("deflator", expiry).map((deflator, at) => {
        const zeros = terms.map((term) => Math.exp(-term * spots[term - 1][at]));
        return deflator * Math.max(0, 1 - zeros[tenor - 1] - strike * zeros.reduce((sum, zero) => sum + zero));
      });
      const annuity = terms.reduce((sum, term) => sum + Math.exp(-0.04 * (expiry + term)), 0);
      return estimate(pairs(payoffs).map((each) => each / annuity / Math.sqrt(expiry / (2 * Math.PI))));
    };
    const quotes = new Map(
      EXPIRIES.flatMap((expiry) => TENORS.map((tenor) => [`${expiry} ${tenor}`, simulated(expiry, tenor)] as const)),
    );
    const quote = (expiry: number, tenor: number) => quotes.get(`${expiry} ${tenor}`) ?? { mean: 0, error: 0 };
    const fit = await calibrateRates({ swaptions: matrix((expiry, tenor) => quote(expiry, tenor).mean), curve: 0.04 });
    for (const { expiry, tenor, model } of fit.residuals) {
      expect(Math.abs(model - exact(TWO, expiry, tenor))).toBeLessThan(LIMIT * quote(expiry, tenor).error);
    }
    expect(fit.factors[0].meanReversion).toBeCloseTo(0.05, 2);
    expect(fit.factors[0].volatility).toBeCloseTo(0.01, 3);
    expect(fit.correlation).toBeCloseTo(-0.6, 1);
  });

  test("one factor, lying either way, through the command", () => {
    const rows = TENORS.map(
      (tenor) =>
        `${tenor}Y;${[0.25, 5].map((expiry) => (100 * exact(ONE, expiry, tenor)).toFixed(8).replace(".", ",")).join(";")}`,
    );
    const swaptions = file(["Normal volatilities (%)", ";3M;5Y", ...rows].join("\n"));
    const { stdout, stderr } = almgen([
      "calibrate",
      "rates",
      "--swaptions",
      swaptions,
      "--curve",
      "4%",
      "--factors",
      "1",
    ]);
    expect(stderr).toBe("");
    expect(stdout).toMatch(/tenors down the side.*meanReversion: 0.05 #[^\n]*\n +volatility: 1% #/s);
  });

  test("warns where the quotes cannot show a second factor", async () => {
    const swaptions = matrix((expiry, tenor) => Number(exact(ONE, expiry, tenor).toFixed(4)));
    expect((await calibrateRates({ swaptions, curve: "4%" })).warnings.join()).toMatch(/cannot pin down/);
  });

  test.each([
    [",1Y,5Y\n1Y,25%,22%\n5Y,21%,20%\n", /lognormal/],
    [",1Y,5Y\n1Y,75,72\n5Y,71,70\n", /4 quotes cannot fix 5/],
    [",1Y,5Y\n1Y,75,0\n5Y,71,70\n", /row 2: a volatility must be above 0/],
    [",1Y,5Y\n1Y,75,72\n,71,70\n", /"" is no expiry/],
    [",12,360\n1,75,72\n6,71,70\n", /"360" is no expiry or tenor/],
  ])("refuses %j", (text, words) => expect(calibrateRates({ swaptions: file(text) })).rejects.toThrow(words));
});
