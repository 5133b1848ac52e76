import { closeSync, fstatSync, openSync, readFileSync, readlinkSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { systemCode } from "../../base/errors.js";
import { sha256 } from "../checksums.js";
import { ignoring } from "./disk.js";

/** The process that a draft belongs to. */
export interface Owner {
  /** Stands for the machine, or the container, within which process numbers mean something. */
  readonly host: string;
  readonly pid: number;
  /** Tells it from a later process of the same number. "0" where the system does not say. */
  readonly started: string;
}

const HEARTBEAT_FILE = "heartbeat";
const BEAT_MS = 500;
const SILENCE_MS = 8000;
/** A heartbeat this old is not worth listening for, even if two machines' clocks differ somewhat. */
const LONG_DEAD_MS = 300_000;

export function thisProcess(): Owner {
  const container = ignoring("any", () => readlinkSync("/proc/self/ns/pid")) ?? "";
  const started = processRecord(process.pid)?.started ?? "0";
  return { host: sha256(hostname() + container).slice(0, 8), pid: process.pid, started };
}

/** Shows other machines that a draft is in use, until the returned function is called. */
export function startHeartbeat(draft: string): () => void {
  const path = join(draft, HEARTBEAT_FILE);
  writeFileSync(path, "");
  const timer = setInterval(() => ignoring("any", () => utimesSync(path, new Date(), new Date())), BEAT_MS).unref();
  return () => clearInterval(timer);
}

/** Asks the system about a process on this machine, and listens for the heartbeat of any other. */
export async function isAlive(owner: Owner, draft: string, signal?: AbortSignal): Promise<boolean> {
  if (owner.host === thisProcess().host) {
    if (!exists(owner.pid)) return false;
    const record = processRecord(owner.pid);
    if (record) return record.running && record.started === owner.started;
  }
  const first = lastBeat(draft);
  if (first !== undefined && Date.now() - first > LONG_DEAD_MS) return false;
  for (let waited = 0; waited < SILENCE_MS; waited += BEAT_MS / 2) {
    await setTimeout(BEAT_MS / 2, undefined, { signal });
    const beat = lastBeat(draft);
    if (beat !== first) return beat !== undefined;
  }
  return false;
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === "EPERM";
  }
}

/** Fields 3 (state) and 22 (start time) of Linux's /proc/pid/stat. Field 2, the name, is in brackets. */
function processRecord(pid: number): { running: boolean; started: string } | undefined {
  const text = ignoring("any", () => readFileSync(`/proc/${pid}/stat`, "utf8"));
  const fields = text?.slice(text.lastIndexOf(")") + 2).split(" ");
  return fields && { running: fields[0] !== "Z" && fields[0] !== "X", started: fields[19] };
}

function lastBeat(draft: string): number | undefined {
  // Opened, since NFS answers a plain stat from its cache.
  const fd = ignoring("any", () => openSync(join(draft, HEARTBEAT_FILE), "r"));
  if (fd === undefined) return undefined;
  const { mtimeMs } = fstatSync(fd);
  closeSync(fd);
  return mtimeMs;
}
