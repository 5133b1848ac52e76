import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    scratchRoot: string;
  }
}

/** The folder that holds every scratch folder. It lasts the whole run, as a helper's folders serve many test files. */
export default function setup(project: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), "almgen-"));
  project.provide("scratchRoot", folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
