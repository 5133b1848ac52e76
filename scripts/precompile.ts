// Stores the threads' bytecode beside their bundles. It changes V8's flags, so the build runs it as a process of its own.
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { bytecodePath, compile, LESS_INLINING } from "../src/engine/threads/precompiled.js";

store("run-thread");
store("worker");
// A run's workers may start before or after it sets this.
setFlagsFromString(LESS_INLINING);
store("worker");

function store(name: string): void {
  const bundle = resolve("dist/threads", `${name}.cjs`);
  // Left to itself, V8 compiles a function only when it is first called.
  setFlagsFromString("--no-lazy");
  const script = compile(bundle, false);
  setFlagsFromString("--lazy");
  writeFileSync(bytecodePath(bundle, readFileSync(bundle)), script.createCachedData());
}
