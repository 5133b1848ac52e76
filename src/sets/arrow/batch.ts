import { batchAt, bodyLayout, type SetShape, storedType } from "../shape.js";

type Values = Int32Array | Float32Array | Float64Array;

/** The body of an Arrow record batch, and its columns, which are views of it. */
export interface Batch {
  readonly firstScenario: number;
  readonly scenarios: number;
  readonly body: Uint8Array;
  readonly columns: readonly Values[];
}

const ARRAYS = { int32: Int32Array, float32: Float32Array, float64: Float64Array } as const;

/** The bytes that any of a set's batches fits in. */
export function batchRoom(shape: SetShape): number {
  return bodyLayout(shape, batchAt(shape, 0).scenarios).bytes;
}

/** Lays a batch, by its index, over `room`. The caller fills every column. */
export function layBatch(shape: SetShape, index: number, room: Uint8Array): Batch {
  const { firstScenario, scenarios } = batchAt(shape, index);
  const { bytes, offsets } = bodyLayout(shape, scenarios);
  const columns = shape.columns.map((column, at) => {
    // Padding may hold what a larger batch left there.
    const end = offsets[at + 1] ?? bytes;
    room.fill(0, end - 4, end);
    const make: new (buffer: ArrayBufferLike, offset: number, length: number) => Values =
      ARRAYS[storedType(column, shape.precision)];
    return new make(room.buffer, room.byteOffset + offsets[at], scenarios * shape.rowsPerScenario);
  });
  return { firstScenario, scenarios, body: room.subarray(0, bytes), columns };
}
