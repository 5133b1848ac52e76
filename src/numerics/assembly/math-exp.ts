import { both, CHUNK, step } from "./constants";
import { inRange, LN2, timesPowerOfTwo } from "./exp";

// The exponential by the method of fdlibm, which is that of JavaScript's Math.exp. It is slower than `exp`, and is for
// formulas that must give the same bits for a vector as for a number.

/** Below the first, which is a little over ln 2 / 2, x is not reduced. Below the second, 2^-28, the answer is 1 + x. */
const SMALL = memory.data<u64>([0x3fd62e4300000000, 0x3e30000000000000]);
/** Of r·(exp(r) + 1)/(exp(r) − 1) − 2, in powers of r². */
const SERIES = memory.data<f64>([
  0.16666666666666602, -0.0027777777777015593, 0.00006613756321437934, -0.0000016533902205465252, 4.1381367970572385e-8,
]);
const NUMBERS = memory.data<f64>([0.5, 1, 2, Math.E, -0.0]);
/** A chunk's k, and then its exp(r). */
const PARTS = memory.data(4096, 64);

/** `out` may be `from`. */
export function mathExp(out: usize, from: usize, bytes: usize): void {
  for (let start: usize = 0; start < bytes; start += CHUNK) {
    const length = min(CHUNK, bytes - start);
    reduce(from + start, length);
    expand(from + start, length);
    scale(out + start, from + start, length);
  }
}

/** The k of x = r + k·ln 2. */
function reduce(from: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = inline.always(inRange(from + at));
    const half = v128.or(both(NUMBERS), v128.and(x, both(NUMBERS + 32)));
    const k = f64x2.trunc(f64x2.add(f64x2.mul(x, both(LN2)), half));
    v128.store(at, v128.andnot(k, f64x2.lt(f64x2.abs(x), both(SMALL))), PARTS);
  }
}

/** exp(r) = 1 + r + r·c/(2 − c), where c is r less the series. */
function expand(from: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const k = v128.load(at, PARTS);
    const high = f64x2.sub(inline.always(inRange(from + at)), f64x2.mul(k, both(LN2 + 8)));
    const low = f64x2.mul(k, both(LN2 + 16));
    const r = f64x2.sub(high, low);
    const square = f64x2.mul(r, r);
    let series = step(both(SERIES + 24), square, both(SERIES + 32));
    series = step(both(SERIES + 16), square, series);
    series = step(both(SERIES + 8), square, series);
    series = step(both(SERIES), square, series);
    const c = f64x2.sub(r, f64x2.mul(square, series));
    const rest = f64x2.div(f64x2.mul(r, c), f64x2.sub(both(NUMBERS + 16), c));
    v128.store(at, f64x2.sub(both(NUMBERS + 8), f64x2.sub(f64x2.sub(low, rest), high)), PARTS + CHUNK);
  }
}

/** Multiplies by 2^k. */
function scale(out: usize, from: usize, bytes: usize): void {
  const one = both(NUMBERS + 8);
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = v128.load(from + at);
    let value = inline.always(timesPowerOfTwo(v128.load(at, PARTS + CHUNK), v128.load(at, PARTS)));
    const isTiny = f64x2.lt(f64x2.abs(x), both(SMALL + 8));
    const isOne = f64x2.eq(x, one);
    if (v128.any_true(v128.or(isTiny, isOne))) {
      value = v128.bitselect(both(NUMBERS + 24), v128.bitselect(f64x2.add(one, x), value, isTiny), isOne);
    }
    v128.store(out + at, value);
  }
}
