import { closeSync, fsyncSync, openSync } from "node:fs";
import { type ArrowChecksums, type ArrowPart, combineCrc32, crcText, joinParts } from "../checksums.js";
import { briefly } from "../publish/patience.js";
import { type SetShape, scenariosPerBatch } from "../shape.js";
import { type ArrowLayout, arrowLayout } from "./layout.js";
import { writeBody } from "./write-body.js";

export type { ArrowChecksums };

/** A scenarios.arrow in the making. Any thread may write a batch's body, with `writeBody`, at its own position. */
export interface ArrowFile {
  readonly fd: number;
  bodyPosition(index: number): number;
  /** Notes that a body has been written. Batches may come in any order. */
  record(index: number, bodyCrc32: number): void;
  /** Writes the footer, flushes the file to disk and closes it. */
  finish(): ArrowChecksums;
  /** Closes the file, if it is open. Every thread must have stopped writing. */
  close(): void;
}

/** With the schema and the footer, this makes 64 parts. */
const MAX_BATCH_PARTS = 62;

export function createArrowFile(path: string, shape: SetShape): ArrowFile {
  const layout = arrowLayout(shape);
  const sums = batchSums(shape, layout);
  const fd = briefly(() => openSync(path, "wx"));
  let open = true;
  const close = (): void => {
    if (!open) return;
    open = false;
    closeSync(fd);
  };
  const writePart = (bytes: Uint8Array, offset: number): ArrowPart => ({
    offset,
    bytes: bytes.length,
    crc32: crcText(writeBody(fd, bytes, offset)),
  });
  return {
    fd,
    bodyPosition(index) {
      const { offset, header } = layout.batch(index);
      return offset + header.length;
    },
    record(index, bodyCrc32) {
      const { offset, header, bodyBytes } = layout.batch(index);
      sums.add(index, combineCrc32(writeBody(fd, header, offset), bodyCrc32, bodyBytes));
    },
    finish() {
      const parts = [writePart(layout.head, 0), ...sums.parts(), writePart(layout.tail(), layout.tailOffset)];
      fsyncSync(fd);
      close();
      return joinParts(parts);
    },
    close,
  };
}

/** The exact size of the file. */
export function fileBytes(shape: SetShape): number {
  return arrowLayout(shape).bytes;
}

/** Folds each batch's CRC-32 into its part's as soon as the batches before it are in. */
function batchSums(
  shape: SetShape,
  layout: ArrowLayout,
): { add(index: number, crc: number): void; parts(): ArrowPart[] } {
  const perPart = Math.ceil(layout.batches / MAX_BATCH_PARTS);
  const partScenarios = perPart * scenariosPerBatch(shape);
  const early = new Map<number, number>();
  const sums: { offset: number; bytes: number; crc: number }[] = [];
  let next = 0;
  return {
    add(index, batchCrc) {
      if (index < next || index >= layout.batches || early.has(index)) throw new Error(`batch ${index} was not due`);
      early.set(index, batchCrc);
      for (let crc = early.get(next); crc !== undefined; crc = early.get(next)) {
        const { offset, header, bodyBytes } = layout.batch(next);
        if (next % perPart === 0) sums.push({ offset, bytes: 0, crc: 0 });
        const sum = sums[sums.length - 1];
        sum.crc = combineCrc32(sum.crc, crc, header.length + bodyBytes);
        sum.bytes += header.length + bodyBytes;
        early.delete(next++);
      }
    },
    parts() {
      if (next < layout.batches) throw new Error(`batch ${next} was never written`);
      return sums.map(({ offset, bytes, crc }, index) => ({
        offset,
        bytes,
        crc32: crcText(crc),
        firstScenario: shape.firstScenario + index * partScenarios,
        lastScenario: shape.firstScenario + Math.min(shape.scenarios, (index + 1) * partScenarios) - 1,
      }));
    },
  };
}
