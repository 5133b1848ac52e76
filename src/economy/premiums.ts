import { InputError, under } from "../base/errors.js";
import { percent } from "../base/quantities.js";
import { jumpGrowth } from "../credit/merton/jump-mixture.js";
import { type Matrix, solveTransposed } from "../numerics/cholesky.js";
import { dot } from "../numerics/sums.js";
import type { Currency } from "./currencies/calibrate.js";
import { factorLoads } from "./gaussian/bonds.js";
import {
  type Crashes,
  crashesFelt,
  driftAt,
  type EconomyModel,
  type Equity,
  type GaussianModel,
  type RiskPrices,
  rateFactors,
} from "./model.js";
import type { EconomySettings } from "./schema.js";

/** The term of the zero whose premium is the term premium. */
export const PREMIUM_TERM = 10;
/** A premium typed to six figures is the one that was asked for. */
const PREMIUM_TOLERANCE = 5e-7;
const MAX_PRICED_INTENSITY = 100;
const ARBITRAGE = "a premium with no risk is an arbitrage";

/**
 * The real-world drift that a driver is to have. A function is given the drifts of the drivers before it. Undefined
 * leaves the driver's own part unpriced, so that it earns what its correlations imply and the deflator is as it was.
 */
export type WantedDrift = number | undefined | ((earlier: readonly number[]) => number);

/** For each driver, such that the user's premiums come out. */
export function premiumDrifts(
  model: Pick<EconomyModel, keyof GaussianModel | "equities" | "currencies" | "crashes">,
  { rates, inflation, currencies = {} }: EconomySettings,
): WantedDrift[] {
  const ofEquity = (equity: Equity, currency?: Currency): number =>
    under(["equities", equity.name], () => equityDrift(model, equity, currency));
  return [
    ...under(["rates"], () => rateDrifts(model, rates.termPremium)),
    // The price level's own shock has no drift.
    ...(inflation ? [inflationDrift(inflation), 0] : []),
    ...model.equities.map((equity) => ofEquity(equity)),
    ...model.currencies.flatMap((currency) => {
      const { name, market, exchange, equities } = currency;
      const { termPremium, riskPremium } = currencies[name];
      const own = under(["currencies", name], () => [
        // Its own investors price with another drift: the quanto term.
        ...(termPremium === undefined
          ? market.factors.map(() => undefined)
          : rateDrifts(market, termPremium).map(
              (drift, at) => drift + quantoDrift(model, currency, exchange.driver - market.factors.length + at),
            )),
        riskPremium === undefined ? undefined : equityDrift(model, exchange),
      ]);
      return [...own, ...equities.map((equity) => ofEquity(equity, currency))];
    }),
  ];
}

/** The drifts, and what the deflator must charge for each driver to give them. @param root of the correlations. */
export function priceRisks(root: Matrix, wanted: readonly WantedDrift[]): RiskPrices {
  const [drifts, own]: number[][] = [[], []];
  for (const [i, want] of wanted.entries()) {
    const given = typeof want === "function" ? want(drifts) : want;
    let left = given ?? 0;
    for (let k = 0; k < i; k++) left -= root[i][k] * own[k];
    if (given !== undefined && root[i][i] === 0 && Math.abs(left) > 1e-9) {
      throw new InputError(
        "things that move exactly together must earn the same premium for their risk, or there is an arbitrage. " +
          "Move the correlations away from 1 and -1, or change the premiums",
        ["correlations"],
      );
    }
    drifts.push(given ?? 0 - left);
    own.push(given === undefined || root[i][i] === 0 ? 0 : left / root[i][i]);
  }
  return { drifts, riskPrices: solveTransposed(root, own) };
}

/** ln E[index / cash] a year, in its own currency, for an equity whose driver has this drift. */
export function equityPremium(
  model: Pick<EconomyModel, "correlation" | "crashes">,
  equity: Equity,
  drift: number,
  currency?: Currency,
): number {
  const { crashes } = model;
  const ofCrashes =
    jumpGrowth(crashesFelt(crashes["real-world"], equity.crashExposure)) - pricedGrowth(crashes, equity, currency);
  return equity.volatility * (drift - quantoDrift(model, currency, equity.driver)) + ofCrashes;
}

/** The same at home, in the step that starts at this one. */
export function premiumAt(model: EconomyModel, equity: Equity, step: number): number {
  return model.views ? equityPremium(model, equity, driftAt(model, equity.driver, step)) : equity.riskPremium;
}

/** What crashes add to an equity's mean, as those who count in its currency price them. */
export function pricedGrowth(crashes: Crashes, { crashExposure }: Equity, currency?: Currency): number {
  const growth = (exposure: number): number => jumpGrowth(crashesFelt(crashes["risk-neutral"], exposure));
  const ofExchange = currency?.exchange.crashExposure ?? 0;
  return growth(crashExposure + ofExchange) - growth(ofExchange);
}

/** A driver's drift as those who count in this currency price it: its covariance with the exchange rate. */
export function quantoDrift(
  { correlation }: Pick<GaussianModel, "correlation">,
  currency: Currency | undefined,
  driver: number,
): number {
  return currency ? correlation[driver][currency.exchange.driver] * currency.exchange.volatility : 0;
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
  const factors = rateFactors(model);
  if (termPremium === 0) return factors.map(() => 0);
  const loads = factorLoads(model, PREMIUM_TERM);
  const exposure = factors.map(({ volatility }, i) => volatility * loads[i]);
  const covariances = exposure.map((_, i) => dot(exposure, model.correlation[i]));
  const variance = dot(exposure, covariances);
  if (variance <= 1e-12 * dot(exposure, exposure)) {
    throw new InputError(
      `the 10-year zero has no volatility, and ${ARBITRAGE}. Set it to 0, or give a factor a volatility`,
      ["termPremium"],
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

function equityDrift(
  model: Pick<EconomyModel, "correlation" | "crashes">,
  equity: Equity,
  currency?: Currency,
): number {
  const { name, volatility, riskPremium } = equity;
  const unearned = equityPremium(model, equity, 0, currency);
  if (volatility > 0) return (riskPremium - unearned) / volatility;
  if (Math.abs(riskPremium - unearned) <= PREMIUM_TOLERANCE) return 0;
  const earned = unearned === 0 ? "0" : `${percent(unearned)}, which is what its crashes earn`;
  throw new InputError(`${name} has no volatility, and ${ARBITRAGE}. Give it a volatility, or set this to ${earned}`, [
    "riskPremium",
  ]);
}
