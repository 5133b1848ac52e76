import type { Arena } from "./kernels.js";
import { normalSeries } from "./normal.js";

/** One for all lanes, or one for each. */
export type Variance = number | Float64Array;

/**
 * Black's put at a strike of 1, for many forwards at once, with the very bits of the same formula in `Math.exp` and
 * `normalCdf`. Its vectors are a workspace's, or the first lanes of one, and `out` or `sum` says how many.
 */
export interface Puts {
  /** `Math.exp`, lane by lane. */
  exp(out: Float64Array, x: Float64Array): void;
  /** out = x + by */
  shift(out: Float64Array, x: Float64Array, by: number): void;
  /** Takes the forwards whose logs are `logs + shift`, for the calls below. */
  on(logs: Float64Array, shift?: number): void;
  /** Adds `weight` puts on each, at a variance of `variance + more`. */
  add(sum: Float64Array, weight: number, variance: Variance, more?: number): void;
  /** The same for minus the put's slope in the log. */
  addSlopes(sum: Float64Array, weight: number, variance: Variance, more?: number): void;
}

let kernelIsExact: boolean | undefined;

export function createPuts(arena: Arena, width: number): Puts {
  const { kernels, allocate } = arena;
  const series = normalSeries();
  const table = allocate(series.length);
  table.set(series);
  const [logs, forwards, deviations] = [allocate(width), allocate(width), allocate(width)];
  const [tableAt, logsAt, forwardsAt, deviationsAt] = [table, logs, forwards, deviations].map((v) => v.byteOffset);
  kernelIsExact ??= matchesMathExp(arena);

  function exp(out: Float64Array, x: Float64Array, lanes = out.length): void {
    if (kernelIsExact) kernels.mathExp(out.byteOffset, x.byteOffset, bytesOf(lanes));
    else for (let lane = 0; lane < lanes; lane++) out[lane] = Math.exp(x[lane]);
  }
  const adding =
    (kernel: typeof kernels.addPuts): Puts["add"] =>
    (sum, weight, variance, more = 0) => {
      const bytes = bytesOf(sum.length);
      if (typeof variance === "number") deviations[0] = deviations[1] = Math.sqrt(variance + more);
      else kernels.shiftedRoots(deviationsAt, variance.byteOffset, more, bytes);
      const stride = typeof variance === "number" ? 0 : 16;
      kernel(sum.byteOffset, weight, logsAt, forwardsAt, deviationsAt, stride, tableAt, bytes);
    };
  return {
    exp,
    shift: (out, x, by) => kernels.shift(out.byteOffset, x.byteOffset, by, bytesOf(out.length)),
    on(given, shift = 0): void {
      kernels.shift(logsAt, given.byteOffset, shift, bytesOf(given.length));
      exp(forwards, logs, given.length);
    },
    add: adding(kernels.addPuts),
    addSlopes: adding(kernels.addPutSlopes),
  };
}

/** Lanes are taken in pairs, so one beyond an odd number of them is overwritten too. */
function bytesOf(lanes: number): number {
  return (lanes + (lanes & 1)) * 8;
}

/** A Node that was compiled to fuse its multiplications and additions rounds differently, and keeps its own numbers. */
function matchesMathExp({ kernels, allocate }: Arena): boolean {
  const probes = allocate(1024);
  const argument = (lane: number): number => (lane - 512) / 97;
  for (let lane = 0; lane < probes.length; lane++) probes[lane] = argument(lane);
  kernels.mathExp(probes.byteOffset, probes.byteOffset, probes.byteLength);
  return probes.every((value, lane) => value === Math.exp(argument(lane)));
}
