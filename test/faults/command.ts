import { spawn, spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished } from "vitest";
import { sha256 } from "../../src/sets/checksums.js";
import { almgen, cliPath, offlineEnv } from "../support/cli.js";
import { root, scratch } from "../support/files.js";

export interface Fault {
  /** Just before a function of node:fs, the write of a batch, a run's calibration or any calculation; or as the thread starts. */
  call: "batch" | "calibration" | "calculation" | "start" | `${string}Sync`;
  nth?: number;
  /** Default: for node:fs the main thread, which holds the folder, and otherwise the one that does the run. */
  thread?: "main" | "run" | "worker";
  withoutProc?: boolean;
  does: (NodeJS.Signals | "spin" | "say" | "fill" | "exit" | "throw")[];
}

/** Eight batches, and 2 MB. */
const CONFIG = `
seed: new
scenarios: 8192
years: 3
rates: { curve: 4%, factors: [{ meanReversion: 0.1, volatility: 1% }], tenors: [1, 5, 10] }
`;
const FILES = ["config.yaml", "manifest.json", "scenarios.arrow"];

export const RUN = ["run", "small.yaml", "--out", "set", "--force", "--threads", "2"];
export const ONE_THREAD = [...RUN, "--threads", "1"];

const models = scratch({ "small.yaml": CONFIG });
const seeds = ["old", "new"];
for (const seed of seeds) almgen([...ONE_THREAD, "--seed", seed, "--out", seed], { cwd: models });

/** A folder that holds the config, and the set of the seed "old". */
export function withEarlierSet() {
  const cwd = scratch({ "small.yaml": CONFIG });
  cpSync(join(models, "old"), join(cwd, "set"), { recursive: true });
  return cwd;
}

/** "old" or "new" for a whole set. Its numbers must be the bytes of an undisturbed run. */
export function setIn(cwd: string, name = "set") {
  const bytesOf = (folder: string) =>
    ["config.yaml", "scenarios.arrow"].map((file) => sha256(readFileSync(join(folder, file)))).join();
  const seed = seeds.find((each) => bytesOf(join(models, each)) === bytesOf(join(cwd, name)));
  return seed === JSON.parse(readFileSync(join(cwd, name, "manifest.json"), "utf8")).seed ? seed : "broken";
}

/** Expects this set, and no leftovers. */
export function expectOnly(cwd: string, seed: "old" | "new") {
  expect(setIn(cwd)).toBe(seed);
  expect(readdirSync(cwd).sort()).toEqual(["set", "small.yaml"]);
  const entries = readdirSync(join(cwd, "set"), { withFileTypes: true });
  expect(entries.map((entry) => entry.isFile() && entry.name).sort()).toEqual(FILES);
}

/** Starts the built command. `through` is a program that runs it, with that program's arguments. */
export function start(cwd: string, args: string[], fault?: Fault, through: string[] = []) {
  const preload = `--require ${JSON.stringify(join(root, "test/faults/inject.cjs"))}`;
  const env = { ...offlineEnv(), ...(fault && { FAULT: JSON.stringify(fault), NODE_OPTIONS: preload }) };
  const [program, ...rest] = [...through, process.execPath, cliPath, ...args];
  const child = spawn(program, rest, { cwd, env });
  onTestFinished(() => void child.kill("SIGKILL"));
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].on("data", (text) => {
      printed[name] += text;
    });
  }
  return {
    child,
    /** Resolves when the fault does "say". */
    reached: new Promise((resolve) => child.stdout.on("data", () => printed.stdout.includes("reached") && resolve(0))),
    ended: new Promise<typeof printed & { status: number | string | null }>((resolve) =>
      child.on("close", (status, signal) => resolve({ status: status ?? signal, ...printed })),
    ),
  };
}

export const attempt = (...args: Parameters<typeof start>) => start(...args).ended;

/** A suite that needs this command to succeed. Where it does not, the suite is reported as skipped, except in CI. */
export function describeWith([program, ...args]: string[], name: string, suite: () => void) {
  describe.runIf(process.env.ALMGEN_ALL_TESTS || spawnSync(program, args).status === 0)(name, suite);
}

export const describeUnix = (name: string, suite: () => void) => describeWith(["sh", "-c", "true"], name, suite);
