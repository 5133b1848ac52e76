import { both, CHUNK, ROUNDER, SCRATCH, step } from "./constants";

/** Beyond these the answer is 0 or infinity anyway. */
const RANGE = memory.data<f64>([-750, 750]);
/** 1 / ln 2, and ln 2 in two parts, the first short enough that its product with an exponent is exact (Cody & Waite 1980). */
export const LN2 = memory.data<f64>([Math.LOG2E, 0.6931471803691238, 1.9082149292705877e-10]);
/** 1/n!, from n = 1. */
const TAYLOR = memory.data<f64>([
  1,
  1.0 / 2,
  1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  1.0 / 720,
  1.0 / 5040,
  1.0 / 40320,
  1.0 / 362880,
  1.0 / 3628800,
  1.0 / 39916800,
  1.0 / 479001600,
  1.0 / 6227020800.0,
]);
const BIAS = memory.data<i64>([1023]);

export function exp(out: usize, from: usize, bytes: usize): void {
  for (let start: usize = 0; start < bytes; start += CHUNK) {
    const length = min(CHUNK, bytes - start);
    reduce(from + start, length);
    for (let at: usize = 0; at < length; at += 16) v128.store(out + start + at, inline.always(expand(at)));
  }
}

/** sum += exp(from) */
export function addExp(sum: usize, from: usize, bytes: usize): void {
  for (let start: usize = 0; start < bytes; start += CHUNK) {
    const length = min(CHUNK, bytes - start);
    reduce(from + start, length);
    for (let at: usize = 0; at < length; at += 16) {
      v128.store(sum + start + at, f64x2.add(v128.load(sum + start + at), inline.always(expand(at))));
    }
  }
}

/** Leaves in the scratch the r and the k of x = r + k·ln 2, with |r| ≤ ln 2 / 2. NaN passes through. */
function reduce(from: usize, bytes: usize): void {
  const rounder = both(ROUNDER);
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = inline.always(inRange(from + at));
    const k = f64x2.sub(f64x2.add(f64x2.mul(x, both(LN2)), rounder), rounder);
    v128.store(at, f64x2.sub(f64x2.sub(x, f64x2.mul(k, both(LN2 + 8))), f64x2.mul(k, both(LN2 + 16))), SCRATCH);
    v128.store(at, k, SCRATCH + CHUNK);
  }
}

/** 2^k·exp(r), where Taylor's series to r^13 is good to under 1 ulp. */
function expand(at: usize): v128 {
  const r = v128.load(at, SCRATCH);
  const k = v128.load(at, SCRATCH + CHUNK);
  const r2 = f64x2.mul(r, r);
  const r4 = f64x2.mul(r2, r2);
  const low = step(twoTerms(2, r), r2, twoTerms(4, r));
  const middle = step(twoTerms(6, r), r2, twoTerms(8, r));
  const high = step(twoTerms(10, r), r2, twoTerms(12, r));
  const series = f64x2.add(both(TAYLOR), step(r, r2, step(low, r4, step(middle, r4, high))));
  return inline.always(timesPowerOfTwo(series, k));
}

/** 1/n! + x/(n + 1)! */
function twoTerms(n: usize, x: v128): v128 {
  return step(both(TAYLOR + 8 * (n - 1)), x, both(TAYLOR + 8 * n));
}

export function inRange(address: usize): v128 {
  return f64x2.pmin(f64x2.pmax(v128.load(address), both(RANGE)), both(RANGE + 8));
}

/** 2^k comes in two halves, so that neither leaves the range of doubles. */
export function timesPowerOfTwo(x: v128, k: v128): v128 {
  const rounder = both(ROUNDER);
  const half = f64x2.add(f64x2.mul(k, both(TAYLOR + 8)), rounder);
  const rest = f64x2.add(f64x2.sub(k, f64x2.sub(half, rounder)), rounder);
  return f64x2.mul(f64x2.mul(x, powerOfTwo(half)), powerOfTwo(rest));
}

function powerOfTwo(rounded: v128): v128 {
  return i64x2.shl(i64x2.add(rounded, both(BIAS)), 52);
}
