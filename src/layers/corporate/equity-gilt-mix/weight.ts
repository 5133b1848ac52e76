import { InputError } from "../../../base/errors.js";
import type { Notice } from "../../../base/notices.js";
import { percent } from "../../../base/quantities.js";
import { jumpGrowth } from "../../../credit/merton/jump-mixture.js";
import {
  cashShock,
  covariance,
  driverShock,
  sumOfShocks,
  zeroPremium,
  zeroShock,
} from "../../../economy/gaussian/step-law.js";
import { crashesFelt, type EconomyModel, type Equity } from "../../../economy/model.js";
import { findRoot } from "../../../numerics/roots.js";

/** All of a mix but its weight. */
export interface Mix {
  readonly model: EconomyModel;
  readonly equity: Equity;
  readonly term: number;
  readonly noise: number;
}

/** ln E[mix / cash] less the gilt's, a year, in the real world. */
export function premiumOf(mix: Mix, weight: number): number {
  return Math.log1p(weight * equityGain(mix)) / mix.model.grid.dt;
}

export function weightForPremium(mix: Mix, riskPremium: number): number {
  const weight = riskPremium === 0 ? 0 : Math.expm1(riskPremium * mix.model.grid.dt) / equityGain(mix);
  if (weight >= 0 && weight <= 1 + 1e-12) return Math.min(1, weight);
  throw new InputError(
    `no mix earns ${percent(riskPremium)} over the gilt: all in ${mix.equity.name}, it would earn ` +
      `${percent(premiumOf(mix, 1), 4)}. Give a premium between that and 0`,
    ["riskPremium"],
  );
}

/** The volatility of the lognormal that has the mean and variance of a step's real-world total return. */
export function volatilityOf({ model, equity, term, noise }: Mix, weight: number): number {
  const { dt } = model.grid;
  const cash = cashShock(model);
  const [own, zero] = [sumOfShocks([equity.volatility, driverShock(model, equity.driver)]), zeroShock(model, term)];
  const [ofEquity, ofGilt] = [own, zero].map((shock) => sumOfShocks([1, cash], [1, shock]));
  const growth = (power: number): number =>
    jumpGrowth(crashesFelt(model.crashes["real-world"], power * equity.crashExposure)) * dt;
  const inEquity = weight * Math.exp(equity.riskPremium * dt + covariance(model, cash, own));
  const inGilt = (1 - weight) * Math.exp(zeroPremium(model, term) * dt + covariance(model, cash, zero));
  const variance =
    inEquity ** 2 * Math.expm1(covariance(model, ofEquity, ofEquity) + growth(2) - 2 * growth(1)) +
    2 * inEquity * inGilt * Math.expm1(covariance(model, ofEquity, ofGilt)) +
    inGilt ** 2 * Math.expm1(covariance(model, ofGilt, ofGilt));
  return Math.sqrt(Math.log1p(Math.max(0, variance) / (inEquity + inGilt) ** 2) / dt + noise ** 2);
}

/** A little equity can lower a gilt's volatility, so two weights may give the same one. This takes the larger. */
export function weightsForVolatility(mix: Mix, volatility: number): { weight: number; warnings: Notice[] } {
  const at = (weight: number): number => volatilityOf(mix, weight);
  const calmest = findRoot((weight) => at(weight + 1e-6) - at(weight - 1e-6), 0, 1, 1e-9) ?? (at(0) <= at(1) ? 0 : 1);
  const gap = (weight: number): number => at(weight) - volatility;
  const [smaller, larger] = [findRoot(gap, 0, calmest), findRoot(gap, calmest, 1)];
  const weight = larger ?? smaller;
  if (weight === undefined) {
    throw new InputError(
      `no mix has a volatility of ${percent(volatility)}. Give one between ${percent(at(calmest), 4)} and ` +
        percent(Math.max(at(0), at(1)), 4),
      ["volatility"],
    );
  }
  if (smaller === undefined || weight - smaller < 1e-6) return { weight, warnings: [] };
  const both = `${percent(smaller, 3)} and ${percent(weight, 3)}`;
  const message = `equity weights of ${both} both give this volatility. The larger was taken`;
  return { weight, warnings: [{ code: "two-weights", key: ["volatility"], message }] };
}

/** What equity is expected to earn over the gilt in a step. */
function equityGain({ model, equity, term }: Mix): number {
  return Math.expm1((equity.riskPremium - zeroPremium(model, term)) * model.grid.dt);
}
