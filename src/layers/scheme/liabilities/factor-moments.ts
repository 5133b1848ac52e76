import { type Basis, factorLoads } from "../../../economy/gaussian/bonds.js";
import { duration, durationIntegral, durationProductIntegral } from "../../../economy/gaussian/decay.js";
import type { GaussianModel } from "../../../economy/model.js";
import type { Matrix } from "../../../numerics/cholesky.js";
import { dot } from "../../../numerics/sums.js";

/** The covariances of the factors' moves over some years. */
export interface FactorMoments {
  readonly factors: Matrix;
  /** With the log of a zero's payoff over cash, for a zero that matures at the end of those years. */
  readonly payoff: Readonly<Record<Basis, readonly number[]>>;
}

export function factorMoments(model: GaussianModel, years: number): FactorMoments {
  const { factors, correlation, priceVolatility } = model;
  const pairs = (overlap: (one: number, other: number) => number): number[][] =>
    factors.map((one, i) =>
      factors.map(
        (other, j) =>
          correlation[i][j] * one.volatility * other.volatility * overlap(one.meanReversion, other.meanReversion),
      ),
    );
  // A factor forgets a shock as exp(-aτ), which is 1 - a·B(τ).
  const areas = pairs((a, b) => durationIntegral(b, years) - a * durationProductIntegral(a, b, years));
  const withAreas = (basis: Basis): number[] => {
    const signs = factorLoads(model, 1, basis).map(Math.sign);
    return areas.map((row) => dot(row, signs));
  };
  const withPrices = factors.map(({ volatility, meanReversion }, i) =>
    priceVolatility === 0
      ? 0
      : correlation[i][factors.length] * volatility * priceVolatility * duration(meanReversion, years),
  );
  return {
    factors: pairs((a, b) => duration(a + b, years)),
    payoff: { nominal: withAreas("nominal"), real: withAreas("real").map((area, i) => area + withPrices[i]) },
  };
}

/**
 * [V(τ) - V(t+τ) + V(t)]/2 in the log price of a zero with these loads, given the moments up to t. It is what
 * `logZeroLevel` adds to the forward price, in a form that costs a few products for each of a scheme's many terms.
 */
export function convexity({ factors, payoff }: FactorMoments, loads: readonly number[], basis: Basis): number {
  let sum = 0;
  for (let i = 0; i < loads.length; i++) sum -= loads[i] * (payoff[basis][i] + dot(factors[i], loads) / 2);
  return sum;
}
