import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "./files.js";

export const cliPath = join(root, "dist/cli.js");

/** For a Node that uses no network. Extra certificates are parsed at each start, which takes longer than a small run. */
export const offlineEnv = () => ({ ...process.env, NODE_EXTRA_CA_CERTS: undefined });

/** Runs the built command, as a user would. */
export function almgen(args: string[], options: { cwd?: string; input?: string; env?: Record<string, string> } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [cliPath, ...args], {
    cwd: options.cwd ?? root,
    input: options.input,
    env: { ...offlineEnv(), ...options.env },
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  return { status, stdout, stderr };
}
