import type { Column } from "../../base/columns.js";
import { termLabel } from "../../base/terms.js";
import { type Currency, FOREIGN, logCashLevel } from "../../economy/currencies/calibrate.js";
import { factorLoads, logCashAtHome, logPricesAtHome, logZeroLevel } from "../../economy/gaussian/bonds.js";
import { duration } from "../../economy/gaussian/decay.js";
import { driverShock, shockOf, sumOfShocks } from "../../economy/gaussian/step-law.js";
import { marginOver } from "../../economy/inflation/price-indices.js";
import { type EconomyModel, type Equity, viewsMet } from "../../economy/model.js";
import { pricedGrowth, quantoDrift } from "../../economy/premiums.js";
import { dot } from "../../numerics/sums.js";
import { CASH, DEFLATOR } from "../assets.js";
import { pricedCycle } from "../cycle-law.js";
import type { ExpectedSet } from "../expected-set.js";
import { basisOf } from "../returns/curves.js";
import { multiplierOf } from "../varying-volatility.js";
import type { Change } from "./changes.js";
import { cycleFactor } from "./cycle-factor.js";
import { type DrivenFactor, everyFactor } from "./factors.js";

/** The law of the change in one of the economy's own columns. */
export function changeIn(subject: ExpectedSet, column: Column, rows?: number): Change {
  const { model, interval } = subject;
  const { crashes } = model;
  const cash: Change = {
    ...area(model, ({ driver }) => model.factors[driver]?.drives === "rates", interval),
    level: (time) => logCashAtHome(model, time),
  };
  if (column.name === CASH) return cash;
  if (column.kind === "price-level") {
    const inflation = area(model, ({ driver }) => model.factors[driver]?.drives === "inflation", interval);
    const index = model.priceIndices.find(({ name }) => column.name === `${name}_level`);
    const ownVariance = (index?.volatility ?? 0) ** 2;
    return {
      ...inflation,
      ownVariance,
      shocks: sumOfShocks([1, inflation.shocks], [model.priceVolatility, driverShock(model, model.factors.length)]),
      level: (time) =>
        logPricesAtHome(model, time) + (index ? marginOver(index, 0, time) - (ownVariance * time) / 2 : 0),
    };
  }
  if (column.kind === "deflator") {
    const real = model.measure === "real-world" ? 1 : 0;
    const datedPrices = viewsMet(model) !== undefined;
    const prices = datedPrices ? [] : model.riskPrices;
    const drift = dot(prices, model.drifts) / 2 + crashes["real-world"].intensity - crashes["risk-neutral"].intensity;
    const priced = prices.map((price, driver) => [-real * price, driverShock(model, driver)] as const);
    const cycle = column.name === DEFLATOR ? pricedCycle(model) : undefined;
    return {
      cycle: cycle && cycleFactor(subject, cycle),
      datedPrices,
      factors: cash.factors.map((load) => -load),
      shocks: sumOfShocks([-1, cash.shocks], ...priced),
      crashes: -real * crashes.riskAversion,
      level: (time) => real * drift * time - cash.level(time),
    };
  }
  const equity = model.equities.find(({ name }) => `${name}_index` === column.name);
  if (equity) return equityChange(subject, cash, equity, rows);
  return foreignChange(subject, column, cash, rows) ?? yieldChange(subject, column);
}

/** A foreign equity's is in its own currency, over that currency's cash. */
function equityChange(subject: ExpectedSet, cash: Change, equity: Equity, rows?: number, currency?: Currency): Change {
  const { model } = subject;
  const { volatility, crashExposure, driver } = equity;
  const multiplier = multiplierOf(subject, equity, rows);
  const quanto = volatility * multiplier.mean * quantoDrift(model, currency, driver);
  const drag = pricedGrowth(model.crashes, equity, currency) + quanto + (volatility ** 2 * multiplier.meanSquare) / 2;
  return {
    factors: cash.factors,
    shocks: sumOfShocks([1, cash.shocks], [volatility * multiplier.mean, driverShock(model, driver)]),
    crashes: crashExposure,
    level: (time) => cash.level(time) - drag * time,
    // An equity at home has its premium tested instead of its drift.
    equity: currency && !equity.stochasticVolatility ? undefined : { ...equity, multiplier },
  };
}

/** Of an exchange rate, a foreign yield or a foreign equity in its own currency. Undefined for any other column. */
function foreignChange(subject: ExpectedSet, column: Column, homeCash: Change, rows?: number): Change | undefined {
  const { model, interval } = subject;
  const { name, term = 0 } = column;
  for (const currency of model.currencies) {
    const { market, exchange, equities } = currency;
    const isOwn = ({ driver }: DrivenFactor): boolean =>
      driver < exchange.driver && driver >= exchange.driver - market.factors.length;
    if (name === `${currency.name}_spot_${termLabel(term)}`) {
      return yieldOn(
        subject,
        (factor) => (isOwn(factor) ? duration(factor.meanReversion, term) / term : 0),
        (time) => -logZeroLevel(market, time, term, FOREIGN) / term,
      );
    }
    const cash = { ...area(model, isOwn, interval), level: (time: number): number => logCashLevel(currency, time) };
    const equity = equities.find((each) => name === `${each.name}_local`);
    if (equity) return equityChange(subject, cash, equity, rows, currency);
    if (name !== `${currency.name}_fx`) continue;
    const unhedged = equityChange(subject, homeCash, exchange, rows, undefined);
    return {
      factors: sumOfShocks([1, unhedged.factors], [-1, cash.factors]),
      shocks: sumOfShocks([1, unhedged.shocks], [-1, cash.shocks]),
      crashes: unhedged.crashes,
      level: (time) => unhedged.level(time) - cash.level(time),
    };
  }
  return undefined;
}

/** The integral, between rows, of some of the factors. */
function area(model: EconomyModel, counts: (factor: DrivenFactor) => boolean, interval: number): Omit<Change, "level"> {
  const shocks = model.shockRoot.map(() => 0);
  const factors = everyFactor(model).map((factor) => {
    if (!counts(factor)) return 0;
    shocks[shockOf(model, factor.driver) + 1] = factor.volatility;
    return duration(factor.meanReversion, interval);
  });
  return { factors, shocks, crashes: 0 };
}

function yieldChange(subject: ExpectedSet, column: Column): Change {
  const [term = 0, basis] = [column.term, basisOf(column)];
  const loads = factorLoads(subject.model, term, basis);
  return yieldOn(
    subject,
    ({ driver }) => -(loads[driver] ?? 0) / term,
    (time) => -logZeroLevel(subject.model, time, term, basis) / term,
  );
}

/** A yield with this slope in each factor. */
function yieldOn(
  { model, interval }: ExpectedSet,
  slopeIn: (factor: DrivenFactor) => number,
  level: Change["level"],
): Change {
  const shocks = model.shockRoot.map(() => 0);
  const factors = everyFactor(model).map((factor) => {
    const { volatility, meanReversion, driver } = factor;
    const [slope, at] = [slopeIn(factor), shockOf(model, driver)];
    shocks[at] = slope * volatility;
    shocks[at + 1] = -slope * volatility * meanReversion;
    return slope * Math.expm1(-meanReversion * interval);
  });
  return { factors, shocks, crashes: 0, level };
}
