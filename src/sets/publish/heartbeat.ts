import { closeSync, fstatSync, openSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { ignoring } from "./disk.js";
import { briefly } from "./patience.js";

export const BEAT_MS = 500;

const HEARTBEAT_FILE = "heartbeat";

/** It is sent the files to keep fresh, whenever they change. */
const PACEMAKER = `
  let timer;
  require("node:worker_threads").parentPort.on("message", (paths) => {
    clearInterval(timer);
    const beat = (path) => { try { require("node:fs").utimesSync(path, new Date(), new Date()); } catch {} };
    if (paths.length > 0) timer = setInterval(() => paths.forEach(beat), ${BEAT_MS});
  });`;

const paced = new Set<string>();
let pacemaker: Worker | undefined;

/**
 * Shows other runs that a draft is in use, until the returned function is called. A timer stands still during a long
 * calculation, so where this thread will be `busy` another keeps the beat too.
 */
export function startHeartbeat(draft: string, busy = false): () => void {
  const path = join(draft, HEARTBEAT_FILE);
  briefly(() => writeFileSync(path, ""));
  const timer = setInterval(() => ignoring("any", () => utimesSync(path, new Date(), new Date())), BEAT_MS).unref();
  if (busy) {
    pacemaker ??= startPacemaker();
    pacemaker.postMessage([...paced.add(path)]);
  }
  return () => {
    clearInterval(timer);
    if (paced.delete(path)) pacemaker?.postMessage([...paced]);
  };
}

/** The time of a draft's last beat, by its owner's clock, if it can be read just now. */
export function lastBeat(draft: string): number | undefined {
  // Opened, since a network drive answers a plain stat from its cache.
  const fd = ignoring("any", () => openSync(join(draft, HEARTBEAT_FILE), "r"));
  if (fd === undefined) return undefined;
  const beat = ignoring("any", () => fstatSync(fd).mtimeMs);
  closeSync(fd);
  return beat;
}

function startPacemaker(): Worker {
  const worker = new Worker(PACEMAKER, { eval: true, execArgv: [], env: {} });
  worker.unref();
  return worker.on("error", () => {
    pacemaker = undefined;
  });
}
