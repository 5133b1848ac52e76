import { describe, expect, test } from "vitest";
import { expectRefusal, inline, read } from "./read.js";

const SPOT = { 0.5: 0.03912, 2: 0.04, 10: 0.0481 };
const curve = (text: string, keys = {}, date?: string) => read("nominal-curve", text, keys, date);

describe("a curve as people save it", () => {
  test.each(
    Object.entries({
      clean: "term,rate\n0.5,3.912\n2,4\n10,4.81\n",
      decimals: "term,rate\n0.5,0.03912\n2,0.04\n10,0.0481\n",
      "no header": "0.5,3.912\n2,4\n10,4.81",
      "semicolons and decimal commas": "TERM;RATE\n0,5;3,912\n2;4\n10;4,81\n",
      "quoted decimal commas": 'term,rate\n"0,5","3,912"\n2,4\n10,"4,81"\n',
      "a declared delimiter": "sep=|\nterm|rate\n0.5|3.912\n2|4\n10|4.81\n",
      "tabs and units": "Tenor\tRate\n6 Mo\t3.912%\n2Y\t400bp\n120M\t4.81 %\n",
      spaces: "term   rate\n0.5    3.912\n2      4\n10     4.81\n",
      "titles, blank rows and footnotes":
        "Gilts, as at 9 October\nVersion,2\n\n,Term,Rate (%)\n,0.5,3.912\n\n,2,4\n,10,4.81\n\nSource: Bank of England, 2025\n",
      "footnote marks": "term,rate\n6M†,3.912%\n2Y,4% *\n10Y*,4.81%**\n* provisional\n",
      "a row of units": "Term,Rate\nmonths,bp\n6,391.2\n24,400\n120,481\n",
      "lying across": "My curve\nTerm,0.5,2,10\nRate,3.912,4,4.81\n",
      "lying across with no labels": "0.5,2,10\n3.912,4,4.81\n",
      "the rates first": "rate,term\n3.912,0.5\n4,2\n4.81,10\n",
      "pandas' index": ",term,rate\n0,0.5,3.912\n1,2,4\n2,10,4.81\n",
      "longest first": "10y,4.81\n2y,4\n6m,3.912\n",
      "a row for each date": "Date,0.5,2,10\n2025-10-09,3.912,4,4.81\n2025-10-08,3,4,5\n2025-10-10,,,\n",
      "a column for each date": "Term,08 Oct 2025,09 Oct 2025\n0.5,3,3.912\n2,4,4\n10,5,4.81\n",
      "the dates last": "6M,2Y,10Y,Date\n3.912,4,4.81,2025-10-09\n3,4,5,2025-10-08\n",
      "a long table": "date,term,rate\n2025-10-08,2,3\n2025-10-09,0.5,3.912\n2025-10-09,2,4\n2025-10-09,10,4.81\n",
      "full-width digits": "term,rate\n０．５,３．９１２\n2,4\n10,4.81\n",
    }),
  )("%s", async (_, text) => {
    expect(await inline("nominal-curve", text)).toEqual({ spot: SPOT, compounding: "continuous" });
  });

  test("warns of a rate that seems to be in another unit", async () => {
    const { warnings } = await curve("term,rate\n1,3.9\n10,4.8\n5,0.041\n");
    expect(warnings.join()).toContain("0.041% at 5y lies between 3.9% and 4.8%");
  });

  test("says what it assumed and what it left out", async () => {
    const { understood, warnings } = await curve("term,rate\n1W,3\n1,n/a\n2,4\n10,4.81\n");
    expect(understood).toBe(
      'data.csv, "rate": 2 spot rates from 2y to 10y, in percent (judged by their size), continuous compounding',
    );
    expect(warnings).toEqual(
      [/left out: 1W/, /left out: 1\./, /Set quote and compounding/].map((words) => expect.stringMatching(words)),
    );
  });

  test("takes the keys that settle it, and writes a high rate with its unit", async () => {
    const extrapolation = { ufr: 0.033, alpha: 0.1 };
    const keys = { column: "lira", unit: "decimal", quote: "par", frequency: 2, extrapolation };
    const result = await curve("term,Euro,Lira (annual)\n1,0.02,0.35\n", keys);
    expect(result).toMatchObject({ inline: { par: { 1: "35%" }, frequency: 2, extrapolation }, warnings: [] });
  });

  test("goes by its headings", async () => {
    expect(await inline("nominal-curve", "term,Swap rate (%)\n1,0.3\n")).toEqual({ par: { 1: 0.003 }, frequency: 1 });
    expect((await read("real-curve", "term,Inflation\n1,3\n")).warnings[0]).toMatch(/marked "inflation"/);
  });
});

describe("a curve that could be misread", () => {
  const dated = "Date,1,10\n2025-10-03,4,5\n2025-10-04,,\n2025-10-06,4,5\n";
  test.each([
    ["term,rate\n1,0.1\n10,0.2\n", {}, "unit", /percent or decimals/],
    ["term,rate (%)\n1,0.04\n10,0.05\n", {}, "unit", /should be in percent/],
    ["term,rate\n1,4%\n10,0.05\n", {}, "unit", /0.05 has no unit/],
    ["term,a,b\n1,4,5\n2,4,5\n3,4,5\n", {}, "column", /one of: a, b/],
    ["term,Euro\n1,4\n", { column: "Eruo" }, "column", /Did you mean Euro/],
    ["1,4\n2,5\n", { file: "swap_rates.csv" }, "quote", /may hold par rates/],
    ["term,rate\n1,4\n2,5\n", { quote: "par", compounding: "annual" }, "compounding", /take frequency/],
    [dated, { date: "2025-10-04" }, "date", /are 2025-10-03 and 2025-10-06/],
    ["term,rate\n1,4\n", { date: "2025-10-04" }, "date", /no dates/],
    ["Date,1,10\n01/02/2025,4,5\n01/03/2025,4,5\n", {}, "dateOrder", /could be/],
    ["term,rate\n1,4\n2,4,5\n", {}, "file", /row 3, column 3: "5" lies past the last heading/],
    ["term,rate\n1,4\n2,4.O\n", {}, "file", /row 3, column 2: "4.O" is not a number/],
    ["term,rate\n1,4\n2,4\n3O,5\n", {}, "file", /row 4, column 1: "3O" is not a term/],
    ["term,rate\n,4\n2,4\n3,5\n", {}, "file", /row 2, column 1: "" is not a term/],
    ["term,rate\n1,4\n12M,5\n", {}, "file", /1y is given twice/],
    ["term,rate\n12,4\n60,4.5\n120,5\n", {}, "file", /months or years/],
    ["Term,Gilt,,Term,Bund\n1,4,,3,1\n2,4,,5,1\n", {}, "range", /A1:B3.*D1:E3/],
    ["Term,Gilt\n1,4\n2,4\nTerm,Bund\n3,1\n", {}, "range", /2 tables/],
    ["4\n4.5\n5\n", {}, "file", /no table/],
    ['term,rate\n1,"4\n2,5\n', {}, "file", /row 2: a quotation mark/],
    ["", {}, "file", /is empty/],
    ["<!DOCTYPE html><p>Too many requests", {}, "file", /web page/],
    ["1,4\n", { colunm: 2 }, "colunm", /Did you mean column/],
  ])("%j %j", (text, keys, key, words) => expectRefusal(curve(text, keys), key, words));

  test("valuationDate picks the row, and date overrules it", async () => {
    expect((await curve(dated, {}, "2025-10-03")).understood).toContain("2025-10-03");
    expect((await curve(dated, { date: "2025-10-06" }, "2025-10-03")).understood).toContain("2025-10-06");
  });
});

describe("publishers' layouts", () => {
  const bank = (title: string) =>
    `,${title}\n\nMaturity\nyears:,0.5,1,1.5\n#VALUE!,,9,9\n01 Oct 20,,0.02,0.03\n02 Oct 20,,,\n`;

  test("the Bank of England's is in percent however small, and its junk row is no date", async () => {
    expect(await curve(bank("UK OIS spot curve"))).toMatchObject({
      inline: { spot: { 1: 0.0002, 1.5: 0.0003 } },
      warnings: [],
    });
  });

  test("one of the wrong kind is refused", async () => {
    await expectRefusal(read("real-curve", bank("UK implied inflation spot curve")), "file", /implied inflation/);
    await expectRefusal(curve(bank("UK implied real spot curve")), "file", /Give a nominal curve/);
    await expectRefusal(curve(bank("UK instantaneous nominal forward curve")), "sheet", /forward rates/);
    await expectRefusal(curve("Date,5 YR,7 YR,10 YR\n10/20/2023,2,2,2\n"), "file", /real rates/);
  });

  test("the Treasury's six-week bill is left out, with a warning", async () => {
    const { inline, warnings } = await curve(
      "Date,1.5 Month,3 Mo,6 Mo,1 Yr,2 Yr,3 Yr,5 Yr,7 Yr,10 Yr\n03/04/2025,4,4,4,4,4,4,4,4,4.2\n",
      {},
      "2025-03-04",
    );
    expect(inline).toMatchObject({ par: { 0.25: 0.04, 10: 0.042 }, frequency: 2 });
    expect(warnings).toEqual([expect.stringContaining("1.5 Month")]);
  });

  test("FRED's Treasury series make a par curve", async () => {
    const text = "observation_date,DGS3MO,DGS10\n2021-01-04,0.09,0.93\n2021-01-05,.,.\n";
    expect(await inline("nominal-curve", text)).toEqual({ par: { 0.25: 0.0009, 10: 0.0093 }, frequency: 2 });
  });
});
