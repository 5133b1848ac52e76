import { factorLoads, integrateVariance, logZeroLevel } from "../../../../economy/gaussian/bonds.js";
import { duration } from "../../../../economy/gaussian/decay.js";
import { marginOver, type PriceIndex } from "../../../../economy/inflation/price-indices.js";
import type { EconomyModel } from "../../../../economy/model.js";
import { dot } from "../../../../numerics/sums.js";
import { factorMoments } from "../factor-moments.js";

/** The growth of prices over some years, under the forward measure of their end, given the inflation factor y. */
export interface PriceGrowth {
  /** The log of its mean is `level + load·y`. */
  readonly level: number;
  readonly load: number;
  /** Of its log. */
  readonly deviation: number;
}

/** How the inflation factor moves over some years, beside the log growth of prices. Both are normal. */
export interface InflationMove {
  /** The share of the factor that is left at the end. */
  readonly retained: number;
  readonly variance: number;
  readonly covariance: number;
  /**
   * Under the forward measure of a date `later` years after the end: the factor's mean move, and what the mean log
   * growth of prices gains. This is all that interest rates do to the worth of an increase.
   */
  drifts(later: number): { factor: number; prices: number };
}

export function inflationFactor({ factors }: EconomyModel): number {
  return factors.findIndex(({ drives }) => drives === "inflation");
}

export function priceGrowth(model: EconomyModel, start: number, years: number, index?: PriceIndex): PriceGrowth {
  const [margin, noise] = index ? [marginOver(index, start, start + years), index.volatility ** 2 * years] : [0, 0];
  const factors = model.factors.map((factor) => (factor.drives === "rates" ? { ...factor, volatility: 0 } : factor));
  return {
    level: logZeroLevel(model, start, years, "real") - logZeroLevel(model, start, years) + margin,
    load: duration(factors[inflationFactor(model)].meanReversion, years),
    deviation: Math.sqrt(Math.max(0, integrateVariance({ ...model, factors }, years, "real")) + noise),
  };
}

export function inflationMove(model: EconomyModel, years: number): InflationMove {
  const own = inflationFactor(model);
  const { factors, payoff } = factorMoments(model, years);
  const withPrices = payoff.real.map((real, i) => real - payoff.nominal[i]);
  return {
    retained: Math.exp(-model.factors[own].meanReversion * years),
    variance: factors[own][own],
    covariance: withPrices[own],
    drifts(later) {
      const loads = factorLoads(model, later);
      return { factor: payoff.nominal[own] + dot(factors[own], loads), prices: dot(withPrices, loads) };
    },
  };
}
