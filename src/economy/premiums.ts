import { InputError } from "../base/errors.js";
import { percent } from "../base/quantities.js";
import { jumpGrowth } from "../credit/merton/jump-mixture.js";
import { dot } from "../numerics/cholesky.js";
import { factorLoads } from "./bonds.js";
import { type Crashes, crashesFelt, type Equity, type GaussianModel } from "./model.js";
import type { EconomySettings } from "./schema.js";

const PREMIUM_TERM = 10;
/** A premium typed to six figures is the one that was asked for. */
const PREMIUM_TOLERANCE = 5e-7;
const MAX_PRICED_INTENSITY = 100;
const ARBITRAGE = "a premium with no risk is an arbitrage";

/** The real-world drift of each driver, such that the user's premiums come out. */
export function premiumDrifts(
  model: GaussianModel,
  settings: EconomySettings,
  equities: readonly Equity[],
  crashes: Crashes,
): number[] {
  return [
    ...rateDrifts(model, settings.rates.termPremium),
    // The price level's own shock has no drift.
    ...(settings.inflation ? [inflationDrift(settings.inflation), 0] : []),
    ...equities.map((equity) => equityDrift(equity, crashes)),
  ];
}

/** The crashes under both measures: a deflator that jumps by exp(-γJ) makes them likelier and worse. */
export function priceCrashes(settings: EconomySettings["crashes"]): Crashes {
  const { intensity, mean, volatility, riskAversion } = settings ?? {
    intensity: 0,
    mean: 0,
    volatility: 0,
    riskAversion: 0,
  };
  const priced =
    intensity === 0 ? 0 : intensity * Math.exp(-riskAversion * mean + (riskAversion * volatility) ** 2 / 2);
  if (priced > MAX_PRICED_INTENSITY) {
    throw new InputError(
      `this prices in ${Number(priced.toPrecision(3))} crashes a year, and the limit is ${MAX_PRICED_INTENSITY}. Lower it`,
      ["crashes", "riskAversion"],
    );
  }
  return {
    "real-world": { intensity, mean, volatility },
    "risk-neutral": { intensity: priced, mean: mean - riskAversion * volatility ** 2, volatility },
    riskAversion,
  };
}

/** The rate factors share the term premium in proportion to their covariance with the 10-year zero. */
function rateDrifts(model: GaussianModel, termPremium: number): number[] {
  const rateFactors = model.factors.filter(({ drives }) => drives === "rates");
  if (termPremium === 0) return rateFactors.map(() => 0);
  const loads = factorLoads(model, PREMIUM_TERM);
  const exposure = rateFactors.map(({ volatility }, i) => volatility * loads[i]);
  const covariances = exposure.map((_, i) => dot(exposure, model.correlation[i]));
  const variance = dot(exposure, covariances);
  if (variance <= 1e-12 * dot(exposure, exposure)) {
    throw new InputError(
      `the 10-year zero has no volatility, and ${ARBITRAGE}. Set it to 0, or give a factor a volatility`,
      ["rates", "termPremium"],
    );
  }
  return covariances.map((covariance) => (termPremium * covariance) / variance);
}

function inflationDrift({ riskPremium, meanReversion, volatility }: NonNullable<EconomySettings["inflation"]>): number {
  if (riskPremium === 0) return 0;
  const key = ["inflation", "riskPremium"];
  if (volatility === 0) {
    throw new InputError(
      `inflation has no volatility, and ${ARBITRAGE}. Set it to 0, or give inflation a volatility`,
      key,
    );
  }
  if (meanReversion === 0) {
    throw new InputError(
      "with no mean reversion, inflation has no long run. Set it to 0, or give a meanReversion",
      key,
    );
  }
  return (-riskPremium * meanReversion) / volatility;
}

function equityDrift({ name, volatility, riskPremium, crashExposure }: Equity, crashes: Crashes): number {
  const crashPremium =
    jumpGrowth(crashesFelt(crashes["real-world"], crashExposure)) -
    jumpGrowth(crashesFelt(crashes["risk-neutral"], crashExposure));
  if (volatility > 0) return (riskPremium - crashPremium) / volatility;
  if (Math.abs(riskPremium - crashPremium) <= PREMIUM_TOLERANCE) return 0;
  const earned = crashPremium === 0 ? "0" : `${percent(crashPremium)}, which is what its crashes earn`;
  throw new InputError(`${name} has no volatility, and ${ARBITRAGE}. Give it a volatility, or set this to ${earned}`, [
    "equities",
    name,
    "riskPremium",
  ]);
}
