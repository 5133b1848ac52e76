import { createHash } from "node:crypto";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { basename, resolve } from "node:path";
import { explainSystemError, InputError, systemCode } from "../../base/errors.js";
import { byteSize } from "../../base/format.js";
import type { Book } from "./grid.js";

export const MAX_BYTES = 100e6;

export interface UsedFile {
  /** An absolute path. */
  readonly path: string;
  readonly bytes: number;
  readonly sha256: string;
}

/** The data files of one command. Each is read once, and each of its sheets parsed at most once. */
export interface InputFiles {
  /** The file as a book of sheets, or as several if it is a zip. */
  books(path: string): Promise<readonly Book[]>;
  /** The files read so far, in order of path. */
  used(): UsedFile[];
}

export function createInputFiles(): InputFiles {
  const opened = new Map<string, Promise<readonly Book[]>>();
  const used: UsedFile[] = [];
  const open = async (path: string): Promise<readonly Book[]> => {
    const content = readLimited(path);
    used.push(usedFile(path, content));
    const { openBooks } = await import("./books.js");
    return openBooks(content, basename(path));
  };
  return {
    books(written) {
      const path = resolve(written);
      const books = opened.get(path) ?? open(path);
      opened.set(path, books);
      return books;
    },
    used: () => used.toSorted((one, other) => (one.path < other.path ? -1 : 1)),
  };
}

export function usedFile(path: string, content: Uint8Array): UsedFile {
  return { path: resolve(path), bytes: content.length, sha256: createHash("sha256").update(content).digest("hex") };
}

/** A data file's content. */
export function readLimited(path: string): Uint8Array {
  if (path.includes("\0")) throw new InputError("a file's name cannot hold a NUL character", ["file"]);
  try {
    const content = readWithin(path, MAX_BYTES);
    if (content) return content;
    const limit = `the limit of ${byteSize(MAX_BYTES)} for a data file`;
    throw new InputError(`${path} is over ${limit}. Save only the table that you need`, ["file"]);
  } catch (error) {
    if (systemCode(error) === "EISDIR") throw new InputError(`${path} is a folder. Name a file in it`, ["file"]);
    if (isNoSuchFile(error)) throw new InputError(`there is no file ${path}. Check its name and its folder`, ["file"]);
    throw explainSystemError(error, `read ${path}`);
  }
}

/** A file's content, or undefined if it has more than `limit` bytes. */
export function readWithin(path: string, limit: number): Uint8Array | undefined {
  const descriptor = openSync(path, "r");
  try {
    const { size } = fstatSync(descriptor);
    // A pipe has no size, so the limit is also kept while reading.
    const chunks: Uint8Array[] = [];
    for (let total = 0; Math.max(size, total) <= limit; ) {
      const chunk = Buffer.allocUnsafe(Math.max(size - total, 1 << 16));
      const read = readSync(descriptor, chunk);
      if (read === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, read));
      total += read;
    }
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}

export function isNoSuchFile(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR", "ENAMETOOLONG", "ELOOP"].includes(systemCode(error) ?? "");
}
