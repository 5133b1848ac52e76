import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { InputError, MachineError } from "../../../src/base/errors.js";
import { startHeartbeat } from "../../../src/sets/publish/heartbeat.js";
import { publishSet } from "../../../src/sets/publish/publish.js";
import { checkIntegrity, openSet } from "../../../src/sets/read.js";
import { scratch } from "../../support/files.js";
import { writeSet } from "../../support/write-set.js";

const write = (folder: string, seed: string, force = false) =>
  writeSet(folder, { scenarios: 2, years: 1, seed, force, columns: { x: () => 1 } });
const oldSet = () => write(join(scratch(), "é set"), "old");
const text = (...path: string[]) => readFileSync(join(...path), "utf8");

async function expectOnly(folder: string, seed: string) {
  await checkIntegrity({ folder });
  expect((await openSet(folder)).manifest.seed).toBe(seed);
  expect([...readdirSync(dirname(folder)), ...readdirSync(folder)].filter((name) => name.startsWith("."))).toEqual([]);
}

test("a set is replaced only with force, which takes its report and nothing else", async () => {
  const folder = await oldSet();
  mkdirSync(join(folder, "work"));
  for (const name of ["report.html", "work/notes.txt"]) writeFileSync(join(folder, name), "mine");
  await expect(write(folder, "new")).rejects.toThrow("already holds a set. Add --force");
  await expectOnly(folder, "old");
  expect(text(folder, "report.html")).toBe("mine");
  await write(folder, "new", true);
  await expectOnly(folder, "new");
  expect(readdirSync(folder).sort()).toEqual(["config.yaml", "manifest.json", "scenarios.arrow", "work"]);
  expect(text(folder, "work/notes.txt")).toBe("mine");
});

test.each(["config.yaml", "manifest.json", "report.html", "scenarios.arrow"])(
  "a user's own %s is not replaced, even with force",
  async (name) => {
    const folder = scratch({ [name]: "mine" });
    await expect(write(folder, "new", true)).rejects.toThrow(`holds ${name}, which almgen did not write`);
    expect(readdirSync(folder)).toEqual([name]);
    expect(text(folder, name)).toBe("mine");
  },
);

test("a set's config.yaml that the user has edited is kept", async () => {
  const folder = await oldSet();
  appendFileSync(join(folder, "config.yaml"), "years: 5\n");
  await write(folder, "new", true);
  expect(text(folder, "config.kept-1.yaml")).toBe("seed: old\nyears: 5\n");
});

test("a link to a folder stays a link, and the set goes where it leads", async () => {
  const [folder, link] = [await oldSet(), join(scratch(), "link")];
  symlinkSync(folder, link);
  await write(link, "new", true);
  await expectOnly(folder, "new");
});

test("a file, or a path through one, is refused", async () => {
  const file = join(scratch({ file: "mine" }), "file");
  for (const folder of [file, join(file, "set")]) await expect(write(folder, "1", true)).rejects.toThrow("is a file");
});

test("a second run at one folder is refused while the first is writing, and disturbs nothing", async () => {
  const folder = await oldSet();
  const first = publishSet(folder, { force: true, bytes: 0 }, async (staging) => {
    await expect(write(folder, "second", true)).rejects.toThrow(`Another almgen run (process ${process.pid})`);
    expect(existsSync(staging)).toBe(true);
    await write(join(dirname(folder), "neighbour"), "neighbour");
    throw new MachineError("a worker died");
  });
  await expect(first).rejects.toThrow("a worker died");
  await expectOnly(folder, "old");
});

test("of runs that start together without force, exactly one writes the set", async () => {
  const folder = join(scratch(), "set");
  const results = await Promise.allSettled(["0", "1", "2"].map((seed) => write(folder, seed)));
  const refusals = results.flatMap((result) => (result.status === "rejected" ? [result.reason] : []));
  expect(refusals).toEqual([expect.any(InputError), expect.any(InputError)]);
  await expectOnly(folder, `${results.findIndex((result) => result.status === "fulfilled")}`);
});

test("an interruption, or a disk with no room, leaves the earlier set", async () => {
  const folder = await oldSet();
  const controller = new AbortController();
  const interrupted = publishSet(folder, { force: true, bytes: 0, signal: controller.signal }, async (staging) => {
    writeFileSync(join(staging, "scenarios.arrow"), "half");
    controller.abort();
  });
  await expect(interrupted).rejects.toMatchObject({ name: "AbortError" });
  await expect(publishSet(folder, { force: true, bytes: 1e18 }, async () => {})).rejects.toThrow("has no room");
  await expectOnly(folder, "old");
});

test("a run on another machine is respected while its heart beats, and cleared away once it is long dead", async () => {
  const folder = await oldSet();
  const draft = join(folder, `.almgen-${"0".repeat(12)}-0123abcd-1-1-0123abcd`);
  mkdirSync(draft);
  const stop = startHeartbeat(draft);
  await expect(write(folder, "new", true)).rejects.toThrow("Another almgen run (on another machine)");
  stop();
  utimesSync(join(draft, "heartbeat"), 0, 0);
  await write(folder, "new", true);
  await expectOnly(folder, "new");
});
