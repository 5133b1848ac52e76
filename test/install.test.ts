/** @module-tag slow */
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { root, scratch } from "./support/files.js";
import { describeInCi } from "./support/release.js";
import { followTutorial, standInForDownloads } from "./support/tutorial.js";

const MINUTES = 60_000;

const PROGRAM = `import { type Block, merton, openSet, run, validate } from "almgen";
const { folder } = await run("almgen.yaml", { out: "from code", scenarios: 3000, threads: 2 });
let scenarios = 0;
for await (const block of (await openSet(folder)).blocks()) scenarios += (block satisfies Block).scenarios;
// @ts-expect-error: the types are real, not any.
const wrong = (): unknown => merton("firm");
console.log(scenarios, (await validate(folder)).verdict, typeof wrong);
`;

const sh = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe", env: { ...process.env, NODE_ENV: undefined } });

describeInCi("the package, installed outside the checkout", () => {
  const source = join(scratch(), "almgen source");
  let packed: { filename: string; files: { path: string }[] };

  beforeAll(() => {
    // A copy, as packing builds afresh, and other tests are using dist.
    const files = sh(root, "git", "ls-files", "--cached", "--others", "--exclude-standard").trim().split("\n");
    for (const file of files.filter((each) => existsSync(join(root, each))))
      cpSync(join(root, file), join(source, file));
    sh(source, "git", "init");
    sh(source, "git", "add", ".");
    sh(source, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "A copy");
    symlinkSync(join(root, "node_modules"), join(source, "node_modules"));
    const printed = sh(source, "npm", "pack", "--json");
    [packed] = Object.values<typeof packed>(JSON.parse(printed.slice(printed.search(/^[[{]/m))));
  }, 10 * MINUTES);

  test("holds only what users need", () => {
    const top = new Set(packed.files.map(({ path }) => path.split("/")[0]));
    expect([...top].sort()).toEqual([
      "CHANGELOG.md",
      "LICENSE",
      "README.md",
      "cluster",
      "configs",
      "dist",
      "docs",
      "package.json",
      "scenarios",
    ]);
  });

  test.each(["a tarball", "a git URL"])(
    "runs from %s, in a folder with spaces and accents",
    { timeout: 15 * MINUTES },
    async (from) => {
      const name = "régime de retraite";
      const cwd = join(
        scratch({ [`${name}/package.json`]: '{ "type": "module" }', [`${name}/main.ts`]: PROGRAM }),
        name,
      );
      sh(
        cwd,
        "npm",
        "install",
        "--prefer-offline",
        "--no-audit",
        from === "a tarball" ? join(source, packed.filename) : `git+${pathToFileURL(source)}`,
      );
      const almgen = (...args: string[]) => sh(cwd, join(cwd, "node_modules/.bin/almgen"), ...args);
      almgen("init");
      almgen("run", "almgen.yaml");
      expect(JSON.parse(almgen("validate", "outputs/almgen", "--json")).verdict).toBe("passed");
      almgen("report", "outputs/almgen");
      expect(readFileSync(join(cwd, "outputs/almgen/report.html"), "utf8")).toContain("<svg");
      almgen("frontier", "outputs/almgen", "--horizon", "1");
      almgen("export", "outputs/almgen", "--to", "parquet", "--out", "set.parquet");

      sh(cwd, join(root, "node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "--target", "es2022", "main.ts");
      expect(sh(cwd, process.execPath, "main.js")).toBe("3000 passed function\n");

      if (from !== "a tarball") return;
      const empty = scratch();
      await standInForDownloads(empty);
      followTutorial(empty, join(cwd, "node_modules/.bin"));
      expect(readFileSync(join(empty, "outputs/scheme/trustees.html"), "utf8")).toContain("My scheme");
    },
  );
});
