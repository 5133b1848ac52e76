import { createArena } from "./kernels.js";
import { type LookUp, loadTable, type Table } from "./look-up-table.js";
import { createPuts, type Puts } from "./puts.js";
import { createStreams, type Draws, type RandomStream } from "./random.js";

/** One number for each scenario in hand, which is its lane. Only a workspace's own vectors may be passed to it. */
export type Vector = Float64Array;

/** Sets `out` to a constant plus a weighted sum of vectors. `out` may be one of them. */
export interface Combination {
  (out: Vector, constant?: number): void;
  /** May be changed between calls. */
  readonly weights: Float64Array;
}

export type Term = readonly [weight: number, vector: Vector];

/** Arithmetic and random numbers for many scenarios at once. No lane's result depends on another lane. */
export interface Workspace {
  /** The length of every vector: the lanes asked for, rounded up to a multiple of 8. */
  readonly width: number;
  vector(): Vector;
  combination(terms: readonly Term[]): Combination;
  exp(out: Vector, x: Vector): void;
  /** Adds exp(x) to `sum`. */
  addExp(sum: Vector, x: Vector): void;
  /** @param exact the function that was tabulated, for arguments beyond the table. */
  lookUp(table: Table, exact: (x: number) => number): LookUp;
  puts(): Puts;
  /** The draws that the seed gives under this name. Streams of different names are independent. */
  stream(name: string): RandomStream;
  /** Puts scenario `first` (from 1) in lane 0 and those after it in the next lanes, and rewinds every stream. */
  startAt(first: number): void;
  /** The first lane, from `lane` on, whose value is at most `limit`; or the width, if there is none. */
  firstAtMost(values: Vector, lane: number, limit: number): number;
  /** Whether the first `lanes` values are finite when they are stored in so many bytes. */
  fits(values: Vector, lanes: number, size: 4 | 8): boolean;
  /** Bytes into which a stage can store. */
  buffer(bytes: number): Uint8Array;
  stage(rows: number): Stage;
}

/** Holds some rows of a column, so that they are stored together. One at a time, each value would miss the cache. */
export interface Stage {
  readonly rows: readonly Vector[];
  /** Copies the first `rows` to an address in a buffer: each lane's values end to end, and lanes `stride` values apart. */
  store(rows: number, lanes: number, address: number, stride: number, size: 4 | 8): void;
}

export interface WorkspaceOptions extends Draws {
  readonly lanes: number;
}

/** The least that rounds to infinity, in 4 bytes and in 8. */
const OVERFLOWS = { 4: 2 ** 128 - 2 ** 103, 8: Number.POSITIVE_INFINITY };

export function createWorkspace({ lanes, ...draws }: WorkspaceOptions): Workspace {
  const arena = createArena();
  const { kernels, allocate } = arena;
  const width = Math.ceil(lanes / 8) * 8;
  const bytes = width * 8;
  let puts: Puts | undefined;
  return {
    width,
    ...createStreams(arena, width, draws),
    vector: () => allocate(width),
    combination(terms: readonly Term[]): Combination {
      const count = terms.length;
      const weights = allocate(count);
      const room = allocate(count);
      weights.set(terms.map(([weight]) => weight));
      new Uint32Array(room.buffer, room.byteOffset, count).set(terms.map(([, vector]) => vector.byteOffset));
      const [weightsAt, vectorsAt] = [weights.byteOffset, room.byteOffset];
      const combine = (out: Vector, constant = 0): void =>
        kernels.combine(out.byteOffset, constant, weightsAt, vectorsAt, count, bytes);
      return Object.assign(combine, { weights });
    },
    exp: (out, x) => kernels.exp(out.byteOffset, x.byteOffset, bytes),
    addExp: (sum, x) => kernels.addExp(sum.byteOffset, x.byteOffset, bytes),
    lookUp: (table, exact) => loadTable(arena, table, exact),
    puts(): Puts {
      puts ??= createPuts(arena, width);
      return puts;
    },
    buffer(length: number): Uint8Array {
      const room = allocate(Math.ceil(length / 8));
      return new Uint8Array(room.buffer, room.byteOffset, length);
    },
    firstAtMost: (values, lane, limit) => kernels.firstAtMost(values.byteOffset, lane, width, limit),
    fits: (values, count, size) =>
      kernels.allBetween(values.byteOffset, count, -OVERFLOWS[size], OVERFLOWS[size]) !== 0,
    stage(depth: number): Stage {
      // A cache line more than a power of two, so that the rows do not evict each other.
      const pitch = width + 8;
      const room = allocate(depth * pitch);
      return {
        rows: Array.from({ length: depth }, (_, row) => room.subarray(row * pitch, row * pitch + width)),
        store(rows, count, address, stride, size): void {
          const store = size === 8 ? kernels.storeFloat64 : kernels.storeFloat32;
          store(address, stride * size, room.byteOffset, pitch * 8, rows, count);
        },
      };
    },
  };
}
