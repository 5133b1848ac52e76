import type { SetFile } from "../set-file.js";
import { bytesPerValue } from "../shape.js";
import type { ArrowBatch, ArrowContents, ArrowField } from "./reader.js";

/** Reads a file's rows in order, any number at a time, wherever its batches begin and end. */
export interface RowReader {
  /** Fills each named column with its next `rows` values. A null reads as NaN. */
  next(rows: number, columns: Record<string, Float64Array>): void;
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
  function next(rows: number, columns: Record<string, Float64Array>): void {
    for (let done = 0; done < rows; ) {
      if (!hasRows()) throw file.damaged("has fewer rows than the manifest says");
      const taken = Math.min(rows - done, batch.rows - row);
      for (const [name, column] of Object.entries(columns)) {
        const place = places.get(name);
        if (!place) throw file.damaged(`lacks the column ${name}`);
        const { values, validity } = batch.columns[place.index];
        const target = column.subarray(done, done + taken);
        readValues(file, place.type, values + row * bytesPerValue(place.type), target);
        if (validity !== undefined) markNulls(file, validity, row, target);
      }
      row += taken;
      done += taken;
    }
  }
  function end(): void {
    if (hasRows()) throw file.damaged("has more rows than the manifest says");
  }
  return { next, end };
}

function readValues(file: SetFile, type: ArrowField["type"], position: number, target: Float64Array): void {
  const { buffer, byteOffset: start, length } = target;
  file.fill(new Uint8Array(buffer, start, length * bytesPerValue(type)), position);
  if (type === "float64") return;
  // `set` copies values that overlap their target before it widens them.
  if (type === "int64") target.set(Float64Array.from(new BigInt64Array(buffer, start, length), Number));
  else target.set(type === "int32" ? new Int32Array(buffer, start, length) : new Float32Array(buffer, start, length));
}

function markNulls(file: SetFile, bitmap: number, firstRow: number, target: Float64Array): void {
  const skipped = firstRow % 8;
  const valid = file.read(bitmap + (firstRow - skipped) / 8, Math.ceil((skipped + target.length) / 8));
  for (let index = 0, bit = skipped; index < target.length; index++, bit++) {
    if (((valid[bit >> 3] >> (bit & 7)) & 1) === 0) target[index] = Number.NaN;
  }
}
