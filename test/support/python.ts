import { execFileSync, spawnSync } from "node:child_process";
import { describe } from "vitest";

/** Debian's own Python, which sees Debian's packages. */
export const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";

/** The scripts' matrices are small, and idle BLAS threads spin on the cores that other tests are using. */
const env = { ...process.env, OPENBLAS_NUM_THREADS: "1" };

/** Runs a script that reads JSON on standard input and prints JSON. */
export function python(script: string, input: unknown = null) {
  const printed = execFileSync(PYTHON, ["-c", script], { input: JSON.stringify(input), env, maxBuffer: 1 << 28 });
  return JSON.parse(printed.toString());
}

const importable = new Map<string, boolean>();

function canImport(module: string) {
  if (!importable.has(module))
    importable.set(module, spawnSync(PYTHON, ["-c", `import ${module}`], { env }).status === 0);
  return importable.get(module);
}

/** A suite that takes a second opinion from Python modules. Without them it is reported as skipped, except in CI. */
export function describePython(modules: string[], name: string, suite: () => void) {
  if (process.env.ALMGEN_ALL_TESTS || modules.every(canImport)) describe(name, suite);
  else {
    console.warn(`Skipped, as Python lacks ${modules.join(" or ")}: ${name}`);
    describe(name, (test) => test.skip(`needs Python with ${modules.join(", ")}`));
  }
}
