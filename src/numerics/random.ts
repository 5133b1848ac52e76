import seedrandom from "seedrandom";
import type { Arena } from "./kernels.js";

/** Which draws each scenario has. */
export interface Draws {
  readonly seed: string;
  /** Scenarios 2k-1 and 2k share their uniform draws and mirror their normal ones. */
  readonly antithetic: boolean;
  /** Scenario n has the draws that the nth of these numbers would otherwise have. */
  readonly pick?: readonly number[];
}

/** Draws that depend on the seed, the stream's name and the scenario's number, and on nothing else. */
export interface RandomStream {
  /** The next standard normal of every lane. */
  normals(out: Float64Array): void;
  /** The next standard normal of one lane. */
  normal(lane: number): number;
  /** The next uniform of one lane, strictly between 0 and 1. An antithetic pair draws the same one. */
  uniform(lane: number): number;
}

export interface Streams {
  stream(name: string): RandomStream;
  startAt(first: number): void;
}

/** Streams for `width` lanes, which hold scenarios 1 onwards until `startAt` says otherwise. */
export function createStreams({ kernels, allocate }: Arena, width: number, draws: Draws): Streams {
  const { seed, antithetic, pick } = draws;
  const numbers = allocate(width);
  const signs = allocate(width);
  const rewinds: (() => void)[] = [];

  function startAt(first: number): void {
    for (let lane = 0; lane < width; lane++) {
      // Lanes beyond the last scenario are never read, and repeat it.
      const scenario = pick ? pick[Math.min(first + lane, pick.length) - 1] : first + lane;
      numbers[lane] = antithetic ? Math.ceil(scenario / 2) : scenario;
      signs[lane] = antithetic && scenario % 2 === 0 ? -1 : 1;
    }
    for (const rewind of rewinds) rewind();
  }

  function stream(name: string): RandomStream {
    const state = allocate(4 * width).byteOffset;
    const key = allocate(4);
    new Int32Array(key.buffer, key.byteOffset, 8).set(streamKey(seed, name));
    const rewind = (): void => kernels.seedStream(state, key.byteOffset, numbers.byteOffset, width);
    rewinds.push(rewind);
    rewind();
    const signsAt = signs.byteOffset;
    return {
      normals: (out) => kernels.drawNormals(out.byteOffset, state, signsAt, width * 8),
      normal: (lane) => kernels.drawNormal(state, lane) * signs[lane],
      uniform: (lane) => kernels.drawUniform(state, lane),
    };
  }

  startAt(1);
  return { stream, startAt };
}

/** 256 bits from the seed and the stream's name. */
function streamKey(seed: string, name: string): number[] {
  // seedrandom keeps only the low byte of a character, and takes "ab" and "abab" for one seed: hence UTF-8 and JSON.
  const generator = seedrandom(String.fromCharCode(...new TextEncoder().encode(JSON.stringify([name, seed]))));
  return Array.from({ length: 8 }, () => generator.int32());
}
