/**
 * A table of a FlatBuffer, in which Arrow keeps its metadata. Fields go by their place in the schema, from 0.
 * apache-arrow's decoders trust every length, so one flipped bit can send them round a billion times. Here whatever
 * points outside the buffer throws a RangeError.
 */
export class FlatTable {
  private constructor(
    readonly view: DataView,
    private readonly start: number,
  ) {}

  static root(bytes: Uint8Array): FlatTable {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return new FlatTable(view, view.getUint32(0, true));
  }

  /** Where a field lies, or undefined if it was left at its default. */
  position(field: number): number | undefined {
    const vtable = this.start - this.view.getInt32(this.start, true);
    const slot = 4 + 2 * field;
    const offset = slot < this.view.getUint16(vtable, true) ? this.view.getUint16(vtable + slot, true) : 0;
    return offset === 0 ? undefined : this.start + offset;
  }

  integer(field: number, bits: 8 | 16 | 32 | 64): number {
    const at = this.position(field);
    if (at === undefined) return 0;
    return bits === 64 ? this.int64At(at) : this.view[`getInt${bits}`](at, true);
  }

  int64At(position: number): number {
    return Number(this.view.getBigInt64(position, true));
  }

  table(field: number): FlatTable {
    return new FlatTable(this.view, this.follow(this.position(field)));
  }

  /** Where a vector's items start, and how many there are. */
  vector(field: number, itemBytes: number): { start: number; length: number } {
    const at = this.follow(this.position(field));
    const length = this.view.getUint32(at, true);
    if (at + 4 + length * itemBytes > this.view.byteLength) throw new RangeError("a vector overruns its buffer");
    return { start: at + 4, length };
  }

  tables(field: number, most: number): FlatTable[] {
    const { start, length } = this.vector(field, 4);
    if (length > most) throw new RangeError("a vector is too long");
    return Array.from({ length }, (_, index) => new FlatTable(this.view, this.follow(start + 4 * index)));
  }

  text(field: number, mostBytes: number): string {
    const { start, length } = this.vector(field, 1);
    if (length > mostBytes) throw new RangeError("a string is too long");
    return Buffer.from(this.view.buffer, this.view.byteOffset + start, length).toString();
  }

  private follow(position: number | undefined): number {
    if (position === undefined) throw new RangeError("a field is missing");
    return position + this.view.getUint32(position, true);
  }
}

/** The places of the fields that are read, from Arrow's File.fbs, Schema.fbs and Message.fbs. */
export const FOOTER = { schema: 1, recordBatches: 3 } as const;
export const SCHEMA = { endianness: 0, fields: 1 } as const;
export const FIELD = { name: 0, typeType: 2, type: 3, dictionary: 4 } as const;
export const MESSAGE = { headerType: 1, header: 2 } as const;
export const RECORD_BATCH = { length: 0, nodes: 1, buffers: 2, compression: 3 } as const;

/** A batch's entry in the footer: its offset (int64), its header's length (int32, padded) and its body's (int64). */
export const FOOTER_ENTRY_BYTES = 24;
