import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { almgen } from "../support/cli.js";
import { root } from "../support/files.js";
import { blocksOf, PAGES, textOf, usersFolder } from "../support/manual.js";
import { describeInCi } from "../support/release.js";
import { TUTORIAL } from "../support/tutorial.js";

const WRITTEN = PAGES.filter((page) => !page.startsWith("docs/reference/"));

describeInCi("every command and config that the manual shows", () => {
  // The tutorial is followed from an installed package.
  test.each(WRITTEN.filter((page) => page !== TUTORIAL))("%s", (page) => {
    const { cwd, shell } = usersFolder();
    for (const { language, options, text } of blocksOf(page)) {
      const title = /title=(\S+)/.exec(options)?.[1];
      if (options.includes("norun")) continue;
      if (title) {
        mkdirSync(dirname(join(cwd, title)), { recursive: true });
        writeFileSync(join(cwd, title), text);
      } else if (language === "sh") {
        shell(text);
      } else if (language === "yaml") {
        writeFileSync(join(cwd, "fragment.yaml"), text);
        writeFileSync(join(cwd, "whole.yaml"), "extends: [scenarios/uk-2025.yaml, fragment.yaml]\nseed: 1");
        const { status, stderr } = almgen(["check", "whole.yaml"], { cwd });
        expect(status, text + stderr).toBe(0);
      }
    }
  });
});

test.each([...PAGES, "CHANGELOG.md"])("the links of %s lead somewhere", (page) => {
  const broken = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
    const target = path === "" ? page : join(dirname(page), path);
    if (!existsSync(join(root, target))) return true;
    if (anchor === "") return false;
    const headings = [...textOf(target).matchAll(/^#+ (.*)/gm)];
    return !headings.some(
      ([, heading]) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-") === anchor,
    );
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("every page that a message, a comment or a shipped config names is there", () => {
  const named = ["src", "scripts", "bench", "configs", "scenarios", "cluster"]
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)),
    )
    .filter((file) => /\.(ts|py|yaml|sh|sbatch)$/.test(file))
    .flatMap((file) => textOf(file).match(/docs\/[\w/-]+\.md/g) ?? []);
  expect(named).toContain("docs/which-credit-model.md");
  expect(named.filter((page) => !PAGES.includes(page))).toEqual([]);
});

test.each(WRITTEN)("the commands of %s need nothing that PowerShell or cmd.exe lacks", (page) => {
  const lines = blocksOf(page).flatMap(({ language, text }) => (language === "sh" ? text.split("\n") : []));
  expect(lines.filter((line) => /^almgen .*('|\\$| #)/.test(line))).toEqual([]);
});

test("the README lists every page", () => {
  expect(PAGES.slice(1).filter((page) => !textOf("README.md").includes(`(${page})`))).toEqual([]);
});

test("the manual is at most 17 pages, its generated reference aside", () => {
  expect(WRITTEN.length).toBeLessThanOrEqual(17);
});
