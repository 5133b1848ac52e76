import { CHUNK } from "./constants";
import { normalCdfs } from "./normal";

// Black's put at a strike of 1, on a forward whose log is `logs` and whose value is `forwards`. `deviations` is a vector
// if `stride` is 16, and one pair for all lanes if it is 0.

/** A chunk's Φ(−d₂), and then its Φ(−d₁). */
const CHANCES = memory.data(4096, 64);

/** sum += weight·max(0, Φ(−d₂) − forward·Φ(−d₁)) */
export function addPuts(
  sum: usize,
  weight: f64,
  logs: usize,
  forwards: usize,
  deviations: usize,
  stride: usize,
  table: usize,
  bytes: usize,
): void {
  const zero = f64x2.splat(0);
  const half = f64x2.splat(0.5);
  const weights = f64x2.splat(weight);
  for (let start: usize = 0; start < bytes; start += CHUNK) {
    const length = min(CHUNK, bytes - start);
    for (let at: usize = 0; at < length; at += 16, deviations += stride) {
      const deviation = v128.load(deviations);
      const d2 = f64x2.sub(inline.always(moneyness(logs + start + at, deviation)), f64x2.mul(deviation, half));
      v128.store(at, f64x2.neg(d2), CHANCES);
      v128.store(at, f64x2.neg(f64x2.add(d2, deviation)), CHANCES + CHUNK);
    }
    normalCdfs(CHANCES, table, length);
    normalCdfs(CHANCES + CHUNK, table, length);
    for (let at: usize = 0; at < length; at += 16) {
      const put = f64x2.pmax(f64x2.sub(v128.load(at, CHANCES), inline.always(below(forwards + start, at))), zero);
      v128.store(sum + start + at, f64x2.add(v128.load(sum + start + at), f64x2.mul(weights, put)));
    }
  }
}

/** sum += weight·forward·Φ(−d₁), which is minus the put's slope in the log. */
export function addPutSlopes(
  sum: usize,
  weight: f64,
  logs: usize,
  forwards: usize,
  deviations: usize,
  stride: usize,
  table: usize,
  bytes: usize,
): void {
  const half = f64x2.splat(0.5);
  const weights = f64x2.splat(weight);
  for (let start: usize = 0; start < bytes; start += CHUNK) {
    const length = min(CHUNK, bytes - start);
    for (let at: usize = 0; at < length; at += 16, deviations += stride) {
      const deviation = v128.load(deviations);
      const d1 = f64x2.add(inline.always(moneyness(logs + start + at, deviation)), f64x2.mul(deviation, half));
      v128.store(at, f64x2.neg(d1), CHANCES + CHUNK);
    }
    normalCdfs(CHANCES + CHUNK, table, length);
    for (let at: usize = 0; at < length; at += 16) {
      const slope = inline.always(below(forwards + start, at));
      v128.store(sum + start + at, f64x2.add(v128.load(sum + start + at), f64x2.mul(weights, slope)));
    }
  }
}

/** out = from + shift */
export function shift(out: usize, from: usize, by: f64, bytes: usize): void {
  const shifts = f64x2.splat(by);
  for (let at: usize = 0; at < bytes; at += 16) v128.store(out + at, f64x2.add(v128.load(from + at), shifts));
}

/** out = √(from + shift) */
export function shiftedRoots(out: usize, from: usize, by: f64, bytes: usize): void {
  const shifts = f64x2.splat(by);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(out + at, f64x2.sqrt(f64x2.add(v128.load(from + at), shifts)));
  }
}

/** The log over the deviation. With no deviation, a forward at the strike is out of the money. */
function moneyness(logs: usize, deviation: v128): v128 {
  const log = v128.load(logs);
  const zero = f64x2.splat(0);
  const certain = v128.and(f64x2.eq(log, zero), f64x2.eq(deviation, zero));
  // A mask of ones, shifted, is a positive number.
  return f64x2.div(v128.or(v128.andnot(log, certain), i64x2.shr_u(certain, 2)), deviation);
}

/** E[F; F < 1]. The mask keeps an overflowing F from meeting a probability of 0. */
function below(forwards: usize, at: usize): v128 {
  const chance = v128.load(at, CHANCES + CHUNK);
  return v128.andnot(f64x2.mul(v128.load(forwards + at), chance), f64x2.eq(chance, f64x2.splat(0)));
}
