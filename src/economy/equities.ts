import { InputError } from "../base/errors.js";
import { suggest } from "../base/suggest.js";
import type { Vector, Workspace } from "../numerics/workspace.js";
import type { Currency } from "./currencies/calibrate.js";
import type { EconomyModel, Equity } from "./model.js";
import { pricedGrowth, quantoDrift } from "./premiums.js";
import type { EconomySettings } from "./schema.js";
import { simulateVolatility } from "./stochastic-volatility.js";

export interface EquityPaths {
  /** Its driver's risk-neutral Brownian increment over the last step, before any stochastic volatility. */
  readonly shock: Vector;
  /** Its log return over cash in the last step. */
  readonly excessReturn: Vector;
  /** The log of its index over cash. */
  readonly logOverCash: Vector;
  reset(): void;
  advance(step: number): void;
}

/**
 * An equity earns cash, its Brownian shock and its share of the crashes, less what makes it a martingale over cash. A
 * foreign one is in its own currency, over that currency's cash, and is a martingale once it is brought home.
 */
export function simulateEquity(
  model: EconomyModel,
  equity: Equity,
  shock: Vector,
  crashShock: Vector,
  workspace: Workspace,
  currency?: Currency,
): EquityPaths {
  const { dt } = model.grid;
  const { volatility, crashExposure } = equity;
  const [excessReturn, logOverCash] = [workspace.vector(), workspace.vector()];
  const crashDrift = -pricedGrowth(model.crashes, equity, currency) * dt;
  const quanto = quantoDrift(model, currency, equity.driver) * dt;
  const varying =
    equity.stochasticVolatility &&
    simulateVolatility(model, equity, shock, workspace, workspace.stream(`volatility:${equity.name}`));
  // ln(return / cash's) = σ·ΔW + crashExposure·ΣJ − (σ²/2 + any covariance with its exchange rate + the priced crashes' growth)·Δ
  const steady = workspace.combination([
    [volatility, shock],
    [crashExposure, crashShock],
  ]);
  // ln(index / cash) = Σ ln(return / cash's)
  const accumulate = workspace.combination([
    [1, logOverCash],
    [1, excessReturn],
  ]);
  return {
    shock,
    excessReturn,
    logOverCash,
    reset(): void {
      logOverCash.fill(0);
      varying?.reset();
    },
    advance(step: number): void {
      if (varying) {
        // The same, with σ times the multiplier.
        for (let lane = 0; lane < shock.length; lane++) {
          const now = volatility * varying.multiplier[lane];
          excessReturn[lane] =
            crashDrift + now * (shock[lane] - quanto - (now * dt) / 2) + crashExposure * crashShock[lane];
        }
        varying.advance(step);
      } else steady(excessReturn, crashDrift - volatility * quanto - (volatility ** 2 * dt) / 2);
      accumulate(logOverCash);
    },
  };
}

/** The equity that an `equity` key means. Left out, it is the credit cycle's, or the only one. */
export function findEquity({ equities, currencies, cycle }: EconomyModel, given: string | undefined): Equity {
  const name = given ?? cycle?.firm.equity.name;
  const found = name === undefined && equities.length === 1 ? equities[0] : equities.find((each) => each.name === name);
  if (found) return found;
  const names = equities.map((each) => each.name);
  const abroad = currencies.find((currency) => currency.equities.some((each) => each.name === name));
  if (abroad)
    throw new InputError(`${name} is in ${abroad.name}, and this needs an equity at home. ${suggest("", names)}`, [
      "equity",
    ]);
  if (names.length === 0) {
    throw new InputError("this needs an equity. Add one, as in equities: { uk: { volatility: 16% } }");
  }
  if (name === undefined) throw new InputError(`is missing. Say which equity: ${names.join(" or ")}`, ["equity"]);
  throw new InputError(`there is no equity ${name}. ${suggest(name, names)}`, ["equity"]);
}

/** The config's equities that are in this currency, or with none at home. */
export function equitiesIn(
  { equities = {} }: EconomySettings,
  drivers: readonly string[],
  wanted: string | undefined,
): Equity[] {
  return Object.entries(equities).flatMap(([name, { label: _, currency, riskPremium = 0, ...keys }]) =>
    currency === wanted ? [{ ...keys, name, driver: drivers.indexOf(name), riskPremium }] : [],
  );
}
