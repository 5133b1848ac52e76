import { expect, test } from "vitest";
import { GENERATED } from "../../scripts/generated-docs.js";
import { PAGES, textOf } from "../support/manual.js";

test.each(Object.keys(GENERATED))("%s is up to date: if not, npm run docs", async (page) => {
  expect(textOf(page)).toBe(await GENERATED[page]());
});

test("the reference holds no page that is written by hand", () => {
  expect(PAGES.filter((page) => page.startsWith("docs/reference/") && !(page in GENERATED))).toEqual([]);
});

test("the reference has every command and flag that is pinned", () => {
  const sections = textOf("docs/reference/commands.md").split("\n## ");
  const missing = [...textOf("test/fixtures/flags.txt").matchAll(/^almgen ([a-z ]+) (--.*)/gm)].filter(
    ([, command, flag]) => !sections.some((text) => text.startsWith(`${command}\n`) && text.includes(flag)),
  );
  expect(missing.map(([line]) => line)).toEqual([]);
});
