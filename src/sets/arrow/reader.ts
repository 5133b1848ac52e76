import { MessageHeader, Precision, Type } from "apache-arrow/enum";
import { ARROW_MAGIC } from "../format.js";
import type { SetFile } from "../set-file.js";
import { bytesPerValue, type StoredType } from "../shape.js";
import { FIELD, FlatTable, FOOTER, FOOTER_ENTRY_BYTES, MESSAGE, RECORD_BATCH, SCHEMA } from "./flat-table.js";

export interface ArrowField {
  readonly name: string;
  readonly type: StoredType | "int64";
}

/** Where a batch's columns lie in the file, in the order of the fields. */
export interface ArrowBatch {
  readonly rows: number;
  readonly columns: readonly { readonly values: number; readonly validity?: number }[];
}

/** What a file's own footer says is in it, whichever program wrote it. */
export interface ArrowContents {
  readonly fields: readonly ArrowField[];
  batches(): Generator<ArrowBatch, void>;
}

const MAX_FIELDS = 10_000;
const MAX_NAME_BYTES = 10_000;
const TRAILER_BYTES = 4 + ARROW_MAGIC.length;

export function readContents(file: SetFile): ArrowContents {
  const footer = readFooter(file);
  const { fields, entries } = decoding(file, "its footer", () => {
    const schema = footer.table(FOOTER.schema);
    if (schema.integer(SCHEMA.endianness, 16) !== 0) throw file.damaged("is big-endian");
    return {
      fields: schema.tables(SCHEMA.fields, MAX_FIELDS).map((field) => readField(file, field)),
      entries: footer.vector(FOOTER.recordBatches, FOOTER_ENTRY_BYTES),
    };
  });
  function* batches(): Generator<ArrowBatch, void> {
    for (let index = 0, end = 0; index < entries.length; index++) {
      const at = entries.start + index * FOOTER_ENTRY_BYTES;
      const offset = footer.int64At(at);
      const start = offset + footer.view.getInt32(at + 8, true);
      const bytes = footer.int64At(at + 16);
      if (offset < end || bytes < 0 || start + bytes > file.size) throw file.damaged(`misplaces batch ${index + 1}`);
      end = start + bytes;
      const header = file.read(offset, start - offset);
      yield decoding(file, `batch ${index + 1}`, () => readBatch(file, fields, header, { start, bytes }));
    }
  }
  return { fields, batches };
}

function readFooter(file: SetFile): FlatTable {
  if (file.size < 8 + TRAILER_BYTES) throw file.damaged("is cut off");
  const hasMagic = (at: number): boolean => file.read(at, ARROW_MAGIC.length).toString() === ARROW_MAGIC;
  if (!hasMagic(0)) throw file.damaged("does not start as an Arrow IPC file does");
  if (!hasMagic(file.size - ARROW_MAGIC.length))
    throw file.damaged("is cut off, or does not end as an Arrow file does");
  const length = file.read(file.size - TRAILER_BYTES, 4).readInt32LE();
  return decoding(file, "its footer", () => FlatTable.root(file.read(file.size - TRAILER_BYTES - length, length)));
}

function readField(file: SetFile, field: FlatTable): ArrowField {
  const name = field.text(FIELD.name, MAX_NAME_BYTES);
  const typeId = field.position(FIELD.dictionary) === undefined ? field.integer(FIELD.typeType, 8) : Type.NONE;
  if (typeId === Type.Int) {
    const bits = field.table(FIELD.type).integer(0, 32);
    if (bits === 32 || bits === 64) return { name, type: `int${bits}` };
  }
  if (typeId === Type.Float) {
    const precision = field.table(FIELD.type).integer(0, 16);
    if (precision === Precision.SINGLE) return { name, type: "float32" };
    if (precision === Precision.DOUBLE) return { name, type: "float64" };
  }
  throw file.damaged(`has a column, ${JSON.stringify(name.slice(0, 60))}, that is not of 32-bit or 64-bit numbers`);
}

function readBatch(
  file: SetFile,
  fields: readonly ArrowField[],
  header: Buffer,
  body: { start: number; bytes: number },
): ArrowBatch {
  const message = FlatTable.root(header.subarray(8));
  if (message.integer(MESSAGE.headerType, 8) !== MessageHeader.RecordBatch) throw new RangeError("not a batch");
  const batch = message.table(MESSAGE.header);
  if (batch.position(RECORD_BATCH.compression) !== undefined) throw file.damaged("has been written again, compressed");
  const rows = batch.integer(RECORD_BATCH.length, 64);
  // A node is a length and a count of nulls; a buffer is an offset and a length. All are int64.
  const nodes = batch.vector(RECORD_BATCH.nodes, 16);
  const buffers = batch.vector(RECORD_BATCH.buffers, 16);
  if (rows < 0 || nodes.length !== fields.length || buffers.length !== 2 * fields.length) throw new RangeError("size");
  const locate = (buffer: number, needed: number): number => {
    const offset = batch.int64At(buffers.start + 16 * buffer);
    const length = batch.int64At(buffers.start + 16 * buffer + 8);
    if (offset < 0 || length < needed || offset + length > body.bytes) throw new RangeError("a buffer is astray");
    return body.start + offset;
  };
  const columns = fields.map(({ type }, index) => ({
    values: locate(2 * index + 1, rows * bytesPerValue(type)),
    validity: batch.int64At(nodes.start + 16 * index + 8) > 0 ? locate(2 * index, Math.ceil(rows / 8)) : undefined,
  }));
  return { rows, columns };
}

function decoding<T>(file: SetFile, place: string, decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    throw error instanceof RangeError ? file.damaged(`cannot be read at ${place}`) : error;
  }
}
