import { randomBytes, randomInt } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { InputError, MachineError } from "../../base/errors.js";
import { sha256 } from "../checksums.js";
import { ignoring, makeFolders } from "./disk.js";
import { startHeartbeat } from "./heartbeat.js";
import { isAlive, type Owner, thisProcess } from "./owner.js";
import { briefly } from "./patience.js";
import { STAGING } from "./swap.js";

/** A hidden folder, on its target's disk, in which a set or an export is made. It is also the lock on that target. */
export interface Draft {
  readonly path: string;
  /** Gives up the claim, and deletes what is left in the folder unless told to leave it. */
  release(leave?: boolean): void;
  /** Saves a finished set or file in the draft from deletion, under a name in sight if it may be moved. Says where. */
  keep(path: string, movable?: boolean): string;
}

export interface Claim {
  /** Called with each dead run's draft before it is deleted. */
  readonly salvage?: (draft: string) => Promise<void>;
  /** The claiming thread will make long calculations. */
  readonly busy?: boolean;
  readonly signal?: AbortSignal;
}

export const DRAFT_PREFIX = ".almgen-";

/** A draft's name gives its target, and its owner's host, process and start. It ends at random. */
const NAME = /^\.almgen-([0-9a-f]{12})-([0-9a-f]{8})-([1-9]\d*)-(\d+)-[0-9a-f]{8}$/;
const ATTEMPTS = 4;
/** Marks a draft that holds the only copy of something. It claims nothing, and only the user deletes it. */
const KEPT = "kept";

/**
 * Claims `target`, an absolute path with no links in it, and clears the leftovers of dead runs aimed at it. A run makes
 * its own draft before it looks for others, so that of two live runs at least one sees the other.
 */
export async function claimDraft(target: string, claim: Claim = {}): Promise<Draft> {
  for (let attempt = 1; ; attempt++) {
    const draft = createDraft(target, claim.busy);
    let rival: Owner | undefined;
    try {
      rival = await clearOthers(target, draft.path, claim);
    } catch (error) {
      draft.release();
      throw error;
    }
    if (!rival) return draft;
    draft.release();
    if (attempt === ATTEMPTS) {
      const who = rival.host === thisProcess().host ? `process ${rival.pid}` : "on another machine";
      throw new InputError(
        `Another almgen run (${who}) is writing ${target}. Wait for it to end, or choose another place with --out.`,
      );
    }
    // Two that start together may each give way to the other.
    await setTimeout(randomInt(10, 80), undefined, { signal: claim.signal });
  }
}

/** `path` with a label and the first number that is free before its `ending`, as in config.kept-1.yaml. */
export function freeName(path: string, label: string, ending: string): string {
  for (let number = 1; ; number++) {
    const name = `${path.slice(0, path.length - ending.length)}.${label}-${number}${ending}`;
    if (!existsSync(name)) return name;
  }
}

/** Adds to a failure what became of the user's files. */
export function withOutcome(error: unknown, outcome: string): Error {
  const message = `${error instanceof Error ? error.message : error}\n${outcome}`;
  return error instanceof InputError ? new InputError(message) : new MachineError(message, { cause: error });
}

/** Beside the target, or else inside it: where it is a disk of its own, or its parent cannot be written. */
function createDraft(target: string, busy?: boolean): Draft {
  const { host, pid, started } = thisProcess();
  const ending = `${host}-${pid}-${started}-${randomBytes(4).toString("hex")}`;
  const [beside, inside] = placesFor(target).map(({ folder, key }) => join(folder, `${DRAFT_PREFIX}${key}-${ending}`));
  makeFolders(dirname(target));
  if (existsSync(`${target}/.`)) {
    briefly(() => mkdirSync(inside));
    ignoring("any", () => renameSync(inside, beside));
  } else briefly(() => mkdirSync(beside));
  const path = existsSync(inside) ? inside : beside;
  const stop = startHeartbeat(path, busy);
  let kept = false;
  return {
    path,
    release(leave = false) {
      stop();
      if (!leave && !kept) remove(path);
    },
    keep(finished, movable = true) {
      const inSight = freeName(join(dirname(path), basename(target)), "new", extname(finished));
      if (movable) ignoring("any", () => briefly(() => renameSync(finished, inSight)));
      if (!existsSync(finished)) return inSight;
      kept = true;
      ignoring("any", () => briefly(() => writeFileSync(join(path, KEPT), "")));
      return finished;
    },
  };
}

/** Returns the owner of a live draft for this target, if there is one. */
async function clearOthers(target: string, own: string, { salvage, signal }: Claim): Promise<Owner | undefined> {
  for (const { folder, key } of placesFor(target)) {
    for (const name of ignoring(["ENOENT", "ENOTDIR", "EACCES"], () => readdirSync(folder)) ?? []) {
      const [, found, host, pid, started] = NAME.exec(name) ?? [];
      const path = join(folder, name);
      if (found !== key || path === own) continue;
      const owner = { host, pid: Number(pid), started };
      const kept = (): boolean => existsSync(join(path, KEPT));
      if (!kept() && (await isAlive(owner, path, signal))) return owner;
      // A run that only seemed dead can no longer put anything in place.
      if (!kept()) ignoring("any", () => renameSync(join(path, STAGING), join(path, "abandoned")));
      await salvage?.(path);
      if (!kept()) remove(path);
    }
  }
  return undefined;
}

function placesFor(target: string): { folder: string; key: string }[] {
  return [
    { folder: dirname(target), key: sha256(basename(target)).slice(0, 12) },
    { folder: target, key: "0".repeat(12) },
  ];
}

/** What cannot be deleted now does no harm, and the next run tries again. */
function remove(draft: string): void {
  ignoring("any", () => briefly(() => rmSync(draft, { recursive: true, force: true })));
}
