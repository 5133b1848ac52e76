import { jumpVariance } from "../../credit/merton/jump-mixture.js";
import { type CreditCycle, calibrateCycle } from "../../economy/credit-cycle.js";
import { type Firm, turnover } from "../../economy/firm.js";
import type { EconomyModel, Equity } from "../../economy/model.js";
import { coverFor } from "../../layers/bonds/cover.js";
import { outcomeAtMaturity } from "../../layers/firm/at-maturity.js";
import { logPriceOf, poolPrice } from "../../layers/firm/pool-prices.js";
import { interpolate, tabulate } from "../../numerics/look-up-table.js";
import { figuresOf, lessMean } from "./figures.js";
import type { Grade } from "./histories.js";
import { DT, drawShocks, type Shocks, type ShocksRequest } from "./shocks.js";

export type CycleSettings = CreditCycle["settings"];

/** A grade's quoted spread by its cover, and back. */
export interface Quotes {
  spreadAt(cover: number): number;
  coverAt(spread: number): number;
}

/** The figures of a grade on each simulated history, had the cycle these settings and the grade this long-run spread. */
export type Simulator = (settings: CycleSettings, grade: number, longRunSpread: number) => readonly number[][];

const TABLE_CELLS = 120;

export function quotesOf(firm: Firm, tradingCost: number, term: number): Quotes {
  const logPrice = logPriceOf(poolPrice(firm, term, 0));
  return {
    spreadAt: (cover) => tradingCost - logPrice(cover) / term,
    coverAt: (spread) => coverFor(logPrice, spread - tradingCost, term, ["spreads"]),
  };
}

/** In the real world, of bonds that are bought at this spread with the cycle at its level, and held to maturity. */
export function defaultRate(model: EconomyModel, settings: CycleSettings, spread: number, term: number): number {
  const cycle = calibrateCycle(model, settings);
  const cover = quotesOf(cycle.firm, settings.tradingCost, term).coverAt(spread);
  return outcomeAtMaturity({ ...model, cycle }, { firm: cycle.firm, term, cover }, "real-world").defaultProbability;
}

/**
 * Histories with the spans and gaps of the real ones, so that each figure has the bias of the real one's. The shocks
 * are drawn once, which makes the figures smooth in the settings.
 */
export function createSimulator(
  model: EconomyModel,
  equity: Equity,
  grades: readonly Grade[],
  request: Omit<ShocksRequest, "months">,
): Simulator {
  const shocks = drawShocks(model, equity, { ...request, months: monthsOf(grades) });
  const returns = grades.map(({ calendar: { withEquity, step } }) =>
    shocks.map(({ market, crashes }) => {
      const over = (end: number, left: number): number =>
        left === 0
          ? 0
          : equity.volatility * market[end] + equity.crashExposure * crashes[end] + over(end - 1, left - 1);
      return lessMean(Float64Array.from(withEquity, (month) => over(month, step)));
    }),
  );
  const cycles = shocks.map(({ market }) => new Float64Array(market.length));
  const spreads = new Float64Array(monthsOf(grades));
  let [moved, range] = ["", [0, 0]];
  return (settings, grade, longRunSpread) => {
    const { firm } = calibrateCycle(model, settings);
    const key = JSON.stringify([settings.firm, settings.regearing]);
    if (key !== moved) [moved, range] = [key, moveCycles(cycles, shocks, firm, settings.regearing)];
    const { term, calendar } = grades[grade];
    const { spreadAt, coverAt } = quotesOf(firm, settings.tradingCost, term);
    const level = coverAt(longRunSpread);
    const table = tabulate(spreadAt, level + range[0], (range[1] - range[0]) / TABLE_CELLS, TABLE_CELLS);
    const { months } = calendar;
    return cycles.map((cycle, path) => {
      for (let at = 0; at < months.length; at++)
        spreads[months[at]] = Math.max(Number.MIN_VALUE, interpolate(table, spreadAt, level + cycle[months[at]]));
      return figuresOf(calendar, spreads, returns[grade][path]);
    });
  };
}

export function monthsOf(grades: readonly Grade[]): number {
  return 1 + Math.max(...grades.map(({ calendar: { months } }) => months[months.length - 1]));
}

/** Fills in the cycle on each history, and returns the least and the most that it reaches. */
function moveCycles(cycles: Float64Array[], shocks: readonly Shocks[], firm: Firm, regearing: number): number[] {
  const { marketVolatility, sectorVolatility, crashExposure } = firm;
  const { retained, scale } = turnover(regearing, DT);
  const felt = firm.crashes["real-world"];
  const drift = felt.intensity * felt.mean * DT;
  const longRunDeviation = Math.sqrt((firm.commonVariance + jumpVariance(felt)) / (2 * regearing));
  let [least, most] = [0, 0];
  for (const [path, { market, sector, crashes }] of shocks.entries()) {
    const cycle = cycles[path];
    cycle[0] = (longRunDeviation * sector[0]) / Math.sqrt(DT);
    // c′ = exp(−regearing·Δ)·c + scale·(the firm's common shock − its real-world mean)
    for (let month = 1; month < cycle.length; month++) {
      const shock =
        marketVolatility * market[month] + sectorVolatility * sector[month] + crashExposure * crashes[month];
      cycle[month] = retained * cycle[month - 1] + scale * (shock - drift);
      if (cycle[month] < least) least = cycle[month];
      if (cycle[month] > most) most = cycle[month];
    }
  }
  return [least, most];
}
