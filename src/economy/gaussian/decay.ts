// The integrals behind Gaussian rate models. Their textbook forms divide by the mean reversion, and have lost every
// digit by 1e-8; these hold all the way to 0.

const SERIES_BELOW = 0.5;
const SERIES_TERMS = 18;

/** B(τ) = (1 - exp(-aτ))/a: how far a factor moves the log price of a zero of this term. */
export function duration(meanReversion: number, term: number): number {
  const decay = meanReversion * term;
  return decay < 1e-17 ? term : -Math.expm1(-decay) / meanReversion;
}

/** The integral of B from 0 to `term`. */
export function durationIntegral(meanReversion: number, term: number): number {
  const decay = meanReversion * term;
  if (decay >= SERIES_BELOW) return (term - duration(meanReversion, term)) / meanReversion;
  let sum = 0;
  for (let n = 0, part = 1 / 2; n < SERIES_TERMS; n++, part *= -decay / (n + 2)) sum += part;
  return sum * term * term;
}

/** The integral from 0 to `term` of the product of two factors' B. */
export function durationProductIntegral(one: number, other: number, term: number): number {
  // As B' = 1 - aB, the product rule gives (a + b)·∫B_a·B_b = ∫B_a + ∫B_b - B_a·B_b.
  if ((one + other) * term >= SERIES_BELOW) {
    const integrals = durationIntegral(one, term) + durationIntegral(other, term);
    return (integrals - duration(one, term) * duration(other, term)) / (one + other);
  }
  let sum = 0;
  for (let m = 0, first = 1; m < SERIES_TERMS; m++, first *= (-one * term) / (m + 1)) {
    for (let n = 0, second = 1; m + n < SERIES_TERMS; n++, second *= (-other * term) / (n + 1)) {
      sum += (first * second) / (m + n + 3);
    }
  }
  return sum * term ** 3;
}
