import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, statfsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { MachineError, systemCode } from "../../base/errors.js";
import { byteSize } from "../../base/format.js";
import { briefly } from "./patience.js";

/** Makes a folder and those above it. Node's own recursive mkdir never returns for some paths, such as /proc/a/b. */
export function makeFolders(path: string): void {
  if (existsSync(path)) return;
  if (dirname(path) !== path) makeFolders(dirname(path));
  ignoring(["EEXIST"], () => briefly(() => mkdirSync(path)));
}

/** Flushes a file, or a folder's list of files, to disk. */
export function flush(path: string): void {
  const folder = statSync(path).isDirectory();
  // Windows and some network disks cannot flush a folder.
  ignoring(folder ? ["EISDIR", "EPERM", "EACCES", "EINVAL", "ENOTSUP"] : [], () => {
    const fd = openSync(path, folder ? "r" : "r+");
    try {
      fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
  });
}

/** Refuses to start on `bytes` that the disk under `place` has no room for. */
export function checkRoom(place: string, bytes: number, name: string): void {
  const disk = ignoring(["ENOSYS", "ENOTSUP"], () => statfsSync(place));
  // Some network disks give no size at all.
  if (!disk || disk.blocks === 0 || disk.bavail * disk.bsize >= bytes) return;
  throw new MachineError(
    `The disk has no room for ${name}: it needs ${byteSize(bytes)}, and ${byteSize(disk.bavail * disk.bsize)} is free. ` +
      "Free some space, write somewhere else with --out, or write less (scenarios, output.every, output.columns).",
  );
}

/** Runs `work`, and gives undefined for an operating system's error of these codes, or of any code. */
export function ignoring<T>(codes: readonly string[] | "any", work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    const code = systemCode(error);
    if (code !== undefined && (codes === "any" || codes.includes(code))) return undefined;
    throw error;
  }
}
