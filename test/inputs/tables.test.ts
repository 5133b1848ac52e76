import { describe, expect, test } from "vitest";
import { openBooks } from "../../src/inputs/files/books.js";
import { readRecords } from "../../src/inputs/records.js";
import { readSwaptions } from "../../src/inputs/swaption-file.js";
import { expectRefusal, inline, read } from "./read.js";

describe("spreads", () => {
  test.each([
    "Term,AA,BBB\n4,71,175\n8.5,90,202\n",
    "Grade;4Y;8y6m\naa;0,71%;0,9%\nbbb;175bp;202bp\n",
    "Term,AA spread (%),BBB spread (%)\n4,0.71,1.75\n8.5,0.90,2.02\n",
    "rating,term,spread\nAA,4,0.0071\nAA,8.5,0.009\nBBB,4,0.0175\nBBB,8.5,0.0202\n",
    ",4,8.5\nAA,71,90\nBBB,175,202\n",
  ])("by grade: %j", async (text) => {
    expect(await inline("grade-spreads", text)).toEqual({
      AA: { 4: 0.0071, 8.5: 0.009 },
      BBB: { 4: 0.0175, 8.5: 0.0202 },
    });
  });

  test.each([
    ['Term,CCC\n1,950\n5,"1,050"\n', {}],
    ['Term,CCC\n1,950bp\n5,"1,050bp"\n', {}],
    ["Term;CCC\n1;950,0\n5;1.050\n", {}],
    ["Term;CCC\n1;950\n5;1.050\n", { decimalMark: "comma" }],
    ["Term;CCC (%)\n1;9,500\n5;10,500\n", {}],
  ])("of over a thousand basis points: %j", async (text, keys) => {
    expect(await inline("term-spreads", text, keys)).toEqual({ 1: 0.095, 5: 0.105 });
  });

  test("in basis points take a lone separator as the rest of the file does, or ask", async () => {
    expect(await inline("term-spreads", 'Term,CCC (bp)\n1,"1,150"\n')).toEqual({ 1: 0.115 });
    expect(await inline("term-spreads", "Term,AAA\n1,7.125\n5,45.5\n")).toEqual({ 1: 0.0007125, 5: 0.00455 });
    await expectRefusal(read("term-spreads", "Term;CCC\n1;950\n5;1,050\n"), "decimalMark", /thousands or decimals/);
  });

  test("by term", async () => {
    expect(await inline("term-spreads", "Term,AA,A\n5,74,99\n10,90,120\n", { column: "AA" })).toEqual({
      5: 0.0074,
      10: 0.009,
    });
  });

  test("refusals", async () => {
    await expectRefusal(read("term-spreads", "term,spread\n5,12\n10,15\n"), "unit", /percent or basis points/);
    await expectRefusal(read("grade-spreads", "5,74\n10,90\n"), "file", /need a grade/);
    await expectRefusal(read("term-spreads", "Term,AA\n1,40\n3,45\n6,50\n12,60\n24,70\n"), "file", /months or years/);
  });
});

describe("cash flows", () => {
  test.each([
    ['Year,Benefits\n1,"£1,234"\n2,(50)\nTotal,"£1,184"\n', { 1: 1234, 2: -50 }],
    ["Year,2026,2027\nBenefits,2000,2010\n", { 2026: 2000, 2027: 2010 }],
    ["Datum;Betrag\n31.12.2026;1.234,50 €\n31.12.2027;2.000\n", { "2026-12-31": 1234.5, "2027-12-31": 2000 }],
    ["20261231,50000\n20271231,60000\n", { "2026-12-31": 50000, "2027-12-31": 60000 }],
    ["Valuation date,2025-10-09\nYear,Amount\n1,100\n2,200\n", { 1: 100, 2: 200 }],
    ["Month,Amount\n6,10\n18,20\n", { 0.5: 10, 1.5: 20 }],
    ["Quarter,Amount\n1,10\n6,20\n", { 0.25: 10, 1.5: 20 }],
    ["Half-year,Amount\n1,10\n3,20\n", { 0.5: 10, 1.5: 20 }],
    ["Year (paid monthly),Amount\n1,10\n2,20\n", { 1: 10, 2: 20 }],
    ["Year,Calendar year,Amount\n0,2025,10\n1,2026,20\n", { 0: 10, 1: 20 }],
  ])("%j", async (text, flows) => expect(await inline("cashflows", text)).toEqual(flows));

  test("says what it summed, skipped and did not scale", async () => {
    const { inline, warnings } = await read("cashflows", "year,Paid (£m)\n1,10\n1,5\n2,-\n3,7\n");
    expect(inline).toEqual({ 1: 15, 3: 7 });
    expect(warnings).toEqual(
      [/nothing is paid: 2/, /added up: 1/, /"£m"/].map((words) => expect.stringMatching(words)),
    );
  });

  test.each(["Period", "Age"])("warns that %s was taken for years", async (heading) => {
    const { warnings } = await read("cashflows", `${heading},Amount\n65,10\n66,20\n67,20\n`);
    expect(warnings).toEqual([expect.stringMatching(/taken for years from now/)]);
  });

  test.each([
    ["Year,Amount\n1,12m\n2,13m\n", "file", /amounts in full/],
    ["1,1.2m\n2,1.3m\n", "file", /amounts in full/],
    ["1,1,250,000\n2,1,210,000\n", "column", /3 series/],
    ["year;amount\n1;1.234\n2;2.345\n", "decimalMark", /thousands or decimals/],
    ["Scheme year,Benefit\n2025/26,100\n2026/27,200\n", "file", /no table/],
    ["Scheme year,Pensioners,Deferreds\n2025/26,100,50\n2026/27,200,60\n", "file", /no table/],
    ["year,amount\n1,1,234\n", "file", /past the last heading/],
    ["year,amount\n1,#N/A\n2,5\n", "file", /not an amount/],
    ["year,amount\n1,5\n2027,5\n", "file", /one way/],
    ["year,pensioners,deferreds\n1,5,6\n", "column", /pensioners, deferreds/],
  ])("refuses %j", (text, key, words) => expectRefusal(read("cashflows", text), key, words));
});

describe("transition matrices", () => {
  const rows = { A: { A: 0.9, B: 0.08, D: 0.02 }, B: { A: 0.1, B: 0.7, D: 0.2 } };
  test.each([
    ["From/To,A,B,D\nA,90,8,2\nB,10,70,20\n", {}],
    ["One year\n\n;a;b;d\n;%;%;%\na;90%;8%;2%\nb;10%;70%;20%\nSource: S&P;2024\n", {}],
    ["A,B,D\n0.9,0.08,0.02\n0.1,0.7,0.2\n", {}],
    ["0.9,0.08,0.02\n0.1,0.7,0.2\n", { grades: ["A", "B"] }],
    ["to,A,B\nA,90,10\nB,8,70\nD,2,20\n", {}],
    ["D,B,A,grade\n20,70,10,B\n2,8,90,A\n", {}],
    ['"A","B","D"\n"A",90,8,2\n"B",10,70,20\n', {}],
    [",A,B,D,Total\nA,90,8,2,100\nB,10,70,20,100\n", {}],
    ["From/to,A,B,D\nA,90,8,2\n,(2.1),(1.4),(0.3)\nB,10,70,20\n,(3.0),(5.2),(4.4)\n", {}],
    [",A,B\nA,90,8\nB,10,70\n", { remainder: "default" }],
  ])("%j", async (text, keys) => {
    const matrix = await inline("matrix", text, keys);
    expect(matrix).toEqual(rows);
    expect(Object.keys(matrix as object)).toEqual(["A", "B"]);
  });

  test("refusals", async () => {
    await expectRefusal(read("matrix", ",A,B\nA,90,8\nB,10,70\n"), "remainder", /lack up to 20%/);
    await expectRefusal(read("matrix", ",A,B,D\nA,90,8,2\nB,10,60,20\n"), "file", /from B: the row sums to 90%/);
    await expectRefusal(read("matrix", ",A,B,D\nA,90,8,2\nB,10,70,20\n", { grades: ["B", "A"] }), "grades", /own/);
    await expectRefusal(read("matrix", ",A,B,D\nA,90,9.99,#REF!\nB,10,70,20\n"), "file", /row 2: "#REF!"/);
  });
});

test.each([
  "Expiry (months) \\ Tenor (years),2,10\n6,80,70\n",
  "Expiry (months) / Tenor,2,10\n6,80,70\n",
  "Expiry / Tenor (months),24,120\n6,80,70\n",
  "Months,24,120\n6,80,70\n",
])("each side of a swaption matrix has its own unit: %j", async (text) => {
  const { quotes } = await readSwaptions(await openBooks(Buffer.from(text), "v.csv"), {});
  expect(quotes).toEqual([
    { expiry: 0.5, tenor: 2, volatility: 0.008 },
    { expiry: 0.5, tenor: 10, volatility: 0.007 },
  ]);
});

test("a swaption with no value is left out with a warning", async () => {
  const books = await openBooks(Buffer.from("Expiry,2Y,10Y\n6M,80,#N/A\n1Y,80,70\n"), "v.csv");
  expect((await readSwaptions(books, {})).warnings).toEqual([expect.stringMatching(/left out: 6M by 10Y/)]);
});

describe("records", () => {
  const records = (text: string) => readRecords({ text, name: "firms" }, { known: ["assetVolatility", "debt"] });

  test("are matched to known names, and keep their rows' numbers", async () => {
    const { columns, rows } = await records(
      "Firms\n\nName;Asset volatility;DEBT\n007;25,5%;1.200,5\n\nB;n/a;3\nSource: us\n",
    );
    expect(columns).toEqual(["Name", "assetVolatility", "debt"]);
    expect(rows).toMatchObject([
      { line: 4, values: { assetVolatility: "25.5%", debt: 1200.5 }, written: ["007", "25,5%", "1.200,5"] },
      { line: 6, values: { Name: "B", debt: 3 } },
    ]);
    expect(rows[1].values).not.toHaveProperty("assetVolatility");
    expect((await records("name,debt\nA,#REF!\n")).rows[0].values.debt).toBe("#REF!");
  });

  test("refusals", async () => {
    await expect(records("name,debt\nA,1,200\n")).rejects.toThrow(/row 2: "200" lies past/);
    await expect(records("debt,Debt\n1,2\n")).rejects.toThrow(/comes twice/);
    await expect(records("1,2\n")).rejects.toThrow(/no headings/);
  });
});

test("pounds with a point and three digits are not guessed at between semicolons", async () => {
  const text = "Year;Amount\n1;£1.234\n2;£2.500";
  await expectRefusal(inline("cashflows", text), "decimalMark", /thousands or decimals/);
  expect(await inline("cashflows", text, { decimalMark: "comma" })).toEqual({ 1: 1234, 2: 2500 });
  expect(await inline("cashflows", text.replaceAll(".", ","))).toEqual({ 1: 1234, 2: 2500 });
});
