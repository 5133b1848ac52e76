import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join, sep } from "node:path";
import { expect } from "vitest";
import { cliPath } from "./cli.js";
import { root, scratch } from "./files.js";

export const PAGES = [
  "README.md",
  ...readdirSync(join(root, "docs"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name.replaceAll(sep, "/")}`),
];

export const textOf = (page: string) => readFileSync(join(root, page), "utf8");

/** A page's fenced blocks, in order. */
export const blocksOf = (page: string) =>
  [...textOf(page).matchAll(/^```(\w+)(.*)\n([\s\S]*?)^```$/gm)].map(([, language, options, text]) => ({
    language,
    options,
    text,
  }));

/** A folder as a user of the manual has it: the shipped configs, the package, and the command on the PATH. */
export function usersFolder() {
  const cwd = scratch({ "node_modules/.bin/almgen": `#!/bin/sh\nexec "${process.execPath}" "${cliPath}" "$@"\n` });
  chmodSync(join(cwd, "node_modules/.bin/almgen"), 0o755);
  symlinkSync(root, join(cwd, "node_modules/almgen"));
  for (const folder of ["configs", "scenarios"]) cpSync(join(root, folder), join(cwd, folder), { recursive: true });
  const env = { ...process.env, PATH: join(cwd, "node_modules/.bin") + delimiter + process.env.PATH };

  function shell(script: string) {
    const { status, stderr } = spawnSync("bash", ["-eo", "pipefail", "-c", script], { cwd, env, encoding: "utf8" });
    expect(status, script + stderr).toBe(0);
  }
  return { cwd, shell };
}
