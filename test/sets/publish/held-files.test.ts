import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { lastBeat, startHeartbeat } from "../../../src/sets/publish/heartbeat.js";
import { publishFile } from "../../../src/sets/publish/publish-file.js";
import { checkWindowsName } from "../../../src/sets/publish/windows-names.js";
import { checkIntegrity, openSet } from "../../../src/sets/read.js";
import { offlineEnv } from "../../support/cli.js";
import { root, scratch } from "../../support/files.js";
import { writeSet } from "../../support/write-set.js";

const program = join(scratch(), "held-writer.mjs");
const entryPoints = [join(root, "test/sets/publish/held-writer.ts")];
buildSync({ entryPoints, outfile: program, bundle: true, format: "esm", platform: "node" });

const triesOf = (mode: string): { folder: string; outcome: string; held: string }[] =>
  JSON.parse(execFileSync(process.execPath, [program, scratch(), mode], { env: offlineEnv(), encoding: "utf8" }));

async function seedIn(folder: string) {
  await checkIntegrity({ folder });
  return (await openSet(folder)).manifest.seed;
}

test("a file that is held for a moment, at any step, does no harm", async () => {
  const tries = triesOf("once");
  expect(tries.length).toBeGreaterThan(10);
  for (const { folder, outcome } of tries) {
    expect([outcome, await seedIn(folder), readdirSync(dirname(folder))]).toEqual(["written", "new", ["set"]]);
    expect(readdirSync(folder).sort()).toEqual(["config.yaml", "manifest.json", "scenarios.arrow"]);
  }
});

test("one that stays held is named, and both sets and the report are whole, then and after a later run", async () => {
  const failures = triesOf("always").filter(({ outcome }) => outcome !== "written");
  expect(failures.length).toBeGreaterThan(10);
  for (const { folder, outcome, held } of failures) {
    expect(outcome).toMatch(new RegExp(`^MachineError: Cannot write \\S+${held}: another program has it open`));
    const [, kept] = /is kept in (.*)/.exec(outcome) ?? [];
    const state = async () => [
      await seedIn(folder),
      readFileSync(join(folder, "report.html"), "utf8"),
      await seedIn(kept),
    ];
    expect(await state()).toEqual(["old", "old", "new"]);
    await expect(writeSet(folder, { scenarios: 2, years: 1, columns: {} })).rejects.toThrow("already holds a set");
    expect(await state()).toEqual(["old", "old", "new"]);
  }
});

test("a finished file whose place has been taken is kept beside it", async () => {
  const file = join(scratch(), "returns.csv");
  async function* pieces() {
    yield "ours";
    writeFileSync(file, "theirs");
  }
  const kept = join(dirname(file), "returns.new-1.csv");
  await expect(publishFile(file, { force: false }, pieces())).rejects.toThrow(`The finished file is kept as ${kept}`);
  expect([file, kept].map((path) => readFileSync(path, "utf8"))).toEqual(["theirs", "ours"]);
});

test("the heart beats while its thread is calculating", () => {
  const draft = join(scratch(), "draft");
  mkdirSync(draft);
  const stop = startHeartbeat(draft, true);
  const first = lastBeat(draft);
  const pause = new Int32Array(new SharedArrayBuffer(4));
  for (let tries = 0; tries < 600 && lastBeat(draft) === first; tries++) Atomics.wait(pause, 0, 0, 50);
  stop();
  expect(lastBeat(draft)).toBeGreaterThan(first ?? Number.POSITIVE_INFINITY);
});

test.each(["CON", "nul.2025", "Com1", "Q4: base", "why?", "a|b", "base.", "base "])(
  "the name '%s' is refused on Windows, and warned of elsewhere",
  (name) => {
    expect(() => checkWindowsName(name, "Rename it", "win32")).toThrow(`cannot hold a file or folder named "${name}"`);
    expect(checkWindowsName(name, "Rename it", "linux")).toEqual([expect.stringContaining("Windows cannot hold")]);
  },
);

test.each(["console", "com10", "Q4 base", "v1.2", "é"])("the name '%s' will do", (name) => {
  expect(checkWindowsName(name, "Rename it", "win32")).toEqual([]);
});
