/** Values in rising order, and how many there are of each. */
export interface Tally {
  readonly values: ArrayLike<number>;
  readonly counts: ArrayLike<number>;
}

export interface Histogram {
  add(values: Float64Array): void;
  /** The mean and the count of each bin that holds anything. */
  tally(): Tally;
}

/** Room for so many values at a time, as floats and as their bits. */
const FLOATS = new Float32Array(1024);
const WORDS = new Int32Array(FLOATS.buffer);
const MANTISSA_BITS = 23;
const WORD_OF_ONE = 127 << MANTISSA_BITS;
/** A count and a sum above the centre, and the same below it. */
const SLOTS = 4;
/** Enough for three times the scale on each side, which is four standard deviations of a normal variable. */
const USUAL_DOUBLINGS = 2;

/**
 * Bins that widen with distance from the centre, so that a long tail takes few more of them: the bin at x is no wider
 * than (|x - centre| + scale) / 2^bits. A bin keeps its values' sum, so a value that many scenarios share comes back
 * as it is, and so does a tail's mean.
 */
export function createHistogram(centre: number, scale: number, bits: number): Histogram {
  const doubling = SLOTS << bits;
  let bins = new Float64Array(USUAL_DOUBLINGS * doubling);
  function addSome(values: Float64Array): void {
    const [floats, words, perScale, shift] = [FLOATS, WORDS, 1 / scale, MANTISSA_BITS - bits];
    // A float's exponent and leading bits number its bin, with no logarithm to take. In one loop this is half as fast.
    for (let at = 0; at < values.length; at++) floats[at] = 1 + Math.abs(values[at] - centre) * perScale;
    let room = bins;
    for (let at = 0; at < values.length; at++) {
      const gap = values[at] - centre;
      const slot = (((words[at] & 0x7fffffff) - WORD_OF_ONE) >> shift) * SLOTS + 2 * Number(gap < 0);
      if (slot >= room.length) room = makeRoom(slot);
      room[slot] += 1;
      room[slot + 1] += gap;
    }
  }
  function makeRoom(slot: number): typeof bins {
    const grown = new Float64Array((Math.floor(slot / doubling) + 1) * doubling);
    grown.set(bins);
    bins = grown;
    return grown;
  }
  return {
    add(values): void {
      for (let at = 0; at < values.length; at += FLOATS.length) addSome(values.subarray(at, at + FLOATS.length));
    },
    tally(): Tally {
      const [values, counts]: number[][] = [[], []];
      const take = (slot: number): void => {
        if (bins[slot] === 0) return;
        counts.push(bins[slot]);
        values.push(centre + bins[slot + 1] / bins[slot]);
      };
      for (let slot = bins.length - 2; slot > 0; slot -= SLOTS) take(slot);
      for (let slot = 0; slot < bins.length; slot += SLOTS) take(slot);
      return { values, counts };
    },
  };
}
