import { type Binned, binAll } from "../numerics/bulk.js";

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
  const layout = { centre, scale, bits };
  function take(some: Binned): void {
    if (2 * some.highest >= bins.length) {
      const grown = new Float64Array((Math.floor((2 * some.highest) / doubling) + 1) * doubling);
      grown.set(bins);
      bins = grown;
    }
    addTo(bins, some);
  }
  return {
    add: (values) => binAll(values, layout, take),
    tally(): Tally {
      const [values, counts]: number[][] = [[], []];
      const list = (slot: number): void => {
        if (bins[slot] === 0) return;
        counts.push(bins[slot]);
        values.push(centre + bins[slot + 1] / bins[slot]);
      };
      for (let slot = bins.length - 2; slot > 0; slot -= SLOTS) list(slot);
      for (let slot = 0; slot < bins.length; slot += SLOTS) list(slot);
      return { values, counts };
    },
  };
}

function addTo(slots: Float64Array, { count, bins, gaps }: Binned): void {
  for (let at = 0; at < count; at++) {
    const slot = bins[at] << 1;
    slots[slot] += 1;
    slots[slot + 1] += gaps[at];
  }
}
