import { readFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { tableFromIPC as flechette } from "@uwdata/flechette";
import { RecordBatchReader, tableFromIPC } from "apache-arrow";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { arrowLayout } from "../../../src/sets/arrow/layout.js";
import { writeBody } from "../../../src/sets/arrow/write-body.js";
import { createArrowFile, fileBytes } from "../../../src/sets/arrow/writer.js";
import { combineCrc32 } from "../../../src/sets/checksums.js";
import { shapeOf } from "../../../src/sets/manifest.js";
import { openSet } from "../../../src/sets/read.js";
import { batchAt, batchCount, bodyLayout, type SetShape, scenariosPerBatch } from "../../../src/sets/shape.js";
import { scratch } from "../../support/files.js";
import { writeSet } from "../../support/write-set.js";

const value = (scenario: number, row: number) => scenario + row / 7;

const shapeWith = (changes: Partial<SetShape>): SetShape => ({
  columns: (["scenario", "step", "time", "index"] as const).map((kind) => ({
    name: kind,
    kind,
    unit: "",
    description: "",
  })),
  precision: "float64",
  rowsPerScenario: 1,
  firstScenario: 1,
  scenarios: 1,
  seed: "1",
  measure: "real-world",
  ...changes,
});

describe.each(["float64", "float32"] as const)("a %s file", async (precision) => {
  const columns = { aa_index: { values: value, layer: "credit", term: 8.5, grade: "AA-" }, deflator: value };
  const folder = await writeSet(join(scratch(), "set"), { scenarios: 2051, years: 2, precision, seed: "é", columns });
  const bytes = readFileSync(join(folder, "scenarios.arrow"));
  const stored = precision === "float32" ? Math.fround : (x: number) => x;
  const expected = Array.from({ length: 2051 * 3 }, (_, at) => stored(value(1 + Math.floor(at / 3), at % 3)));

  test.each([
    ["file", bytes],
    ["stream", bytes.subarray(8)],
  ])("opens as a %s in two other readers", (_, data) => {
    for (const table of [flechette(new Uint8Array(data)), tableFromIPC(data)]) {
      expect([...table.getChild("deflator").toArray()]).toEqual(expected);
      expect(table.getChild("scenario").at(2051 * 3 - 1)).toBe(2051);
      expect(Object.fromEntries(table.schema.metadata)).toEqual({
        seed: "é",
        measure: "real-world",
        formatVersion: "1",
      });
      expect(table.schema.fields.some((field) => field.nullable)).toBe(false);
      expect(Object.fromEntries(table.schema.fields[3].metadata)).toMatchObject({
        kind: "index",
        term: "8.5",
        grade: "AA-",
      });
    }
  });

  test("has a footer that leads to each batch", () => {
    const reader = RecordBatchReader.from(bytes).open();
    expect([2, 0, 1].map((index) => reader.readRecordBatch(index).numRows)).toEqual([9, 3072, 3072]);
  });

  test("has the size and the CRC-32 that were foretold", async () => {
    const { manifest } = await openSet(folder);
    expect(fileBytes(shapeOf(manifest))).toBe(bytes.length);
    expect(Number.parseInt(manifest.checksums["scenarios.arrow"].crc32, 16)).toBe(crc32(bytes));
  });
});

test("batches may be written in any order, and make at most 64 parts", () => {
  const shape = shapeWith({ scenarios: 1024 * 123 + 5, firstScenario: 11 });
  const write = (order: number[]) => {
    const path = join(scratch(), "file");
    const file = createArrowFile(path, shape);
    for (const index of order) {
      const body = new Uint8Array(bodyLayout(shape, batchAt(shape, index).scenarios).bytes).fill(index);
      file.record(index, writeBody(file.fd, body, file.bodyPosition(index)));
    }
    return { checksums: file.finish(), bytes: readFileSync(path) };
  };
  const indices = Array.from({ length: batchCount(shape) }, (_, index) => index);
  const { checksums, bytes } = write(indices.map((index) => index ^ 3));
  expect(bytes.equals(write(indices).bytes)).toBe(true);
  expect(checksums.parts).toHaveLength(64);
  expect(checksums.parts[62].lastScenario).toBe(10 + shape.scenarios);
  for (const part of checksums.parts) {
    expect(Number.parseInt(part.crc32, 16)).toBe(crc32(bytes.subarray(part.offset, part.offset + part.bytes)));
  }
  expect(() => write(indices.slice(1))).toThrow("batch 0 was never written");
});

test("a batch is the largest power of two that fits in 16 MiB", () => {
  const sizes = [51, 682, 683, 73_001, 4_000_000].map((rowsPerScenario) =>
    scenariosPerBatch(shapeWith({ rowsPerScenario })),
  );
  expect(sizes).toEqual([1024, 1024, 512, 8, 1]);
});

test("the footer of 800,000 batches, far beyond 4 GiB, reads back in the library", async () => {
  const { Footer } = await import("apache-arrow/ipc/metadata/file");
  const layout = arrowLayout(shapeWith({ scenarios: 800_000 * 128, rowsPerScenario: 5000 }));
  const footer = Footer.decode(layout.tail().subarray(8, -10));
  const last = footer.getRecordBatch(799_999);
  expect(footer.numRecordBatches).toBe(800_000);
  expect(last.bodyLength).toBe(128 * 5000 * 24);
  expect(last.offset + last.metaDataLength + last.bodyLength).toBe(layout.tailOffset);
});

test("combined CRCs equal zlib's over the joined bytes", () => {
  const joins = fc.property(fc.uint8Array(), fc.uint8Array({ maxLength: 5000, size: "max" }), (one, other) => {
    expect(combineCrc32(crc32(one), crc32(other), other.length)).toBe(crc32(Buffer.concat([one, other])));
  });
  fc.assert(joins, { seed: 1 });
});
