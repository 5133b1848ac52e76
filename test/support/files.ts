import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, inject } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** A new folder holding these files, removed when the run ends. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(inject("scratchRoot"), "almgen-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Publishers' files and reference values may not be passed on, so they lie beside the project, if anywhere. */
export const shared = (path: string) => join(root, "..", "shared", path);

export const readReference = (name: string) => JSON.parse(readFileSync(shared(`reference/${name}.json`), "utf8"));

/** A suite that needs those files. Without them it is reported as skipped. */
export function describeShared(name: string, suite: () => void) {
  if (existsSync(shared("data"))) describe(name, suite);
  else {
    console.warn(`Skipped, as the publishers' files and reference values are not here: ${name}`);
    describe(name, (test) => test.skip("needs the publishers' files and reference values"));
  }
}
