import { closeSync, existsSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { explainSystemError, InputError } from "../base/errors.js";
import { DamagedSetError } from "./damage.js";
import { ARROW_FILE, MANIFEST_FILE, SET_FILES } from "./format.js";
import { briefly } from "./publish/patience.js";

/** One of a set's files, open for reading. */
export interface SetFile {
  readonly size: number;
  /** Changes when the file is replaced or written to. */
  readonly version: string;
  /** Fills all of `target` from `position`. */
  fill(target: Uint8Array, position: number): void;
  read(position: number, length: number): Buffer;
  damaged(problem: string): DamagedSetError;
  close(): void;
}

const MAX_RECORD_BYTES = 256 * 2 ** 20;

export function openSetFile(folder: string, name: string): SetFile {
  const path = join(folder, name);
  const damaged = (problem: string): DamagedSetError => new DamagedSetError(folder, name, problem);
  // Asked first, since opening a pipe would wait for ever.
  if (!reading(path, () => statSync(path, { throwIfNoEntry: false })?.isFile())) throw damaged("is missing");
  const fd = reading(path, () => briefly(() => openSync(path, "r")));
  const { size, ino, mtimeMs } = fstatSync(fd);

  function fill(target: Uint8Array, position: number): void {
    for (let done = 0; done < target.length; ) {
      const read = reading(path, () => readSync(fd, target, done, target.length - done, position + done));
      if (read === 0) throw damaged("is cut off");
      done += read;
    }
  }
  function read(position: number, length: number): Buffer {
    if (position < 0 || length < 0 || position + length > size) throw damaged("points outside itself");
    if (length > MAX_RECORD_BYTES) throw damaged("is larger than it can be");
    const bytes = Buffer.allocUnsafe(length);
    fill(bytes, position);
    return bytes;
  }
  return { size, version: `${ino} ${size} ${mtimeMs}`, fill, read, damaged, close: () => closeSync(fd) };
}

/** The whole of config.yaml or manifest.json. */
export function readSetFile(folder: string, name: string): Buffer {
  const file = openSetFile(folder, name);
  try {
    return file.read(0, file.size);
  } finally {
    file.close();
  }
}

/** Refuses a path that is not even a damaged set. */
export function checkIsSet(folder: string): void {
  const advice = "Give the folder that almgen run wrote";
  if (!existsSync(folder)) throw new InputError(`There is no set at ${folder}: it does not exist. ${advice}.`);
  if (!statSync(folder).isDirectory()) {
    const meant = SET_FILES.some((name) => name === basename(folder)) ? `: ${dirname(folder)}` : "";
    throw new InputError(`${folder} is a file, and a set is a folder. ${advice}${meant || "."}`);
  }
  const has = (name: string): boolean => statSync(join(folder, name), { throwIfNoEntry: false }) !== undefined;
  if (!reading(folder, () => has(MANIFEST_FILE) || has(ARROW_FILE))) {
    throw new InputError(`There is no set at ${folder}: it holds no ${MANIFEST_FILE} or ${ARROW_FILE}. ${advice}.`);
  }
}

function reading<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw explainSystemError(error, `read ${path}`);
  }
}
