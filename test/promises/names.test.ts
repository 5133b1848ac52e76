import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { jsonSchema } from "../../src/config/json-schema.js";
import * as api from "../../src/index.js";
import { almgen } from "../support/cli.js";
import { root } from "../support/files.js";

const sorted = (names: string[]) => [...new Set(names)].sort();

/** A release may add a line to these files, as `npm run generate` does. It may never change or remove one. */
function expectPinned(found: string[], file: string) {
  const path = join(root, "test/fixtures", file);
  const pinned = () => readFileSync(path, "utf8").trim().split("\n");
  if (process.env.MODE === "pin") writeFileSync(path, `${sorted([...pinned(), ...found]).join("\n")}\n`);
  expect(sorted(found), "npm run generate pins new names").toEqual(pinned());
}

test("the package's functions and types", () => {
  const source = ["src/index.ts", "src/credit/index.ts"].map((file) => readFileSync(join(root, file), "utf8")).join("");
  const types = [...source.matchAll(/export (type )?\{([^}]*)\}/g)].flatMap(([, all, list]) =>
    list
      .split(",")
      .map((name) => (all ?? "") + name.trim())
      .filter((name) => /^type \w/.test(name)),
  );
  expectPinned([...Object.keys(api), ...types], "exports.txt");
});

test("the commands and their flags", () => {
  const flagsOf = (command: string[]): string[] => {
    const { stdout } = almgen([...command, "--help"]);
    const flags = [...stdout.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)]
      .map(([, flag]) => flag)
      .filter((flag) => flag !== "--help");
    const listed = /^Commands:\n([\s\S]*?)(\n\n|$(?![\s\S]))/m.exec(stdout)?.[1] ?? "";
    const below = [...listed.matchAll(/^ {2}([a-z]+)/gm)].map(([, name]) => name).filter((name) => name !== "help");
    return [
      ...["", ...flags].map((flag) => ["almgen", ...command, flag].join(" ").trim()),
      ...below.flatMap((name) => flagsOf([...command, name])),
    ];
  };
  expectPinned(flagsOf([]), "flags.txt");
});

test("the config's keys", () => {
  const keysOf = (schema, path: string): string[] => {
    if (typeof schema !== "object") return [];
    return [
      ...(path ? [path] : []),
      ...(schema.enum ?? []).map((value) => `${path}: ${value}`),
      ...Object.entries(schema.properties ?? {}).flatMap(([key, each]) => keysOf(each, path ? `${path}.${key}` : key)),
      ...keysOf(schema.additionalProperties, `${path}.*`),
      ...keysOf(schema.items, `${path}.*`),
      ...(schema.anyOf ?? []).flatMap((each) => keysOf(each, path)),
      ...(schema.allOf ?? []).flatMap((each) => keysOf(each.then, `${path}(${each.if.properties.type.const})`)),
    ];
  };
  expectPinned(keysOf(jsonSchema(), ""), "keys.txt");
});
