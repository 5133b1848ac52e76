import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { root } from "../support/files.js";

export const fixture = (name: string) => join(root, "test/fixtures", name);

/** What a file pins. `npm run generate` makes one that is missing, and never changes one that is there. */
export async function pinned(file: string, make: () => Promise<unknown>) {
  const path = fixture(file);
  if (process.env.MODE === "pin" && !existsSync(path)) writeFileSync(path, `${JSON.stringify(await make())}\n`);
  expect(existsSync(path), `npm run generate pins ${file}`).toBe(true);
  return JSON.parse(readFileSync(path, "utf8"));
}
