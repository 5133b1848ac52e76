import { cpSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromArrays, tableFromIPC, tableToIPC } from "apache-arrow";
import { beforeAll, expect, it } from "vitest";
import { run } from "../../../src/engine/run.js";
import { validate } from "../../../src/validation/validate.js";
import { almgen } from "../../support/cli.js";
import { scratch } from "../../support/files.js";
import { BASE } from "../../validation/sets.js";

const right = join(scratch(), "right");
beforeAll(async () => void (await run(BASE, { out: right, threads: 1 })));

function copy() {
  const folder = join(scratch(), "set");
  cpSync(right, folder, { recursive: true });
  return folder;
}

/** A copy of the set whose scenarios.arrow has been written again by another library, in one batch. */
function rewritten(change: (columns: Record<string, Float64Array>) => void) {
  const folder = copy();
  const table = tableFromIPC(readFileSync(join(folder, "scenarios.arrow")));
  const columns = Object.fromEntries(table.schema.fields.map(({ name }) => [name, table.getChild(name)?.toArray()]));
  change(columns);
  writeFileSync(join(folder, "scenarios.arrow"), tableToIPC(tableFromArrays(columns), "file"));
  return folder;
}

it("passes a right set, with every figure of every check in its JSON", () => {
  const { status, stdout } = almgen(["validate", right, "--json", "--strict"]);
  const { verdict, checks } = JSON.parse(stdout);
  expect([status, verdict]).toEqual([0, "passed"]);
  for (const check of checks) {
    for (const key of ["estimate", "expected", "standardError", "detectable"]) expect(check[key]).toBeTypeOf("number");
  }
});

it("tests the numbers of a file that has been rewritten, and explains the failures first", () => {
  const folder = rewritten((columns) => {
    columns.mix_index = columns.mix_index.map((value, at) => value * Math.exp(5e-4 * columns.time[at]));
  });
  const { status, stdout } = almgen(["validate", folder]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^FAILED: 2 of \d+ checks failed/);
  expect(stdout).toContain("scenarios.arrow: fails its checksum");
  expect(stdout).toContain("mix_index: is 5.00 bp a year, and should be 0.00 bp");
});

it("says which column a rewritten file has lost", async () => {
  const { checks } = await validate(rewritten((columns) => delete columns.gilts_index));
  expect(checks.filter(({ verdict }) => verdict !== "passed")).toMatchObject([
    { name: "checksum", verdict: "failed" },
    { name: "layout", series: "gilts_index", verdict: "inconclusive" },
  ]);
});

it("holds the numbers against config.yaml, and not the manifest", async () => {
  const folder = copy();
  const path = join(folder, "config.yaml");
  writeFileSync(path, readFileSync(path, "utf8").replace("14%", "20%"));
  expect((await validate(folder)).checks).toContainEqual(
    expect.objectContaining({ name: "volatility", series: "uk_index", verdict: "failed" }),
  );
});

it("exits 0 on a small shard, unless it is strict", async () => {
  const out = join(scratch(), "shard");
  await run({ ...BASE, antithetic: true }, { out, threads: 1, shard: { index: 3, count: 10 } });
  expect(almgen(["validate", out])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^INCONCLUSIVE.*Too few/s),
  });
  expect(almgen(["validate", out, "--strict"]).status).toBe(1);
});

it("refuses a set that is cut off, damaged in its format version, or not its config's shape", async () => {
  const [cut, misnumbered, longer] = [copy(), copy(), copy()];
  const edit = (path: string, old: string, text: string) =>
    writeFileSync(path, readFileSync(path, "utf8").replace(old, text));
  truncateSync(join(cut, "scenarios.arrow"), 100_000);
  edit(join(misnumbered, "manifest.json"), '"formatVersion": 1', '"formatVersion": 2');
  edit(join(longer, "config.yaml"), "years: 10", "years: 11");
  expect(almgen(["validate", cut])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("is damaged"),
  });
  await expect(validate(misnumbered)).rejects.toThrow(/is damaged.*formatVersion/);
  await expect(validate(longer)).rejects.toThrow("describes 12 rows to a scenario, not the 11 stored");
});

it("stops when it is told to", async () => {
  await expect(validate(right, { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: "AbortError" });
});
