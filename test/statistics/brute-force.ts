/** The figures of some values by their textbook definitions, from a sorted copy. */
export function bruteForce(values: ArrayLike<number>) {
  const sorted = Array.from(values).sort((one, other) => one - other);
  const size = sorted.length;
  const mean = average(sorted);
  const central = (power: number) => average(sorted.map((value) => (value - mean) ** power));
  const percentile = (share: number) => {
    const rank = share * (size - 1);
    const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
    return below + (rank % 1) * (above - below);
  };
  return {
    mean,
    deviation: Math.sqrt((central(2) * size) / (size - 1)),
    skew: central(3) / central(2) ** 1.5,
    p5: percentile(0.05),
    p25: percentile(0.25),
    median: percentile(0.5),
    p75: percentile(0.75),
    p95: percentile(0.95),
    // With each value repeated 20 times, the lowest 5% are a whole number of them.
    lowTail: average(Array.from({ length: size }, (_, at) => sorted[Math.floor(at / 20)])),
    shareNegative: average(sorted.map((value) => Number(value < 0))),
  };
}

export function pearson(ones: number[], others: number[]) {
  const [x, y] = [ones, others].map((values) => {
    const mean = average(values);
    return values.map((value) => value - mean);
  });
  const product = (left: number[], right: number[]) => average(left.map((value, at) => value * right[at]));
  return product(x, y) / Math.sqrt(product(x, x) * product(y, y));
}

function average(values: number[]) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
