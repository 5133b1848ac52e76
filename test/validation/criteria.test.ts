import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import seedrandom from "seedrandom";
import { beforeAll, describe, expect, test } from "vitest";
import { normalQuantile } from "../../src/numerics/normal.js";
import { report } from "../../src/report/report.js";
import { openSet } from "../../src/sets/read.js";
import { dealBatches } from "../../src/statistics/batches.js";
import type { Criterion } from "../../src/validation/criteria/criterion.js";
import { measureOf } from "../../src/validation/criteria/measures.js";
import { readCriteria } from "../../src/validation/criteria/read.js";
import type { ExpectedSet } from "../../src/validation/expected-set.js";
import { validate } from "../../src/validation/validate.js";
import { setOf } from "../report/pages.js";
import { almgen } from "../support/cli.js";
import { scratch } from "../support/files.js";

const BASE = { extends: "almgen:uk-2025", seed: "criteria", scenarios: 1000, years: 3, stepsPerYear: 2 };
const written = (text: string) => join(scratch({ "mine.yaml": text }), "mine.yaml");
const fileOf = (lines: string[], source = "Us") =>
  written(`source: ${JSON.stringify(source)}\ntests:\n${lines.map((line) => `  - { ${line} }\n`).join("")}`);
const judged = async (folder: string, ...lines: string[]) =>
  (await validate(folder, { criteria: [fileOf(lines)] })).checks.filter(({ name }) => name === "criterion");

const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
function deviation(values: number[]) {
  const centre = mean(values);
  return Math.sqrt(values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1));
}
function bySorting(values: number[], share: number) {
  const [sorted, rank] = [Float64Array.from(values).sort(), share * (values.length - 1)];
  return sorted[Math.floor(rank)] * (1 - (rank % 1)) + sorted[Math.ceil(rank)] * (rank % 1);
}

describe("a figure of normal draws", () => {
  function normals(seed: string, size: number, antithetic = false) {
    const random = seedrandom(seed);
    const draws = Array.from({ length: antithetic ? size / 2 : size }, () => normalQuantile(random()));
    return antithetic ? draws.flatMap((draw) => [draw, -draw]) : draws;
  }
  /** Blocks of an odd size split some pairs. */
  function measured(values: number[], criterion: Partial<Criterion>, antithetic = false) {
    const subject = { antithetic, batches: dealBatches(1, values.length, antithetic) } as ExpectedSet;
    const measure = measureOf(subject, criterion as Criterion);
    for (let at = 0; at < values.length; at += 333) measure.add(Float64Array.from(values.slice(at, at + 333)), at + 1);
    return measure.result();
  }
  const density = (x: number) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
  const DECILE = -1.2815516;

  // Each is √n times the standard error. Both of a pair are never in one tail, and their squares are equal.
  test.each([
    [{ statistic: "mean" }, false, 1],
    [{ statistic: "mean" }, true, 0],
    [{ statistic: "deviation" }, false, Math.SQRT1_2],
    [{ statistic: "deviation" }, true, 1],
    [{ statistic: "share", below: -0.2533471 }, false, Math.sqrt(0.4 * 0.6)],
    [{ statistic: "share", below: -0.2533471 }, true, Math.sqrt(0.4 * 0.2)],
    [{ statistic: "median" }, false, 0.5 / density(0)],
    [{ statistic: "quantile", quantile: 0.4 }, true, Math.sqrt(0.4 * 0.2) / density(0.2533471)],
    [{ statistic: "quantile", quantile: 0.1 }, false, 0.3 / density(DECILE)],
  ] as const)("has the closed form's standard error: %o, antithetic %s", (criterion, antithetic, expected) => {
    const errors = Array.from({ length: 12 }, (_, seed) => {
      return 50 * measured(normals(`error ${seed}`, 2500, antithetic), criterion, antithetic).standardError;
    });
    expect(Math.abs(mean(errors) - expected)).toBeLessThan((4 * deviation(errors)) / Math.sqrt(12) + 1e-9);
  });

  test.each([false, true])("has a standard normal surprise at its true quantile: antithetic %s", (antithetic) => {
    const criterion = { statistic: "quantile", quantile: 0.4, max: -0.2533471 } as const;
    const deviates = Array.from({ length: 300 }, (_, seed) =>
      measured(normals(`size ${seed}`, 1000, antithetic), criterion, antithetic).surprise("max", criterion.max),
    );
    expect(Math.abs(mean(deviates))).toBeLessThan(4 / Math.sqrt(300));
    expect(Math.abs(deviation(deviates) - 1)).toBeLessThan(4 / Math.sqrt(600));
  });

  test("is close to sorting's where there are too many to keep", () => {
    const values = normals("many", 60_000).map(Math.exp);
    for (const quantile of [0.025, 0.5, 0.975]) {
      const { estimate, standardError } = measured(values, { statistic: "quantile", quantile });
      expect(Math.abs(estimate - bySorting(values, quantile))).toBeLessThan(standardError / 4);
    }
  });

  test("is judged rightly where many scenarios share a value", () => {
    const floored = normals("floor", 1000).map((value) => Math.max(0, value));
    const found = measured(floored, { statistic: "quantile", quantile: 0.2, min: 0.001 });
    expect([found.estimate, found.standardError]).toEqual([0, 0]);
    expect(found.surprise("min", 0.001)).toBeGreaterThan(10);
  });
});

describe("a stored set", () => {
  let folder: string;
  const paths: Record<string, number[]> = { uk_index: [], spot_1y: [], spot_10y: [], price_level: [] };
  const at = (column: string, year: number) => paths[column].filter((_, row) => row % 7 === 2 * year);
  const both = (one: number[], other: number[], join: (a: number, b: number) => number) =>
    one.map((value, scenario) => join(value, other[scenario]));
  const minus = (one: number[], other: number[]) => both(one, other, (a, b) => a - b);
  const growth = (column: string) => both(at(column, 3), at(column, 2), (now, then) => now / then - 1);
  const slope = (year: number) => minus(at("spot_10y", year), at("spot_1y", year));

  beforeAll(async () => {
    folder = await setOf(BASE);
    for await (const { columns } of (await openSet(folder)).blocks({ columns: Object.keys(paths) })) {
      for (const name of Object.keys(paths)) paths[name].push(...columns[name]);
    }
  });

  test("gives the figures that its numbers do, and each verdict flips where it should", async () => {
    const cases = Object.entries({
      "column: uk_index, years: 2.5, quantile: 2.5%": bySorting(at("uk_index", 2.5), 0.025),
      "column: uk_index, years: 3, statistic: median": bySorting(at("uk_index", 3), 0.5),
      "column: uk_index, less: price_level, years: 3, statistic: mean, of: growth": mean(
        minus(growth("uk_index"), growth("price_level")),
      ),
      "column: spot_10y, less: spot_1y, years: 2, statistic: deviation, of: change": deviation(
        minus(slope(2), slope(1)),
      ),
      "column: spot_10y, less: spot_1y, years: 3, below: 75bp": mean(slope(3).map((gap) => Number(gap < 0.0075))),
    });
    const found = await judged(folder, ...cases.map(([line]) => `${line}, min: 0`));
    for (const [index, [, expected]] of cases.entries()) expect(found[index].estimate).toBeCloseTo(expected, 12);

    const lines = cases.flatMap(([line, figure], index) =>
      [-0.1, 1.5, 6].flatMap((errors) => {
        const gap = errors * Number(found[index].standardError);
        return [`${line}, min: ${figure + gap}`, `${line}, max: ${figure - gap}`];
      }),
    );
    const verdicts = ["passed", "passed", "inconclusive", "inconclusive", "failed", "failed"];
    expect((await judged(folder, ...lines)).map(({ verdict }) => verdict)).toEqual(cases.flatMap(() => verdicts));
  });

  test("never passes what it cannot measure", async () => {
    const lacks = {
      "column: uk_indx, years: 1, statistic: mean": /no uk_indx column\. Did you mean uk_index\?/,
      "column: price_level, less: cpi_level, years: 1, statistic: mean": /no cpi_level column/,
      "column: uk_index, years: 5, statistic: mean": /ends at year 3\. Run it for 5 years/,
      "column: uk_index, years: 1.25, statistic: mean": /no row at year 1\.25/,
      "column: uk_index, years: 1, quantile: 0.1%": /takes 5,000 scenarios/,
      "column: time, years: 1, statistic: mean, of: growth": /not positive/,
    };
    expect(await judged(folder, ...Object.keys(lacks).map((line) => `${line}, min: 0`))).toMatchObject(
      Object.values(lacks).map((note) => ({ verdict: "inconclusive", note: expect.stringMatching(note) })),
    );
  });

  test("refuses a yield's limit that lacks its unit", async () => {
    await expect(judged(folder, "column: spot_1y, years: 1, statistic: mean, max: 5")).rejects.toThrow(
      /mine\.yaml:3: max: 5 would mean 500%/,
    );
  });

  test("says if it is small, risk-neutral or stressed", async () => {
    const other = await setOf({ ...BASE, scenarios: 100, measure: "risk-neutral", stress: { rates: "1%" } });
    expect(await judged(other, "column: uk_index, years: 1, statistic: mean, min: 0")).toMatchObject([
      { verdict: "inconclusive", note: expect.stringMatching(/Too few scenarios.*risk-neutral.*stressed/) },
    ]);
  });

  const [MET, MISSED] = ["min: 1", "min: 2"].map((limit) => `column: uk_index, years: 1, statistic: median, ${limit}`);

  test("exits with 1 if a criterion in any file is missed", () => {
    const flags = ["validate", folder, "--criteria", fileOf([MET])];
    expect(almgen(flags)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Criteria: Us.*\n.*\n.*passed +1 +at least 1/),
    });
    expect(almgen([...flags, "--criteria", fileOf([MISSED])])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("The median of uk_index should be at least 2 (mine.yaml:3)."),
    });
  });

  test("has each beside its figure in the report, with the source as text", async () => {
    const source = '<img src=x> & "Co"';
    const { file, verdict } = await report(folder, { criteria: fileOf([MET, MISSED], source) });
    const { document } = parseHTML(readFileSync(file, "utf8"));
    const texts = (selector: string) => [...document.querySelectorAll(selector)].map((node) => node.textContent);
    const figure = String(Number(bySorting(at("uk_index", 1), 0.5).toFixed(2)));
    expect([verdict, texts("img"), texts("#criteria h3")]).toEqual(["failed", [], [`${source} (mine.yaml)`]]);
    expect(texts("#criteria td")).toEqual([
      ...["✓ met", "at least 1", figure, expect.any(String)],
      ...["✗ missed", "at least 2", figure, expect.any(String)],
    ]);
  });
});

describe("a file of criteria", () => {
  test.each([
    ["years: 1, statistic: mean", /nothing to test/],
    ["years: 1, max: 1", /just one of statistic/],
    ["years: 1, statistic: mean, quantile: 5%, max: 1", /just one of statistic/],
    ["years: 1, quantile: 5, max: 1", /Did you mean 5%/],
    ["years: 1, statistic: mean, min: 2, max: 1", /min: is above max/],
    ["years: 1, statistic: mean, maxx: 1", /Did you mean max\?/],
    ["years: 1, statistic: mean, max: high", /expected a number/],
    ["years: 1, statistic: mean, max: 1, max: 2", /is repeated/],
    ["years: 0.5, statistic: mean, of: change, max: 1", /needs a whole year/],
    ["years: 1, below: 0, max: 40", /from 0% to 100%/],
    ["statistic: mean, max: 1", /years: is missing/],
  ])("is refused at its line for %s", (line, message) => {
    const read = () => readCriteria(fileOf([`column: uk_index, ${line}`]));
    expect(read).toThrow(message);
    expect(read).toThrow(/mine\.yaml:3: tests\.0/);
  });

  test("is refused if it is missing, empty, a config or too long", () => {
    expect(() => readCriteria("nowhere/academy-criteria.yaml")).toThrow(/no file .* write almgen:academy-criteria/);
    expect(() => readCriteria(written("tests: []"))).toThrow(/give at least 1/);
    expect(() => readCriteria("almgen:uk-2025")).toThrow(/almgen:uk-2025:1: this is not a file of criteria/);
    const lines = Array(201).fill("column: a, years: 1, statistic: mean, max: 1");
    expect(() => readCriteria(fileOf(lines))).toThrow(/mine\.yaml:203: .* limit of 200 criteria/);
  });

  test("counts once if it is named twice", () => {
    expect(readCriteria(["almgen:academy-criteria", "almgen:academy-criteria.yaml"])).toHaveLength(22);
  });
});
