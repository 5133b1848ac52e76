import { join } from "node:path";
import { beforeAll, describe, expect } from "vitest";
import { almgen } from "../../support/cli.js";
import { scratch } from "../../support/files.js";
import { type Language, runReader, testWithReader } from "../../support/readers.js";
import { writeSet } from "../../support/write-set.js";

const [SCENARIOS, ROWS] = [2051, 3];
const value = (scenario: number, row: number) => scenario + row / 7;

const inPyarrow = (open: string) => `
import pathlib, pyarrow as pa, pyarrow.parquet as pq
table = ${open}
table.validate(full=True)
for value in table["aa_index"].to_pylist(): print(value)`;
const inPython = (module: string, read: string) => `
import ${module}
for value in ${module}.${read}["aa_index"]: print(float(value))`;
const inR = (read: string) => `cat(sprintf("%.17g", arrow::${read}$aa_index), sep = "\\n")`;
const inNodePolars = (read: string) => `
const polars = require("nodejs-polars");
console.log(polars.${read}.getColumn("aa_index").toArray().join("\\n"));`;

/** Each prints one column, a value to a line, with every digit. */
const READERS: [string, Language, string][] = [
  ["pyarrow, as a file", "python", inPyarrow('pa.ipc.open_file("set/scenarios.arrow").read_all()')],
  [
    "pyarrow, as the stream inside it",
    "python",
    inPyarrow('pa.ipc.open_stream(pathlib.Path("set/scenarios.arrow").read_bytes()[8:]).read_all()'),
  ],
  ["pandas", "python", inPython("pandas", 'read_feather("set/scenarios.arrow")')],
  // readIPC takes a name that does not end in .ipc for the data itself.
  ["Polars for Node", "js", inNodePolars('readIPC(require("node:fs").readFileSync("set/scenarios.arrow"))')],
  ["Polars for Node, lazily", "js", inNodePolars('scanIPC("set/scenarios.arrow").collectSync()')],
  ["Polars for Python", "python", inPython("polars", 'read_ipc("set/scenarios.arrow")')],
  ["R", "r", inR('read_feather("set/scenarios.arrow")')],
  ["pyarrow, from Parquet", "python", inPyarrow('pq.read_table("set.parquet")')],
  ["Polars for Node, from Parquet", "js", inNodePolars('readParquet("set.parquet")')],
  ["Polars for Python, from Parquet", "python", inPython("polars", 'read_parquet("set.parquet")')],
  ["R, from Parquet", "r", inR('read_parquet("set.parquet")')],
  ["DuckDB, from Parquet", "sql", "select aa_index::double from 'set.parquet'"],
  ["Polars for Node, from CSV", "js", inNodePolars('readCSV("set.csv")')],
];

describe("the users' own tools", () => {
  describe.each(["float64", "float32"] as const)("a %s set of several batches comes back exactly", (precision) => {
    const cwd = scratch();
    beforeAll(async () => {
      const columns = { aa_index: { values: value, layer: "credit", term: 8.5, grade: "AA-" } };
      await writeSet(join(cwd, "set"), { scenarios: SCENARIOS, years: ROWS - 1, precision, seed: "é", columns });
      for (const to of ["parquet", "csv"])
        expect(almgen(["export", "set", "--to", to, "--out", `set.${to}`], { cwd }).status).toBe(0);
    });

    for (const [tool, language, script] of READERS) {
      testWithReader(language, script, `in ${tool}`, () => {
        const written = Array.from({ length: SCENARIOS * ROWS }, (_, i) => value(1 + Math.floor(i / ROWS), i % ROWS));
        const read = runReader(language, script, cwd).trim().split("\n").map(Number);
        expect(read).toEqual(precision === "float32" ? written.map(Math.fround) : written);
      });
    }
  });
});
