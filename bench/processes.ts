import { execFile } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { MachineError } from "../src/base/errors.js";

/** What every measure is given. */
export interface Bench {
  /** A folder that lasts as long as the measure. */
  readonly scratch: string;
  /** A folder inside it, which is emptied before each timed process. */
  readonly out: string;
  readonly repeats: number;
  readonly signal: AbortSignal;
  scaled(scenarios: number): number;
}

/** A program and its arguments. */
export type CommandLine = readonly string[];

export interface Outcome {
  readonly seconds: number;
  readonly stdout: string;
}

export const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const WORKLOAD = inProject("bench/bench.yaml");
export const APPROACHES = inProject("bench/approaches.yaml");
const EXAMPLE = inProject("configs/uk-pension.yaml");
export const PYTHON = process.env.PYTHON ?? (process.platform === "linux" ? "/usr/bin/python3" : "python");

/** Runs each command in turn, round after round, so that a drift in the machine's speed falls on all alike. */
export async function alternate(bench: Bench, commands: readonly CommandLine[]): Promise<Outcome[][]> {
  const outcomes = commands.map((): Outcome[] => []);
  for (let round = 0; round < bench.repeats; round++) {
    for (const [at, command] of commands.entries()) {
      rmSync(bench.out, { recursive: true, force: true });
      mkdirSync(bench.out);
      outcomes[at].push(await execute(bench, command));
    }
  }
  return outcomes;
}

/** Times one process, from its start to its exit. */
export async function execute({ signal }: Bench, [program, ...args]: CommandLine): Promise<Outcome> {
  const started = performance.now();
  const running = promisify(execFile)(program, args, { maxBuffer: Number.POSITIVE_INFINITY });
  // Not execFile's own signal, which gives up before the process has stopped writing.
  const stop = (): void => void running.child.kill();
  signal.addEventListener("abort", stop);
  try {
    const { stdout } = await running;
    return { seconds: (performance.now() - started) / 1000, stdout };
  } catch (cause) {
    throw new MachineError(cause instanceof Error ? cause.message : String(cause), { cause });
  } finally {
    signal.removeEventListener("abort", stop);
    signal.throwIfAborted();
  }
}

export function almgen(...args: string[]): CommandLine {
  return [process.execPath, inProject("dist/cli.js"), ...args];
}

/** The same Node command, which now ends by printing what `peakOf` reads. */
export function watched([node, ...args]: CommandLine): CommandLine {
  return [node, "--require", inProject("bench/peak-memory.cjs"), ...args];
}

/** In MiB. */
export function peakOf({ stdout }: Outcome): number {
  return Number(stdout.trimEnd().split("\n").at(-1)) / 1024;
}

/** Runs the workload into `bench.out`. */
export function workload(bench: Bench, scenarios: number, ...flags: string[]): CommandLine {
  return almgen("run", WORKLOAD, "--scenarios", `${scenarios}`, "--out", join(bench.out, "set"), "--quiet", ...flags);
}

/** Runs the shipped example into `bench.out`, at the bench's scale. */
export function exampleRun(bench: Bench, scenarios: number, ...flags: string[]): CommandLine {
  return almgen("run", EXAMPLE, "--scenarios", `${bench.scaled(scenarios)}`, "--out", join(bench.out, "set"), ...flags);
}

export function baseline(bench: Bench, scenarios: number): CommandLine {
  return [PYTHON, inProject("bench/baseline.py"), WORKLOAD, join(bench.out, "baseline.npz"), `${scenarios}`];
}
