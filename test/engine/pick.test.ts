import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check } from "../../src/engine/check.js";
import { run } from "../../src/engine/run.js";
import { mergeShards } from "../../src/engine/stored/merge.js";
import { verify } from "../../src/engine/verify.js";
import { root, scratch } from "../support/files.js";
import { ECONOMY, simulate } from "../support/simulate.js";

test("a picked scenario has the whole set's values in every layer, with pairs broken and a fit to the whole set", async () => {
  const whole = {
    extends: join(root, "test/fixtures/every-layer.yaml"),
    scenarios: 300,
    antithetic: true,
    layers: { fitted: { type: "margrabe", equity: "uk", spreads: { 5: "80bp" }, calibrateOn: "this-set" } },
  };
  const pick = [300, 2, 257, 1, 78];
  const [all, picked] = [await simulate(whole), await simulate({ ...whole, pick })];
  const { rows } = all;
  const { scenario, ...rest } = all.columns;
  expect(picked.columns.scenario).toEqual(scenario.slice(0, pick.length * rows));
  for (const [name, values] of Object.entries(rest)) {
    const expected = pick.flatMap((number) => [...values.subarray((number - 1) * rows, number * rows)]);
    expect([name, ...picked.columns[name]]).toEqual([name, ...expected]);
  }
});

test("a pick of several batches has the same bytes on two threads and from shards, which may be odd", async () => {
  const pick = Array.from({ length: 2101 }, (_, at) => 5000 - 2 * at);
  const config = { ...ECONOMY, scenarios: 5000, years: 1, antithetic: true, pick };
  const [whole, merged, ...shards] = ["whole", "merged", "1", "2"].map((name) => join(scratch(), name));
  const { manifest } = await run(config, { out: whole, threads: 2 });
  expect(manifest.shape).toMatchObject({ scenarios: 2101, totalScenarios: 2101, pickedFrom: 5000, antithetic: false });
  for (const [at, out] of shards.entries()) await run(config, { out, threads: 1, shard: { index: at + 1, count: 2 } });
  await mergeShards(shards, { out: merged });
  for (const file of ["scenarios.arrow", "manifest.json"]) {
    expect(readFileSync(join(merged, file)).equals(readFileSync(join(whole, file)))).toBe(true);
  }
  expect((await verify(shards[1], { replay: true, threads: 1 })).verdict).toBe("passed");
});

test.each([
  [[], {}, "expected a list"],
  [7, {}, "expected a list"],
  [[0], {}, "at least 1"],
  [[1.5], {}, "whole number"],
  [[3, 11], {}, "no scenario 11 among 10"],
  [[3, 4, 3], {}, "3 is picked twice"],
  [[3], { scenarios: 20 }, "--set pick=null"],
  [[3], { seed: "other" }, "--set pick=null"],
])("a pick of %j with %j is refused", async (pick, flags, message) => {
  await expect(check({ ...ECONOMY, scenarios: 10, pick }, flags)).rejects.toThrow(message);
});

test("flags can remove a pick, or give one", async () => {
  const sizeWith = async (set: string) =>
    (await check({ ...ECONOMY, scenarios: 10, pick: [3] }, { scenarios: 20, set: [set] })).shape.scenarios;
  expect([await sizeWith("pick=null"), await sizeWith("pick=[19,20]")]).toEqual([20, 2]);
});
