import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bytecodePath, compile, LESS_INLINING, requirePrecompiled } from "../../../src/engine/threads/precompiled.js";
import { root, scratch } from "../../support/files.js";

function bundleWithBytecode(source: string) {
  const bundle = join(scratch({ "bundle.cjs": source }), "bundle.cjs");
  const bytecode = bytecodePath(bundle, readFileSync(bundle));
  writeFileSync(bytecode, compile(bundle, false).createCachedData());
  return { bundle, bytecode };
}

test("V8 takes the bytecode that the build stored, before and after a run sets its flag", () => {
  const script = `
    import { setFlagsFromString } from "node:v8";
    import { compile } from "./src/engine/threads/precompiled.ts";
    const rejected = (name) => compile("dist/threads/" + name + ".cjs", true).cachedDataRejected;
    const before = [rejected("run-thread"), rejected("worker")];
    setFlagsFromString("${LESS_INLINING}");
    process.stdout.write([...before, rejected("worker")].join());`;
  const flags = ["--import", "tsx", "--input-type", "module", "--eval", script];
  expect(execFileSync(process.execPath, flags, { cwd: root, encoding: "utf8" })).toBe("false,false,false");
});

test("the bytecode of another source of the same length is not run", () => {
  const { bundle } = bundleWithBytecode("module.exports = 1;");
  expect(requirePrecompiled(bundle)).toBe(1);
  writeFileSync(bundle, "module.exports = 2;");
  expect(requirePrecompiled(bundle)).toBe(2);
});

test("bytecode that was cut short gives way to the source", () => {
  const { bundle, bytecode } = bundleWithBytecode("module.exports = 3;");
  writeFileSync(bytecode, readFileSync(bytecode).subarray(0, 100));
  expect(requirePrecompiled(bundle)).toBe(3);
});
