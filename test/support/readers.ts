import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "vitest";
import { root } from "./files.js";
import { PYTHON } from "./python.js";

/** How each tool takes a script, a script that does nothing, and how one loads a library. */
const TOOLS = {
  python: { program: PYTHON, flags: ["-c"], idle: "pass", load: (name: string) => `import ${name}` },
  r: { program: "Rscript", flags: ["-e"], idle: "NULL", load: (name: string) => `library(${name})` },
  sql: {
    program: "duckdb",
    flags: ["-csv", "-noheader", "-c"],
    idle: "select 1",
    load: (name: string) => `load ${name}`,
  },
  js: { program: process.execPath, flags: ["-e"], idle: "0", load: (name: string) => `require("${name}")` },
};

export type Language = keyof typeof TOOLS;

/** The signs that a script needs a library. CI has all but the optional ones, which neither Debian nor npm serves. */
const LIBRARIES: { language: Language; name: string; sign: RegExp; optional?: boolean }[] = [
  { language: "python", name: "pandas", sign: /pandas/ },
  { language: "python", name: "pyarrow", sign: /pyarrow|read_feather/, optional: true },
  { language: "python", name: "polars", sign: /polars/, optional: true },
  { language: "r", name: "arrow", sign: /arrow::|library\(arrow/, optional: true },
  { language: "js", name: "nodejs-polars", sign: /nodejs-polars/ },
];

const env = { ...process.env, NODE_PATH: join(root, "node_modules") };

/** Runs a script in one of the users' own tools, and gives what it printed. */
export function runReader(language: Language, script: string, cwd: string) {
  const { program, flags } = TOOLS[language];
  return execFileSync(program, [...flags, script], { cwd, env, encoding: "utf8", maxBuffer: 1 << 28 });
}

const probed = new Map<string, boolean>();

function canRun(language: Language, probe: string) {
  const { program, flags } = TOOLS[language];
  if (!probed.has(probe)) {
    probed.set(probe, spawnSync(program, [...flags, probe], { env }).status === 0);
    if (!probed.get(probe)) console.warn(`Skipped, as ${program} cannot run "${probe}": the tests that need that`);
  }
  return probed.get(probe);
}

/** A test of one script, which is reported as skipped without what that script needs. CI may skip only what is optional. */
export function testWithReader(language: Language, script: string, name: string, body: () => void) {
  const { idle, load } = TOOLS[language];
  const needs = LIBRARIES.filter((each) => each.language === language && each.sign.test(script));
  // DuckDB comes from conda-forge, which CI uses only where there is micromamba.
  const mayLack = !process.env.ALMGEN_ALL_TESTS || language === "sql" || needs.some(({ optional }) => optional);
  const probes = needs.length > 0 ? needs.map((each) => load(each.name)) : [idle];
  test.runIf(!mayLack || probes.every((probe) => canRun(language, probe)))(name, body);
}
