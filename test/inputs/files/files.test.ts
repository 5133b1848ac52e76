import { createHash } from "node:crypto";
import { rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import writeExcelFile from "write-excel-file/node";
import { createInputFiles } from "../../../src/inputs/files/input-files.js";
import { scratch } from "../../support/files.js";
import { expectRefusal, inline, read } from "../read.js";

const workbook = (sheets: Record<string, unknown[][]>): Promise<Buffer> =>
  writeExcelFile(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data })) as never).toBuffer();
const table = (rate: unknown) => [
  ["Term", "Rate (%)"],
  [10, rate],
];

describe("workbooks", () => {
  test("the one sheet with a table is found", async () => {
    const content = await workbook({ Notes: [["Read me"]], "R&D": table(4.5) });
    expect(await read("nominal-curve", content)).toMatchObject({
      inline: { spot: { 10: 0.045 } },
      understood: expect.stringContaining('sheet "R&D"'),
    });
  });

  test("of two, one must be chosen, even if the other is unclear", async () => {
    const content = await workbook({ June: table(4.5), July: table(0.05) });
    await expectRefusal(read("nominal-curve", content), "sheet", /one of: June, July/);
    await expectRefusal(read("nominal-curve", content, { sheet: "Jnue" }), "sheet", /Did you mean June/);
    for (const sheet of ["june", 1])
      expect(await inline("nominal-curve", content, { sheet })).toMatchObject({ spot: { 10: 0.045 } });
  });

  test("a cell shown in percent is not scaled again", async () => {
    const content = await workbook({ Curve: table({ value: 0.045, format: "0.000%" }) });
    expect(await inline("nominal-curve", content, { unit: "percent" })).toMatchObject({ spot: { 10: 0.045 } });
  });

  test("dates are read, and a formula with no value is not a blank", async () => {
    const date = { value: new Date("2030-06-30"), format: "dd/mm/yyyy" };
    expect(await inline("cashflows", await workbook({ Flows: [[date, 1234.5]] }))).toEqual({ "2030-06-30": 1234.5 });
    const unsaved = await workbook({
      Flows: [
        [1, 5],
        [2, { type: "Formula", value: "=B1*2" }],
      ],
    });
    await expectRefusal(read("cashflows", unsaved), "file", /row 2, column 2.*open it and save it in Excel/);
  });

  test("a damaged one, and an old one, say what to do", async () => {
    const content = await workbook({ Curve: table(4.5) });
    await expectRefusal(read("nominal-curve", content.subarray(0, content.length / 2)), "file", /damaged/);
    await expectRefusal(read("nominal-curve", Buffer.from("d0cf11e0a1b11ae1", "hex")), "file", /old .xls.*Save As/);
  });
});

describe("zips", () => {
  const curve = (rate: number) => strToU8(`term,rate\n10,${rate}\n`);

  test("the Bank's archive gives the file that holds the valuation date", async () => {
    const content = zipSync({
      "GLC Nominal data_2005 to 2015.csv": curve(3),
      "GLC Nominal data_2016 to present.csv": curve(4),
    });
    expect(await inline("nominal-curve", content, {}, "2015-06-30")).toMatchObject({ spot: { 10: 0.03 } });
    expect(await inline("nominal-curve", content)).toMatchObject({ spot: { 10: 0.04 } });
  });

  test("any other needs a member", async () => {
    const content = zipSync({ "one.csv": curve(3), "two.csv": curve(4), "__MACOSX/._two.csv": curve(5) });
    await expectRefusal(read("nominal-curve", content), "member", /one.csv, two.csv$/);
    expect(await inline("nominal-curve", content, { member: "two" })).toMatchObject({ spot: { 10: 0.04 } });
  });

  test("one that would unpack to over 1 GB is refused", async () => {
    const content = Buffer.from(zipSync({ "one.csv": curve(3) }, { level: 0 }));
    // The unpacked size, in the central directory.
    content.writeUInt32LE(2e9, content.indexOf("PK\x01\x02") + 24);
    await expectRefusal(read("nominal-curve", content), "file", /2 GB, over the limit of 1 GB/);
  });
});

describe("input files", () => {
  test("are read and parsed once, and listed with their hashes", async () => {
    const path = join(scratch({ "a.csv": "1,2\n" }), "a.csv");
    const files = createInputFiles();
    const grid = async () => (await (await files.books(path))[0].sheets())[0].grid();
    const first = await grid();
    rmSync(path);
    expect(await grid()).toBe(first);
    expect(files.used()).toEqual([{ path, bytes: 4, sha256: createHash("sha256").update("1,2\n").digest("hex") }]);
  });

  test("refusals", async () => {
    const folder = scratch({ "big.csv": "" });
    truncateSync(join(folder, "big.csv"), 100e6 + 1);
    await expectRefusal(createInputFiles().books(join(folder, "big.csv")), "file", /limit of 100 MB/);
    await expectRefusal(createInputFiles().books(join(folder, "none.csv")), "file", /there is no file/);
    await expectRefusal(createInputFiles().books(folder), "file", /is a folder/);
  });
});
