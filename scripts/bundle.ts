import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";

/** Libraries on the way to a first scenario or a page. As hundreds of files they take longer to load than a small run takes. */
const INLINED =
  /^(@observablehq\/plot|apache-arrow|commander|fflate|linkedom|p-limit|read-excel-file|seedrandom|yaml|zod|@stdlib\/.*)$/;

/** Bundles the command, the API and the worker into dist, split so that each command loads only what it needs. */
export async function bundle(): Promise<void> {
  const { dependencies }: { dependencies: Record<string, string> } = JSON.parse(readFileSync("package.json", "utf8"));
  const shared = {
    bundle: true,
    platform: "node",
    target: "node20",
    external: Object.keys(dependencies).filter((name) => !INLINED.test(name)),
    metafile: true,
    logLevel: "warning",
  } satisfies BuildOptions;
  const threads = {
    worker: "src/engine/threads/worker.ts",
    "run-thread": "src/cli/run-thread.ts",
    "validation-worker": "src/validation/worker.ts",
    "report-worker": "src/report/study/worker.ts",
  };
  rmSync("dist/threads", { recursive: true, force: true });
  const builds = await Promise.all([
    build({
      ...shared,
      entryPoints: { cli: "src/cli/start.ts", index: "src/index.ts" },
      outdir: "dist",
      chunkNames: "chunks/[name]-[hash]",
      splitting: true,
      format: "esm",
      // CommonJS libraries call require, which an ES module lacks.
      banner: {
        js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
      },
    }),
    // Piscina loads a worker with require, and Node aborts if a thread is stopped while it requires an ES module.
    // A thread also starts sooner from one such file.
    build({
      ...shared,
      entryPoints: threads,
      outdir: "dist/threads",
      outExtension: { ".js": ".cjs" },
      format: "cjs",
      // It serves only createRequire, which takes a path as well as a URL.
      define: { "import.meta.url": "__filename" },
      // Code that is loaded as bytecode cannot call import().
      supported: { "dynamic-import": false },
    }),
    ...Object.keys(threads).map((name) =>
      build({
        ...shared,
        stdin: { contents: launcher(name), resolveDir: "." },
        outfile: `dist/${name}.cjs`,
        format: "cjs",
      }),
    ),
  ]);
  execFileSync(process.execPath, ["--import", "tsx", "scripts/precompile.ts"], { stdio: "inherit" });
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licences(inputs));
}

/** The file that a thread is started on. */
function launcher(name: string): string {
  return `const { requirePrecompiled } = require("./src/engine/threads/precompiled.ts");
    module.exports = requirePrecompiled(require("node:path").join(__dirname, "threads", "${name}.cjs"));`;
}

function licences(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  const holders = new Map<string, string[]>();
  for (const folder of folders) {
    const { name, license }: { name: string; license: string } = JSON.parse(
      readFileSync(join(folder, "package.json"), "utf8"),
    );
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), "utf8"));
    const inReadme = (): string =>
      readFileSync(join(folder, "README.md"), "utf8").match(/^Copyright[\s\S]*/m)?.[0] ?? license;
    for (const text of texts.length > 0 ? texts : [inReadme()]) holders.set(text, [...(holders.get(text) ?? []), name]);
  }
  return [...holders].map(([text, names]) => `==== ${names.join(", ")}\n\n${text.trim()}\n`).join("\n");
}
