/** @module-tag slow */
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { checkIntegrity, openSet } from "../../../src/sets/read.js";
import { offlineEnv } from "../../support/cli.js";
import { root, scratch } from "../../support/files.js";
import { writeSet } from "../../support/write-set.js";

const program = join(scratch(), "faulty-writer.mjs");
const entryPoints = [join(root, "test/sets/publish/faulty-writer.ts")];
buildSync({ entryPoints, outfile: program, bundle: true, format: "esm", platform: "node" });

const write = (folder: string, seed: string) =>
  writeSet(folder, { scenarios: 3, years: 1, seed, force: true, columns: { x: () => 1 } });

function attempt(folder: string, fault: string, nth: number) {
  const { signal, stdout } = spawnSync(process.execPath, [program, folder, fault, `${nth}`], {
    env: offlineEnv(),
    encoding: "utf8",
  });
  return signal ? { outcome: signal } : JSON.parse(stdout);
}

async function wholeSetIn(folder: string) {
  if (!existsSync(folder)) return "none";
  await checkIntegrity({ folder });
  return (await openSet(folder)).manifest.seed;
}

describe.each(["none", "old"])("where the earlier set is %s", (earlier) => {
  const own = earlier === "old" ? ["notes.txt"] : [];
  async function prepare() {
    const folder = join(scratch(), "set");
    if (earlier === "none") return folder;
    await write(folder, earlier);
    for (const name of ["notes.txt", "report.html"]) writeFileSync(join(folder, name), name);
    return folder;
  }

  test.each(["kill", "full disk"])(
    "a %s at any moment leaves one whole set, and the next run tidies up",
    async (fault) => {
      const { changes } = attempt(await prepare(), fault, 0);
      const seen = new Set();
      for (let nth = 1; nth <= changes; nth++) {
        const folder = await prepare();
        const { outcome } = attempt(folder, fault, nth);
        const found = await wholeSetIn(folder);
        seen.add(found);
        expect(outcome).toMatch(fault === "kill" ? /^SIGKILL$/ : /^written$|^MachineError: .*the disk is full/);
        if (outcome === "written") expect(found).toBe("new");
        if (found === "new") expect(existsSync(join(folder, "report.html"))).toBe(false);
        if (found === "old") {
          await expect(writeSet(folder, { scenarios: 1, years: 1, columns: {} })).rejects.toThrow("already holds");
          expect([await wholeSetIn(folder), existsSync(join(folder, "report.html"))]).toEqual(["old", true]);
        }
        const [, kept] = /is kept in (.*)/.exec(outcome) ?? [];
        if (kept) expect(await wholeSetIn(kept)).toBe("new");

        await write(folder, "next");
        expect(await wholeSetIn(folder)).toBe("next");
        expect(readdirSync(dirname(folder))).toEqual(kept ? ["set", "set.new-1"] : ["set"]);
        expect(readdirSync(folder).sort()).toEqual(["config.yaml", "manifest.json", ...own, "scenarios.arrow"]);
        expect(readdirSync(folder).every((name) => lstatSync(join(folder, name)).isFile())).toBe(true);
        for (const name of own) expect(readFileSync(join(folder, name), "utf8")).toBe(name);
      }
      expect([...seen].sort()).toEqual(["new", earlier]);
    },
  );
});
