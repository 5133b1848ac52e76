import { ARROW_FILE, CONFIG_FILE, MANIFEST_FILE, SET_FILES } from "../sets/format.js";
import { findDamage } from "../sets/integrity.js";
import { readManifest } from "../sets/read-manifest.js";
import { checkIsSet, readSetFile } from "../sets/set-file.js";
import { correctedIn } from "./stored/open.js";

export interface VerifyOptions {
  /** Also regenerate the set from its own config.yaml, and compare every value. */
  readonly replay?: boolean;
  /** For the replay. Default: all cores. */
  readonly threads?: number;
  readonly signal?: AbortSignal;
}

export interface VerifyCheck {
  /** One of the set's files, or `replay`. */
  readonly name: string;
  /** A check is inconclusive only when another has failed. */
  readonly verdict: "passed" | "failed" | "inconclusive";
  readonly detail: string;
}

export interface Verification {
  readonly folder: string;
  readonly verdict: "passed" | "failed";
  readonly checks: VerifyCheck[];
  /** For a sound set of an earlier release: each of its results that has since been corrected. */
  readonly warnings?: readonly string[];
}

/** Checks that a set's files are as they were written. Damage is a finding: only what is no set at all is an error. */
export async function verify(folder: string, options: VerifyOptions = {}): Promise<Verification> {
  checkIsSet(folder);
  const damage = await findDamage(folder, options.signal);
  const hasChecksums = !damage.some(({ file }) => file === MANIFEST_FILE);
  const checks = SET_FILES.map((name): VerifyCheck => {
    const found = damage.find(({ file }) => file === name);
    if (found) return { name, verdict: "failed", detail: found.problem };
    if (hasChecksums) return { name, verdict: "passed", detail: "matches its checksum" };
    return { name, verdict: "inconclusive", detail: "has no checksum to be held to" };
  });
  if (options.replay && damage.every(({ file }) => file === ARROW_FILE)) {
    // Loaded only now, since checksums need none of the model.
    const { replay } = await import("./replay.js");
    checks.push({ name: "replay", ...(await replay(folder, options)) });
  } else if (options.replay) {
    checks.push({ name: "replay", verdict: "inconclusive", detail: "needs a sound config and manifest" });
  }
  if (checks.some(({ verdict }) => verdict !== "passed")) return { folder, verdict: "failed", checks };
  const warnings = await correctedIn({
    folder,
    manifest: readManifest(folder).manifest,
    configText: readSetFile(folder, CONFIG_FILE).toString(),
  });
  return { folder, verdict: "passed", checks, ...(warnings.length > 0 && { warnings }) };
}
