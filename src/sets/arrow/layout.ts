import { MetadataVersion } from "apache-arrow/enum";
import { Footer } from "apache-arrow/ipc/metadata/file";
import { BufferRegion, FieldNode, Message, RecordBatch } from "apache-arrow/ipc/metadata/message";
import { Field, Schema } from "apache-arrow/schema";
import { Float32, Float64, Int32 } from "apache-arrow/type";
import { ARROW_MAGIC, FORMAT_VERSION } from "../format.js";
import { batchAt, batchCount, bodyLayout, bytesPerValue, padded, type SetShape, storedType } from "../shape.js";
import { FlatTable, FOOTER, FOOTER_ENTRY_BYTES } from "./flat-table.js";

/** Every byte of an Arrow IPC file but the bodies of its batches, and where it goes. */
export interface ArrowLayout {
  /** The magic and the schema message. */
  readonly head: Uint8Array;
  readonly batches: number;
  batch(index: number): { offset: number; header: Uint8Array; bodyBytes: number };
  readonly tailOffset: number;
  /** The end-of-stream marker, the footer, its length and the magic. */
  tail(): Uint8Array;
  readonly bytes: number;
}

const CONTINUATION = -1;
const TYPES = { int32: Int32, float32: Float32, float64: Float64 } as const;

/** A run asks twice, for the size and then for the bytes, and the library's encoder is slow. */
const layouts = new WeakMap<SetShape, ArrowLayout>();

/** Lays out the file as the Arrow Columnar Format's "IPC File Format" gives it. */
export function arrowLayout(shape: SetShape): ArrowLayout {
  const layout = layouts.get(shape) ?? layOut(shape);
  layouts.set(shape, layout);
  return layout;
}

function layOut(shape: SetShape): ArrowLayout {
  const schema = arrowSchema(shape);
  const head = Buffer.concat([Buffer.from(`${ARROW_MAGIC}\0\0`), framed(Message.from(schema))]);
  const batches = batchCount(shape);
  const [full, last] = [0, batches - 1].map((index) => batchFrame(shape, batchAt(shape, index).scenarios));
  const offsetOf = (index: number): number => head.length + index * (full.header.length + full.bodyBytes);
  const batch: ArrowLayout["batch"] = (index) => ({ offset: offsetOf(index), ...(index < batches - 1 ? full : last) });
  const tailOffset = offsetOf(batches - 1) + last.header.length + last.bodyBytes;
  const opening = footerOpening(schema, batches);
  const footerBytes = opening.length + batches * FOOTER_ENTRY_BYTES;
  const tailBytes = 8 + footerBytes + 4 + ARROW_MAGIC.length;

  function tail(): Uint8Array {
    const bytes = Buffer.alloc(tailBytes);
    bytes.writeInt32LE(CONTINUATION, 0);
    bytes.set(opening, 8);
    for (let index = 0, at = 8 + opening.length; index < batches; index++, at += FOOTER_ENTRY_BYTES) {
      const { offset, header, bodyBytes } = batch(index);
      bytes.writeBigInt64LE(BigInt(offset), at);
      bytes.writeInt32LE(header.length, at + 8);
      bytes.writeBigInt64LE(BigInt(bodyBytes), at + 16);
    }
    bytes.write(ARROW_MAGIC, bytes.writeInt32LE(footerBytes, 8 + footerBytes));
    return bytes;
  }
  return { head, batches, batch, tailOffset, tail, bytes: tailOffset + tailBytes };
}

function arrowSchema({ columns, precision, seed, measure }: SetShape): Schema {
  const fields = columns.map((column) => {
    const { kind, unit, description, storedDescription = description, layer, term, grade } = column;
    const metadata = textMap({ kind, unit, description: storedDescription, layer, term, grade });
    return new Field(column.name, new TYPES[storedType(column, precision)](), false, metadata);
  });
  return new Schema(fields, textMap({ seed, measure, formatVersion: FORMAT_VERSION }));
}

function textMap(values: Record<string, string | number | undefined>): Map<string, string> {
  return new Map(Object.entries(values).flatMap(([key, value]) => (value === undefined ? [] : [[key, `${value}`]])));
}

function batchFrame(shape: SetShape, scenarios: number): { header: Uint8Array; bodyBytes: number } {
  const rows = scenarios * shape.rowsPerScenario;
  const { bytes, offsets } = bodyLayout(shape, scenarios);
  const nodes = shape.columns.map(() => new FieldNode(rows, 0));
  // A column with no nulls may leave its validity bitmap empty.
  const buffers = shape.columns.flatMap((column, index) => [
    new BufferRegion(offsets[index], 0),
    new BufferRegion(offsets[index], rows * bytesPerValue(storedType(column, shape.precision))),
  ]);
  return { header: framed(Message.from(new RecordBatch(rows, nodes, buffers, null), bytes)), bodyBytes: bytes };
}

function framed(message: Message): Uint8Array {
  const encoded = Message.encode(message);
  const bytes = Buffer.alloc(8 + padded(encoded.length));
  bytes.writeInt32LE(CONTINUATION, 0);
  bytes.writeInt32LE(bytes.length - 8, 4);
  bytes.set(encoded, 8);
  return bytes;
}

/**
 * The footer up to its first batch entry. The library's encoder wants an object for each batch, so it is given none,
 * and its empty list is pointed at one that follows the rest.
 */
function footerOpening(schema: Schema, batches: number): Uint8Array {
  const encoded = Footer.encode(new Footer(schema, MetadataVersion.V5, [], []));
  const bytes = Buffer.alloc(padded(encoded.length + 4));
  bytes.set(encoded);
  const pointer = FlatTable.root(bytes).position(FOOTER.recordBatches);
  if (pointer === undefined) throw new Error("apache-arrow left the list of batches out of a footer");
  const list = bytes.length - 4;
  bytes.writeUInt32LE(list - pointer, pointer);
  bytes.writeUInt32LE(batches, list);
  return bytes;
}
