import type { Vector, Workspace } from "../../numerics/workspace.js";
import { byStep, type MarketPaths, type Reader } from "../economy.js";
import { simulateEquity } from "../equities.js";
import { logCashAtHome } from "../gaussian/bonds.js";
import { type FactorPaths, simulateFactors } from "../gaussian/factors.js";
import { shockOf } from "../gaussian/step-law.js";
import { logZero } from "../gaussian/zeros.js";
import type { EconomyModel, Equity } from "../model.js";
import { type Currency, FOREIGN, logCashLevel } from "./calibrate.js";

/** A currency in a workspace's scenarios. Its zeros are priced on the basis `FOREIGN`. */
export interface CurrencyPaths extends MarketPaths {
  /** The log of its cash, in its own money. */
  readonly logCash: Reader;
  /** The log of the home money for a unit of it. */
  readonly logExchangeRate: Reader;
  /** The log of one of its equities, in its own money. */
  logLocal(equity: Equity): Reader;
  /** The index at home of an asset whose opening value is sold forward each step. Ask for it before the first step. */
  hedged(logLocal: Reader): Reader;
  reset(): void;
  /** Call it once the factors at home have moved. */
  advance(step: number): void;
}

/** What a currency takes from the economy at home. */
interface Home {
  readonly shocks: readonly Vector[];
  readonly crashes: Vector;
  readonly factors: FactorPaths;
}

export function simulateCurrency(
  currency: Currency,
  model: EconomyModel,
  home: Home,
  workspace: Workspace,
): CurrencyPaths {
  const { market, exchange } = currency;
  const shockFor = ({ driver }: Equity): Vector => home.shocks[shockOf(model, driver)];
  const factors = simulateFactors(
    market,
    home.shocks.slice(shockOf(model, exchange.driver - market.factors.length)),
    workspace,
  );
  const unhedgedCash = simulateEquity(model, exchange, shockFor(exchange), home.crashes, workspace);
  const equities = currency.equities.map((equity) =>
    simulateEquity(model, equity, shockFor(equity), home.crashes, workspace, currency),
  );
  const cashLevels = byStep(market, (time) => logCashLevel(currency, time));
  const homeLevels = byStep(model, (time) => logCashAtHome(model, time));
  // ln cash = its level + Σ ∫z, over its own factors
  const cash = workspace.combination([[1, factors.cashArea]]);
  // ln exchange rate = ln home cash − ln its cash + ln(its cash, unhedged / home cash)
  const exchangeRate = workspace.combination([
    [1, home.factors.cashArea],
    [-1, factors.cashArea],
    [1, unhedgedCash.logOverCash],
  ]);
  const paths = {
    model: market,
    workspace,
    factors,
    step: 0,
    logCash: (out: Vector): void => cash(out, cashLevels[paths.step]),
    logExchangeRate: (out: Vector): void => exchangeRate(out, homeLevels[paths.step] - cashLevels[paths.step]),
    logLocal(equity: Equity): Reader {
      const { logOverCash } = equities[currency.equities.findIndex(({ name }) => name === equity.name)];
      // ln index = ln its cash + ln(index / its cash)
      const add = workspace.combination([factors.cashArea, logOverCash].map((vector) => [1, vector]));
      return (out) => add(out, cashLevels[paths.step]);
    },
    hedged: (logLocal: Reader): Reader => hedges.add(logLocal),
    reset(): void {
      paths.step = 0;
      for (const part of [factors, unhedgedCash, ...equities, hedges]) part.reset();
    },
    advance(step: number): void {
      paths.step = step;
      factors.advance();
      unhedgedCash.advance(step);
      for (const equity of equities) equity.advance(step);
      hedges.advance();
    },
  };
  const atHome: MarketPaths = {
    model,
    workspace,
    factors: home.factors,
    get step(): number {
      return paths.step;
    },
  };
  const hedges = simulateHedges(paths, atHome);
  return paths;
}

/** Holdings whose opening value is sold forward for a step. Their gain or loss is not hedged, so one can end below 0. */
function simulateHedges(
  abroad: MarketPaths & Pick<CurrencyPaths, "logExchangeRate">,
  home: MarketPaths,
): { add(logLocal: Reader): Reader; reset(): void; advance(): void } {
  const { workspace, model } = home;
  const [forward, other, exchange, now] = Array.from({ length: 4 }, () => workspace.vector());
  const [logForeignZero, logHomeZero] = [logZero(abroad, model.grid.dt, FOREIGN), logZero(home, model.grid.dt)];
  // Covered parity: ln(forward / spot) = ln P(t, t+Δ) abroad − ln P(t, t+Δ) at home
  const parity = workspace.combination([
    [1, forward],
    [-1, other],
  ]);
  const held: { growth: Growth; index: Vector }[] = [];
  const exchangeGrowth = growthOf(abroad.logExchangeRate, workspace);

  function sellForward(): void {
    logForeignZero(forward);
    logHomeZero(other);
    parity(forward);
    workspace.exp(forward, forward);
  }

  return {
    add(logLocal) {
      const index = workspace.vector();
      held.push({ growth: growthOf(logLocal, workspace), index });
      return (out) => out.set(index);
    },
    reset(): void {
      if (held.length === 0) return;
      exchangeGrowth(exchange);
      for (const { growth, index } of held) {
        growth(now);
        index.fill(1);
      }
      sellForward();
    },
    advance(): void {
      if (held.length === 0) return;
      exchangeGrowth(exchange);
      for (const { growth, index } of held) {
        growth(now);
        // return = local return·the exchange rate's + forward / spot − the exchange rate's
        for (let lane = 0; lane < index.length; lane++) index[lane] *= (now[lane] - 1) * exchange[lane] + forward[lane];
      }
      sellForward();
    },
  };
}

/** Writes a level over what it was at the last call. */
type Growth = (out: Vector) => void;

function growthOf(readLog: Reader, workspace: Workspace): Growth {
  const [now, before] = [workspace.vector(), workspace.vector()];
  const change = workspace.combination([
    [1, now],
    [-1, before],
  ]);
  return (out) => {
    readLog(now);
    change(out);
    workspace.exp(out, out);
    before.set(now);
  };
}
