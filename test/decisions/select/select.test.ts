import { readFileSync } from "node:fs";
import { join } from "node:path";
import seedrandom from "seedrandom";
import { describe, expect, test } from "vitest";
import { findFrontier } from "../../../src/decisions/frontier/frontier.js";
import { type SelectOptions, select } from "../../../src/decisions/select/select.js";
import { run } from "../../../src/engine/run.js";
import { verify } from "../../../src/engine/verify.js";
import { openSet } from "../../../src/sets/read.js";
import { validate } from "../../../src/validation/validate.js";
import { almgen } from "../../support/cli.js";
import { examine } from "../../support/examine.js";
import { root, scratch } from "../../support/files.js";
import { ECONOMY, simulate } from "../../support/simulate.js";
import { writeSet } from "../../support/write-set.js";
import { config as scheme } from "../compare/scheme.js";

const fresh = () => join(scratch(), "set");
const runOf = async (config: Parameters<typeof run>[0], options = {}) =>
  (await run(config, { out: fresh(), threads: 1, ...options })).folder;
const selectFrom = (folder: string, options: Omit<SelectOptions, "out">) =>
  select(folder, { ...options, out: fresh() });

async function expectReplay(folder: string) {
  const again = await runOf(join(folder, "config.yaml"));
  for (const file of ["scenarios.arrow", "config.yaml"]) {
    expect(readFileSync(join(again, file)).equals(readFileSync(join(folder, file)))).toBe(true);
  }
}

async function valuesOf(folder: string, column: string, row: number) {
  const values: number[] = [];
  for await (const block of (await openSet(folder)).blocks({ columns: [column] })) {
    for (let at = 0; at < block.scenarios; at++) values.push(block.columns[column][at * block.rowsPerScenario + row]);
  }
  return values;
}

function figures(values: number[]) {
  const sorted = Float64Array.from(values).sort();
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const deviation = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
  const [p5, p95] = [0.05, 0.95].map((level) => {
    const place = level * (values.length - 1);
    return sorted[Math.floor(place)] * (1 - (place % 1)) + sorted[Math.floor(place) + 1] * (place % 1);
  });
  return { mean, deviation, p5, p95 };
}

test("500 of 10,000 have a fifth of a random subset's error on means, and two fifths on the tails, as it says", {
  tags: ["slow"],
}, async () => {
  const whole = await runOf({ ...ECONOMY, scenarios: 10_000, years: 20 });
  const { folder, errors, matched, horizons } = await selectFrom(whole, { scenarios: 500 });
  expect(horizons).toEqual([1, 5, 10, 20]);
  const uniform = seedrandom("subsets");
  const subsets = Array.from({ length: 10 }, () => {
    const places = new Set<number>();
    while (places.size < 500) places.add(Math.floor(10_000 * uniform()));
    return [...places];
  });
  const series = [];
  for (const { column, horizon } of matched) {
    const all = await valuesOf(whole, column, horizon);
    const random = subsets.map((places) => figures(places.map((at) => all[at])));
    series.push({ truth: figures(all), selected: [figures(await valuesOf(folder, column, horizon))], random });
  }
  for (const [figure, most] of [
    ["mean", 0.2],
    ["p5", 0.4],
    ["p95", 0.4],
  ] as const) {
    const squares = { selected: [] as number[], random: [] as number[] };
    for (const each of series) {
      for (const kind of ["selected", "random"] as const) {
        squares[kind].push(
          ...each[kind].map((found) => ((found[figure] - each.truth[figure]) / each.truth.deviation) ** 2),
        );
      }
    }
    const [selected, random] = [squares.selected, squares.random].map((all) => Math.sqrt(figures(all).mean));
    expect(selected).toBeLessThan(most * random);
    expect(errors.selected[figure]).toBeCloseTo(selected, 10);
  }
  // Sampling without replacement. Twenty subsets give a root mean square to 1 / √40 at worst.
  expect(Math.abs(errors.random.mean / Math.sqrt(1 / 500 - 1 / 10_000) - 1)).toBeLessThan(3 / Math.sqrt(40));
});

describe("a subset", async () => {
  const whole = await runOf({
    ...scheme,
    antithetic: true,
    stepsPerYear: 2,
    output: { every: 2, precision: "float32" },
  });
  const { folder, pick } = await selectFrom(whole, { scenarios: 51 });

  test("is the same each time, holds the scenarios that its pick lists, and replays", async () => {
    expect((await selectFrom(whole, { scenarios: 51 })).pick).toEqual(pick);
    const all = await valuesOf(whole, "managed_assets", 3);
    expect(await valuesOf(folder, "managed_assets", 3)).toEqual(pick.map((number) => all[number - 1]));
    await expectReplay(folder);
  });

  test("of a subset, of a shard or of a set of format 1 replays too", async () => {
    const again = await selectFrom(folder, { scenarios: 9 });
    expect(pick).toEqual(expect.arrayContaining(again.pick));
    const shard = await runOf(scheme, { shard: { index: 2, count: 2 } });
    const ofShard = await selectFrom(shard, { scenarios: 9 });
    expect([Math.min(...ofShard.pick) > 200, ofShard.warnings[0]]).toEqual([true, expect.stringContaining("shard 2")]);
    const old = await selectFrom(join(root, "test/fixtures/format-1"), { scenarios: 2 });
    for (const each of [again, ofShard]) await expectReplay(each.folder);
    expect((await verify(old.folder, { replay: true, threads: 1 })).verdict).toBe("passed");
  });

  test("is not judged as a sample, and has no standard errors", async () => {
    const { verdict, checks, pickedFrom } = await validate(folder);
    expect([verdict, pickedFrom]).toEqual(["inconclusive", 400]);
    expect(checks.filter(({ standardError }) => standardError)).toEqual([]);
    expect(checks.find(({ name }) => name === "free-lunch")?.note).toContain("not a random sample");
    expect(checks.find(({ name }) => name === "curve-shape")?.verdict).toBe("passed");
  });

  test("is called one by the report and the frontier", async () => {
    expect(almgen(["report", folder]).status).toBe(0);
    expect(readFileSync(join(folder, "report.html"), "utf8")).toContain("picked from 400");
    expect(readFileSync(join(folder, "report.html"), "utf8")).not.toContain("market values today</h3>");
    const { warnings } = await findFrontier(folder, { horizon: 1, columns: ["cash", "uk"] });
    expect(warnings[0]).toContain("not a random sample");
  });

  test("is described with what was matched, what was not, and the errors", () => {
    const flags = ["--scenarios", "40", "--columns", "uk,spot_10y", "--horizons", "2,6", "--out", fresh()];
    expect(almgen(["select", whole, ...flags]).stdout).toMatch(
      /years 2, 6: uk_index, spot_10y\..*random subset's.*5th percentile.*matched: deflator/s,
    );
  });

  test.each([
    [{ scenarios: 400 }, "must be fewer"],
    [{ scenarios: 0 }, "from 1 to 20,000"],
    [{ columns: ["uk_idex"] }, "Did you mean uk_index?"],
    [{ columns: ["time"] }, "nothing to match"],
    [{ columns: ["cash"], horizons: [] }, "names nothing"],
    [{ horizons: [7] }, "--horizons of 6 or less"],
    [{ columns: ["young_paid"] }, "the same in every scenario"],
    [{ out: whole, force: true }, "is the set to select from"],
    [{ out: folder }, "--force"],
  ])("is refused for %j", async (options, message) => {
    await expect(select(whole, { scenarios: 10, out: fresh(), ...options })).rejects.toThrow(message);
  });
});

test("the worst half of a set fails as a sample but not as a pick, which a wrong value still fails", async () => {
  const whole = { ...ECONOMY, scenarios: 600, years: 2 };
  const { uk_index } = (await simulate(whole)).columns;
  const numbers = Array.from({ length: 600 }, (_, at) => at + 1);
  const pick = numbers.sort((one, other) => uk_index[3 * one - 1] - uk_index[3 * other - 1]).slice(0, 300);
  const worst = await simulate({ ...whole, pick });
  expect((await examine({ ...whole, scenarios: 300 }, worst)).failed).toContain("premium uk_index");
  expect((await examine({ ...whole, pick }, worst)).failed).toEqual([]);
  const wrong = { uk_index: worst.columns.uk_index.with(4, -1) };
  expect((await examine({ ...whole, pick }, worst, wrong)).failed).toEqual(["bounds uk_index"]);
});

test("a value that is not a number is named", async () => {
  const columns = { uk_index: (scenario: number) => (scenario === 7 ? Number.NaN : scenario) };
  const folder = await writeSet(fresh(), { scenarios: 20, years: 1, columns });
  await expect(selectFrom(folder, { scenarios: 5 })).rejects.toThrow("uk_index is NaN in scenario 7");
});
