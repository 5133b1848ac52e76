import { truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { almgen } from "../support/cli.js";
import { scratch } from "../support/files.js";

const BASE = "seed: 1\nrates: { curve: 4%, factors: [{ meanReversion: 0.1, volatility: 0.5% }], tenors: [1] }\n";
const SMALL = `${BASE}scenarios: 2\n`;
const CAPPED = { NODE_OPTIONS: "--max-old-space-size=200" };
const FIRM = "firm: { volatility: 25%, equityBeta: 0.7 }";

const range = (length: number) => Array.from({ length }, (_, index) => index);
/** Six columns that every set has, and a gilt for each of the rest. */
const withColumns = (columns: number) =>
  `${SMALL}years: 1\nlayers:\n${range(columns - 6)
    .map((n) => `  g${n}: { type: gilt, term: 5 }\n`)
    .join("")}`;
const withIssuers = (issuers: number) =>
  `${SMALL}years: 5\nequities: { uk: { volatility: 15%, riskPremium: 3% } }\nlayers: { p: { type: bond-portfolio, ${FIRM}, term: 5, spread: 1%, issuers: ${issuers} } }`;
const ofBytes = (bytes: number) => `${SMALL}#`.padEnd(bytes, "x");
const chain = (depth: number) => ({
  ...Object.fromEntries(range(depth).map((n) => [n === 0 ? "main.yaml" : `${n}.yaml`, `extends: ${n + 1}.yaml`])),
  [`${depth}.yaml`]: SMALL,
});
const bomb = range(12)
  .map((n) => `a${n}: &a${n} [${range(9).map(() => (n ? `*a${n - 1}` : "x"))}]`)
  .join("\n");
const doubling = {
  ...Object.fromEntries(
    range(19).map((n) => [n === 0 ? "main.yaml" : `${n}.yaml`, `extends: [${n + 1}.yaml, ${n + 1}.yaml]`]),
  ),
  "19.yaml": SMALL,
};

function run(
  files: string | Record<string, string>,
  flags: string[] = [],
  cwd = scratch(typeof files === "string" ? { "main.yaml": files } : files),
) {
  return almgen(["run", "main.yaml", "--quiet", ...flags], { cwd, env: CAPPED });
}

describe("under a memory cap", () => {
  test.each([
    ["100,000,000 scenarios", `${BASE}scenarios: 100000001`],
    ["200 years", `${SMALL}years: 201`],
    ["365 steps a year", `${SMALL}stepsPerYear: 366`],
    ["2,000 columns", withColumns(2001)],
    ["2,000 columns", withColumns(20_000)],
    ["10,000 issuers", withIssuers(10_001)],
    ["1 MB", ofBytes(1e6 + 1)],
    ["alias bomb", SMALL + bomb],
    ["20 deep", chain(21)],
    ["500 files", doubling],
    ["circle", "extends: main.yaml"],
    ["100 MB", `${withColumns(200).replace("years: 1", "years: 200")}stepsPerYear: 365`],
  ])("what is over the limit is refused, naming it: %s", (limit, files) => {
    expect(run(files)).toMatchObject({ status: 2, stderr: expect.stringContaining(limit) });
  });

  test("a data file over 100 MB is refused", () => {
    const cwd = scratch({ "main.yaml": SMALL.replace("4%", "{ file: big.csv }"), "big.csv": "" });
    truncateSync(join(cwd, "big.csv"), 100e6 + 1);
    expect(run("", [], cwd)).toMatchObject({ status: 2, stderr: expect.stringContaining("100 MB") });
  });

  test("a set that the disk has no room for is refused", () => {
    expect(run(`${BASE}scenarios: 100000000\nyears: 200\nstepsPerYear: 365`)).toMatchObject({
      status: 3,
      stderr: expect.stringContaining("no room"),
    });
  });

  test.each([
    ["the last of 100 million scenarios", `${BASE}scenarios: 100000000`, ["--shard", "100000/100000"]],
    ["200 years of daily steps", `${SMALL}years: 200\nstepsPerYear: 365`, []],
    ["2,000 columns", withColumns(2000), []],
    ["10,000 issuers", withIssuers(10_000), []],
    ["a config of 1 MB", ofBytes(1e6), []],
    ["extends 20 deep", chain(20), []],
  ])("what is at the limit works: %s", { tags: ["slow"] }, (_, files, flags) => {
    expect(run(files, flags)).toEqual({ status: 0, stdout: "", stderr: "" });
  });
});
