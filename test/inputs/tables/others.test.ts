import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { readDefaultRates } from "../../../src/inputs/defaults-file.js";
import { openBooks } from "../../../src/inputs/files/books.js";
import { readSwaptions } from "../../../src/inputs/swaption-file.js";
import { expectRefusal, inline, read } from "../read.js";

const books = (text: string) => openBooks(Buffer.from(text), "data.csv");

describe("cash flows", () => {
  const FLOWS = { 2026: 100, 2027: 110 };
  test.each<[string, object, object?]>([
    ["Year,Paid\n2026,100\n*2027,110", FLOWS],
    ["Fiscal year ending June 30,Paid\nFY2026,100\n2027 (e),110", FLOWS],
    ["Year,2026*,2027p\nPaid,100,110", FLOWS],
    [
      "Scheme,A\nMembers,1200\n\n,Benefits,Benefits\nYear,Active,Retired\n2026,5,100\n2027,6,110\nTotal,11,210",
      FLOWS,
      { column: "Retired" },
    ],
    ["Year,Paid\n2026,100\n2027,110\n\nSensitivity,Value\nBase,190\nUp,180", FLOWS],
    ["class,year_offset,paid\na,1,10\na,2,20\nb,1,1\nb,2,2", { 1: 11, 2: 22 }],
    ["class,year_offset,paid\na,1,10\na,2,20\nb,1,1\nb,2,2", { 1: 1, 2: 2 }, { column: "b" }],
    ["class,year,paid\na,1,10\nb,1,1\nTotal,1,11", { 1: 11 }, { where: { class: ["a", "b"] } }],
    ["class,year,paid\na,1,10\na,2,20\nTotal,3,30", { 1: 10, 2: 20 }],
    [
      ",Opening,Benefit\nYear,fund,payments\n,(1),(2)\n2026,900,100\n2027,800,110",
      FLOWS,
      { column: "Benefit payments" },
    ],
    ["Date,Time,Paid\n2026-12-31,0.5,100\n2027-12-31,1.5,110", { 0.5: 100, 1.5: 110 }, { keyColumn: "Time" }],
  ])("%j", async (text, flows, keys = {}) => expect(await inline("cashflows", text, keys)).toEqual(flows));

  test.each([
    ["Date,Time,Paid\n2026-12-31,0.5,100\n2027-12-31,1.5,110", /"Time" could also give them. Set keyColumn/],
    ["Year,Paid\n2026,100\n2027,110\nThereafter,900", /row 4.*"Thereafter"/],
    ["Year,Paid\n2026,100\n2027,110\n#2028,120", /row 4.*footnote/],
    ["Year,Paid\n2026,100\n2027,-999", /no code for a missing/],
  ])("warns of %j", async (text, words) => expect((await read("cashflows", text)).warnings.join()).toMatch(words));

  test.each([
    ["class,year,paid\na,1,10\nb,1,1\nTotal,1,11\na,2,5\nTotal,2,5", "where", /may not be added/],
    ["scenario,year,paid\nbase,1,10\nup,1,11", "where", /scenario: base/],
    ["Year,Paid\n2026,100\n2027,110\n2028-2032,600", "file", /"2028-2032" is not a time/],
    ["Actives\nYear,Paid\n1,5\n2,6\n\nRetired\nYear,Paid\n1,7\n2,8", "range", /"Actives".*"Retired"/],
  ])("refuses %j", (text, key, words) => expectRefusal(read("cashflows", text), key, words));
});

test("a scheme year is paid in its middle, counted from the valuation date", async () => {
  const text = "Scheme year,Paid\n2025/26,100\n2026/27,110";
  expect(await read("cashflows", text, {}, "2025-03-31")).toMatchObject({
    inline: { 0.5: 100, 1.5: 110 },
    warnings: [expect.stringMatching(/anniversary/)],
  });
  await expectRefusal(read("cashflows", text, {}, "2024-12-31"), "file", /no table/);
});

describe("spreads", () => {
  const YIELDS = "Bond yields (%)\nTerm,AA,BBB,Govt\n1,3.95,4.7,3.5\n5,4.5,5.45,3.9";
  const SPREADS = { AA: { 1: 0.0045, 5: 0.006 }, BBB: { 1: 0.012, 5: 0.0155 } };

  test("yields are refused, until a series is taken off them", async () => {
    await expectRefusal(read("grade-spreads", YIELDS), "over", /Set over to Govt/);
    await expectRefusal(read("grade-spreads", YIELDS.slice(YIELDS.indexOf("Term"))), "over", /yields/);
    await expectRefusal(read("term-spreads", "Term,Yield\n1,4\n5,5"), "over", /over to none/);
    expect(await inline("grade-spreads", YIELDS, { over: "Govt" })).toEqual(SPREADS);
    expect(await inline("term-spreads", YIELDS, { over: "Govt", column: "AA" })).toEqual(SPREADS.AA);
    expect(await inline("term-spreads", "Term,High yield\n1,400")).toEqual({ 1: 0.04 });
  });

  test.each([
    "Grade,Term,Spread (bp)\nAA,1,45\nAA,5,60\nBBB,1,120\nBBB,5,155\nTotal,12,380",
    "Rating,Term,Spread (bp)\nAA,1,45\n,5,60\nBBB,1,120\n,5,155",
    "Term,AA,BBB,Average\n1,45,120,82\n5,60,155,107",
    "Yield spreads (bp)\nRating,1 yr,5 yr\nAA,45,60\n*BBB,120,155",
    `${YIELDS}\n\nSpreads (bp)\nTerm,AA,BBB\n1,45,120\n5,60,155`,
  ])("%j", async (text) => expect(await inline("grade-spreads", text)).toEqual(SPREADS));

  test.each(["rating,spread\nAA,0.0045\nA,0.008", "AA,A\n45,80", "AA,45\nA,80"])("with no term: %j", async (text) => {
    await expectRefusal(read("grade-spreads", text), "term", /Set term/);
    expect(await inline("grade-spreads", text, { term: 7 })).toEqual({ AA: { 7: 0.0045 }, A: { 7: 0.008 } });
  });
});

describe("matrices", () => {
  const BODY = "From,A,B,D\nA,90,8,2\nB,10,70,20";
  const FIVE = "From,A,B,D\nA,60,25,15\nB,20,30,50";
  test.each([
    `Average one-year rates, 1981-2024\n${BODY}`,
    `Ten-year average of 1-year rates\n${BODY}`,
    `Three-year\n${FIVE}\nOne-year\n${BODY}\nFive-year\n${FIVE}`,
    "From,Issuers,A,B,D\nA,412,90,8,2\nB,97,10,70,20",
    "from,to,probability\nA,A,0.9\nA,B,0.08\nA,D,0.02\nB,A,0.1\nB,B,0.7\nB,D,0.2",
    "From,A,B,D\nOne-year\nA,90,8,2\nB,10,70,20\nFive-year\nA,60,25,15\nB,20,30,50",
    `${BODY}\nAverage,50,39,11`,
  ])("%j", async (text) => {
    expect(await inline("matrix", text)).toEqual({ A: { A: 0.9, B: 0.08, D: 0.02 }, B: { A: 0.1, B: 0.7, D: 0.2 } });
  });

  test.each([
    "Average five-year rates (%)",
    "Annual study: 3 Year transitions",
    "Quarterly transitions",
    "Horizon (years): 5",
  ])("%s is refused", async (title) => {
    await expectRefusal(read("matrix", `${title}\n${FIVE}`), "horizon", /one-year matrix/);
    expect(await inline("matrix", `${title}\n${FIVE}`, { horizon: 1 })).toMatchObject({ A: { D: 0.15 } });
  });

  test("with no headings, the last column is default, and not rated is what is left", async () => {
    expect(await inline("matrix", "A,88,7,1\nB,5,80,10", { remainder: "not-rated" })).toEqual({
      A: { A: 0.88, B: 0.07, D: 0.01, NR: 0.04 },
      B: { A: 0.05, B: 0.8, D: 0.1, NR: 0.05 },
    });
  });

  test("numbered grades stay in the file's order", async () => {
    const matrix = await inline("matrix", "From,1,2a,3,D\n1,90,8,1,1\n2a,5,85,8,2\n3,1,9,82,8");
    expect(Object.keys(matrix as object)).toEqual(["1", "2a", "3"]);
  });
});

test("swaptions one to a row are the same as their matrix", async () => {
  const long = await readSwaptions(await books("Tenor,Expiry,ATM\n1Y,1Y,86\n5Y,1Y,83\n1Y,5Y,84\n5Y,5Y,79"), {});
  const wide = await readSwaptions(await books("Expiry,1Y,5Y\n1Y,86,83\n*5Y,84,79"), {});
  expect(long).toMatchObject({ quotes: wide.quotes, warnings: [] });
  expect(wide.quotes).toHaveLength(4);
});

test("default rates are the cumulative table's, less its averages", async () => {
  const table = (rates: string) => `Rating,1,2,3\nA,${rates}\nAll rated,2,3,4`;
  const text = `Marginal rates (%)\n${table("1,1,1")}\n\nCumulative rates (%)\n${table("1,2,3")}`;
  const { grades } = await readDefaultRates(await books(text), {});
  expect(grades).toEqual([{ grade: "A", rates: [1, 2, 3].map((term) => ({ term, value: term / 100 })) }]);
  await expectRefusal(readDefaultRates(await books(text), { range: "1:4" }), "file", /"Marginal"/);
});

test("holdings take a filter on rows", async () => {
  const text = "Fund,Maturity,Coupon (%),Nominal\nA,5,4,100\nB,6,4,200";
  expect(await read("holdings", text, { where: { Fund: "B" } })).toMatchObject({
    inline: [{ maturity: 6, nominal: 200 }],
    understood: expect.stringContaining("left out: row 2"),
  });
});

describe("workbooks", () => {
  const workbook = (settings: string, rows: string[][], format = "dd/mm/yyyy") => {
    const cells = (row: string[], line: number) =>
      row.map((cell, at) => `<c r="${"ABC"[at]}${line}"${cell}</c>`).join("");
    const parts = {
      "xl/workbook.xml": `<workbook xmlns:r="r">${settings}<sheets><sheet name="S" sheetId="1" r:id="a"/></sheets></workbook>`,
      "xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
      "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="${format}"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
      "xl/worksheets/sheet1.xml": `<worksheet><sheetData>${rows.map((row, at) => `<row r="${at + 1}">${cells(row, at + 1)}</row>`).join("")}</sheetData></worksheet>`,
    };
    return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
  };
  const number = (value: number) => `><v>${value}</v>`;
  const formula = (value: number) => `><f>A1</f><v>${value}</v>`;

  test.each(["dd/mm/yyyy", "yyyymmdd", "[$-809]d mmmm yyyy;@", "General", "0"])(
    "dates in the format %s follow the calendar",
    async (format) => {
      // 1 January 2028 is 124 years, with 31 leap days, after 1 January 1904, which is day 1462 of the other calendar.
      const flows = (flag: string, day: number) =>
        inline(
          "cashflows",
          workbook(`<workbookPr date1904="${flag}"/>`, [[` s="1"${number(day)}`, number(5)]], format),
        );
      for (const flag of ["1", "true"]) expect(await flows(flag, 124 * 365 + 31)).toEqual({ "2028-01-01": 5 });
      expect(await flows("false", 124 * 365 + 31 + 1462)).toEqual({ "2028-01-01": 5 });
    },
  );

  test("formulas that were never calculated are refused only where they would be used", async () => {
    const rows = [1, 2, 3].map((year) => [number(year), number(50), formula(7)]);
    const stale = '<calcPr fullCalcOnLoad="1"/>';
    expect(await inline("cashflows", workbook("", rows), { column: 3 })).toEqual({ 1: 7, 2: 7, 3: 7 });
    expect(await inline("cashflows", workbook(stale, rows), { column: 2 })).toEqual({ 1: 50, 2: 50, 3: 50 });
    await expectRefusal(
      read("cashflows", workbook(stale, rows), { column: 3 }),
      "file",
      /open it and save it in Excel/,
    );
    const keyed = [...rows, [formula(4), number(50)]];
    await expectRefusal(
      read("cashflows", workbook(stale, keyed), { column: 2 }),
      "file",
      /open it and save it in Excel/,
    );
  });
});
