import type { CreditCycle } from "../../economy/credit-cycle.js";
import { duration } from "../../economy/gaussian/decay.js";
import { shockCovariance, shockOf } from "../../economy/gaussian/step-law.js";
import { largeCrash } from "../../economy/model.js";
import { cycleLaw, meanSquare } from "../cycle-law.js";
import type { ExpectedSet } from "../expected-set.js";

/** The law of X = −Σ (lean·c·Z + (lean·c)²/2) over a row's steps: what the cycle's factor adds to the log deflator. */
export interface CycleFactor {
  /** By the row at which the change begins. */
  readonly rows: readonly RowLaw[];
  /** The root of the variance that one large crash adds to X, in all the rows after it. */
  readonly afterCrash: number;
}

interface RowLaw {
  readonly mean: number;
  readonly variance: number;
  /** Its covariances with the factors at the earlier row, with the Gaussian shocks between the rows, and the crashes. */
  readonly factors: number[];
  readonly shocks: number[];
  readonly crashes: number;
}

/** X is quadratic in the shocks, so its variance takes the cycle's first four cumulants. It is exact at any step. */
export function cycleFactor({ model, every, times, years }: ExpectedSet, cycle: CreditCycle): CycleFactor {
  const { firm } = cycle;
  const { dt } = model.grid;
  const { lean, retained, scale, today, next } = cycleLaw(model, cycle, "real-world");
  const { intensity, mean: size, volatility: spread } = model.crashes["real-world"];
  const onMarket = scale * firm.marketVolatility;
  const onSector = scale * firm.sectorVolatility * Math.sqrt(dt);
  const onCrashes = scale * firm.crashExposure;
  // The covariance of each of a row's shocks with the market's increments from each of its steps onwards.
  const onwards = Array.from(
    { length: every + 1 },
    (_, step) => shockCovariance(model, (every - step) * dt)[shockOf(model, firm.equity.driver)],
  );
  let now = today;
  /** Cov(c, z) for each factor z. */
  let withFactors = model.factors.map(() => 0);

  const rows = times.slice(1).map((): RowLaw => {
    const law = {
      mean: 0,
      variance: 0,
      factors: withFactors.map(() => 0),
      shocks: onwards[0].map(() => 0),
      crashes: 0,
    };
    let withShocks = law.shocks.map(() => 0);
    // E[c·ΣJ] and E[c²·ΣJ], each less its means; and Cov(X so far, c²).
    let [withCrashes, skewWithCrashes, withSquare] = [0, 0, 0];
    for (let step = 0; step < every; step++, now = next(now)) {
      const { mean, variance, third, fourth } = now;
      const half = -(lean ** 2) / 2;
      const ofSquare = 4 * mean ** 2 * variance + 4 * mean * third + fourth + 2 * variance ** 2;
      law.mean += half * meanSquare(now);
      law.variance += lean ** 2 * meanSquare(now) + half ** 2 * ofSquare + 2 * half * withSquare;
      // Cov(c², Y) = 2·E[c]·Cov(c, Y) + their third joint cumulant, which only crashes have.
      for (const [at, each] of withFactors.entries()) law.factors[at] += half * 2 * mean * retained ** step * each;
      for (const [at, each] of withShocks.entries()) law.shocks[at] += half * 2 * mean * each;
      law.crashes += half * (2 * mean * withCrashes + skewWithCrashes);

      withSquare = retained ** 2 * (withSquare + half * ofSquare) - 2 * lean * retained * onSector * meanSquare(now);
      withShocks = withShocks.map(
        (each, at) => retained * each + onMarket * (onwards[step][at] - onwards[step + 1][at]),
      );
      withCrashes = retained * withCrashes + onCrashes * intensity * (size ** 2 + spread ** 2) * dt;
      skewWithCrashes =
        retained ** 2 * skewWithCrashes + onCrashes ** 2 * intensity * (size ** 3 + 3 * size * spread ** 2) * dt;
    }
    withFactors = model.factors.map(({ volatility, meanReversion }, at) => {
      const added = onMarket * volatility * model.correlation[at][firm.equity.driver] * duration(meanReversion, dt);
      let covariance = withFactors[at];
      for (let step = 0; step < every; step++)
        covariance = retained * Math.exp(-meanReversion * dt) * covariance + added;
      return covariance;
    });
    return law;
  });
  const price = Math.abs(cycle.pricePerMove) * largeCrash(firm.crashes["real-world"], scale);
  return { rows, afterCrash: price * Math.sqrt(duration(2 * cycle.settings.regearing, years)) };
}
