/** out = constant + Σ weight·vector, summed in order. `out` may be one of the vectors. */
export function combine(out: usize, constant: f64, weights: usize, vectors: usize, terms: i32, bytes: usize): void {
  const start = f64x2.splat(constant);
  for (let at: usize = 0; at < bytes; at += 64) {
    let a = start;
    let b = start;
    let c = start;
    let d = start;
    for (let term = 0; term < terms; term++) {
      const weight = v128.load64_splat(weights + (term << 3));
      const from = load<usize>(vectors + (term << 2)) + at;
      a = f64x2.add(a, f64x2.mul(weight, v128.load(from)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(from, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(from, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(from, 48)));
    }
    v128.store(out + at, a);
    v128.store(out + at, b, 16);
    v128.store(out + at, c, 32);
    v128.store(out + at, d, 48);
  }
}

export function scale(values: usize, by: f64, bytes: usize): void {
  const factor = f64x2.splat(by);
  for (let at = values; at < values + bytes; at += 16) v128.store(at, f64x2.mul(v128.load(at), factor));
}

/** Whether each of the first `count` values lies strictly between these, as NaN does not. */
export function allBetween(from: usize, count: i32, low: f64, high: f64): bool {
  const lows = f64x2.splat(low);
  const highs = f64x2.splat(high);
  const last = from + ((count - 1) << 3);
  let within = f64x2.eq(lows, lows);
  for (; from < last; from += 16) {
    const values = v128.load(from);
    within = v128.and(within, v128.and(f64x2.lt(lows, values), f64x2.lt(values, highs)));
  }
  return i64x2.all_true(within) && low < load<f64>(last) && load<f64>(last) < high;
}

/** The first lane, from `lane` on, whose value is at most `limit`; or `count`, a multiple of 8, if there is none. */
export function firstAtMost(from: usize, lane: i32, count: i32, limit: f64): i32 {
  const limits = f64x2.splat(limit);
  for (; lane < count; lane++) {
    for (; (lane & 3) === 0 && lane < count; lane += 4) {
      const at = from + (lane << 3);
      if (v128.any_true(v128.or(f64x2.le(v128.load(at), limits), f64x2.le(v128.load(at, 16), limits)))) break;
    }
    if (lane === count || load<f64>(from + (lane << 3)) <= limit) break;
  }
  return lane;
}

/** Copies `rows` vectors, `pitch` bytes apart, so that a lane's values lie end to end and lanes start `stride` bytes apart. */
export function storeFloat64(out: usize, stride: usize, from: usize, pitch: usize, rows: i32, lanes: i32): void {
  for (let lane = 0; lane < lanes; lane++, out += stride, from += 8) {
    for (let to = out, at = from, end = out + (rows << 3); to < end; to += 8, at += pitch)
      store<f64>(to, load<f64>(at));
  }
}

export function storeFloat32(out: usize, stride: usize, from: usize, pitch: usize, rows: i32, lanes: i32): void {
  for (let lane = 0; lane < lanes; lane++, out += stride, from += 8) {
    for (let to = out, at = from, end = out + (rows << 2); to < end; to += 4, at += pitch)
      store<f32>(to, f32(load<f64>(at)));
  }
}
