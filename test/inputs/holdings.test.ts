import { join } from "node:path";
import { expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { loadConfig, loadConfigText } from "../../src/config/load.js";
import { makePlan } from "../../src/engine/plan.js";
import { scratch } from "../support/files.js";
import { ECONOMY, FIRM } from "../support/simulate.js";
import { expectRefusal, inline, read } from "./read.js";

const FILE = `Buy and maintain portfolio
As at,30/09/2025

ISIN,Name,Maturity date,Coupon (%),Nominal (£),Rating,OAS (bp),Index-linked,Index ratio,Price
Gilts
GB01,UK Treasury 4.25% 2036,07/03/2036,4.25,"2,000,000",AA,,N,,98.2
GB02,UKTI 0 1/8 2041,10/08/2041,0.125,"1,000,000",AA,,Y,1.5,80.1
Corporates
XS03,Total Capital 2034,21/09/2034,5.5,"1,500,000",bbb+,135,N,,101
Total,,,3.7,"4,500,000",,,,,
Source: the manager
`;
const PLAIN = "Maturity,Coupon (%),Par,Spread (bp)\n";

test("a manager's file is read, and what is not used is listed", async () => {
  const { inline, understood, warnings } = await read("holdings", FILE);
  expect(inline).toEqual([
    { name: "GB01 UK Treasury 4.25% 2036", maturity: "2036-03-07", coupon: "4.25%", nominal: 2e6 },
    { name: "GB02 UKTI 0 1/8 2041", maturity: "2041-08-10", coupon: "0.125%", nominal: 1.5e6, linked: true },
    {
      name: "XS03 Total Capital 2034",
      maturity: "2034-09-21",
      coupon: "5.5%",
      nominal: 1.5e6,
      spread: "135bp",
      grade: "BBB+",
    },
  ]);
  expect(understood).toContain("columns not used: Price; totals: row 10; titles and notes: rows 1, 2, 5, 8, 11");
  expect(warnings).toEqual([]);
});

test("a workbook's dates and percentages are read", async () => {
  const cells = [
    { value: new Date("2034-09-07"), format: "dd/mm/yyyy" },
    { value: 0.055, format: "0.0%" },
    { value: 100 },
  ];
  const content = await writeWorkbook([["Maturity", "Coupon", "Face"].map((value) => ({ value })), cells]).toBuffer();
  expect(await inline("holdings", content, { file: "data.xlsx" })).toMatchObject([
    { maturity: "2034-09-07", coupon: "5.5%" },
  ]);
});

test("a wide spread outweighs a name like a gilt's", async () => {
  const content = "Name,Maturity,Coupon,Par,OAS\nGilt Edge plc,5,4%,100,150bp\nUKT 4 2030,5,4%,100,-2bp\n";
  const held = (await inline("holdings", content)) as { spread?: string }[];
  expect(held.map(({ spread }) => spread)).toEqual(["150bp", undefined]);
});

test("columns and units can be named", async () => {
  const keys = { columns: { maturity: "Ends", coupon: 2, nominal: "size" }, units: { coupon: "decimal" } };
  expect(await inline("holdings", "Ends;Pays;Size\n7,5;0,04;100\n", keys)).toEqual([
    { name: "row 2", maturity: 7.5, coupon: "4%", nominal: 100 },
  ]);
});

test.each([
  [`${PLAIN}5,4,100,90\nTotal,,150,\n`, /add up to 100, but its total is 150/],
  [`${PLAIN}5,4,100,90\n6,4,100,\n`, /taken for gilts: row 3/],
  ["Name,Maturity,Coupon,Par\nUKTI 2041,16,1%,100\n", /named as linkers/],
  ["Maturity,Coupon,Par,Linked\n16,1%,100,yes\n", /no index ratio/],
  ["Maturity,Coupon,Par,Index ratio\n16,1%,100,1\n17,1%,100,1.8\n", /have an index ratio.*as level: row 3\./],
  ["Maturity,Coupon,Par (£m)\n16,1%,100\n", /not scaled/],
])("warns of what may be wrong: %#", async (content, words) => {
  expect((await read("holdings", content)).warnings.join()).toMatch(words);
});

test.each([
  ["Maturity,Coupon,Par\n5,4,100\n", "units", /row 2, "Coupon": "4" has no unit/],
  [`${PLAIN}5,0.04,100,90\n`, "units", /only 4bp/],
  ["Maturity,Coupon (%),Size\n5,4,100\n", "columns", /for nominal.*from: Size/],
  ["Maturity,Coupon (%),Par,Nominal\n5,4,100,100\n", "columns", /2 columns for nominal/],
  ["Maturity,Coupon (%),Par,ASW spread\n5,4,100,90\n", "columns", /may be the column for spread/],
  [`${PLAIN}5,4,100,90\n,,250,\n6,4,100,90\n`, "file", /row 3.*no maturity/],
  ["Maturity,Coupon,Par,Linked,Index ratio\n16,1%,100,yes,0\n", "file", /"0" is no index ratio/],
  [`${PLAIN}Perpetual,4,100,90\n`, "file", /no maturity/],
  [`${PLAIN}5,4,100,#N/A\n`, "file", /is no spread/],
  [`${PLAIN}5,,100,90\n`, "file", /is no coupon/],
  [`${PLAIN}5,4,1,000,90\n`, "file", /past the last heading/],
  [`${PLAIN}01/02/2030,4,100,90\n`, "dateOrder", /could be/],
  ["Maturity,Coupon,Par,Ccy\n5,4%,100,GBP\n5,4%,100,USD\n", "file", /GBP, USD/],
  [PLAIN + "5,4,100,90\n".repeat(5001), "file", /limit of 5,000/],
])("refuses what it would have to guess: %#", (content, key, words) =>
  expectRefusal(read("holdings", content), key, words),
);

test("the resolved config holds the bonds, and plans the same without the file", async () => {
  const file = join(scratch({ "holdings.csv": FILE }), "holdings.csv");
  const layers = { ladder: { type: "bond-ladder", firm: FIRM, holdings: { file } } };
  const config = await loadConfig({ ...ECONOMY, valuationDate: "2025-09-30", scenarios: 2, years: 1, layers });
  expect(config.text).not.toContain("holdings.csv");
  expect(makePlan(await loadConfigText(config.text, "config.yaml")).layers).toEqual(makePlan(config).layers);
});
