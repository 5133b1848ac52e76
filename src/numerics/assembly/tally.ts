/** Writes Σ gap, Σ gap², Σ gap³ and how many values are under `floor`, where a gap is a value less the origin. */
export function sumPowers(out: usize, from: usize, count: i32, origin: f64, floor: f64): void {
  // A last value with no pair gets one that adds nothing to the sums.
  store<f64>(from + (count << 3), origin);
  const origins = f64x2.splat(origin);
  const floors = f64x2.splat(floor);
  let first = f64x2.splat(0);
  let second = first;
  let third = first;
  let under = i64x2.splat(0);
  for (let at = from, end = from + (count << 3); at < end; at += 16) {
    const values = v128.load(at);
    const gap = f64x2.sub(values, origins);
    const square = f64x2.mul(gap, gap);
    first = f64x2.add(first, gap);
    second = f64x2.add(second, square);
    third = f64x2.add(third, f64x2.mul(square, gap));
    under = i64x2.sub(under, f64x2.lt(values, floors));
  }
  const padding = i32((count & 1) === 1 && origin < floor);
  store<f64>(out, bothLanes(first));
  store<f64>(out, bothLanes(second), 8);
  store<f64>(out, bothLanes(third), 16);
  store<f64>(out, f64(i64x2.extract_lane(under, 0) + i64x2.extract_lane(under, 1) - padding), 24);
}

/**
 * Turns values into their gaps from the centre, writes their bins' numbers, and gives the highest. A bin is numbered by
 * the exponent and leading bits of the float 1 + |gap|·perScale, with no logarithm to take, and last by the gap's sign.
 */
export function findBins(out: usize, from: usize, count: i32, centre: f64, perScale: f64, bits: i32): i32 {
  store<f64>(from + (count << 3), centre);
  const centres = f64x2.splat(centre);
  const scales = f64x2.splat(perScale);
  const ones = f64x2.splat(1);
  const zeros = f64x2.splat(0);
  const wordOfOne = f32x4.splat(1);
  let highest = i32x4.splat(0);
  for (const end = from + (count << 3); from < end; from += 16, out += 8) {
    const gap = f64x2.sub(v128.load(from), centres);
    v128.store(from, gap);
    const words = f32x4.abs(f32x4.demote_f64x2_zero(f64x2.add(ones, f64x2.mul(f64x2.abs(gap), scales))));
    const below = f64x2.lt(gap, zeros);
    const rank = i32x4.shr_s(i32x4.sub(words, wordOfOne), 23 - bits);
    const bins = i32x4.sub(i32x4.shl(rank, 1), i32x4.shuffle(below, below, 0, 2, 0, 2));
    highest = i32x4.max_s(highest, bins);
    v128.store64_lane(out, bins, 0);
  }
  return max(i32x4.extract_lane(highest, 0), i32x4.extract_lane(highest, 1));
}

function bothLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
