import type { Economy } from "../../../economy/economy.js";
import { commonShock, type Firm, ownVariance } from "../../../economy/firm.js";
import { type LookUp, tabulate } from "../../../numerics/look-up-table.js";
import type { Vector } from "../../../numerics/workspace.js";
import { ageAfterStep, holdPool } from "../../bonds/held-pool.js";
import { logPriceOf, poolPrice } from "../../firm/pool-prices.js";
import type { LayerPaths, SimulationContext } from "../../layer.js";

/** Cubics this close are good to about 2e-7 of price, and their errors average out over the issuers. */
const CELLS_PER_DEVIATION = 16;
const WIDEST_CELL = 0.05;
/** A table spans this many deviations of cover. Beyond it, prices are worked out in full. */
const DEVIATIONS = 12;

export interface Portfolio {
  readonly firm: Firm;
  readonly term: number;
  readonly spread: number;
  /** A part of the spread, which is paid out of what the bonds pay. */
  readonly tradingCost: number;
  readonly issuers: number;
  /** Each firm's when its bond is bought: the log of its forward value over its debt. */
  readonly cover: number;
  /** What is added to the common shock in each step of the bonds' life. */
  readonly drifts: readonly number[];
}

/** Each firm takes the common shock and one of its own. At maturity it pays its debt, or what is left of it. */
export function simulatePortfolio(portfolio: Portfolio, { economy, name }: SimulationContext): LayerPaths {
  const { firm, term, spread, tradingCost, issuers, cover, drifts } = portfolio;
  const { workspace, model } = economy;
  const life = drifts.length;
  const variance = ownVariance(firm) * model.grid.dt;
  const stream = workspace.stream(`layer:${name}`);
  const [common, own, defaults] = [workspace.vector(), workspace.vector(), workspace.vector()];
  const shock = workspace.combination(commonShock(economy, firm));
  const covers = Array.from({ length: issuers }, () => workspace.vector());
  // x′ = x + common shock + drift + own volatility·√Δ·Z, for each firm
  const moves = covers.map((each) =>
    workspace.combination([
      [1, each],
      [1, common],
      [Math.sqrt(variance), own],
    ]),
  );
  const prices = new Array<LookUp | undefined>(life);
  // price over the gilt's = the firms' mean of f(x, τ), which at maturity is 1, or (1 − bankruptcyCost)·exp(x) if x < 0
  const average = (out: Vector): void => {
    const age = ageAfterStep(economy, life);
    out.fill(0);
    if (age === life) for (const each of covers) addPayoff(out, each, 1 - firm.bankruptcyCost);
    else {
      prices[age] ??= priceTable(economy, portfolio, age);
      for (const each of covers) prices[age](out, each, 0);
    }
    for (let lane = 0; lane < out.length; lane++) out[lane] /= issuers;
  };
  const pool = holdPool(economy, life, Math.exp(-(spread - tradingCost) * term), average);
  return {
    readers: { index: pool.index, defaults: (out) => out.set(defaults) },
    reset(): void {
      pool.reset();
      defaults.fill(0);
      for (const each of covers) each.fill(cover);
    },
    advance(): void {
      shock(common, drifts[ageAfterStep(economy, life) - 1] - variance / 2);
      for (let issuer = 0; issuer < issuers; issuer++) {
        stream.normals(own);
        moves[issuer](covers[issuer]);
      }
      if (!pool.advance()) return;
      for (const each of covers) {
        for (let lane = 0; lane < each.length; lane++) if (each[lane] < 0) defaults[lane]++;
        each.fill(cover);
      }
    },
    afterRow: () => void defaults.fill(0),
  };
}

function addPayoff(sum: Vector, covers: Vector, kept: number): void {
  for (let lane = 0; lane < sum.length; lane++) sum[lane] += covers[lane] < 0 ? kept * Math.exp(covers[lane]) : 1;
}

/** One bond's price over the gilt's at this age, by its firm's cover (Exley & Smith 2002, 5.28). */
function priceTable({ model, workspace }: Economy, { firm, term, cover, drifts }: Portfolio, age: number): LookUp {
  const left = (drifts.length - age) * model.grid.dt;
  const logPrice = logPriceOf(poolPrice(firm, left, 0));
  const price = (at: number): number => Math.exp(logPrice(at));
  // Young firms' covers have not spread far, so the same cells can be packed closer.
  const reach = Math.max(1 / 3, Math.sqrt(age / drifts.length));
  const spacing = Math.min(WIDEST_CELL, (reach * firm.volatility * Math.sqrt(left)) / CELLS_PER_DEVIATION);
  const cells = spacing < 1e-7 ? 0 : Math.ceil(DEVIATIONS * CELLS_PER_DEVIATION * Math.sqrt(term / left));
  const centre = cover - (firm.volatility ** 2 * (term - left)) / 2;
  return workspace.lookUp(tabulate(price, centre - (cells * spacing) / 2, spacing, cells), price);
}
