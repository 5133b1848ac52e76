import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { root } from "./support/files.js";

/** The folders, in the order of the manual's table. */
const ORDER = [...readFileSync(join(root, "docs/code.md"), "utf8").matchAll(/^\| `([a-z]+)` \| /gm)].map(
  ([, name]) => name,
);
const rank = (path: string) => ORDER.indexOf(path.split(sep)[0]);

const files = readdirSync(join(root, "src"), { recursive: true, encoding: "utf8" }).filter(
  (file) => file.endsWith(".ts") && file !== "index.ts",
);
const imports = files.flatMap((file) =>
  [...readFileSync(join(root, "src", file), "utf8").matchAll(/(?:from |import\()"([^"]+\.js|node:[^"]+)"/g)].map(
    ([, target]) => ({ file, target }),
  ),
);

test("imports point one way", () => {
  expect(files.filter((file) => rank(file) < 0)).toEqual([]);
  expect(
    imports.filter(({ file, target }) => target.startsWith(".") && rank(join(dirname(file), target)) < rank(file)),
  ).toEqual([]);
});

test("from the layers down, only the kernels' loader reaches outside", () => {
  const reaching = imports.filter(
    ({ file, target }) => rank(file) >= ORDER.indexOf("layers") && target.startsWith("node:"),
  );
  expect([...new Set(reaching.map(({ file }) => file))]).toEqual([join("numerics", "kernels.ts")]);
});

test("no folder hides its parts among more than 20 files", () => {
  const folders = files.map(dirname);
  expect([...new Set(folders)].filter((one) => folders.filter((other) => other === one).length > 20)).toEqual([]);
});

test("the manual's table of the papers names code that is there", () => {
  const page = readFileSync(join(root, "docs/code.md"), "utf8");
  const paths = [...page.matchAll(/`((?:credit|layers|economy)\/[^`]+)`/g)].map(([, path]) => path);
  expect(paths.length).toBeGreaterThan(15);
  expect(paths.filter((path) => !existsSync(join(root, "src", path)))).toEqual([]);
});
