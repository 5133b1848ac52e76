import { cpSync, existsSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { mergeShards } from "../../src/engine/stored/merge.js";
import { SET_FILES } from "../../src/sets/format.js";
import { GENERATOR } from "../../src/sets/manifest.js";
import { almgen } from "../support/cli.js";
import { scratch } from "../support/files.js";
import { type GivenSet, writeSet } from "../support/write-set.js";

const EDGES = [0, 701, 2000, 2101];
const place = () => join(scratch(), "set");
const whole = (changes: Partial<GivenSet> = {}) =>
  writeSet(place(), {
    scenarios: 2101,
    totalScenarios: 2101,
    years: 2,
    columns: { x: (s, row) => s / (row + 3) },
    ...changes,
  });
const shard = (index: number, changes: Partial<GivenSet> = {}) =>
  whole({
    shard: { index, count: 3 },
    firstScenario: EDGES[index - 1] + 1,
    scenarios: EDGES[index] - EDGES[index - 1],
    ...changes,
  });
const [one, two, three] = await Promise.all([1, 2, 3].map((index) => shard(index)));

test.each(["float64", "float32"] as const)(
  "%s shards, in any order, join to the bytes of a single run",
  async (precision) => {
    const [single, out] = [await whole({ precision }), place()];
    const shards = await Promise.all([3, 1, 2].map((index) => shard(index, { precision })));
    const { status, stdout } = almgen(["merge", ...shards, "--out", out, "--json"]);
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { shards: 3, scenarios: 2101 }]);
    for (const name of SET_FILES)
      expect(readFileSync(join(out, name)).equals(readFileSync(join(single, name)))).toBe(true);
  },
);

test("shards may be given as a pattern, or as the folder that holds them", async () => {
  const parent = scratch();
  const copies = { "shard-1": one, "shard-2": two, "shard-3": three, ".hidden": one };
  for (const [name, from] of Object.entries(copies)) cpSync(from, join(parent, name), { recursive: true });
  const out = join(parent, "whole");
  // The second time, the parent holds the whole set too.
  for (const given of [join(parent, "shard-*"), parent, join(`${parent.slice(0, -1)}?`, "*-?")]) {
    expect(await mergeShards([given], { out, force: true })).toMatchObject({ shards: 3, scenarios: 2101 });
  }
  await expect(mergeShards([join(parent, "part-*")], { out: place() })).rejects.toThrow("No folder matches");
});

test("missing, repeated, damaged and foreign shards are all named at once, and nothing is written", async () => {
  const [foreign, damaged, out] = [await shard(2, { seed: "2" }), await shard(3), place()];
  truncateSync(join(damaged, "config.yaml"), 1);
  const { status, stderr } = almgen(["merge", foreign, one, one, damaged, "--out", out]);
  expect([status, existsSync(out)]).toEqual([2, false]);
  expect(stderr.trim().split("\n").slice(1)).toEqual([
    expect.stringContaining(`${damaged} is damaged: config.yaml is cut off`),
    expect.stringContaining(`${foreign} is foreign, from another run than ${one}: its seed is "2", not "1"`),
    expect.stringContaining("Shard 1/3 is repeated"),
    expect.stringContaining("Shard 2/3 is missing"),
  ]);
});

test.each([
  [{ configText: "seed: 1\nyears: 3\n" }, 'line 2 of its config.yaml reads "years: 3"'],
  [{ shard: { index: 1, count: 4 } }, "one of 4 shards, not of 3"],
  [{ generator: { ...GENERATOR, version: "0.1.0" } }, "made by almgen 0.1.0"],
  [{ shard: undefined }, "a whole set, not a shard"],
  [{ scenarios: 700 }, "starts at scenario 702, not 701"],
])("a shard with %j is refused", async (changes, message) => {
  await expect(mergeShards([await shard(1, changes), two, three], { out: place() })).rejects.toThrow(message);
});

test("shards from different machines join with a warning", async () => {
  const other = await shard(3, { generator: { ...GENERATOR, arch: "s390x" } });
  expect((await mergeShards([one, two, other], { out: place() })).warnings).toEqual([expect.stringContaining("s390x")]);
});

test("a shard is never replaced, and a set only with force", async () => {
  await expect(mergeShards([one, two, three], { out: one, force: true })).rejects.toThrow("also given as a shard");
  const out = await whole();
  await expect(mergeShards([one, two, three], { out })).rejects.toThrow("--force");
  await expect(mergeShards([one, two, three], { out, force: true })).resolves.toMatchObject({ scenarios: 2101 });
});
