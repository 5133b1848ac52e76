import { describe, expect, test } from "vitest";
import { expectRefusal, inline, read } from "../read.js";

const TODAY = "2025-06-30";
const RATES = { 0.5: 0.039, 2: 0.041, 10: 0.046 };
const YEARLY = { 1: 0.039, 2: 0.041, 10: 0.046 };
const curve = (text: string, keys = {}) => read("nominal-curve", text, keys, TODAY);
const lines = (...rows: string[]) => rows.join("\n");

describe("a spot curve is found", () => {
  test.each<[string, string, object?, object?]>([
    ["terms after a prefix", "Date,GB6M,GB2Y,GB10Y\n2025-06-30,3.9,4.1,4.6"],
    ["terms before a suffix", "Date,GB6MT=RR,GB2YT=RR,GB10YT=RR\n2025-06-30,3.9,4.1,4.6"],
    ["a feed's names", "Id,NEW_DATE,BC_6MONTH,BC_2YEAR,BC_10YEAR\n7,2025-06-30T00:00:00,3.9,4.1,4.6"],
    ["a unit before the number", "date,m06,y02,y10\n2025-06-30,3.9,4.1,4.6"],
    ["units before numbers, down a column", "maturity,rate\nM6,3.9\nY2,4.1\nY10,4.6"],
    [
      "a date of update beside the curve's",
      "Last update,Term,Period,Rate\n2025-07-01,2,2025-06-27,1\n2025-07-01,0.5,2025-06-30,3.9\n2025-07-01,2,2025-06-30,4.1\n2025-07-01,10,2025-06-30,4.6",
    ],
    ["the dates last", "GB10Y,GB2Y,GB6M,Date\n4.6,4.1,3.9,2025-06-30\n1,1,1,2025-06-27"],
    ["a note of the ultimate rate", "Ultimate forward rate 3.3%\nTerm,GBP\n0.5,3.9\n2,4.1\n10,4.6"],
    ["R's names", "date,X0.5,X2,X10\n2025-06-30,3.9,4.1,4.6"],
    ["no dates", "z_6m,z_2y,z_10y\n3.9,4.1,4.6"],
    ["bills and bonds", "Date,6-month bill,2-year note,10-year bond\n2025-06-30,3.9,4.1,4.6"],
    ["codes down a column", "Ticker,Last\nGUKG6M Index,3.9\nGUKG2 Index,4.1\nGUKG10 Index,4.6"],
    ["codes down, dates across", "Series,2025-05-30,2025-06-30\nUK 6M,1,3.9\nUK 2Y,1,4.1\nUK 10Y,1,4.6"],
    ["two terms in a name", "Name,Rate\nEUR 3M zero 6M,3.9\nEUR 3M zero 2Y,4.1\nEUR 3M zero 10Y,4.6"],
    ["hundredths of a year", "Date, ZC050YR, ZC200YR, ZC1000YR,\n2025-06-30, 0.039, 0.041, 0.046,"],
    [
      "one family among several",
      "Date,BETA0,BETA1,SVENF01,SVENF02,SVENPY01,SVENPY02,SVENY01,SVENY02,SVENY10\n2025-06-30,1,2,5,5,6,6,3.9,4.1,4.6",
      {},
      YEARLY,
    ],
    ["a family by name", "Date,UK 6M,UK 2Y,UK 10Y,US 2Y,US 10Y\n2025-06-30,3.9,4.1,4.6,1,2", { column: "UK" }],
    [
      "rows that describe each series",
      lines(
        "YIELDS",
        "Title,Bond 0.5 yrs,Bond 2 yrs,Bond 10 yrs,Indexed 5 yrs,Indexed 10 yrs",
        "Units,Per cent,Per cent,Per cent,Per cent,Per cent",
        "Publication date,02-Jul-2025,02-Jul-2025,02-Jul-2025,02-Jul-2025,02-Jul-2025",
        "",
        "Series ID,FZ50D,FZ200D,FZ1000D,FI500D,FI1000D",
        "30-Jun-2025,3.9,4.1,4.6,1,1",
      ),
    ],
    [
      "flags beside each series",
      lines(
        ";A.R005X;A.R005X_FLAGS;A.R02XX;A.R02XX_FLAGS;A.R10XX",
        ";Residual maturity of 0.5 years;;Residual maturity of 2.0 years;;Residual maturity of 10.0 years",
        "Decimals;2;;2;;2",
        "unit;percent;;percent;;percent",
        "last update;2025-07-01 12:00:00;;2025-07-01 12:00:00;;2025-07-01 12:00:00",
        "2025-06-29;.;No value;.;No value;.",
        "2025-06-30;3,9;;4,1;;4,6",
      ),
    ],
    [
      "a statistical office's long table",
      lines(
        "KEY,TYPE,TIME_PERIOD,OBS_VALUE,DECIMALS,UNIT_MULT",
        ...[
          ["SR_6M", 3.9],
          ["SR_2Y", 4.1],
          ["SR_10Y", 4.6],
          ["IF_2Y", 5],
          ["IF_10Y", 5],
        ].flatMap(([code, rate]) => [
          `YC.B.${code},${code},2025-06-27,1,6,0`,
          `YC.B.${code},${code},2025-06-30,${rate},6,0`,
        ]),
      ),
    ],
    [
      "long titles that end in codes",
      'DATE,TIME PERIOD,"Spot rate, 6-month maturity (YC.SR_6M)","Spot rate, 2-year maturity (YC.SR_2Y)","Spot rate, 10-year maturity (YC.SR_10Y)"\n2025-06-30,30 Jun 2025,3.9,4.1,4.6',
    ],
    [
      "a long table with notes above",
      "CubeId;bonds\nPublishingDate;2025-07-01 14:30\n\nDate;D0;Value\n2025-06;6M;3.9\n2025-06;2J;4.1\n2025-06;10J;4.6",
    ],
    [
      "a unit in the corner",
      "Interest Rate (June 2025),,,(Unit : %)\nDate,6M,2Y,10Y\n2025/6/27,1,1,-\n2025/6/30,3.9,4.1,4.6\n,,,\nClear your cache",
    ],
    ["days", "Term (days),Rate\n182,3.9\n730,4.1\n3650,4.6"],
    ["days of a 360-day year", "Days,Rate\n180,3.9\n720,4.1\n3600,4.6"],
    ["the calendar's days", "Tenor[day],Rate\n183,3.9\n731,4.1\n3653,4.6"],
    ["days across", "Days,182,730,3650\nRate,3.9,4.1,4.6"],
    ["fractions of a year", "Term,Rate\n0.5083,3.9\n2.0278,4.1\n10.0222,4.6"],
    ["maturity dates", "Maturity Date,Zero\n31/12/2025,3.9\n30/06/2027,4.1\n02/07/2035,4.6"],
    ["dates that lie ahead", "Date,Zero\n2025-12-31,3.9\n2027-06-30,4.1\n2035-06-30,4.6"],
    [
      "maturities beside the curve's date",
      "As of,Maturity,Zero\n2025-06-30,2025-12-31,3.9\n2025-06-30,2027-06-30,4.1\n2025-06-30,2035-06-30,4.6",
    ],
    ["a Year beside a Term", "Year,Term,Rate\n2026,1,3.9\n2027,2,4.1\n2035,10,4.6", {}, YEARLY],
    ["years over months", "Spot rates\n,,2024,2025,\nMaturity,,Dec,May,Jun\n\n0.5,,1,2,3.9\n2,,1,2,4.1\n10,,1,2,4.6"],
    [
      "statistics above",
      "Index\nDate,2025-06-30,2025-05-31\nDuration,16.2,16.4\nYear to Date (%),2.5,1\n\nSpot (%)\nDate,2025-06-30,2025-05-31\nYrs\n0.5,3.9,1\n2,4.1,1\n10,4.6,1",
    ],
    ["an average below", "Term,Rate\n0.5,3.9\n2,4.1\n10,4.6\nAverage,4.2"],
    ["marks on keys", "Term,Rate\n*0.5,3.9\n2 (1),4.1\n10²,4.6\n* estimated"],
    ["a page break", "Term,Rate\n0.5,3.9\n2,4.1\n\nContinued\nTerm,Rate\n10,4.6"],
    [
      "headings over two rows",
      ",Gilt,,Swap,\nTerm,Spot,Forward,Spot,Forward\n0.5,3.9,1,2,3\n2,4.1,1,2,3\n10,4.6,1,2,3",
      { column: "Gilt Spot" },
    ],
    [
      "one curve quoted three ways",
      "Term,Forward rate,Spot rate,Discount factor\n0.5,1,3.9,0.98\n2,1,4.1,0.92\n10,1,4.6,0.63",
    ],
    [
      "a table of forwards first",
      "Forward rates\nTerm,Rate\n1,5\n2,6\n\nSpot rates\nTerm,Rate\n0.5,3.9\n2,4.1\n10,4.6",
    ],
    [
      "a table by its title",
      "Bunds\nTerm,Rate\n2,5\n10,6\n\nGilts\nTerm,Rate\n0.5,3.9\n2,4.1\n10,4.6",
      { column: "Gilts" },
    ],
    ["tables that lie across", "Real\nTerm,2,5,10\nRate,1,1,1\n\nNominal\nTerm,0.5,2,10\nRate,3.9,4.1,4.6"],
    ["tables side by side", "Term,Bund,,Maturity,Gilt\n1,2,,0.5,3.9\n3,2,,2,4.1\n,,,10,4.6", { column: "Gilt" }],
    ["a long table of two curves", "name,tenor,rate\nS,2,1\nG,0.5,3.9\nG,2,4.1\nG,10,4.6", { column: "g" }],
    ["a code for no value", "Term,Rate\n0.5,3.9\n1,-999\n2,4.1\n10,4.6"],
    ["range", "1,2,3,4\n9,Term,Rate,9\n9,0.5,3.9,9\n9,2,4.1,9\n9,10,4.6,9\n1,2,3,4", { range: "B2:C5" }],
    ["headerRow", "Term,1,2\nx,2024,2025\n0.5,1,3.9\n2,1,4.1\n10,1,4.6", { headerRow: 2, column: 2025 }],
    ["keyColumn", "Term,Life,Rate\n1,0.5,3.9\n3,2,4.1\n15,10,4.6", { keyColumn: "Life" }],
    [
      "where",
      "id,ccy,term,rate\n1,GBP,2,9\n2,EUR,2,9\n2,GBP,0.5,3.9\n2,GBP,2,4.1\n2,GBP,10,4.6",
      { where: { id: 2, ccy: "gbp" }, column: "rate" },
    ],
  ])("%s", async (_, text, keys = {}, spot = RATES) => {
    expect(await inline("nominal-curve", text, keys, TODAY)).toEqual({ spot, compounding: "continuous" });
  });
});

describe("headings are believed", () => {
  test.each<[string, object, object?]>([
    ["Term,Discount factor\n0,1\n1,0.96\n5,0.8", { discount: { 1: 0.96, 5: 0.8 } }],
    ["Discount curve\nTerm,GBP\n1,1.002\n5,0.99", { discount: { 1: 1.002, 5: 0.99 } }],
    ["Term,Zero-coupon bond price\n1,96\n5,80", { discount: { 1: 0.96, 5: 0.8 } }],
    ["Term,Spot,DF\n1,4,0.96\n5,4,0.8", { discount: { 1: 0.96, 5: 0.8 } }, { quote: "discount" }],
    [
      "Year,Term,Discount rate (forward)\n2026,1,0.02\n2027,2,0.03",
      { forward: { 1: 0.02, 2: 0.03 }, compounding: "annual" },
    ],
    ["Forward rates (continuous)\nTerm,GBP\n1,2\n5,3", { forward: { 1: 0.02, 5: 0.03 }, compounding: "continuous" }],
    [
      "type,term,rate\nspot,1,4\nfwd,1,2\nfwd,5,3",
      { forward: { 1: 0.02, 5: 0.03 }, compounding: "continuous" },
      { column: "fwd" },
    ],
    [
      "Description,Yield at 6-month constant maturity,Yield at 2-year constant maturity\nUnit:,Percent,Percent\nMultiplier:,1,1\nTime Period,RIFLGFCM06_N.B,RIFLGFCY02_N.B\n2025-06-27,ND,ND\n2025-06-30,4,5",
      { par: { 0.5: 0.04, 2: 0.05 }, frequency: 2 },
    ],
  ])("%j", async (text, expected, keys = {}) => expect((await curve(text, keys)).inline).toEqual(expected));

  test("a discount factor between months keeps its yield", async () => {
    const { inline, warnings } = await curve(
      `Maturity,DF\n2026-07-12,${Math.exp((-0.04 * 377) / 365.25)}\n2027-06-30,0.9`,
    );
    expect(inline).toEqual({ discount: { 1: expect.closeTo(Math.exp(-0.04), 12), 2: 0.9 } });
    expect(warnings).toEqual([expect.stringMatching(/nearest whole month: 2026-07-12/)]);
  });
});

describe("a curve is refused, with the key that would read it", () => {
  test.each<[string, string, RegExp, object?]>([
    ["One-year forward zero curves\nYear,Gilt\n1,3.6\n2,4.2", "quote", /forward rates/],
    ["Forward curves\nYear,Zero rate\n1,3.6\n2,4.2", "quote", /forward rates/],
    ["Term,Instantaneous forward\n1,3.6\n2,4.2", "quote", /instantaneous/],
    ["Term,Spread\n1,1.2\n5,1.4", "quote", /headed "Spread"/],
    ["Maturity,Coupon,Yield\n2027-01-31,4,4.4\n2030-03-07,1,4.1", "quote", /lists bonds/, { column: "Yield" }],
    ["Extrapolated with flat forward rates\nTerm,GBP\n1,4\n2,5", "quote", /forward rates/],
    ["Term,Forward\n0,3.6\n1,4.2", "quote", /start at their terms/],
    ["Term,1y forward\n1,3.6\n5,4.2", "quote", /not all that far apart/],
    ["Date,1Y1Y,1Y2Y,1Y5Y\n2025-06-30,3,4,5", "quote", /forward/],
    ["Term,GBP\n0.5,1.001\n1,1\n5,0.97", "quote", /discount factors/],
    ["Date,13 weeks bank discount,26 weeks bank discount\n2025-06-30,4,4", "quote", /discount basis/],
    ["Term,Rate\n1,4\n2,5", "quote", /no discount factor/, { quote: "discount" }],
    ["name,tenor,rate\nG,1,4\nG,2,4\nS,1,3", "column", /G, S; or set where: { name: G }/],
    ["Date,UK 2Y,UK 10Y,US 2Y,US 10Y\n2025-06-30,4,4,3,3", "column", /"UK", "US"/],
    ["Term,a,b\n1,4,5\n2,4,5\n3,4,5", "column", /a, b; or its number.* 2, 3/],
    [
      "Date,V1,V2,V3\n2025-06-30,4.1,4.2,4.3",
      "file",
      /Seen in A1:D2, row 1: Date \| V1.*range, headerRow, keyColumn or where/,
    ],
    ["Date,Q025YR,Q100YR,Q3000YR\n2025-06-30,4.1,4.2,4.3", "file", /no table/],
    ["name,tenor,rate\nG,1,4", "where", /no row with "X".*G/, { where: { name: "X" } }],
    ["Term,Rate\n1,4", "keyColumn", /no terms.*Seen/, { keyColumn: "Life" }],
    ["Term,Rate\n1,4", "range", /nothing in D1:E9/, { range: "D1:E9" }],
  ])("%j", (text, key, words, keys = {}) => expectRefusal(curve(text, keys), key, words));

  test("maturity dates need a date to count from", () =>
    expectRefusal(read("nominal-curve", "Maturity,Zero\n2030-06-30,4\n2035-06-30,4"), "date", /valuationDate/));
});

test("every row and column of numbers is accounted for", async () => {
  const { understood, warnings } = await curve("Version,2\nTerm,Months,Spot,Bid\n1,24,4,3\n2,36,4,3\nMean,,4,3", {
    column: "Spot",
    compounding: "annual",
  });
  expect(understood).toMatch(/not used: "Months", "Bid", rows 1, 5$/);
  expect(warnings).toEqual([
    expect.stringMatching(/row 5.*"Mean"/),
    expect.stringMatching(/not "Months". Set keyColumn/),
  ]);
});
