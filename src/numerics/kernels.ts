import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { MachineError } from "../base/errors.js";

/** The functions of ./assembly. Vectors are passed as addresses. */
export interface Kernels {
  combine(out: number, constant: number, weights: number, vectors: number, terms: number, bytes: number): void;
  exp(out: number, from: number, bytes: number): void;
  addExp(sum: number, from: number, bytes: number): void;
  addLookUp(sum: number, x: number, scale: number, offset: number, table: number, cells: number, bytes: number): number;
  mathExp(out: number, from: number, bytes: number): void;
  addPuts: PutKernel;
  addPutSlopes: PutKernel;
  shift(out: number, from: number, by: number, bytes: number): void;
  shiftedRoots(out: number, from: number, by: number, bytes: number): void;
  log(out: number, from: number, bytes: number): void;
  add(out: number, one: number, other: number, bytes: number): void;
  multiply(out: number, one: number, other: number, bytes: number): void;
  divide(out: number, top: number, bottom: number, least: number, otherwise: number, bytes: number): void;
  gain(out: number, one: number, other: number, none: number, bytes: number): void;
  combineByRow(out: number, levels: number, vectors: number, terms: number, span: number, scenarios: number): void;
  sumProducts(out: number, one: number, other: number, length: number, span: number, scenarios: number): void;
  scale(values: number, by: number, bytes: number): void;
  sumPowers(out: number, from: number, count: number, origin: number, floor: number): void;
  findBins(out: number, from: number, count: number, centre: number, perScale: number, bits: number): number;
  allBetween(from: number, count: number, low: number, high: number): number;
  firstAtMost(from: number, lane: number, count: number, limit: number): number;
  storeFloat64(out: number, stride: number, from: number, pitch: number, rows: number, lanes: number): void;
  storeFloat32(out: number, stride: number, from: number, pitch: number, rows: number, lanes: number): void;
  seedStream(state: number, key: number, numbers: number, lanes: number): void;
  drawNormals(out: number, state: number, signs: number, bytes: number): void;
  drawNormal(state: number, lane: number): number;
  drawUniform(state: number, lane: number): number;
  nextBits(state: number, lane: number): bigint;
}

type PutKernel = (
  sum: number,
  weight: number,
  logs: number,
  forwards: number,
  deviations: number,
  stride: number,
  table: number,
  bytes: number,
) => void;

/** The kernels, with a memory of their own that is freed all at once. */
export interface Arena {
  readonly kernels: Kernels;
  /** Zeroed doubles that the kernels can reach, starting on a cache line. */
  allocate(length: number): Float64Array;
}

const PAGE = 65536;
const MAX_PAGES = 32767;
let compiled: WebAssembly.Module | undefined;

export function createArena(): Arena {
  // The kernels are code, like any import: this is the one file that is read below the inputs.
  compiled ??= new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve("#kernels")));
  const memory = withMemory(() => new WebAssembly.Memory({ initial: 16, maximum: MAX_PAGES, shared: true }));
  const kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
  let used = PAGE;
  return {
    kernels,
    allocate(length: number): Float64Array {
      const address = used;
      used += Math.ceil(length / 8) * 64;
      const short = used - memory.buffer.byteLength;
      if (short > 0) withMemory(() => memory.grow(Math.ceil(short / PAGE) + 16));
      return new Float64Array(memory.buffer, address, length);
    },
  };
}

function withMemory<T>(reserve: () => T): T {
  try {
    return reserve();
  } catch (cause) {
    throw new MachineError(
      "Cannot reserve memory for the calculation. If virtual memory is capped (ulimit -v), lift the cap, or set " +
        "NODE_OPTIONS=--disable-wasm-trap-handler.",
      { cause },
    );
  }
}
