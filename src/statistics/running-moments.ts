/** The means and variances of several quantities, taken as their draws come. */
interface RunningMoments {
  /** One draw of every quantity. */
  add(values: ArrayLike<number>): void;
  /** Draws that lie `stride` apart. Each quantity is at its place from the start of a draw. */
  addMany(values: Float64Array, stride: number, places: readonly number[]): void;
  mean(at: number): number;
  /** Divided by n - 1, so NaN after a single draw. */
  variance(at: number): number;
  standardError(at: number): number;
}

/** @param pooled how many draws in a row are averaged into one: 2 for antithetic pairs. */
export function runningMoments(size: number, pooled = 1): RunningMoments {
  // Powers about the first value, so that little cancels.
  const [origins, firsts, seconds, pending] = Array.from({ length: 4 }, () => new Float64Array(size));
  const share = 1 / pooled;
  let added = 0;
  const draws = (): number => Math.floor(added / pooled);
  const variance = (at: number): number => Math.max(0, seconds[at] - firsts[at] ** 2 / draws()) / (draws() - 1);

  function addMany(values: Float64Array, stride: number, places: readonly number[]): void {
    for (let at = 0; at < size; at++) {
      if (added === 0) origins[at] = values[places[at]];
      const origin = origins[at];
      let first = 0;
      let second = 0;
      let pool = pending[at];
      for (let from = places[at], wanted = pooled - (added % pooled); from < values.length; from += stride) {
        pool += values[from];
        if (--wanted > 0) continue;
        const gap = pool * share - origin;
        first += gap;
        second += gap * gap;
        pool = 0;
        wanted = pooled;
      }
      firsts[at] += first;
      seconds[at] += second;
      pending[at] = pool;
    }
    added += values.length / stride;
  }
  return {
    add(values): void {
      const isWhole = (added + 1) % pooled === 0;
      for (let at = 0; at < size; at++) {
        if (added === 0) origins[at] = values[at];
        pending[at] += values[at];
        if (!isWhole) continue;
        const gap = pending[at] * share - origins[at];
        firsts[at] += gap;
        seconds[at] += gap * gap;
        pending[at] = 0;
      }
      added++;
    },
    addMany,
    mean: (at) => origins[at] + firsts[at] / Math.max(1, draws()),
    variance,
    standardError: (at) => Math.sqrt(variance(at) / draws()),
  };
}
