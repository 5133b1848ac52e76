import { InputError } from "../base/errors.js";
import type { Returns } from "./returns.js";

export interface Moments {
  readonly means: number[];
  /** Divided by n - 1. */
  readonly covariances: number[][];
  /** The third central moment over the second to the power 3/2, both divided by n. It is 0 for a riskless asset. */
  readonly skewness: number[];
}

/** A standard deviation this small, against the asset's growth, is rounding in a return that is the same everywhere. */
const RISKLESS = 1e-13;

/** The sample moments of a stream of returns, in one pass. */
export async function momentsOf(stream: AsyncIterable<Returns> | Iterable<Returns>): Promise<Moments> {
  let sums: Sums | undefined;
  for await (const returns of stream) {
    sums ??= emptySums(returns);
    add(sums, returns);
  }
  if (!sums || sums.count < 2) throw new InputError("A variance needs at least 2 scenarios. Run more of them.");
  const { count, origins, firsts, seconds, thirds } = sums;
  const shifts = firsts.map((sum) => sum / count);
  const means = shifts.map((shift, i) => origins[i] + shift);
  const central = (i: number, j: number): number =>
    seconds[Math.max(i, j)][Math.min(i, j)] / count - shifts[i] * shifts[j];
  const risky = means.map((mean, i) => central(i, i) > (RISKLESS * (1 + Math.abs(mean))) ** 2);
  return {
    means,
    covariances: means.map((_, i) =>
      means.map((_, j) => (risky[i] && risky[j] ? (central(i, j) * count) / (count - 1) : 0)),
    ),
    skewness: shifts.map((shift, i) =>
      risky[i] ? (thirds[i] / count - 3 * shift * central(i, i) - shift ** 3) / central(i, i) ** 1.5 : 0,
    ),
  };
}

/** Sums of powers about origins that lie near the means, so that little cancels. */
interface Sums {
  count: number;
  readonly origins: number[];
  readonly firsts: number[];
  /** The lower triangle. */
  readonly seconds: number[][];
  readonly thirds: number[];
}

function emptySums(returns: Returns): Sums {
  return {
    count: 0,
    origins: returns.map((values) => values.reduce((sum, value) => sum + value, 0) / values.length),
    firsts: returns.map(() => 0),
    seconds: returns.map((_, i) => new Array<number>(i + 1).fill(0)),
    thirds: returns.map(() => 0),
  };
}

/** It copies nothing, since CVaR gives it every return at once. */
function add(sums: Sums, returns: Returns): void {
  const { origins } = sums;
  sums.count += returns[0].length;
  for (const [i, own] of returns.entries()) {
    const origin = origins[i];
    for (let scenario = 0; scenario < own.length; scenario++) {
      const deviation = own[scenario] - origin;
      sums.firsts[i] += deviation;
      sums.thirds[i] += deviation * deviation * deviation;
    }
    for (let j = 0; j <= i; j++) {
      const [other, otherOrigin] = [returns[j], origins[j]];
      let sum = 0;
      for (let scenario = 0; scenario < own.length; scenario++)
        sum += (own[scenario] - origin) * (other[scenario] - otherOrigin);
      sums.seconds[i][j] += sum;
    }
  }
}
