import { existsSync } from "node:fs";
import { join } from "node:path";
import { explainSystemError, InputError, systemCode } from "../base/errors.js";
import { sha256 } from "../sets/checksums.js";
import { DamagedSetError } from "../sets/damage.js";
import { CONFIG_FILE, MANIFEST_FILE } from "../sets/format.js";
import { findDamage } from "../sets/integrity.js";
import { GENERATOR, type Manifest } from "../sets/manifest.js";
import { claimDraft } from "../sets/publish/draft.js";
import { realPlace } from "../sets/publish/publish.js";
import { heedingSignals } from "../sets/publish/signals.js";
import { recoverSwap } from "../sets/publish/swap.js";
import { readManifest } from "../sets/read-manifest.js";
import type { Shard } from "./shard.js";

/** What an earlier run of the very same shard left. */
export interface EarlierShard {
  readonly manifest: Manifest;
  /** Whether its files still have their checksums. */
  readonly sound: boolean;
}

/** Looks in `folder` for this shard of this config, and refuses any other set that is there. */
export async function findEarlierShard(
  folder: string,
  shard: Shard,
  configText: string,
  signal?: AbortSignal,
): Promise<EarlierShard | undefined> {
  if (!existsSync(join(folder, MANIFEST_FILE))) return undefined;
  await clearLeftovers(folder, signal);
  const manifest = sealedManifest(folder);
  if (!manifest) return undefined;
  const other = otherSet(manifest, shard, configText);
  if (other) {
    throw new InputError(
      `${folder} already holds ${other}. Add --force to replace it, or choose another folder with --out.`,
    );
  }
  return { manifest, sound: (await findDamage(folder, signal)).length === 0 };
}

/** A run may be killed after its set is in place and before it has tidied up, and no write follows to do so. */
async function clearLeftovers(folder: string, signal?: AbortSignal): Promise<void> {
  try {
    const target = realPlace(folder);
    const claim = { signal, salvage: (dead: string) => recoverSwap(dead, target, signal) };
    await heedingSignals(async () => (await claimDraft(target, claim)).release());
  } catch (error) {
    // A finished shard may since have been made read-only.
    if (["EACCES", "EPERM", "EROFS"].includes(systemCode(error) ?? "")) return;
    throw explainSystemError(error, `write ${folder}`);
  }
}

/** A damaged manifest cannot show whose set this is, so it is left for --force to replace. */
function sealedManifest(folder: string): Manifest | undefined {
  try {
    const { manifest, sealed } = readManifest(folder);
    return sealed ? manifest : undefined;
  } catch (error) {
    if (error instanceof DamagedSetError) return undefined;
    throw error;
  }
}

function otherSet(
  { shard: its, checksums, generator }: Manifest,
  shard: Shard,
  configText: string,
): string | undefined {
  if (!its) return "a set that is not a shard";
  const name = `shard ${its.index}/${its.count}`;
  if (its.index !== shard.index || its.count !== shard.count) return `${name}, not ${shard.index}/${shard.count}`;
  if (checksums[CONFIG_FILE].sha256 !== sha256(configText)) return `${name} of a different config`;
  return generator.version === GENERATOR.version ? undefined : `${name} as almgen ${generator.version} made it`;
}
