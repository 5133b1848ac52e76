import { FOR_TABLES } from "../../statistics/distribution.js";
import { createHistogram, type Histogram, type Tally } from "../../statistics/histogram.js";

/** Beyond the values that are kept, a bin is no wider than 2^-11 of its distance from the median plus the quartiles' range. */
const BITS = 11;

/** The order of a stream of values, to be asked once it has ended. */
export interface Ranks {
  add(values: Float64Array): void;
  /** Linear between the sorted values, as the report's percentiles are. */
  quantile(share: number): number;
  atOrBelow(level: number): number;
}

export function createRanks(size: number): Ranks {
  const kept = new Float64Array(Math.min(size, FOR_TABLES.exactUpTo));
  let seen = 0;
  let histogram: Histogram | undefined;
  let tally: Tally | undefined;
  function sorted(): Tally {
    tally ??= histogram?.tally() ?? { values: kept.sort(), counts: kept.map(() => 1) };
    return tally;
  }
  function ranked(rank: number): number {
    const { values, counts } = sorted();
    let at = 0;
    for (let passed = counts[0]; passed <= rank; passed += counts[at]) at++;
    return values[at];
  }
  return {
    add(values): void {
      const room = Math.max(0, kept.length - seen);
      if (room > 0) kept.set(values.subarray(0, room), seen);
      seen += values.length;
      if (seen <= kept.length) return;
      histogram ??= binned(kept.sort());
      histogram.add(values.subarray(room));
    },
    quantile(share): number {
      const rank = share * (seen - 1);
      const [under, over] = [ranked(Math.floor(rank)), ranked(Math.ceil(rank))];
      return under + (rank % 1) * (over - under);
    },
    atOrBelow(level): number {
      const { values, counts } = sorted();
      let within = 0;
      for (let at = 0; at < values.length && values[at] <= level; at++) within += counts[at];
      return within;
    },
  };
}

function binned(sorted: Float64Array): Histogram {
  const [least, lower, median, upper, most] = [0, 1, 2, 3, 4].map(
    (quarter) => sorted[(quarter * (sorted.length - 1)) >> 2],
  );
  const histogram = createHistogram(median, upper - lower || most - least || 1e-9 * (Math.abs(median) || 1), BITS);
  histogram.add(sorted);
  return histogram;
}
