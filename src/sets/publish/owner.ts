import { existsSync, readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";
import { setTimeout } from "node:timers/promises";
import { systemCode } from "../../base/errors.js";
import { sha256 } from "../checksums.js";
import { ignoring } from "./disk.js";
import { BEAT_MS, lastBeat } from "./heartbeat.js";

/** The process that a draft belongs to. */
export interface Owner {
  /** Stands for the machine, or the container, within which process numbers mean something. */
  readonly host: string;
  readonly pid: number;
  /** Tells it from a later process of the same number. "0" where the system does not say. */
  readonly started: string;
}

const SILENCE_MS = 8000;
/** Enough where there is another sign of death. Some disks keep times only to 2 seconds. */
const SHORT_SILENCE_MS = 2500;
/** For so long, a silent process of the right number is taken to be the run, paused, and not a later one. */
const PAUSE_MS = 60_000;
/** A heartbeat this old is a sign of death, though no proof: two machines' clocks may differ by more. */
const LONG_DEAD_MS = 300_000;

export function thisProcess(): Owner {
  const container = ignoring("any", () => readlinkSync("/proc/self/ns/pid")) ?? "";
  const boot = ignoring("any", () => readFileSync("/proc/sys/kernel/random/boot_id", "utf8")) ?? "";
  const started = processRecord(process.pid)?.started ?? "0";
  return { host: sha256(hostname() + boot + container).slice(0, 8), pid: process.pid, started };
}

/** Linux can say for certain whether a process of its own lives. Anywhere else, only a silent heart shows death. */
export async function isAlive(owner: Owner, draft: string, signal?: AbortSignal): Promise<boolean> {
  const here = owner.host === thisProcess().host;
  const gone = here && !exists(owner.pid);
  if (here && owner.started !== "0") {
    if (gone) return false;
    const record = processRecord(owner.pid);
    if (record) return record.running && record.started === owner.started;
  }
  let first = lastBeat(draft);
  const age = first === undefined ? 0 : Date.now() - first;
  if (here && !gone && owner.pid !== process.pid && first !== undefined && age < PAUSE_MS) return true;
  const silence = gone || age > LONG_DEAD_MS ? SHORT_SILENCE_MS : SILENCE_MS;
  for (let waited = 0; waited < silence && existsSync(draft); waited += BEAT_MS / 2) {
    await setTimeout(BEAT_MS / 2, undefined, { signal });
    const beat = lastBeat(draft);
    first ??= beat;
    if (beat !== undefined && beat !== first) return true;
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
