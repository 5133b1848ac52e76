import { logDiscount } from "../../curves/curve.js";
import { dot, sum } from "../../numerics/sums.js";
import { type Currency, FOREIGN } from "../currencies/calibrate.js";
import { factorLoads, logPricesAtHome, logZeroLevel } from "../gaussian/bonds.js";
import { duration, durationIntegral, durationProductIntegral } from "../gaussian/decay.js";
import { driftAt, type EconomyModel, rateFactors } from "../model.js";

/** The normal law of a rate at a date, in the set's own measure. Its mean is forward + convexity + premium. */
export interface Range {
  /** What today's curves give for that date. */
  readonly forward: number;
  readonly convexity: number;
  /** What the prices of risk add, which views set where there are any. */
  readonly premium: number;
  readonly deviation: number;
  /** The variance that each of its shocks would give alone. */
  readonly variances: readonly number[];
}

/** Of a spot yield at this step, at home or in a currency. */
export function yieldRange(model: EconomyModel, term: number, step: number, currency?: Currency): Range {
  const market = currency?.market ?? model;
  const basis = currency ? FOREIGN : "nominal";
  const first = currency ? currency.exchange.driver - market.factors.length : 0;
  const factors = rateFactors(market);
  const time = step * model.grid.dt;
  // y(t) = its level + Σ B(τ)/τ·z(t), where z(t) = σ·∫exp(−a(t−u)) dW(u)
  const loads = factorLoads(market, term, basis);
  const exposures = factors.map(({ volatility }, i) => (-loads[i] * volatility) / term);
  const drifts = factors.map(({ meanReversion }, i) =>
    driftSoFar(model, first + i, step, (years) => duration(meanReversion, years)),
  );
  const covariances = factors.map((one, i) =>
    factors.map(
      (other, j) =>
        exposures[i] *
        exposures[j] *
        market.correlation[i][j] *
        duration(one.meanReversion + other.meanReversion, time),
    ),
  );
  const forward = (logDiscount(market.curve, time) - logDiscount(market.curve, time + term)) / term;
  return {
    forward,
    convexity: -logZeroLevel(market, time, term, basis) / term - forward,
    premium: dot(exposures, drifts),
    deviation: Math.sqrt(Math.max(0, sum(covariances.flat()))),
    variances: covariances.map((row, i) => row[i]),
  };
}

/** Of inflation in the year that ends at this step. Its shocks are expected inflation's and the price level's own. */
export function inflationRange(model: EconomyModel, step: number): Range {
  const { curve, realCurve = curve, priceVolatility, grid } = model;
  const driver = model.factors.length - 1;
  const { meanReversion, volatility } = model.factors[driver];
  const overYear = (level: (step: number) => number): number => level(step) - level(step - grid.stepsPerYear);
  // ln I(t) = its level + σ·∫B(t−u) dW(u) + σ_I·W_I(t)
  const forward = overYear((at) => logDiscount(realCurve, at * grid.dt) - logDiscount(curve, at * grid.dt));
  const premium = overYear(
    (at) =>
      volatility * driftSoFar(model, driver, at, (years) => durationIntegral(meanReversion, years)) +
      priceVolatility * driftSoFar(model, driver + 1, at, (years) => years),
  );
  const ofStart = duration(meanReversion, 1) ** 2 * duration(2 * meanReversion, step * grid.dt - 1);
  const ofYear = durationProductIntegral(meanReversion, meanReversion, 1);
  const variances = [volatility ** 2 * (ofStart + ofYear), priceVolatility ** 2];
  const covariance =
    model.correlation[driver][driver + 1] * volatility * priceVolatility * durationIntegral(meanReversion, 1);
  return {
    forward,
    convexity: overYear((at) => logPricesAtHome(model, at * grid.dt)) - forward,
    premium,
    deviation: Math.sqrt(Math.max(0, sum(variances) + 2 * covariance)),
    variances,
  };
}

/** ∫k(t−u)·drift(u) du up to this step, given the integral of k from 0. */
function driftSoFar(model: EconomyModel, driver: number, step: number, integral: (years: number) => number): number {
  const { measure, views, grid } = model;
  if (measure === "risk-neutral") return 0;
  if (!views) return model.drifts[driver] * integral(step * grid.dt);
  let total = 0;
  for (let ago = 1, last = 0; ago <= step; ago++) {
    const next = integral(ago * grid.dt);
    total += driftAt(model, driver, step - ago) * (next - last);
    last = next;
  }
  return total;
}
