import { InputError, under } from "../../base/errors.js";
import { suggest } from "../../base/suggest.js";
import { buildCurve } from "../../curves/build.js";
import { logDiscount } from "../../curves/curve.js";
import type { CurrencyDrivers } from "../correlations.js";
import { equitiesIn } from "../equities.js";
import { type Basis, payoffVariance } from "../gaussian/bonds.js";
import type { EconomyModel, Equity, GaussianModel, Grid, Market } from "../model.js";
import type { EconomySettings } from "../schema.js";

/**
 * A currency is the real economy over again. A zero in it pays the exchange rate, as a real zero pays the price level.
 * So it is a real zero of a market whose factors are the currency's own, and whose price shock is the exchange rate's.
 * The covariance of the two, which is the quanto drift of its rates, is then in that zero's V(τ).
 */
export interface Currency {
  readonly name: string;
  readonly market: Market;
  readonly tenors: readonly number[];
  /** Its cash, unhedged, which earns over home cash as an equity does. Its driver follows those of its factors. */
  readonly exchange: Equity;
  readonly equities: readonly Equity[];
}

/** The basis of a currency's zeros in its own market. */
export const FOREIGN: Basis = "real";

export function currencyDrivers({ currencies = {}, equities = {} }: EconomySettings): CurrencyDrivers[] {
  for (const [name, { currency }] of Object.entries(equities)) {
    if (currency !== undefined) under(["equities", name], () => checkCurrency(currency, Object.keys(currencies)));
  }
  return Object.entries(currencies).map(([name, { factors }]) => ({
    name,
    factors: factors.length,
    equities: Object.keys(equities).filter((equity) => equities[equity].currency === name),
  }));
}

export function calibrateCurrencies(
  settings: EconomySettings,
  { drivers, correlation }: GaussianModel,
  grid: Grid,
): Currency[] {
  return Object.entries(settings.currencies ?? {}).map(([name, given]) => {
    const { factors, tenors, volatility, crashExposure, riskPremium = 0 } = given;
    const driver = drivers.indexOf(name);
    const own = <T>(all: readonly T[]): T[] => all.slice(driver - factors.length, driver + 1);
    const curve = under(["currencies", name, "curve"], () => buildCurve(given.curve));
    const market: Market = {
      ...{ grid, curve, realCurve: curve, drivers: own(drivers), correlation: own(correlation).map(own) },
      factors: factors.map((factor) => ({ ...factor, drives: "rates" })),
      priceVolatility: volatility,
    };
    const exchange = { name, driver, volatility, crashExposure, riskPremium };
    return { name, market, tenors, exchange, equities: equitiesIn(settings, drivers, name) };
  });
}

/** The currency that a `currency` key names. */
export function findCurrency({ currencies }: EconomyModel, name: string): Currency {
  const names = currencies.map((each) => each.name);
  checkCurrency(name, names);
  return currencies[names.indexOf(name)];
}

/** The log of a currency's cash at this time, with its factors at 0. */
export function logCashLevel({ market }: Currency, time: number): number {
  const variance = payoffVariance(market, time, FOREIGN) - market.priceVolatility ** 2 * time;
  return variance / 2 - logDiscount(market.curve, time);
}

function checkCurrency(name: string, known: readonly string[]): void {
  if (known.includes(name)) return;
  const advice =
    known.length > 0 ? suggest(name, known) : "Add it under currencies, or remove this for the home currency";
  throw new InputError(`there is no currency ${name}. ${advice}`, ["currency"]);
}
