import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { calibrateEquity } from "../../../src/calibration/equity.js";
import { calibrateMix } from "../../../src/calibration/mix.js";
import { readSpreads } from "../../../src/calibration/sources.js";
import { YIELD_SIZES } from "../../../src/inputs/cells/units.js";
import { openBooks } from "../../../src/inputs/files/books.js";
import { createInputFiles } from "../../../src/inputs/files/input-files.js";
import { readHistory } from "../../../src/inputs/history.js";
import { endOf, monthEndRates, monthEndReturns } from "../../../src/inputs/month-ends.js";
import { scratch } from "../../support/files.js";
import { expectRefusal } from "../read.js";

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const VALUES = [1.5, -2.25, 3.5, 0.75, -4.5, 2.5, 1.25, -0.5, 5.5, -3.25, 0.25, 2.75];
const DATES = VALUES.map((_, at) => endOf(12 * 2015 + at));
const two = (month: number) => String(month).padStart(2, "0");
const rows = (row: (month: number, value: number) => string) =>
  VALUES.map((value, at) => row(at + 1, value)).join("\n");
const dated = (after = "") => rows((month, value) => `${DATES[month - 1]},${value}${after}`);
const history = async (text: string, keys = {}) => readHistory(await openBooks(Buffer.from(text), "h.csv"), keys);

describe("a history is found", () => {
  const block = (title: string, scale = 1) =>
    `${title}\n,A,B\n${rows((month, value) => `2015${two(month)},${scale * value},9`)}\n`;
  test.each<[string, string, object?]>([
    [
      "months and then years",
      `${block("Factors")}\nAnnual\n,A,B\n2014,7,7\n2015,8,8\n\nCopyright 2016`,
      { column: "A" },
    ],
    [
      "several blocks",
      [
        block("Value Weighted Returns -- Monthly"),
        block("Equal Weighted Returns -- Monthly", 2),
        block("Number of Firms", 4),
      ].join("\n"),
      { column: "A" },
    ],
    [
      "years, quarters and months in one column",
      `Title,Index\nCDID,ABCD\nUnit,%\nRelease date,22-04-2016\nImportant notes,\n2015,9\n2015 Q1,9\n2015 Q2,9\n${rows((month, value) => `2015 ${MONTHS[month - 1].toUpperCase()},${value}`)}`,
      { column: "ABCD" },
    ],
    ["a point before the month", `Date,A\n${rows((month, value) => `${Number(`2015.${two(month)}`)},${value}`)}`],
    [
      "headings over several rows",
      `Stock data\n,,Real,Real\n,S&P,Total,\nDate,Price,Price,Price\n${rows((month, value) => `2015.${two(month)},7,${value},8`)}\n,Dec price is a guess`,
      { column: "Real Total Price" },
    ],
    ["a Year beside a Month", `Year,Month,A\n${rows((month, value) => `2015,${month},${value}`)}`],
    [
      "a Year beside a Period",
      `Series,Year,Period,Value\n${rows((month, value) => `CU0,2015,M${two(month)},${value}`)}`,
    ],
    ["a column for each month", `Returns\nYear,${MONTHS},YTD\n2015,${VALUES},9`],
    ["averages below", `Date,A\n${dated()}\n\nAverage,\n2010-2015,1\nStd dev,2`],
    ["seconds since 1970", `time,close\n${rows((month, value) => `${Date.parse(DATES[month - 1]) / 1000},${value}`)}`],
    ["a live last row", `Date,A\n${dated()}\n2016-01-14,1`],
    ["a live first row", `Date,A\nLatest,1\n${dated().split("\n").reverse().join("\n")}`],
    ["codes for no value", `Date,A\n2014-11-30,-999\n2014-12-31,-99.99\n${dated()}`],
    ["a long table", `Date,Value,Ticker\n${dated(",X")}\n2015-01-31,7,Y`, { column: "X" }],
    [
      "a statistical office's table",
      `AREA,TIME_PERIOD,OBS_VALUE,DECIMALS\n${rows((month, value) => `UK,2015-${two(month)},${value},2`)}`,
    ],
    [
      "rows that describe the series",
      `,CODE.A\n,An index\nDecimals,2\nunit multiplier,one\nlast update,2016-01-05 10:00:00\n${dated()}`,
      { column: "CODE.A" },
    ],
    [
      "notes above and below",
      `Index Level :,Gross\nCurrency :,USD\n\nDate,WORLD\n${dated()}\n\nThis is ours, since 1969, and not yours`,
    ],
    ["two tickers", `Price,Close,Close\nTicker,X,Y\nDate,,\n${dated(",7")}`, { column: "X" }],
    [
      "dates of its own for each series",
      `Date,B,,Date,A\n${rows((month, value) => `${endOf(12 * 2001 + month)},7,,${DATES[month - 1]},${value}`)}`,
      { column: "A" },
    ],
    [
      "months across",
      `Country,${DATES.map((date) => date.slice(0, 7).replace("-", "M"))}\nUK,${VALUES}\nUS,${VALUES.map(() => 7)}`,
      { column: "UK" },
    ],
  ])("%s", async (_, text, keys = {}) => {
    const { dates, figures } = await history(text, keys);
    expect({ dates, values: figures.map(({ value }) => value) }).toEqual({ dates: DATES, values: VALUES });
  });

  test("2015.1 among 2015.2 to 2015.4 only is a quarter", async () => {
    expect((await history("Date,A\n2015.1,5\n2015.2,6\n2015.3,7")).dates).toEqual([
      "2015-03-31",
      "2015-06-30",
      "2015-09-30",
    ]);
  });

  test("two series in its rows must be chosen between", () =>
    expectRefusal(history(`Date,Value,Ticker\n${dated(",X")}\n2015-01-31,7,Y`), "column", /X, Y/));
});

describe("a history's headings are believed", () => {
  const prices = (heading: string) => {
    const series = heading.slice(heading.indexOf("Date")).split(",").length - 1;
    return `${heading}\n${rows((month, value) => DATES[month - 1] + `,${100 + value}`.repeat(series))}`;
  };
  test.each([
    ["Date,Price,Open", true],
    ["Date,Close/Last,Open", true],
    ["Date,Open,Close,Adj Close", true],
    ["Index Level :,Price\nDate,WORLD", true],
    ["Index Level :,Gross\nDate,WORLD", false],
    ["Date,Total return price", false],
    ["Date,Adj Close", false],
  ])("%j lacks income: %s", async (heading, lacks) => {
    const { warnings } = monthEndReturns(await history(prices(heading)), {});
    expect(/dividends/.test(warnings.join())).toBe(lacks);
  });

  test.each([
    ["TB3MS", 91],
    ["DTB6", 182],
    ["4 weeks bank discount", 28],
  ])("%s is a discount, and earns what the bill does", async (heading, days) => {
    const { at } = monthEndRates(await history(`DATE,${heading}\n2015-01-31,5.3\n2015-02-28,5.3`), YIELD_SIZES);
    const price = 1 - (0.053 * days) / 360;
    expect(price * (1 + ((at(12 * 2015) ?? 0) * days) / 365)).toBeCloseTo(1, 14);
  });

  const folder = scratch({
    "f.csv": `Date,Mkt-RF,RF,Mkt\n${rows((month, value) => `${DATES[month - 1]},${value},0.01,${value + 0.01}`)}`,
    "y.csv": `Date,BBB yield\n${dated()}`,
    "long.csv": `junk,1\nA,Date,Ticker,B\n${rows((month, value) => `7,${DATES[month - 1]},X,${value + 0.01}\n7,${DATES[month - 1]},Y,1`)}`,
  });
  const [factors, long] = ["f.csv", "long.csv"].map((name) => join(folder, name));

  test("an excess return has the premium of the whole return, with cash taken off once", async () => {
    const fit = (column: string) => calibrateEquity({ equity: `${factors}#${column}`, cash: `${factors}#RF` });
    const [excess, whole] = [await fit("Mkt-RF"), await fit("Mkt")];
    expect(excess.riskPremium).toBeCloseTo(whole.riskPremium, 10);
    expect(excess.yaml).toContain("Cash earned 0.12% a year");
    expect((await fit("Mkt-RF#over=none")).riskPremium).toBeLessThan(whole.riskPremium - 0.001);
    expect((await calibrateEquity({ equity: `${factors}#Mkt-RF` })).yaml).not.toContain("NOT yet");
  });

  test("an excess return is not mixed with whole ones, and a yield is no spread", async () => {
    const mix = calibrateMix({ bond: `${factors}#Mkt`, equity: `${factors}#Mkt-RF`, gilt: `${factors}#RF` });
    await expectRefusal(mix, "equity", /over cash/);
    await expectRefusal(readSpreads(createInputFiles(), join(folder, "y.csv"), {}), "spreads", /#over=none/);
  });

  test("file#... takes the keys that point to a table, and refusals speak of them so", async () => {
    const { volatility } = await calibrateEquity({
      equity: `${long}#B#range=B2:D#headerRow=2#keyColumn=Date#where.Ticker=X`,
    });
    expect(volatility).toBe((await calibrateEquity({ equity: `${factors}#Mkt` })).volatility);
    await expectRefusal(calibrateEquity({ equity: `${long}#B` }), "equity", /#where.Ticker=X/);
    await expectRefusal(calibrateEquity({ equity: `${long}#B#rnge=A:B` }), "equity", /Did you mean range/);
  });
});
