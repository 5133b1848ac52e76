import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.js";
import { run } from "../../src/engine/run.js";
import { verify } from "../../src/engine/verify.js";
import { readCriteria } from "../../src/validation/criteria/read.js";
import { offlineEnv } from "../support/cli.js";
import { root, scratch } from "../support/files.js";

const NAMES = readdirSync(join(root, "scenarios")).map((file) => file.replace(".yaml", ""));

test.each(["almgen:uk-2025", "almgen:uk-2025.yaml"])(
  "%s is the shipped file, and is recorded with no path",
  async (name) => {
    const [named, byPath] = [
      await loadConfig(name, { seed: 1 }),
      await loadConfig(join(root, "scenarios/uk-2025.yaml"), { seed: 1 }),
    ];
    expect(named.text).toBe(byPath.text);
    expect(named.inputs).toEqual([{ ...byPath.inputs[0], path: "almgen:uk-2025" }]);
  },
);

test.each(NAMES)("almgen:%s can be read, and names only shipped files", async (name) => {
  const shipped = `almgen:${name}`;
  if (name.endsWith("-criteria")) return expect(readCriteria(shipped)[0].criterion.file).toBe(shipped);
  const isStress = /^stress:/m.test(readFileSync(join(root, `scenarios/${name}.yaml`), "utf8"));
  const { inputs } = await loadConfig({ extends: isStress ? ["almgen:uk-2025", shipped] : shipped, seed: 1 });
  expect(inputs.map(({ path }) => path)).toContain(shipped);
  expect(inputs.filter(({ path }) => !path.startsWith("almgen:"))).toEqual([]);
});

test.each(["uk", "", "../configs/uk-pension", "./uk-2025", "UK-2025", "uk-2025.yaml.yaml", "constructor"])(
  "almgen:%s is refused, with the choices",
  async (name) => {
    await expect(loadConfig(`almgen:${name}`)).rejects.toThrow(/is not a shipped file\. Choose from: .*almgen:uk-2025/);
  },
);

test("a bad name in extends has its line, and a missing file of a shipped name has a hint", async () => {
  const folder = scratch({ "a.yaml": "seed: 1\nextends: almgen:uk", "b.yaml": "extends: scenarios/uk-2025.yaml" });
  await expect(loadConfig(join(folder, "a.yaml"))).rejects.toThrow(/a\.yaml:2: extends: almgen:uk is not a shipped/);
  await expect(loadConfig(join(folder, "b.yaml"))).rejects.toThrow(/no file .* write almgen:uk-2025\.$/);
  await expect(loadConfig(join(folder, "c.yaml"))).rejects.toThrow(/almgen init\.$/);
});

test("a package that is installed elsewhere finds its own files, and its sets replay", async () => {
  const cwd = scratch({ "app/scenarios/uk-2025.yaml": "not: this one" });
  const installed = join(cwd, "lib é/node_modules/almgen");
  for (const part of ["dist", "scenarios", "package.json"])
    cpSync(join(root, part), join(installed, part), { recursive: true });
  symlinkSync(join(root, "node_modules"), join(installed, "node_modules"));
  const flags = ["--seed", "1", "--scenarios", "4", "--threads", "1"];
  execFileSync(process.execPath, [join(installed, "dist/cli.js"), "run", "almgen:uk-2025", ...flags], {
    cwd: join(cwd, "app"),
    env: offlineEnv(),
  });
  const folder = join(cwd, "app/outputs/uk-2025");
  const manifest = JSON.parse(readFileSync(join(folder, "manifest.json"), "utf8"));
  expect(manifest).toMatchObject({ name: "uk-2025", inputs: [{ path: "almgen:uk-2025" }] });
  expect(await verify(folder, { replay: true, threads: 1 })).toMatchObject({ verdict: "passed" });
});

test("the manifest of a config in another folder has the shipped name", async () => {
  const folder = scratch({ "mine.yaml": "extends: almgen:uk-2025\nseed: 1\nscenarios: 2" });
  const { manifest } = await run(join(folder, "mine.yaml"), { out: join(folder, "set"), threads: 1 });
  expect(manifest.inputs.map(({ path }) => path)).toEqual(["mine.yaml", "almgen:uk-2025"]);
});
