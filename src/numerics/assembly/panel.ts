// A panel's vector holds scenarios end to end, each of `span` bytes and of at least two rows.

/** out = level + Σ weight·vector, where each is a number for each row. The weights follow the levels. `out` is none of the vectors. */
export function combineByRow(out: usize, levels: usize, vectors: usize, terms: i32, span: usize, scenarios: i32): void {
  for (let start: usize = 0, end = span * scenarios; start < end; start += span) {
    for (let next: usize = 0; next < span; next += 32) {
      // At a scenario's end, a pair of rows may overlap the pair before.
      const one = min(next, span - 16);
      const other = min(next + 16, span - 16);
      let a = v128.load(levels + one);
      let b = v128.load(levels + other);
      for (let term = 0, weights = levels + span; term < terms; term++, weights += span) {
        const from = load<usize>(vectors + (term << 2)) + start;
        a = f64x2.add(a, f64x2.mul(v128.load(weights + one), v128.load(from + one)));
        b = f64x2.add(b, f64x2.mul(v128.load(weights + other), v128.load(from + other)));
      }
      v128.store(out + start + one, a);
      v128.store(out + start + other, b);
    }
  }
}

/** For each scenario, Σ one·other over its first `length` bytes. */
export function sumProducts(out: usize, one: usize, other: usize, length: usize, span: usize, scenarios: i32): void {
  for (let scenario = 0; scenario < scenarios; scenario++, one += span, other += span) {
    let a = f64x2.splat(0);
    let b = a;
    let at: usize = 0;
    for (; at + 32 <= length; at += 32) {
      a = f64x2.add(a, f64x2.mul(v128.load(one + at), v128.load(other + at)));
      b = f64x2.add(b, f64x2.mul(v128.load(one + at, 16), v128.load(other + at, 16)));
    }
    a = f64x2.add(a, b);
    let sum = f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
    for (; at < length; at += 8) sum += load<f64>(one + at) * load<f64>(other + at);
    store<f64>(out + (scenario << 3), sum);
  }
}

export function add(out: usize, one: usize, other: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(out + at, f64x2.add(v128.load(one + at), v128.load(other + at)));
}

export function multiply(out: usize, one: usize, other: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 32) {
    v128.store(out + at, f64x2.mul(v128.load(one + at), v128.load(other + at)));
    v128.store(out + at, f64x2.mul(v128.load(one + at, 16), v128.load(other + at, 16)), 16);
  }
}

/** top / bottom, or `otherwise` where the bottom is nearer 0 than `least`. */
export function divide(out: usize, top: usize, bottom: usize, least: f64, otherwise: usize, bytes: usize): void {
  const limit = f64x2.splat(least);
  for (let at: usize = 0; at < bytes; at += 16) {
    const below = v128.load(bottom + at);
    const isSmall = f64x2.lt(f64x2.abs(below), limit);
    v128.store(out + at, v128.bitselect(v128.load(otherwise + at), f64x2.div(v128.load(top + at), below), isSmall));
  }
}

/** one·other − 1, or 0 where either is `none`. */
export function gain(out: usize, one: usize, other: usize, none: f64, bytes: usize): void {
  const marker = f64x2.splat(none);
  const unit = f64x2.splat(1);
  for (let at: usize = 0; at < bytes; at += 16) {
    const a = v128.load(one + at);
    const b = v128.load(other + at);
    const isNone = v128.or(f64x2.eq(a, marker), f64x2.eq(b, marker));
    v128.store(out + at, v128.andnot(f64x2.sub(f64x2.mul(a, b), unit), isNone));
  }
}
