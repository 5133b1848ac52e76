import type { Correction } from "../base/corrections.js";
import type { Jumps } from "../credit/merton/jump-mixture.js";
import type { Curve } from "../curves/curve.js";
import type { Matrix } from "../numerics/cholesky.js";
import { mean } from "../numerics/sums.js";
import type { CreditCycle } from "./credit-cycle.js";
import type { Currency } from "./currencies/calibrate.js";
import type { PriceIndex } from "./inflation/price-indices.js";
import type { Longevity } from "./longevity/cohorts.js";
import type { StochasticVolatility } from "./schema.js";
import type { Views } from "./views/views.js";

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
  /** The Brownian motions: the factors', then the price level's if there is inflation, then the equities' and the currencies'. */
  readonly drivers: readonly string[];
  readonly correlation: Matrix;
  readonly factors: readonly Factor[];
  readonly priceVolatility: number;
  /** The mean reversion of each later driver that moves another currency's rate factor. */
  readonly foreignFactors?: Readonly<Record<number, number>>;
}

/** A Gaussian model, fitted to today's curves. */
export interface Market extends GaussianModel {
  readonly grid: Grid;
  readonly curve: Curve;
  readonly realCurve?: Curve;
}

export interface Equity {
  readonly name: string;
  readonly driver: number;
  readonly volatility: number;
  /** Under a view, the first step's. */
  readonly riskPremium: number;
  readonly crashExposure: number;
  readonly stochasticVolatility?: StochasticVolatility;
}

export interface Crashes {
  readonly "real-world": Jumps;
  readonly "risk-neutral": Jumps;
  readonly riskAversion: number;
}

export interface RiskPrices {
  /** The real-world drift of each risk-neutral Brownian motion: dW^Q = dW^P + drift·dt. */
  readonly drifts: readonly number[];
  /** The correlation matrix's inverse times the drifts: what the deflator charges for each driver. */
  readonly riskPrices: readonly number[];
}

/** The calibrated economy, as plain data. */
export interface EconomyModel extends Market, RiskPrices {
  readonly measure: Measure;
  /** The corrections that are left out, to give the numbers of a set that an earlier release made. */
  readonly uncorrected: readonly Correction[];
  readonly tenors: readonly number[];
  readonly realTenors: readonly number[];
  /** Those at home. A currency has its own. */
  readonly equities: readonly Equity[];
  readonly currencies: readonly Currency[];
  readonly priceIndices: readonly PriceIndex[];
  readonly longevity?: Longevity;
  /**
   * Where there are any, the prices of risk vary with the date, and those above are the first step's. They describe the
   * real world, whatever the set's own measure.
   */
  readonly views?: Views;
  readonly crashes: Crashes;
  readonly cycle?: CreditCycle;
  /** The Cholesky root of the covariance of a step's shocks, in the order of `shockOf`. */
  readonly shockRoot: Matrix;
}

/** They come first, so each has the same place among the factors and the drivers. */
export function rateFactors({ factors }: GaussianModel): Factor[] {
  return factors.filter(({ drives }) => drives === "rates");
}

/** The views that the set's own means meet. A risk-neutral set meets none. */
export function viewsMet({ measure, views }: EconomyModel): Views | undefined {
  return measure === "real-world" ? views : undefined;
}

/** Those of the step that starts at this one. Beyond the last that views reach, they stay as they were. */
export function riskPricesAt(model: EconomyModel, step: number): RiskPrices {
  const steps = model.views?.steps;
  return steps ? steps[Math.min(step, steps.length - 1)] : model;
}

/** A figure for each step where there are views, and otherwise one that stands for all. */
export function byDate({ views, grid }: EconomyModel, figure: (step: number) => number): number[] {
  return Array.from({ length: views ? grid.steps : 1 }, (_, step) => figure(step));
}

/** A driver's real-world drift in the step that starts at this one. */
export function driftAt(model: EconomyModel, driver: number, step: number): number {
  return riskPricesAt(model, step).drifts[driver];
}

/** Its mean over the first steps. */
export function meanDrift(model: EconomyModel, driver: number, steps: number): number {
  return model.views
    ? mean(Array.from({ length: steps }, (_, step) => driftAt(model, driver, step)))
    : model.drifts[driver];
}

/** Those at home, and then each currency's. */
export function everyEquity({ equities, currencies }: EconomyModel): { equity: Equity; currency?: Currency }[] {
  return [
    ...equities.map((equity) => ({ equity })),
    ...currencies.flatMap((currency) => currency.equities.map((equity) => ({ equity, currency }))),
  ];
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
