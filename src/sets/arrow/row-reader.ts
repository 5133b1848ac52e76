import type { SetFile } from "../set-file.js";
import { bytesPerValue } from "../shape.js";
import type { ArrowBatch, ArrowContents, ArrowField } from "./reader.js";

/** Reads a file's rows in order, any number at a time, wherever its batches begin and end. */
export interface RowReader {
  /** The next `rows` values of each named column. A null reads as NaN. */
  next(rows: number, names: readonly string[]): Record<string, Float64Array>;
  /** Refuses a file that has rows left. */
  end(): void;
}

export function rowReader(file: SetFile, contents: ArrowContents): RowReader {
  const places = new Map(contents.fields.map((field, index) => [field.name, { index, type: field.type }]));
  const batches = contents.batches();
  let batch: ArrowBatch = { rows: 0, columns: [] };
  let row = 0;

  function hasRows(): boolean {
    while (row === batch.rows) {
      const { value } = batches.next();
      if (!value) return false;
      [batch, row] = [value, 0];
    }
    return true;
  }
  function next(rows: number, names: readonly string[]): Record<string, Float64Array> {
    const columns = Object.fromEntries(names.map((name) => [name, new Float64Array(rows)]));
    for (let done = 0; done < rows; ) {
      if (!hasRows()) throw file.damaged("has fewer rows than the manifest says");
      const taken = Math.min(rows - done, batch.rows - row);
      for (const name of names) {
        const place = places.get(name);
        if (!place) throw file.damaged(`lacks the column ${name}`);
        const { values, validity } = batch.columns[place.index];
        const target = columns[name].subarray(done, done + taken);
        readValues(file, place.type, values + row * bytesPerValue(place.type), target);
        if (validity !== undefined) markNulls(file, validity, row, target);
      }
      row += taken;
      done += taken;
    }
    return columns;
  }
  function end(): void {
    if (hasRows()) throw file.damaged("has more rows than the manifest says");
  }
  return { next, end };
}

function readValues(file: SetFile, type: ArrowField["type"], position: number, target: Float64Array): void {
  const { buffer, byteOffset, length } = target;
  // Narrow values land in the back half, so that widening from the front never overtakes them.
  const start = byteOffset + length * (8 - bytesPerValue(type));
  file.fill(new Uint8Array(buffer, start, length * bytesPerValue(type)), position);
  if (type === "float64") return;
  const stored = new { int32: Int32Array, int64: BigInt64Array, float32: Float32Array }[type](
    buffer as ArrayBuffer,
    start,
    length,
  );
  for (let index = 0; index < length; index++) target[index] = Number(stored[index]);
}

function markNulls(file: SetFile, bitmap: number, firstRow: number, target: Float64Array): void {
  const skipped = firstRow % 8;
  const valid = file.read(bitmap + (firstRow - skipped) / 8, Math.ceil((skipped + target.length) / 8));
  for (let index = 0, bit = skipped; index < target.length; index++, bit++) {
    if (((valid[bit >> 3] >> (bit & 7)) & 1) === 0) target[index] = Number.NaN;
  }
}
