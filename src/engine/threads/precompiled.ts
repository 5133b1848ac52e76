import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";

/**
 * V8's optimiser competes with the simulation for the cores, and deep inlining costs it more than it saves. A run sets
 * this late, as Node gives up the cached code of its own modules once a flag has changed.
 */
export const LESS_INLINING = "--max-inlined-bytecode-size-cumulative=100";

/**
 * Does what `require` does for a thread's bundle, but from the bytecode that the build stored, where that fits. Parsing
 * and compiling would otherwise be over a third of a thread's start. Node 20 has no such cache of its own.
 */
export function requirePrecompiled(bundle: string): unknown {
  const module = { exports: {} };
  const script = compile(bundle, true);
  script.runInThisContext()(module, module.exports, createRequire(bundle), bundle);
  return module.exports;
}

export function compile(bundle: string, fromBytecode: boolean): Script {
  const source = readFileSync(bundle);
  const stored = bytecodePath(bundle, source);
  const cachedData = fromBytecode && existsSync(stored) ? readFileSync(stored) : undefined;
  return new Script(`(function (module, exports, require, __filename) {${source}\n})`, {
    filename: bundle,
    cachedData,
  });
}

/** Bytecode fits one source, one build of Node and one set of V8's flags. Of the source, V8 checks only the length. */
export function bytecodePath(bundle: string, source: Buffer): string {
  const fit = [process.version, process.platform, process.arch, cachedDataVersionTag(), crc32(source)];
  return `${bundle}.${crc32(fit.join()).toString(16)}.bytecode`;
}
