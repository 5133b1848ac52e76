/** The means and variances of several quantities, taken one draw at a time (Welford 1962). */
interface RunningMoments {
  /** One draw of every quantity. */
  add(values: ArrayLike<number>): void;
  mean(at: number): number;
  /** Divided by n - 1, so NaN after a single draw. */
  variance(at: number): number;
  standardError(at: number): number;
}

/** @param pooled how many draws in a row are averaged into one: 2 for antithetic pairs. */
export function runningMoments(size: number, pooled = 1): RunningMoments {
  const [means, squares, pending] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)];
  let [added, draws] = [0, 0];
  const variance = (at: number): number => squares[at] / (draws - 1);
  return {
    add(values): void {
      if (++added % pooled !== 0) {
        for (let at = 0; at < size; at++) pending[at] += values[at];
        return;
      }
      const [share, weight] = [1 / pooled, 1 / ++draws];
      for (let at = 0; at < size; at++) {
        const gap = (pending[at] + values[at]) * share - means[at];
        pending[at] = 0;
        means[at] += gap * weight;
        squares[at] += gap * gap * (1 - weight);
      }
    },
    mean: (at) => means[at],
    variance,
    standardError: (at) => Math.sqrt(variance(at) / draws),
  };
}
