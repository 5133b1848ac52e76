import { type Jumps, jumpGrowth } from "../credit/merton/jump-mixture.js";
import type { Variance } from "../numerics/puts.js";
import { dot } from "../numerics/sums.js";
import type { Vector, Workspace } from "../numerics/workspace.js";
import { simulateCrashes } from "./crashes.js";
import { covariance, driverShock, realWorldMeans, sumOfShocks, zeroShock } from "./gaussian/step-law.js";
import { crashesFelt, type EconomyModel, type Equity, type Measure } from "./model.js";
import { simulateVolatility } from "./stochastic-volatility.js";

/** The Brownian variance of an equity against the zero that has this term, over one step, at constant volatility. */
export function stepVariance(model: EconomyModel, equity: Equity, term: number): number {
  const gap = sumOfShocks([equity.volatility, driverShock(model, equity.driver)], [-1, zeroShock(model, term)]);
  return covariance(model, gap, gap);
}

/** The same over all that is left of a zero's life, by its age in steps. The last, at maturity, is 0. */
export function varianceToMaturity(model: EconomyModel, equity: Equity, life: number): number[] {
  const variances = new Array<number>(life + 1).fill(0);
  for (let age = life - 1; age >= 0; age--) {
    variances[age] = variances[age + 1] + stepVariance(model, equity, (life - age) * model.grid.dt);
  }
  return variances;
}

/** An equity's crashes as they are priced. */
export function pricedCrashes({ crashes }: EconomyModel, { crashExposure }: Equity): Jumps {
  return crashesFelt(crashes["risk-neutral"], crashExposure);
}

/** One step of an equity against a zero, in each path. */
export interface RelativeStep {
  readonly logReturn: Vector;
  /** The step's Brownian variance, as known at its start. At constant volatility, one number. */
  readonly variance: Variance;
}

/**
 * Paths of one equity against a zero, with none of the rest of the economy. Under `"forward"`, the zero's own measure,
 * a plain mean over them is the deflated mean, without the deflator's noise. Each call takes a step in which the zero
 * starts at the given term, and overwrites the last.
 */
export function sampleEquityAgainstGilt(
  model: EconomyModel,
  equity: Equity,
  measure: Measure | "forward",
  workspace: Workspace,
  streamPrefix: string,
): (term: number) => RelativeStep {
  const { dt } = model.grid;
  const [shock, rateNormal, logReturn, variance] = Array.from({ length: 4 }, () => workspace.vector());
  const [equityStream, rateStream, crashStream, volatilityStream] = ["equity", "rates", "crashes", "volatility"].map(
    (name) => workspace.stream(`${streamPrefix}:${name}`),
  );
  const crashes = simulateCrashes(
    model.crashes[measure === "forward" ? "risk-neutral" : measure],
    workspace,
    crashStream,
  );
  const volatility = simulateVolatility(model, equity, shock, workspace, volatilityStream);
  const crashDrift = -jumpGrowth(pricedCrashes(model, equity)) * dt;
  const brownian = driverShock(model, equity.driver);
  crashes.reset();
  volatility.reset();
  let step = 0;

  // ln(equity / zero) = [σ·ΔW − σ²Δ/2 + crashExposure·ΣJ − their priced growth·Δ] − [the zero's shock − its variance/2]
  function move(law: Record<"equityMean" | "zeroMean" | "zeroVariance" | "overlap" | "apart", number>): void {
    const { equityMean, zeroMean, zeroVariance, overlap, apart } = law;
    const { volatility: level, crashExposure } = equity;
    const [multiplier, crashShock] = [volatility.multiplier, crashes.shock];
    const [rootDt, load, apartVariance] = [Math.sqrt(dt), overlap / dt, apart ** 2];
    for (let lane = 0; lane < shock.length; lane++) {
      const now = level * multiplier[lane];
      const surprise = shock[lane] * rootDt;
      shock[lane] = equityMean + surprise;
      const equityReturn = now * (shock[lane] - (now * dt) / 2) + crashExposure * crashShock[lane] + crashDrift;
      const zeroReturn = zeroMean + load * surprise + apart * rateNormal[lane] - zeroVariance / 2;
      logReturn[lane] = equityReturn - zeroReturn;
      variance[lane] = (now - load) * (now - load) * dt + apartVariance;
    }
  }

  return (term) => {
    const zero = zeroShock(model, term);
    const means = realWorldMeans(model, step).map((mean) => (measure === "real-world" ? mean : 0));
    const [zeroVariance, overlap] = [covariance(model, zero, zero), covariance(model, zero, brownian)];
    const [equityMean, zeroMean] =
      measure === "forward" ? [overlap, zeroVariance] : [dot(brownian, means), dot(zero, means)];
    const apart = Math.sqrt(Math.max(0, zeroVariance - overlap ** 2 / dt));
    equityStream.normals(shock);
    rateStream.normals(rateNormal);
    crashes.advanceTo(++step * dt);
    move({ equityMean, zeroMean, zeroVariance, overlap, apart });
    volatility.advance(step);
    return { logReturn, variance: hasVaryingVolatility(equity) ? variance : variance[0] };
  };
}

export function hasVaryingVolatility({ volatility, stochasticVolatility }: Equity): boolean {
  return volatility * (stochasticVolatility?.volatility ?? 0) > 0;
}
