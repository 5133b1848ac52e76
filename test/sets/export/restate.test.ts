import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { deserializeTCompactProtocol } from "hyparquet/src/thrift.js";
import Papa from "papaparse";
import readWorkbook from "read-excel-file/node";
import { expect, test } from "vitest";
import { type ExportOptions, exportSet } from "../../../src/index.js";
import { csvLine } from "../../../src/sets/export/csv.js";
import { scratch } from "../../support/files.js";
import { describePython, python } from "../../support/python.js";
import { runReader, testWithReader } from "../../support/readers.js";
import { type GivenSet, writeSet } from "../../support/write-set.js";

const SCENARIOS = 1030;
const YIELD = "decimal a year, continuously compounded";
const gain = (scenario: number, row: number) => (row === 0 ? 0 : 0.1 * Math.sin(scenario + row));
const index = (scenario: number, row: number): number =>
  row === 0 ? 1 : index(scenario, row - 1) * (1 + gain(scenario, row));
const semiannual = (scenario: number, row: number) => 0.03 * Math.cos(scenario) + row / 100;
const continuous = (scenario: number, row: number) => Math.log((1 + semiannual(scenario, row) / 2) ** 2);
const newSet = (changes: Partial<GivenSet> = {}) =>
  writeSet(join(scratch(), "set"), {
    ...{ scenarios: SCENARIOS, years: 1, stepsPerYear: 2 },
    columns: {
      deflator: index,
      uk_index: index,
      price_level: index,
      usd_fx: { kind: "level", values: index },
      spot_5y: { unit: YIELD, values: continuous },
      real_spot_5y: continuous,
      usd_spot_5y: { kind: "foreign-spot", values: continuous },
      aa_spread: continuous,
      plan_assets: { unit: "money of the day", values: index },
    },
    ...changes,
  });
const folder = await newSet();
const RESTATED = {
  ...{ deflator: index, uk_index: gain, price_level: gain, usd_fx: gain },
  ...{
    spot_5y: semiannual,
    real_spot_5y: semiannual,
    usd_spot_5y: semiannual,
    aa_spread: continuous,
    plan_assets: index,
  },
};
const BOTH = { returns: true, compounding: "semiannual" } as const;

const exported = (options: Omit<ExportOptions, "out">, set = folder, name = "file") =>
  exportSet(set, { ...options, out: join(scratch(), name) });
const csv = <Row>(path: string, header = false) =>
  Papa.parse<Row>(readFileSync(path, "utf8"), { skipEmptyLines: true, dynamicTyping: true, header }).data;
const bytesOf = (path: string) => new Uint8Array(readFileSync(path)).buffer;

/** Each gives a function from a series, a scenario and a row to the value in the file. */
const READERS = {
  async csv(path: string) {
    const rows = csv<Record<string, number>>(path, true);
    return (name: string, scenario: number, row: number) => rows[3 * (scenario - 1) + row][name];
  },
  async wide(path: string) {
    const rows = new Map(csv<number[]>(path).map(([scenario, name, ...values]) => [`${scenario} ${name}`, values]));
    return (name: string, scenario: number, row: number) => rows.get(`${scenario} ${name}`)?.[row];
  },
  async parquet(path: string) {
    const rows = await parquetReadObjects({ file: bytesOf(path) });
    return (name: string, scenario: number, row: number) => rows[3 * (scenario - 1) + row][name];
  },
  async xlsx(path: string) {
    const sheets = new Map((await readWorkbook(path)).map(({ sheet, data }) => [sheet, data]));
    return (name: string, scenario: number, row: number) => sheets.get(name)?.[scenario][row + 1];
  },
};

test("wide has a row for each scenario and series, and a column for each time", async () => {
  const { file } = await exported({ to: "wide", columns: ["spot_5y", "uk"] });
  const paths = Array.from({ length: SCENARIOS }, (_, at) => [
    [at + 1, "spot_5y", ...[0, 1, 2].map((row) => continuous(at + 1, row))],
    [at + 1, "uk_index", ...[0, 1, 2].map((row) => index(at + 1, row))],
  ]);
  expect(csv(file)).toEqual([["scenario", "series", 0, 0.5, 1], ...paths.flat()]);
});

test.each(["csv", "wide", "parquet", "xlsx"] as const)(
  "%s restates indices, levels and yields, and no more",
  async (to) => {
    const { file, restated, warnings } = await exported({ to, ...BOTH });
    expect(restated).toEqual(Object.keys(RESTATED).slice(1, -2));
    expect(warnings).toEqual([expect.stringContaining("Spreads stay continuously")]);
    const read = await READERS[to](file);
    for (const [name, expected] of Object.entries(RESTATED)) {
      for (const scenario of [1, 2, 1024, 1025, SCENARIOS]) {
        for (const row of [0, 1, 2]) expect(read(name, scenario, row)).toBeCloseTo(expected(scenario, row), 14);
      }
    }
  },
);

test("an annual yield gives the same price, and Parquet's metadata says what it is", async () => {
  const { file } = await exported({ to: "parquet", columns: ["spot_5y", "uk"], returns: true, compounding: "annual" });
  const read = await READERS.parquet(file);
  expect((1 + read("spot_5y", 7, 2)) ** -5).toBeCloseTo(Math.exp(-5 * continuous(7, 2)), 14);
  const described = parquetMetadata(bytesOf(file)).key_value_metadata?.find(({ key }) => key === "columns")?.value;
  expect(JSON.parse(described ?? "").slice(3)).toMatchObject([
    { name: "spot_5y", unit: "decimal a year, compounded annually" },
    { name: "uk_index", kind: "ratio", description: expect.stringContaining("since the row before") },
  ]);
});

test("an index that is lost earns 0, one below 0 is warned of, and one that comes back from 0 is refused", async () => {
  const returnsOf = async (...path: number[]) => {
    const set = await newSet({ scenarios: 1, columns: { uk_index: (_, row) => path[row] } });
    const { file, warnings } = await exported({ to: "wide", returns: true }, set);
    return [...csv<number[]>(file)[1].slice(2), ...warnings];
  };
  expect(await returnsOf(1, 0, 0)).toEqual([0, -1, 0]);
  expect(await returnsOf(1, -0.5, -1)).toEqual([0, -1.5, 1, expect.stringContaining("goes below 0")]);
  await expect(returnsOf(1, 0, 2)).rejects.toThrow("no finite return in scenario 1 at year 1");
});

test("a flag that changes nothing says so", async () => {
  for (const options of [
    { to: "returns", horizon: 1 },
    { to: "csv", columns: ["deflator"] },
  ] as const) {
    expect((await exported({ ...options, ...BOTH })).warnings.join()).toMatch(
      /--returns changes nothing.*--compounding/,
    );
  }
});

test.each([
  ["returns", "r.xlsx"],
  ["moments", "m.XLSX"],
  ["wide", "w.parquet"],
  ["xlsx", "book.xls"],
  ["parquet", "p.csv"],
  ["csv", "c.csv.gz"],
] as const)("%s is not written as %s", async (to, name) => {
  const out = join(scratch(), name);
  const horizon = to === "returns" || to === "moments" ? 1 : undefined;
  await expect(exportSet(folder, { to, out, horizon })).rejects.toThrow(`--to ${to} does not write a .`);
  expect(existsSync(out)).toBe(false);
});

test.each(["=1+1\nx", "+1\r\nx", "@a\n", "\n=1+1", " -1+1"])("the text %j is no formula in a CSV", (text) => {
  expect(Papa.parse(csvLine([text, -1]), { newline: "\n", delimiter: "," }).data[0]).toEqual([`'${text}`, "-1"]);
});

test("Parquet's statistics come with an order for each column", async () => {
  const view = new DataView(bytesOf((await exported({ to: "parquet", columns: ["uk"] })).file));
  const offset = view.byteLength - 8 - view.getUint32(view.byteLength - 8, true);
  // In parquet.thrift, column_orders is FileMetaData's field 7, and TYPE_ORDER is ColumnOrder's field 1.
  expect(deserializeTCompactProtocol({ view, offset }).field_7).toEqual(new Array(4).fill({ field_1: {} }));
});

const parquet = (await exported({ to: "parquet", ...BOTH }, folder, "set.parquet")).file;
const query = "select uk_index from 'set.parquet' where scenario = 1026 and time = 1";
testWithReader("sql", query, "DuckDB finds a restated value in the second row group", () => {
  expect(Number(runReader("sql", query, dirname(parquet)))).toBeCloseTo(gain(1026, 2), 14);
});

test("a workbook gives the valuation date, the stress and the restated units, and no cell is too long", async () => {
  const configText =
    "valuationDate: 2025-12-31\nstress: {rates: -1%, equities: {uk: -30%}}\nspreadMultiple: 2\nrates: {shift: 0}";
  const set = await newSet({ scenarios: 1, configText, seed: "😀".repeat(20_000) });
  const about = (await readWorkbook((await exported({ to: "xlsx", ...BOTH }, set)).file)).at(-1)?.data ?? [];
  const rows = Object.fromEntries(about.map(([heading, ...cells]) => [heading, cells]));
  expect(rows["valuation date"][0]).toBe("2025-12-31");
  expect(rows.stress[0]).toBe("rates: -1%; equities: { uk: -30% }; spreadMultiple: 2");
  expect(rows.spot_5y[1]).toBe("decimal a year, compounded semiannually");
  expect(rows.seed[0].length).toBeLessThanOrEqual(32_767);
  expect(rows.seed[0]).toMatch(/^(😀)+… \(cut short/u);
});

describePython(["openpyxl"], "a workbook's numbers", () => {
  test("are shown as what they are, and its headings plainly", async () => {
    const { file } = await exported({ to: "xlsx", ...BOTH }, await newSet({ scenarios: 1 }), "set.xlsx");
    const script = `import json, sys, openpyxl
book = openpyxl.load_workbook(json.load(sys.stdin))
cells = [book[name]["C2"] for name in ["deflator", "uk_index", "spot_5y", "plan_assets"]]
print(json.dumps([cell.number_format for cell in cells + [book["spot_5y"]["A2"], book["spot_5y"]["C1"]]]))`;
    expect(python(script, file)).toEqual(["0.000000", "0.000%", "0.000%", "#,##0.00", "General", "General"]);
  });
});
