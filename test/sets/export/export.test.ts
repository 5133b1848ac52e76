import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import Papa from "papaparse";
import readWorkbook from "read-excel-file/node";
import { describe, expect, test } from "vitest";
import { type ExportOptions, exportSet } from "../../../src/index.js";
import { checkWorkbookSize } from "../../../src/sets/export/workbook.js";
import { publishFile } from "../../../src/sets/publish/publish-file.js";
import { openSet } from "../../../src/sets/read.js";
import { almgen } from "../../support/cli.js";
import { scratch } from "../../support/files.js";
import { describePython, python } from "../../support/python.js";
import { type GivenSet, writeSet } from "../../support/write-set.js";

const SCENARIOS = 1100;
const LONG = ["first", "other"].map((middle) => `corporate_${middle}_bbb_minus_18y6m_spread`);
const uk = (scenario: number, row: number) => Math.exp(0.3 * row * Math.sin(scenario));
const bond = (scenario: number, row: number) => 1 + row * (0.02 - 0.05 * Math.cos(scenario / 2) ** 8);
const newSet = (changes: Partial<GivenSet> = {}) =>
  writeSet(join(scratch(), "set"), {
    scenarios: SCENARIOS,
    years: 1,
    stepsPerYear: 2,
    seed: '=1+1 <&"é\u0007',
    calibration: { bond: { freeLunch: 0.009 } },
    columns: {
      cash_index: (_, row) => 1.021 ** row,
      uk_index: uk,
      bond_index: { layer: "bond", values: bond },
      [LONG[0]]: (scenario) => -1e-9 / scenario,
      [LONG[1]]: (scenario) => 1e21 * scenario,
    },
    ...changes,
  });
const folder = await newSet();
const rows = Array.from({ length: 3 * SCENARIOS }, (_, at) => [1 + Math.floor(at / 3), at % 3]);

async function exported(options: Omit<ExportOptions, "out">, name = "file", set = folder) {
  return (await exportSet(set, { ...options, out: join(scratch(), "new folder", name) })).file;
}
const csv = (path: string) =>
  Papa.parse(readFileSync(path, "utf8"), { skipEmptyLines: true, dynamicTyping: true }).data;

test("csv holds the keys and the chosen columns, to the last bit", async () => {
  expect(csv(await exported({ to: "csv", columns: ["*first*", "uk", "time", "uk_index"] }))).toEqual([
    ["scenario", "step", "time", LONG[0], "uk_index"],
    ...rows.map(([scenario, row]) => [scenario, row, row / 2, -1e-9 / scenario, uk(scenario, row)]),
  ]);
});

test.each([
  ["float64", "DOUBLE", (value: number) => value],
  ["float32", "FLOAT", Math.fround],
] as const)("parquet keeps a %s set's types and values", async (precision, type, stored) => {
  const path = await exported({ to: "parquet", columns: ["uk_index"] }, "file", await newSet({ precision }));
  const file = new Uint8Array(readFileSync(path)).buffer;
  expect(parquetMetadata(file).schema.map((field) => field.type)).toEqual([
    undefined,
    "INT32",
    "INT32",
    "DOUBLE",
    type,
  ]);
  expect(await parquetReadObjects({ file })).toEqual(
    rows.map(([scenario, step]) => ({ scenario, step, time: step / 2, uk_index: stored(uk(scenario, step)) })),
  );
});

test("xlsx has a sheet for each series, under a name that Excel allows", async () => {
  const sheets = await readWorkbook(await exported({ to: "xlsx" }));
  const short = [4, 5].map((place) => `corporate~${place}~_minus_18y6m_spread`);
  expect(sheets.map(({ sheet }) => sheet)).toEqual(["cash_index", "uk_index", "bond_index", ...short, "About"]);
  expect(sheets[1].data).toEqual([
    ["scenario", 0, 0.5, 1],
    ...Array.from({ length: SCENARIOS }, (_, at) => [at + 1, ...[0, 1, 2].map((row) => uk(at + 1, row))]),
  ]);
  expect(sheets[5].data[5].slice(0, 2)).toEqual([short[1], LONG[1]]);
});

test("xlsx is refused just beyond Excel's limits, and not at them", async () => {
  const set = await openSet(folder);
  const check =
    (scenarios: number, times: number, series = 1) =>
    () => {
      const manifest = { ...set.manifest, shape: { ...set.manifest.shape, scenarios } };
      checkWorkbookSize({ ...set, manifest, times: new Array(times) }, new Array(series));
    };
  expect(check(1_048_575, 2)).not.toThrow();
  expect(check(1_048_576, 2)).toThrow("1,048,576 rows");
  expect(check(2, 16_383)).not.toThrow();
  expect(check(2, 16_384)).toThrow("16,384 columns");
  expect(check(1e6, 76)).toThrow("A sheet would have");
  expect(check(1e6, 51, 4)).toThrow("The workbook would have");
});

test("returns has a column for each asset and no other, and warns of a free lunch", async () => {
  const out = join(scratch(), "returns.csv");
  const flags = ["--to", "returns", "--horizon", "0.5", "--columns", "bond, uk_index", "--out", out, "--json"];
  const { status, stdout, stderr } = almgen(["export", folder, ...flags]);
  expect(status).toBe(0);
  expect(stderr).toContain("bond is a known free lunch: it earns 90bp");
  expect(JSON.parse(stdout)).toMatchObject({ scenarios: SCENARIOS, columns: ["bond", "uk"] });
  expect(csv(out)).toEqual([
    ["bond", "uk"],
    ...Array.from({ length: SCENARIOS }, (_, at) => [bond(at + 1, 1) - 1, uk(at + 1, 1) - 1]),
  ]);
});

describePython(["numpy", "scipy"], "moments", () => {
  test("agree with NumPy and SciPy, as JSON and as CSV", async () => {
    const { means, covariances, skewness } = JSON.parse(
      readFileSync(await exported({ to: "moments", horizon: 1 }), "utf8"),
    );
    const expected = python(
      `import json, sys, numpy, scipy.stats
r = numpy.array(json.load(sys.stdin))
print(json.dumps(numpy.column_stack([r.mean(1), scipy.stats.skew(r, 1), numpy.cov(r)]).tolist()))`,
      [uk, bond].map((index) => Array.from({ length: SCENARIOS }, (_, at) => index(at + 1, 2) - 1)),
    );
    const found = ["uk", "bond"].map((one) => [means[one], skewness[one], covariances[one].uk, covariances[one].bond]);
    expect(found).toEqual(expected.map((row: number[]) => row.map((value) => expect.closeTo(value, 13))));
    expect([skewness.cash, covariances.cash.cash, covariances.uk.cash]).toEqual([0, 0, 0]);
    expect(csv(await exported({ to: "moments", horizon: 1, columns: ["uk", "bond"] }, "moments.csv"))).toEqual([
      ["asset", "mean", "skewness", "covariance_uk", "covariance_bond"],
      ["uk", ...found[0]],
      ["bond", ...found[1]],
    ]);
  });
});

describePython(["openpyxl"], "a workbook", () => {
  test("opens in openpyxl with many times, and a user's text stays text", async () => {
    const path = await exported(
      { to: "xlsx", columns: ["uk"] },
      "set.xlsx",
      await newSet({ scenarios: 2, years: 400 }),
    );
    const script = `import json, sys, openpyxl
book = openpyxl.load_workbook(json.load(sys.stdin))
seed = book["About"]["B5"]
print(json.dumps([book["uk_index"].cell(3, 802).value, seed.data_type, openpyxl.utils.escape.unescape(seed.value)]))`;
    expect(python(`import openpyxl.utils.escape\n${script}`, path)).toEqual([uk(2, 800), "s", '=1+1 <&"é\u0007']);
  });
});

describe("an export that cannot be made", () => {
  test.each([
    [["--to", "returns"], "needs a horizon"],
    [["--to", "returns", "--horizon", "0.7"], "Give a --horizon of 0.5 or 1"],
    [["--to", "moments", "--horizon", "2"], "ends at year 1"],
    [["--to", "moments", "--horizon", "0"], "above 0"],
    [["--to", "moments", "--horizon", "1y"], "Give a number"],
    [["--to", "returns", "--horizon", "1", "--columns", "time"], "time is not an asset"],
    [["--to", "csv", "--horizon", "1"], "--horizon is for returns and moments"],
    [["--to", "csv", "--columns", "uk_idex"], "Did you mean uk_index?"],
    [["--to", "csv", "--columns", ","], "names nothing"],
    [["--to", "xlsx", "--columns", "time"], "none was chosen"],
  ])("%j is bad usage", (flags, message) => {
    const out = join(scratch(), "file");
    const { status, stderr } = almgen(["export", folder, "--out", out, ...flags]);
    expect([status, stderr, existsSync(out)]).toEqual([2, expect.stringContaining(message), false]);
  });

  test("replaces a file only with force, and never one of the set's own", async () => {
    const out = join(scratch({ file: "mine" }), "file");
    await expect(exportSet(folder, { to: "csv", out })).rejects.toThrow("Add --force");
    await expect(exportSet(folder, { to: "csv", out: dirname(out), force: true })).rejects.toThrow("is a folder");
    const own = join(folder, "scenarios.arrow");
    await expect(exportSet(folder, { to: "csv", out: own, force: true })).rejects.toThrow("the set's own files");
    expect(readFileSync(out, "utf8")).toBe("mine");
    await exportSet(folder, { to: "csv", out, force: true });
    expect(readFileSync(out, "utf8")).toMatch(/^scenario,step,time,/);
  });

  test("leaves the earlier file when it is interrupted", async () => {
    const place = scratch({ file: "mine" });
    const controller = new AbortController();
    async function* pieces() {
      yield "half";
      controller.abort();
    }
    const writing = publishFile(join(place, "file"), { force: true, signal: controller.signal }, pieces());
    await expect(writing).rejects.toMatchObject({ name: "AbortError" });
    expect([readdirSync(place), readFileSync(join(place, "file"), "utf8")]).toEqual([["file"], "mine"]);
  });

  test("is one of a set with a flipped bit", async () => {
    const path = join(await newSet(), "scenarios.arrow");
    const bytes = readFileSync(path);
    bytes[bytes.length >> 1] ^= 1;
    writeFileSync(path, bytes);
    await expect(exported({ to: "csv" }, "file", dirname(path))).rejects.toThrow(
      "fails its checksum in scenarios 1 to 1,024",
    );
  });
});
