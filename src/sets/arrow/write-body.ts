import { writeSync } from "node:fs";
import { crc32 } from "node:zlib";

/** Writes all of `body` at `position`, and returns its CRC-32. Threads may share the descriptor. */
export function writeBody(fd: number, body: Uint8Array, position: number): number {
  for (let done = 0; done < body.length; ) done += writeSync(fd, body, done, body.length - done, position + done);
  return crc32(body);
}
