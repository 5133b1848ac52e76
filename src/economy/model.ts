import type { Jumps } from "../credit/merton/jump-mixture.js";
import type { Curve } from "../curves/curve.js";
import type { Matrix } from "../numerics/cholesky.js";
import type { CreditCycle } from "./credit-cycle.js";
import type { StochasticVolatility } from "./schema.js";

export type Measure = "real-world" | "risk-neutral";

/** The steps of a simulation. Step 0 is today. */
export interface Grid {
  readonly stepsPerYear: number;
  readonly steps: number;
  /** A step's length in years. */
  readonly dt: number;
}

/** dz = -meanReversion·z·dt + volatility·dW under the risk-neutral measure, from 0. Factor i is moved by driver i. */
export interface Factor {
  readonly meanReversion: number;
  readonly volatility: number;
  readonly drives: "rates" | "inflation";
}

/** The Gaussian part of the economy, from which every bond's price follows. */
export interface GaussianModel {
  /** The Brownian motions: the factors', then the price level's if there is inflation, then the equities'. */
  readonly drivers: readonly string[];
  readonly correlation: Matrix;
  readonly factors: readonly Factor[];
  readonly priceVolatility: number;
}

export interface Equity {
  readonly name: string;
  readonly driver: number;
  readonly volatility: number;
  readonly riskPremium: number;
  readonly crashExposure: number;
  readonly stochasticVolatility?: StochasticVolatility;
}

export interface Crashes {
  readonly "real-world": Jumps;
  readonly "risk-neutral": Jumps;
  readonly riskAversion: number;
}

/** The calibrated economy, as plain data. */
export interface EconomyModel extends GaussianModel {
  readonly grid: Grid;
  readonly measure: Measure;
  readonly curve: Curve;
  readonly realCurve?: Curve;
  readonly tenors: readonly number[];
  readonly realTenors: readonly number[];
  readonly equities: readonly Equity[];
  readonly crashes: Crashes;
  readonly cycle?: CreditCycle;
  /** The real-world drift of each risk-neutral Brownian motion: dW^Q = dW^P + drift·dt. */
  readonly drifts: readonly number[];
  /** The correlation matrix's inverse times the drifts: what the deflator charges for each driver. */
  readonly riskPrices: readonly number[];
  /** The Cholesky root of the covariance of a step's shocks, in the order of `shockOf`. */
  readonly shockRoot: Matrix;
}

/** The crashes as they reach something that takes `exposure` times their log size. */
export function crashesFelt(crashes: Jumps, exposure: number): Jumps {
  if (exposure === 0) return { intensity: 0, mean: 0, volatility: 0 };
  return {
    intensity: crashes.intensity,
    mean: exposure * crashes.mean,
    volatility: Math.abs(exposure) * crashes.volatility,
  };
}

/** How far a crash that is a standard deviation larger than the mean moves the log of something with this exposure. */
export function largeCrash(crashes: Jumps, exposure: number): number {
  const { intensity, mean, volatility } = crashesFelt(crashes, exposure);
  return intensity > 0 ? Math.abs(mean) + volatility : 0;
}
