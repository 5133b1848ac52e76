import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readDates } from "../../../src/inputs/cells/dates.js";
import { parseFigure } from "../../../src/inputs/cells/numbers.js";
import { parseTenor } from "../../../src/inputs/cells/tenors.js";
import { decodeText } from "../../../src/inputs/files/text.js";

describe("text", () => {
  const text = "a: £5 – é\nb: 2\n";
  const wide = Buffer.from(text, "utf16le");
  test.each([
    ["UTF-8", Buffer.from(text)],
    ["a byte-order mark and CRLF", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
    ["lone CR", Buffer.from(text.replaceAll("\n", "\r"))],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16 with no mark", wide],
    ["big-endian UTF-16 with no mark", Buffer.from(wide).swap16()],
    ["Windows-1252", Buffer.from("a: \xa35 \x96 \xe9\nb: 2\n", "latin1")],
  ])("%s", (_, bytes) => expect(decodeText(bytes, "f")).toBe(text));

  test("refuses what is not text", () => {
    expect(() => decodeText(Uint8Array.of(137, 80, 78, 71, 13, 10, 26, 10, 0, 9), "f.png")).toThrow(
      /f.png is not text/,
    );
  });
});

describe("numbers", () => {
  test.each([
    ["£1,234", 1234],
    ["(1,234.50)", -1234.5],
    ["-£12", -12],
    ["−3.5", -3.5],
    ["1 234 567,8", 1234567.8],
    ["1'234.5", 1234.5],
    ["1.234.567", 1234567],
    ["12,34,567", 1234567],
    ["1.5E+06", 1.5e6],
    ["EUR 0,125", 0.125],
    ["250-", -250],
  ])("%s", (cell, value) => expect(parseFigure(cell, {}, "any")?.value).toBe(value));

  test.each(["1,23,4", "0x10", "1e999", "Infinity", "4*5", "1.2m", "10 20", "--1", "2025-10"])("%s is none", (cell) => {
    expect(parseFigure(cell, {}, "any")).toBeUndefined();
  });

  test("1,234 is a rate's decimals, but could be either in an amount", () => {
    expect(parseFigure("1,234", { delimiter: ";" }, "small")?.value).toBe(1.234);
    expect(() => parseFigure("1,234", { delimiter: ";" }, "any")).toThrow(/decimalMark/);
  });

  test("reads back what Intl writes", () => {
    const locales = { "en-GB": "point", "de-DE": "comma", "de-CH": "point", "en-IN": "point" } as const;
    const property = fc.property(fc.integer(), fc.constantFrom(...Object.entries(locales)), (pence, [locale, mark]) => {
      expect(parseFigure((pence / 100).toLocaleString(locale), { mark }, "any")?.value).toBe(pence / 100);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("dates", () => {
  const read = (cells: (string | number)[], hints = {}) => readDates(cells, { place: "f", ...hints });
  test.each([
    "2025-10-29",
    "2025/10/29",
    "20251029",
    45959,
    "29/10/2025",
    "10/29/25",
    "29.10.2025",
    "29-Oct-25",
    "29OCT2025",
    "Wednesday, 29th October 2025",
    "Oct 29, 2025",
    "2025-10-29T23:00:00-05:00",
    "10/29/2025 4:00 PM",
  ])("%s", (cell) => expect(read([cell])).toEqual(["2025-10-29"]));

  test("a month or a quarter is its last day", () => {
    expect(read([202402, "2024-02", "Feb 2024", "2024Q1"])).toEqual([
      "2024-02-29",
      "2024-02-29",
      "2024-02-29",
      "2024-03-31",
    ]);
  });

  test("one date settles the order of all", () => {
    expect(read(["01/02/2025", "13/02/2025"])).toEqual(["2025-02-01", "2025-02-13"]);
    expect(read(["01/02/2025"], { order: "month-first" })).toEqual(["2025-01-02"]);
    expect(() => read(["01/02/2025"])).toThrow(/2025-02-01 or 2025-01-02. Set dateOrder/);
    expect(() => read(["13/02/2025", "02/13/2025"])).toThrow(/one way/);
    expect(read(["2025-02-30"])).toEqual([undefined]);
  });

  test("a publisher's daily dates stay days apart when a spreadsheet turns them round", () => {
    expect(read(["10/01/2025", "10/02/2025"], { usualOrder: "day-first" })).toEqual(["2025-10-01", "2025-10-02"]);
  });

  test("a two-digit year is past in a history and ahead in a cash flow", () => {
    expect([false, true].flatMap((future) => read(["31/12/69"], { future }))).toEqual(["1969-12-31", "2069-12-31"]);
  });
});

test.each([
  ["10Y", 10],
  ["6 Mo", 0.5],
  ["120M", 10],
  ["8y6m", 8.5],
  ["2,5 years", 2.5],
  ["10-Year", 10],
  ["Year 3", 3],
])("the tenor %s", (cell, years) => expect(parseTenor(cell)).toBe(years));
