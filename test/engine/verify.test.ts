import { createHash } from "node:crypto";
import { cpSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../../src/engine/run.js";
import { mergeShards } from "../../src/engine/stored/merge.js";
import { verify } from "../../src/engine/verify.js";
import { writeBlocks } from "../../src/sets/arrow/write-blocks.js";
import type { Block } from "../../src/sets/block.js";
import { SET_FILES } from "../../src/sets/format.js";
import { GENERATOR, type Records, shapeOf, writeRecords } from "../../src/sets/manifest.js";
import { openSet } from "../../src/sets/read.js";
import { almgen } from "../support/cli.js";
import { scratch } from "../support/files.js";

const config = {
  seed: "007",
  scenarios: 2100,
  years: 2,
  antithetic: true,
  rates: { curve: "4%", factors: [{ meanReversion: 0.1, volatility: "1%" }], tenors: [10] },
  equities: { uk: { volatility: "16%", riskPremium: "3%" } },
  layers: { mix: { type: "equity-gilt-mix", term: 10, equityWeight: "20%", noise: "1%" } },
};
const place = () => join(scratch(), "set");
const { folder } = await run(config, { out: place(), threads: 1 });

function copy() {
  const path = place();
  cpSync(folder, path, { recursive: true });
  return path;
}

/** A copy with some changes, and with checksums that are right for it. */
async function forged(records: Partial<Records>, change: (block: Block) => void = () => {}) {
  const [{ manifest, configText, blocks }, path] = [await openSet(folder), scratch()];
  const changed = [];
  for await (const block of blocks()) changed.push(block);
  change(changed[1]);
  const shape = shapeOf(manifest);
  const arrow = await writeBlocks(join(path, "scenarios.arrow"), shape, changed);
  writeRecords(path, { ...manifest, ...manifest.shape, shape, arrow, configText, ...records });
  return path;
}
const replayed = async (path: string) => (await verify(path, { replay: true, threads: 1 })).checks[3];

test("a sound set passes, wherever it has been copied to", () => {
  const { status, stdout } = almgen(["verify", copy(), "--replay", "--threads", "2"]);
  expect([status, stdout]).toEqual([0, expect.stringContaining("all 50,400 values come back exactly")]);
});

test.each(SET_FILES)("a flipped bit in %s, a cut or its loss fails, and names that file alone", async (name) => {
  const flip = (path: string) => {
    const bytes = readFileSync(path);
    bytes[bytes.length >> 1] ^= 1;
    writeFileSync(path, bytes);
  };
  for (const damage of [flip, (path: string) => truncateSync(path, 100), rmSync]) {
    const path = copy();
    damage(join(path, name));
    const { verdict, checks } = await verify(path);
    expect([verdict, checks.filter((check) => check.verdict === "failed")]).toMatchObject(["failed", [{ name }]]);
    expect((await replayed(path)).verdict).not.toBe("passed");
  }
});

test("damage exits 1, and what is no set exits 2", () => {
  const path = copy();
  truncateSync(join(path, "scenarios.arrow"), 5000);
  const { status, stdout } = almgen(["verify", path]);
  expect([status, stdout]).toEqual([1, expect.stringMatching(/failed +scenarios.arrow +is cut off/)]);
  expect(almgen(["verify", scratch()]).status).toBe(2);
});

test("any flipped bit in or beside formatVersion is damage to the manifest", async () => {
  const path = copy();
  const sound = readFileSync(join(path, "manifest.json"));
  const [start, end] = [sound.indexOf('"formatVersion"'), sound.indexOf(",")];
  for (let bit = 8 * start; bit < 8 * (end + 1); bit++) {
    const bytes = Buffer.from(sound);
    bytes[bit >> 3] ^= 1 << (bit & 7);
    writeFileSync(join(path, "manifest.json"), bytes);
    const failed = (await verify(path)).checks.filter(({ verdict }) => verdict === "failed");
    expect(failed, bytes.toString("latin1", start, end + 1)).toMatchObject([{ name: "manifest.json" }]);
  }
});

test("a damaged formatVersion exits 1, and a set that was written in a newer format exits 2", () => {
  const path = copy();
  const edited = readFileSync(join(path, "manifest.json"), "utf8").replace('"formatVersion": 1', '"formatVersion": 3');
  writeFileSync(join(path, "manifest.json"), edited);
  expect(almgen(["verify", path])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/failed +manifest.json +has a fault at formatVersion/),
  });

  const seal = JSON.parse(edited).checksums["manifest.json"].sha256;
  const resealed = createHash("sha256")
    .update(edited.replace(seal, "0".repeat(64)))
    .digest("hex");
  writeFileSync(join(path, "manifest.json"), edited.replace(seal, resealed));
  expect(almgen(["verify", path])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/format version 3.*newer.*Upgrade/),
  });
});

test("the replay finds a change that the checksums have been made to fit", async () => {
  const nudge = (by: number) => (block: Block) => {
    block.columns.mix_index[5] *= 1 + by;
  };
  const path = await forged({}, nudge(2 ** -52));
  expect((await verify(path)).verdict).toBe("passed");
  expect(await replayed(path)).toMatchObject({
    verdict: "failed",
    detail: expect.stringMatching(/^mix_index .* scenario 1,026 at year 2,/),
  });

  const elsewhere = { generator: { ...GENERATOR, node: "99.0.0" } };
  expect((await replayed(await forged(elsewhere, nudge(1e-14)))).detail).toContain("to within 1.0e-12");
  expect((await replayed(await forged(elsewhere, nudge(1e-11)))).verdict).toBe("failed");
  expect((await replayed(await forged(elsewhere, nudge(Number.NaN)))).verdict).toBe("failed");

  const configText = (await openSet(folder)).configText.replace("2100", "2000");
  expect((await replayed(await forged({ configText }))).detail).toContain("scenarios: 2100 against 2000");
});

test.each(["float64", "float32"])(
  "%s shards replay, and merge to the very files of a single run",
  async (precision) => {
    const write = async (shard?: { index: number; count: number }) =>
      (await run({ ...config, output: { precision } }, { out: place(), threads: 1, shard })).folder;
    const shards = await Promise.all([4, 2, 1, 3].map((index) => write({ index, count: 4 })));
    expect((await replayed(shards[0])).verdict).toBe("passed");
    const [single, merged] = [await write(), await mergeShards(shards, { out: place() })];
    for (const name of SET_FILES) {
      expect(readFileSync(join(merged.folder, name)).equals(readFileSync(join(single, name))), name).toBe(true);
    }
  },
);
