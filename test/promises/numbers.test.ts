import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { type Column, check, exportSet, openSet, report, streamBlocks, validate, verify } from "../../src/index.js";
import { EXAMPLES } from "../layers/examples.js";
import { scratch } from "../support/files.js";
import { ECONOMY, simulate } from "../support/simulate.js";
import { fixture, pinned } from "./pins.js";

const CONFIG = fixture("every-layer.yaml");

/** For each variant of the config, its overrides and each column's last value in the first two scenarios. */
const VARIANTS: Record<string, { set: string[]; values: Record<string, number[]> }> = JSON.parse(
  readFileSync(fixture("seeded-values.json"), "utf8"),
);

function expectPinned({ columns, rowsPerScenario }, values: Record<string, number[]>) {
  for (const [name, lasts] of Object.entries(values)) {
    lasts.forEach((value, scenario) => {
      const found = columns[name]?.[(scenario + 1) * rowsPerScenario - 1];
      expect(Math.abs(found - value), `${name} is ${found}, not ${value}`).toBeLessThan(1e-12 * (1 + Math.abs(value)));
    });
  }
}

describe("a seed keeps its numbers", () => {
  test.each(Object.entries(VARIANTS))("%s", async (_, { set, values }) => {
    expect.hasAssertions();
    for await (const block of streamBlocks(CONFIG, { set })) {
      expectPinned(block, values);
      break;
    }
  });

  // A pin holds the config that made it, so an example is free to change.
  test.each(EXAMPLES)("a layer of type $type", async ({ type, layers }) => {
    const { config, values } = await pinned(`layers/${type}.json`, async () => {
      const config = { ...ECONOMY, scenarios: 2, years: 3, stepsPerYear: 2, layers };
      const set = await simulate(config);
      const own = Object.keys(set.columns).filter((name) => Object.keys(layers).some((each) => name.startsWith(each)));
      return { config, values: Object.fromEntries(own.map((name) => [name, set.at(name, -1)])) };
    });
    const { columns, rows } = await simulate(config);
    expectPinned({ columns, rowsPerScenario: rows }, values);
  });
});

describe("a set of format 1", () => {
  const folder = scratch();
  cpSync(fixture("format-1"), folder, { recursive: true });

  test("opens whole", async () => {
    const set = await openSet(folder);
    expect(set.times).toEqual([0, 1, 2, 3]);
    expect(set.columns.map(({ name }) => name)).toEqual(Object.keys(VARIANTS["as written"].values));
    let scenarios = 0;
    for await (const block of set.blocks()) {
      expectPinned(block, VARIANTS["as written"].values);
      scenarios += block.scenarios;
    }
    expect(scenarios).toBe(4);
  });

  test("is intact, and its config regenerates it", async () => {
    expect((await verify(folder, { replay: true })).verdict).toBe("passed");
  });

  test("is validated, reported on and exported", async () => {
    const failed = (await validate(folder)).checks.filter(({ verdict }) => verdict === "failed");
    expect(failed.filter(({ series }) => series !== "fixed_index")).toEqual([]);
    expect(readFileSync((await report(folder)).file, "utf8")).toContain("every-layer");
    const out = join(scratch(), "set.csv");
    await exportSet(folder, { to: "csv", out });
    expect(readFileSync(out, "utf8").trim().split("\n")).toHaveLength(1 + 4 * 4);
  });
});

describe.each(["whole", "subset"])("a set of release 1.1, with a managed scheme: %s", (name) => {
  const folder = scratch();
  cpSync(fixture(`release-1.1/${name}`), folder, { recursive: true });

  test("is intact, and its config regenerates it", async () => {
    const { checks } = await verify(folder, { replay: true, threads: 1 });
    expect(checks).toMatchObject(Array(4).fill({ verdict: "passed" }));
  });

  test("has columns that a new set still describes in the same way", async () => {
    const { columns } = await check(join(folder, "config.yaml"));
    const meaning = ({ description, storedDescription, ...rest }: Column) => rest;
    expect(columns.map(meaning)).toEqual((await openSet(folder)).columns.map(meaning));
  });

  test("is validated, reported on and exported", async () => {
    expect((await validate(folder)).checks.filter(({ verdict }) => verdict === "failed")).toEqual([]);
    for (const reader of ["reviewer", "trustees"] as const)
      expect(readFileSync((await report(folder, { for: reader })).file, "utf8")).toContain("A pinned scheme");
    const out = join(scratch(), "set.csv");
    await exportSet(folder, { to: "csv", out });
    expect(readFileSync(out, "utf8").trim().split("\n")).toHaveLength(1 + 5 * (name === "whole" ? 6 : 2));
  });
});
