import { jumpGrowth, jumpOutcomes, logJumpDebtRatio } from "../../../credit/merton/jump-mixture.js";
import { hasVaryingVolatility, pricedCrashes, varianceToMaturity } from "../../../economy/equity-against-gilt.js";
import { covariance, realWorldMeans, zeroShock } from "../../../economy/gaussian/step-law.js";
import { crashesFelt, meanDrift } from "../../../economy/model.js";
import { dot } from "../../../numerics/sums.js";
import type { CalibrationContext } from "../../layer.js";
import type { Bond } from "./bond.js";
import { drawSample } from "./sample.js";

/** Enough for a chance of 10% to have a standard error of about 0.2%. */
const PATHS = 16_384;

/** The real-world chance that the first `to-maturity` bond pays less than is due: that the equity ends below K. */
export function defaultProbability(bond: Bond, context: CalibrationContext): number {
  if (hasVaryingVolatility(bond.equity)) return sampled(bond, context);
  const { model } = context;
  const { equity, life, term } = bond;
  const crashes = crashesFelt(model.crashes["real-world"], equity.crashExposure);
  const [variance] = varianceToMaturity(model, equity, life);
  // ln E[S/K] = start + the mean Brownian log return of equity less the gilt's + its variance/2 + the crashes' premium
  const ofEquity = equity.volatility * (meanDrift(model, equity.driver, life) - equity.volatility / 2);
  const ofCrashes = jumpGrowth(crashes) - jumpGrowth(pricedCrashes(model, equity));
  let logMean = bond.starts[0] + (ofEquity + ofCrashes) * term + variance / 2;
  for (let left = life; left > 0; left--) {
    const zero = zeroShock(model, left * model.grid.dt);
    logMean -= dot(zero, realWorldMeans(model, life - left)) - covariance(model, zero, zero) / 2;
  }
  // A bond that recovers nothing pays, on average, its chance of survival.
  return -Math.expm1(logJumpDebtRatio(logMean, variance, jumpOutcomes(crashes, term), 0));
}

function sampled(bond: Bond, context: CalibrationContext): number {
  const sample = drawSample(bond, context, "real-world", PATHS);
  const covers = new Float64Array(PATHS).fill(bond.starts[0]);
  for (let age = 0; age < bond.life; age++) {
    const { logReturn } = sample.next();
    for (let lane = 0; lane < PATHS; lane++) covers[lane] += logReturn[lane];
  }
  return covers.filter((cover) => cover < 0).length / PATHS;
}
