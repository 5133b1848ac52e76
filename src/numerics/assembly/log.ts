// biome-ignore-all lint/correctness/noPrecisionLoss: AssemblyScript reads the long literals as 64-bit integers.
import { both, step } from "./constants";

/** The least and the largest normal double, 1, and ln 2. */
const NUMBERS = memory.data<f64>([2.2250738585072014e-308, 1.7976931348623157e308, 1, Math.LN2]);
/** The bits of the root of a half, and the sign and exponent of a double. */
const BITS = memory.data<u64>([0x3fe6a09e667f3bcd, 0xfff0000000000000]);
/** 2/n, for odd n from 1. */
const SERIES = memory.data<f64>([
  2,
  2.0 / 3,
  2.0 / 5,
  2.0 / 7,
  2.0 / 9,
  2.0 / 11,
  2.0 / 13,
  2.0 / 15,
  2.0 / 17,
  2.0 / 19,
]);

/** The natural logarithm, to within 3 ulps. */
export function log(out: usize, from: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    // The inner loop holds no call, so that its values stay in registers.
    for (; at < bytes; at += 16) {
      const x = v128.load(from + at);
      if (!i64x2.all_true(v128.and(f64x2.ge(x, both(NUMBERS)), f64x2.le(x, both(NUMBERS + 8))))) break;
      v128.store(out + at, inline.always(logOfNormal(x)));
    }
    if (at >= bytes) return;
    store<f64>(out + at, logOfAny(load<f64>(from + at)));
    store<f64>(out + at, logOfAny(load<f64>(from + at, 8)), 8);
  }
}

/** A lane's result must not depend on what is beside it. */
function logOfAny(x: f64): f64 {
  const isNormal = x >= load<f64>(NUMBERS) && x <= load<f64>(NUMBERS, 8);
  return isNormal ? f64x2.extract_lane(logOfNormal(f64x2.splat(x)), 0) : Math.log(x);
}

/** x = 2^k·m, with m within a factor of √2 of 1. Then ln m = 2·artanh z, where z = (m − 1) / (m + 1). */
function logOfNormal(x: v128): v128 {
  const exponent = v128.and(i64x2.sub(x, both(BITS)), both(BITS + 8));
  const m = i64x2.sub(x, exponent);
  const k = f64x2.convert_low_i32x4_s(i32x4.shr_s(i32x4.shuffle(exponent, exponent, 1, 3, 1, 3), 20));
  const z = f64x2.div(f64x2.sub(m, both(NUMBERS + 16)), f64x2.add(m, both(NUMBERS + 16)));
  const z2 = f64x2.mul(z, z);
  const z4 = f64x2.mul(z2, z2);
  const low = step(twoTerms(1, z2), z4, twoTerms(3, z2));
  const high = step(twoTerms(5, z2), z4, step(twoTerms(7, z2), z4, both(SERIES + 72)));
  const series = step(both(SERIES), z2, step(low, f64x2.mul(z4, z4), high));
  return step(f64x2.mul(z, series), k, both(NUMBERS + 24));
}

function twoTerms(n: usize, x: v128): v128 {
  return step(both(SERIES + 8 * n), x, both(SERIES + 8 * (n + 1)));
}
