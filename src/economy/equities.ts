import { InputError } from "../base/errors.js";
import { suggest } from "../base/suggest.js";
import { jumpGrowth } from "../credit/merton/jump-mixture.js";
import type { Vector, Workspace } from "../numerics/workspace.js";
import { crashesFelt, type EconomyModel, type Equity } from "./model.js";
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

/** An equity earns cash, its Brownian shock and its share of the crashes, less what makes it a martingale over cash. */
export function simulateEquity(
  model: EconomyModel,
  equity: Equity,
  shock: Vector,
  crashShock: Vector,
  workspace: Workspace,
): EquityPaths {
  const { dt } = model.grid;
  const { volatility, crashExposure } = equity;
  const [excessReturn, logOverCash] = [workspace.vector(), workspace.vector()];
  const crashDrift = -jumpGrowth(crashesFelt(model.crashes["risk-neutral"], crashExposure)) * dt;
  const varying =
    equity.stochasticVolatility &&
    simulateVolatility(model, equity, shock, workspace, workspace.stream(`volatility:${equity.name}`));
  // ln(return / cash's) = σ·ΔW + crashExposure·ΣJ − (σ²/2 + the priced crashes' growth)·Δ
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
          excessReturn[lane] = crashDrift + now * (shock[lane] - (now * dt) / 2) + crashExposure * crashShock[lane];
        }
        varying.advance(step);
      } else steady(excessReturn, crashDrift - (volatility ** 2 * dt) / 2);
      accumulate(logOverCash);
    },
  };
}

/** The equity that an `equity` key means. Left out, it is the credit cycle's, or the only one. */
export function findEquity({ equities, cycle }: EconomyModel, given: string | undefined): Equity {
  const name = given ?? cycle?.firm.equity.name;
  const found = name === undefined && equities.length === 1 ? equities[0] : equities.find((each) => each.name === name);
  if (found) return found;
  const names = equities.map((each) => each.name);
  if (names.length === 0) {
    throw new InputError("this needs an equity. Add one, as in equities: { uk: { volatility: 16% } }");
  }
  if (name === undefined) throw new InputError(`is missing. Say which equity: ${names.join(" or ")}`, ["equity"]);
  throw new InputError(`there is no equity ${name}. ${suggest(name, names)}`, ["equity"]);
}
