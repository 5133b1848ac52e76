import { both, CHUNK, ROUNDER, step } from "./constants";
import { mathExp } from "./math-exp";

// `normalCdf` of ../normal.ts, step for step, so that it gives the same bits.

/** The series' reach, its nodes to a unit, their spacing, and a half. */
const GRID = memory.data<f64>([8, 64, 1.0 / 64, 0.5]);
/** Beyond these the answer is 0 or 1. */
const ENDS = memory.data<f64>([-39.6, 8.5]);
const NUMBERS = memory.data<f64>([Math.SQRT1_2, 1, 2, -0.5625]);
const HIGH_WORD = memory.data<u64>([0xffffffff00000000]);
/** Of ln(z·erfc z) + z² + 0.5625 in powers of 1/z², as fdlibm has it for z from 2.86: a numerator and a denominator. */
const ABOVE = memory.data<f64>([
  -0.0098649429247001, -0.799283237680523, -17.757954917754752, -160.63638485582192, -637.5664433683896,
  -1025.0951316110772, -483.5191916086514,
]);
const BELOW = memory.data<f64>([
  1, 30.33806074348246, 325.7925129965739, 1536.729586084437, 3199.8582195085955, 2553.0504064331644,
  474.52854120695537, -22.44095244658582,
]);
/** For a chunk: each lane's distance from its node, and that node's offset in the table. */
const PLACES = memory.data(4096, 64);
/** For those of its lanes that lie in a tail: their offsets, their arguments, and two exponents for each. */
const TAIL_LANES = memory.data(1024 + 16, 64);
const TAILS = memory.data(2048 + 16, 64);
const EXPONENTS = memory.data(4096, 64);

/** Replaces at most a chunk of arguments with their probabilities. `table` holds each node's eight coefficients. */
export function normalCdfs(values: usize, table: usize, bytes: usize): void {
  const allWithin = locate(values, bytes);
  const tails = allWithin ? 0 : findTails(values, bytes);
  sumSeries(values, table, bytes, allWithin);
  if (tails === 0) return;
  inTails(usize(tails + (tails & 1)) << 3);
  for (let tail: usize = 0; tail < usize(tails); tail++) {
    store<f64>(values + load<u32>(tail << 2, TAIL_LANES), load<f64>(tail << 3, TAILS));
  }
}

/** Says whether every lane is within the series' reach. */
function locate(values: usize, bytes: usize): bool {
  const reach = both(GRID);
  let allWithin = f64x2.eq(reach, reach);
  for (let at: usize = 0; at < bytes; at += 16) {
    const given = v128.load(values + at);
    const within = f64x2.lt(f64x2.abs(given), reach);
    const x = v128.and(given, within);
    allWithin = v128.and(allWithin, within);
    const node = f64x2.floor(f64x2.add(f64x2.mul(f64x2.add(x, reach), both(GRID + 8)), both(GRID + 24)));
    v128.store(at, f64x2.sub(x, f64x2.sub(f64x2.mul(node, both(GRID + 16)), reach)), PLACES);
    v128.store(at, i32x4.shl(f64x2.add(node, both(ROUNDER)), 6), PLACES + CHUNK);
  }
  return i64x2.all_true(allWithin);
}

/** Lists the lanes that lie between the series' reach and the ends, or are not numbers, and counts them. */
function findTails(values: usize, bytes: usize): i32 {
  let count: usize = 0;
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = v128.load(values + at);
    const beyond = v128.or(f64x2.lt(x, both(ENDS)), f64x2.gt(x, both(ENDS + 8)));
    const chosen = usize(i64x2.bitmask(v128.or(beyond, f64x2.lt(f64x2.abs(x), both(GRID))))) ^ 3;
    store<u32>(count << 2, at, TAIL_LANES);
    store<f64>(count << 3, f64x2.extract_lane(x, 0), TAILS);
    count += chosen & 1;
    store<u32>(count << 2, at + 8, TAIL_LANES);
    store<f64>(count << 3, f64x2.extract_lane(x, 1), TAILS);
    count += chosen >> 1;
  }
  store<f64>(count << 3, 8, TAILS);
  return i32(count);
}

/** Beyond the series' reach, it leaves 0 or 1. */
function sumSeries(values: usize, table: usize, bytes: usize, allWithin: bool): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const distance = v128.load(at, PLACES);
    const one = table + load<u32>(at, PLACES + CHUNK);
    const other = table + load<u32>(at, PLACES + CHUNK + 8);
    let sum = f64x2.shuffle(v128.load(one, 48), v128.load(other, 48), 1, 3);
    sum = f64x2.add(f64x2.shuffle(v128.load(one, 48), v128.load(other, 48), 0, 2), f64x2.mul(distance, sum));
    sum = inline.always(twoMoreTerms(sum, distance, v128.load(one, 32), v128.load(other, 32)));
    sum = inline.always(twoMoreTerms(sum, distance, v128.load(one, 16), v128.load(other, 16)));
    sum = inline.always(twoMoreTerms(sum, distance, v128.load(one), v128.load(other)));
    if (!allWithin) {
      const x = v128.load(values + at);
      const end = v128.and(both(NUMBERS + 8), f64x2.gt(x, both(GRID)));
      sum = v128.bitselect(sum, end, f64x2.lt(f64x2.abs(x), both(GRID)));
    }
    v128.store(values + at, sum);
  }
}

function twoMoreTerms(sum: v128, distance: v128, one: v128, other: v128): v128 {
  const odd = step(f64x2.shuffle(one, other, 1, 3), distance, sum);
  return step(f64x2.shuffle(one, other, 0, 2), distance, odd);
}

/** Φ(−|x|) = erfc(z)/2 for z = |x|/√2. The exponent −z² is taken in two parts, of which the first is exact. */
function inTails(bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const z = f64x2.mul(f64x2.abs(v128.load(at, TAILS)), both(NUMBERS));
    const s = f64x2.div(both(NUMBERS + 8), f64x2.mul(z, z));
    const above = inline.always(sevenTerms(ABOVE, s));
    const below = f64x2.add(both(BELOW), f64x2.mul(s, inline.always(sevenTerms(BELOW + 8, s))));
    const short = v128.and(z, both(HIGH_WORD));
    v128.store(at, f64x2.sub(both(NUMBERS + 24), f64x2.mul(short, short)), EXPONENTS);
    const rest = f64x2.add(f64x2.mul(f64x2.sub(short, z), f64x2.add(short, z)), f64x2.div(above, below));
    v128.store(bytes + at, rest, EXPONENTS);
  }
  mathExp(EXPONENTS, EXPONENTS, 2 * bytes);
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = v128.load(at, TAILS);
    const product = f64x2.mul(v128.load(at, EXPONENTS), v128.load(bytes + at, EXPONENTS));
    const erfc = f64x2.div(product, f64x2.mul(f64x2.abs(x), both(NUMBERS)));
    const twice = v128.bitselect(f64x2.sub(both(NUMBERS + 16), erfc), erfc, f64x2.gt(x, both(NUMBERS + 8)));
    v128.store(at, f64x2.mul(both(GRID + 24), twice), TAILS);
  }
}

function sevenTerms(coefficients: usize, x: v128): v128 {
  let sum = step(both(coefficients + 40), x, both(coefficients + 48));
  sum = step(both(coefficients + 32), x, sum);
  sum = step(both(coefficients + 24), x, sum);
  sum = step(both(coefficients + 16), x, sum);
  sum = step(both(coefficients + 8), x, sum);
  return step(both(coefficients), x, sum);
}
