import { integrate } from "../../numerics/quadrature.js";

/** dr = meanReversion·(longRunRate - r) dt + rateVolatility dW, under the risk-neutral measure (Vasicek 1977). */
export interface Vasicek {
  /** The short rate today. */
  readonly rate: number;
  readonly meanReversion: number;
  readonly longRunRate: number;
  readonly rateVolatility: number;
}

/** B(τ): how far the short rate moves the log price of a zero. */
export function rateLoading(meanReversion: number, term: number): number {
  return meanReversion === 0 ? term : -Math.expm1(-meanReversion * term) / meanReversion;
}

/** The price of a riskless zero. By quadrature, as the closed form loses every digit when mean reversion is slow. */
export function vasicekZero({ rate, meanReversion, longRunRate, rateVolatility }: Vasicek, term: number): number {
  const loading = (time: number): number => rateLoading(meanReversion, time);
  const panels = 1 + Math.floor((meanReversion * term) / 4);
  const variance = rateVolatility ** 2 * integrate((time) => loading(time) ** 2, 0, term, panels);
  return Math.exp(-longRunRate * term - (rate - longRunRate) * loading(term) + variance / 2);
}
