// What the model says of changes over a year, once its factors have forgotten where they began. Prices of risk move only
// the means, so the same mean reversions shape the curve and pull it back. Each formula holds down to a = 0.

import { duration, durationIntegral, durationProductIntegral } from "../../economy/gaussian/decay.js";
import { sum } from "../../numerics/sums.js";
import type { RateFactors } from "../rates/factors.js";

export interface Factor {
  readonly meanReversion: number;
  readonly volatility: number;
}

/** Expected inflation x, and the price level's own shock. */
export interface Prices extends Factor {
  readonly priceVolatility: number;
  readonly correlation: number;
}

/** How far a factor moves the yield of this term: B(τ)/τ. */
export function loading({ meanReversion }: Factor, term: number): number {
  return duration(meanReversion, term) / term;
}

/** Cov(Δz, Δz′) = σσ′·(2 − exp(−a) − exp(−a′))/(a + a′), for each unit of their shocks' correlation. */
export function changeCovariance(one: Factor, other: Factor): number {
  const [a, b] = [one.meanReversion, other.meanReversion];
  const share = shareOf(a, b);
  return one.volatility * other.volatility * (share * duration(a, 1) + (1 - share) * duration(b, 1));
}

/** Of the changes in the yields of two terms. */
export function yieldCovariance({ factors, correlation = 0 }: RateFactors, term: number, otherTerm: number): number {
  return sum(
    factors.flatMap((one, i) =>
      factors.map(
        (other, j) =>
          (i === j ? 1 : correlation) * loading(one, term) * loading(other, otherTerm) * changeCovariance(one, other),
      ),
    ),
  );
}

export function yieldDeviation(model: RateFactors, term: number): number {
  return Math.sqrt(yieldCovariance(model, term, term));
}

/**
 * Half the mean square of the gap between two years' inflation π = ∫x + σₚ·ΔW, `lag` whole years apart:
 *
 *     σ²·[B²·B(lag)/2 + ∫B² − B³·k/2] + σₚ² + ρσσₚ·[2∫B − B²·k],  with B = B(1) and k = exp(−a·(lag − 1))
 */
export function inflationVariogram(prices: Prices, lag: number): number {
  const { meanReversion: a, volatility, priceVolatility, correlation } = prices;
  const [b, kept] = [duration(a, 1), Math.exp(-a * (lag - 1))];
  return (
    volatility ** 2 * ((b ** 2 * duration(a, lag)) / 2 + durationProductIntegral(a, a, 1) - (b ** 3 * kept) / 2) +
    priceVolatility ** 2 +
    correlation * volatility * priceVolatility * (2 * durationIntegral(a, 1) - b ** 2 * kept)
  );
}

/**
 * Between a factor's change over a year, and that year's inflation less the last's. Primes mark the factor, and ρₓ and
 * ρₚ are its correlations with expected inflation and with the price level's own shock:
 *
 *     ρₓσ′σ·[∫exp(−a′u)·B(u)du + B′·(B′ − B)·a′/(a + a′)] + ρₚσ′σₚ·B′·(1 + a′B′)
 */
export function covarianceWithRise(factor: Factor, prices: Prices, withInflation: number, withPrices: number): number {
  const [own, a] = [factor.meanReversion, prices.meanReversion];
  const b = duration(own, 1);
  const withinYear = durationIntegral(a, 1) - own * durationProductIntegral(own, a, 1);
  return (
    factor.volatility *
    (withInflation * prices.volatility * (withinYear + b * (b - duration(a, 1)) * shareOf(own, a)) +
      withPrices * prices.priceVolatility * b * (1 + own * b))
  );
}

function shareOf(one: number, other: number): number {
  return one + other === 0 ? 0.5 : one / (one + other);
}
