import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { calibrateInflation } from "../../../src/calibration/history/inflation.js";
import { calibrateRates } from "../../../src/calibration/rates/rates.js";
import { endOf } from "../../../src/inputs/month-ends.js";
import { almgen } from "../../support/cli.js";
import { describeShared, root, scratch, shared } from "../../support/files.js";
import { deviation } from "../../support/simulate.js";

const file = (lines: string[]) => join(scratch({ "history.csv": lines.join("\n") }), "history.csv");

// One factor with a mean reversion of 0.1, in percent, at month ends from January 2000.
const MONTHS = Array.from({ length: 180 }, (_, at) => at);
const factor = (at: number) => Math.sin(at / 5) + Math.sin(at / 17);
const rate = (at: number, term: number) => 4 + (factor(at) * -Math.expm1(-0.1 * term)) / (0.1 * term);
const date = (at: number) => endOf(12 * 2000 + at);
const ROWS = MONTHS.map((at) => [date(at), rate(at, 1), rate(at, 5), rate(at, 20)].join());
const HEADER = "Date,1Y,5Y,20Y";
const fit = (lines: string[], options = {}) => calibrateRates({ history: file(lines), factors: 1, ...options });

describe("a table of dates by terms", () => {
  test("gives the factor that moved it", async () => {
    const { factors, sample } = await fit([HEADER, ...ROWS]);
    const yearly = deviation(MONTHS.slice(12).map((at) => factor(at) - factor(at - 12))) / 100;
    expect(factors[0].meanReversion).toBeCloseTo(0.1, 6);
    expect(factors[0].volatility).toBeCloseTo(yearly / Math.sqrt(-Math.expm1(-0.1) / 0.1), 7);
    expect(sample).toEqual({ observations: 168, observationsPerYear: 12, from: "2000-01-31", to: "2014-12-31" });
  });

  test.each([
    ["", 1],
    ["M", 0],
  ])("warns of the terms 1%s to 120 only if they have no unit", async (unit, warned) => {
    const terms = Array.from({ length: 120 }, (_, at) => at + 1);
    const rows = MONTHS.map((at) => [date(at), ...terms.map((term) => rate(at, term / 12))].join());
    const { warnings } = await fit([["Date", ...terms.map((term) => term + unit)].join(), ...rows]);
    expect(warnings.filter((text) => text.includes("taken for years"))).toHaveLength(warned);
  });

  test.each([
    ["newest first", [HEADER, ...ROWS.toReversed()]],
    ["bare terms, under a title", ["Gilt yields", "date,1,5,20", ...ROWS]],
    ["FRED's codes", ["observation_date,DGS1,DGS5,DGS20", ...ROWS]],
    ["semicolons and decimal commas", [HEADER, ...ROWS].map((row) => row.replaceAll(",", ";").replaceAll(".", ","))],
    ["decimals", [HEADER, ...MONTHS.map((at) => [date(at), ...[1, 5, 20].map((term) => rate(at, term) / 100)].join())]],
  ])("reads the same with %s", async (_, lines) => {
    const [usual, found] = [await fit([HEADER, ...ROWS]), await fit(lines)];
    expect(found.factors[0].volatility).toBeCloseTo(usual.factors[0].volatility, 9);
  });

  test("is joined to another by date, and cut to a range", async () => {
    const history = [file([HEADER, ...ROWS.slice(90)]), file([HEADER, ...ROWS.slice(0, 100)])];
    const { sample } = await calibrateRates({ history, factors: 1, from: "2002", to: "2013-06" });
    expect(sample).toMatchObject({ observations: 127, from: "2001-12-31", to: "2013-06-30" });
  });

  test("says what it leaves out, and what looks like a slip", async () => {
    const rows = ROWS.with(50, `${date(50)},,4,4`).with(100, `${date(100)},4,14,4`);
    const { understood, warnings } = await fit([`${HEADER},Note`, ...rows]);
    expect(understood[0]).toContain("Not terms, so left out: Note");
    expect(warnings.join("\n")).toMatch(
      /2 of the 12-month changes .* were left out[\s\S]*5y leaps in the month to 2008-05-31/,
    );
  });

  test.each([
    [[HEADER, ...ROWS.slice(0, 60)], {}, /48 changes over 12 months, and a fit needs 8 years/],
    [[HEADER, ...ROWS, `${date(3)},1,2,3`], {}, /2000-04-30 comes twice/],
    [[HEADER, ...ROWS.with(9, "total,1,2,3")], {}, /row 11: "total" is not a date/],
    [[HEADER, ...ROWS.with(9, `${date(9)},1,two,3`)], {}, /row 11, column 3/],
    [ROWS, {}, /no table of dates by terms/],
    [[HEADER, ...MONTHS.map((at) => `${date(at)},4,4,4`)], {}, /does not vary/],
    [[HEADER, ...ROWS], { terms: [1, 7] }, /no term of 7 years. It has 1, 5, 20/],
    [[HEADER, ...ROWS], { terms: [1, 5], factors: 2 }, /2 terms cannot fix 2 factors/],
    [[HEADER, ...ROWS], { curve: "3%" }, /--curve goes with --swaptions/],
    [[HEADER, ...ROWS], { swaptions: "vols.csv" }, /either --swaptions or --history/],
    [["UK implied real spot curve", "years:,1,5,20", ...ROWS], {}, /real spot curve. Give nominal yields/],
  ])("refuses bad input %#", async (lines, options, message) => {
    await expect(fit(lines, options)).rejects.toThrow(message);
  });
});

describe("a price index", () => {
  const level = (at: number) => 100 * Math.exp(0.0025 * at + 0.02 * Math.sin(at / 3));
  const NAMES = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(" ");
  const ons = (value: (at: number) => number) =>
    file([
      '"Title","A made-up index"',
      '"CDID","ABCD"',
      '"Release date","22-04-2015"',
      '"2000","150"',
      '"2000 Q1","150"',
      ...MONTHS.map((at) => `"${date(at).slice(0, 4)} ${NAMES[at % 12]}","${value(at)}"`),
    ]);
  const implied = () => file([HEADER, ...ROWS]);

  test("in the ONS's layout is read by month, as a plain table is", async () => {
    const index = file(["Date,Index", ...MONTHS.map((at) => `${date(at)},${level(at) * Math.exp((-0.01 * at) / 12)}`)]);
    const { indices, understood, comparisons } = await calibrateInflation({
      implied: implied(),
      prices: ons(level),
      index,
    });
    expect(indices.cpi.margin).toBeCloseTo(-0.01, 10);
    expect(indices.cpi.volatility).toBeCloseTo(0, 10);
    expect(understood.join("\n")).toContain("2 yearly and quarterly averages were left out");
    const yearly = MONTHS.slice(12).map((at) => Math.log(level(at) / level(at - 12)));
    expect(comparisons[3].observed).toBeCloseTo(deviation(yearly), 12);
  });

  test("is not expected to hold dividends, though it is headed as prices", async () => {
    const prices = file(["Date,Price", ...MONTHS.map((at) => `${date(at)},${level(at)}`)]);
    const { warnings } = await calibrateInflation({ implied: implied(), prices });
    expect(warnings.filter((text) => text.includes("dividends"))).toEqual([]);
  });

  test("is not a series of inflation rates", async () => {
    const prices = ons((at) => 3 + factor(at));
    await expect(calibrateInflation({ implied: implied(), prices })).rejects.toThrow(
      /seems to hold rates of inflation/,
    );
  });

  test("may be left out, with a warning", () => {
    const { stdout, stderr } = almgen(["calibrate", "inflation", "--implied", implied(), "--terms", "1,20"]);
    expect(parse(stdout)).toEqual({ inflation: { meanReversion: 0.1, volatility: expect.stringMatching(/%$/) } });
    expect(stderr).toContain("priceVolatility was not fitted");
  });
});

describeShared("the Bank of England's archives and the ONS's series", () => {
  test("give the fitted base's numbers", { tags: ["slow"] }, async () => {
    const nominal = shared("data/boe/month-end/GLC Nominal month end data_1970 to 2015.xlsx");
    const rates = await calibrateRates({ history: nominal, from: "1993" });
    const inflation = await calibrateInflation({
      implied: shared("data/boe/month-end/glcinflationmonthedata.zip"),
      nominal,
      prices: shared("data/ons/rpi-chaw.csv"),
      index: shared("data/ons/cpi-d7bt.csv"),
      from: "1993",
    });
    const base = parse(readFileSync(join(root, "scenarios/uk-2025-fitted.yaml"), "utf8"));
    const typed = (value = Number.NaN) => `${Number((100 * value).toFixed(2))}%`;
    const factorOf = (found: { meanReversion: number; volatility: number }) => ({
      meanReversion: Number(found.meanReversion.toFixed(3)),
      volatility: typed(found.volatility),
    });
    const { margin, volatility } = inflation.indices.cpi;
    expect(base.rates.factors).toEqual(rates.factors.map(factorOf));
    expect(base.inflation).toMatchObject({
      ...factorOf(inflation),
      priceVolatility: typed(inflation.priceVolatility),
      indices: { cpi: { margin: { "1993-01-01": typed(margin) }, volatility: typed(volatility) } },
    });
    expect(base.correlations.rates1.rates2).toBe(rates.correlation);
    for (const [driver, row] of Object.entries(inflation.correlations))
      for (const [other, value] of Object.entries(row)) expect(base.correlations[driver][other]).toBeCloseTo(value, 2);
  });
});
