import type { Matrix } from "../../numerics/cholesky.js";
import { dot } from "../../numerics/sums.js";
import { type EconomyModel, type GaussianModel, riskPricesAt } from "../model.js";
import { type Basis, factorLoads } from "./bonds.js";
import { duration, durationIntegral, durationProductIntegral } from "./decay.js";

// A step's Gaussian shocks are each driver's increment ΔW and, for a factor, its area shock A = ∫B(Δ-u)dW(u). They are
// drawn from their exact joint law, and fix the factor and its integral with no Euler scheme:
//   z' = exp(-aΔ)·z + σ·(ΔW - a·A)        ∫z = B(Δ)·z + σ·A

/** A linear function of a step's shocks: a weight for each. */
export type Shock = readonly number[];

/** Where a driver's increment lies among the shocks. A factor's area shock comes next. */
export function shockOf({ factors, foreignFactors = {} }: GaussianModel, driver: number): number {
  return (
    driver +
    Math.min(driver, factors.length) +
    Object.keys(foreignFactors).filter((each) => Number(each) < driver).length
  );
}

/** The driver of each shock, and the mean reversion of those that are area shocks. */
export function listShocks(model: GaussianModel): { driver: number; areaOf?: number }[] {
  return model.drivers.flatMap((_, driver) => {
    const areaOf = reversionOf(model, driver);
    return areaOf === undefined ? [{ driver }] : [{ driver }, { driver, areaOf }];
  });
}

/** The mean reversion of the factor that a driver moves, if it moves one. */
function reversionOf({ factors, foreignFactors }: GaussianModel, driver: number): number | undefined {
  return factors[driver]?.meanReversion ?? foreignFactors?.[driver];
}

export function shockCovariance(model: GaussianModel, dt: number): number[][] {
  const shocks = listShocks(model);
  const overlap = (one?: number, other?: number): number => {
    if (one !== undefined && other !== undefined) return durationProductIntegral(one, other, dt);
    const either = one ?? other;
    return either === undefined ? dt : durationIntegral(either, dt);
  };
  return shocks.map((one) =>
    shocks.map((other) => model.correlation[one.driver][other.driver] * overlap(one.areaOf, other.areaOf)),
  );
}

/** The shocks' means in the real world, in the step that starts at this one. Their risk-neutral means are 0. */
export function realWorldMeans(model: EconomyModel, step = 0): number[] {
  const { drifts } = riskPricesAt(model, step);
  const { dt } = model.grid;
  const means: number[] = [];
  for (let driver = 0; driver < model.drivers.length; driver++) {
    const areaOf = reversionOf(model, driver);
    means.push(drifts[driver] * dt);
    if (areaOf !== undefined) means.push(drifts[driver] * durationIntegral(areaOf, dt));
  }
  return means;
}

export function covariance({ shockRoot }: EconomyModel, one: Shock, other: Shock): number {
  const loads = independentLoads(shockRoot, one);
  return dot(loads, other === one ? loads : independentLoads(shockRoot, other));
}

/** A shock's loads on the independent normals from which a step is drawn. */
function independentLoads(root: Matrix, shock: Shock): number[] {
  const loads = shock.map(() => 0);
  for (let i = 0; i < shock.length; i++) {
    if (shock[i] !== 0) for (let k = 0; k <= i; k++) loads[k] += shock[i] * root[i][k];
  }
  return loads;
}

/** A weighted sum of shocks. */
export function sumOfShocks(...terms: readonly (readonly [number, Shock])[]): Shock {
  return terms[0][1].map((_, index) => terms.reduce((sum, [weight, shock]) => sum + weight * shock[index], 0));
}

/** A driver's increment. */
export function driverShock(model: EconomyModel, driver: number): Shock {
  const own = shockOf(model, driver);
  return model.shockRoot.map((_, index) => (index === own ? 1 : 0));
}

/** The surprise in the log return over cash of a zero that has this term at the step's start. */
export function zeroShock(model: EconomyModel, term: number, basis: Basis = "nominal"): Shock {
  const shock = model.shockRoot.map(() => 0);
  const signs = factorLoads(model, 1, basis).map(Math.sign);
  for (const [i, { meanReversion, volatility }] of model.factors.entries()) {
    const left = duration(meanReversion, Math.max(0, term - model.grid.dt));
    shock[2 * i] = signs[i] * volatility * left;
    shock[2 * i + 1] = signs[i] * volatility * (1 - meanReversion * left);
  }
  if (basis === "real") shock[shockOf(model, model.factors.length)] = model.priceVolatility;
  return shock;
}

/** The surprise in the log return of cash, which the one-step zero's return over cash must cancel. */
export function cashShock(model: EconomyModel): Shock {
  return zeroShock(model, model.grid.dt).map((weight) => -weight);
}

/** ln E[index / cash] a year, in the real world, for a zero of this term rolled each step. */
export function zeroPremium(model: EconomyModel, term: number, basis: Basis = "nominal", step = 0): number {
  return dot(zeroShock(model, term, basis), realWorldMeans(model, step)) / model.grid.dt;
}
