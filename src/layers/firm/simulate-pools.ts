import { exponential } from "../../economy/columns.js";
import type { Economy, Reader } from "../../economy/economy.js";
import { commonShock, commonSurprise, meanShock, turnover } from "../../economy/firm.js";
import { logRolledZero } from "../../economy/gaussian/zeros.js";
import type { LookUp } from "../../numerics/look-up-table.js";
import type { Term, Vector } from "../../numerics/workspace.js";
import type { LayerPaths, SimulationContext } from "../layer.js";
import type { Pool, PoolsPlan } from "./calibrate-pools.js";
import { logPriceOf } from "./pool-prices.js";

/** The deviation of cover from its level, which every pool shares. */
interface Deviation {
  /** After the last step's common shock, at which the pools sell. */
  readonly shocked: Vector;
  /** After turnover, at which they buy again. */
  readonly quoted: Vector;
}

interface Prices {
  readonly bought: LookUp;
  readonly sold: LookUp;
  readonly drift: number;
  readonly tradingCost: number;
  readonly logGilt: Reader;
}

/** Each step a pool takes the common shock, sells its bonds at their Merton value, and buys its grade again. */
export function simulatePools(plan: PoolsPlan, { economy }: SimulationContext): LayerPaths {
  const { firm, regearing, tradingCost, terms } = plan;
  const { workspace, model } = economy;
  const deviation: Deviation = { shocked: workspace.vector(), quoted: workspace.vector() };
  const { retained, scale } = turnover(regearing, model.grid.dt);
  // With c = x − level: bonds are sold at c + shock, and bought again at c′ = exp(−regearing·Δ)·c + scale·(shock − its mean).
  const shock = workspace.combination([[1, deviation.quoted], ...commonShock(economy, firm)]);
  const turnOver = workspace.combination([
    [retained, deviation.quoted],
    ...commonSurprise(economy, firm).map(([weight, vector]): Term => [scale * weight, vector]),
  ]);
  const pools = terms.flatMap(({ term, bought, sold, drift, pools }) => {
    const prices: Prices = {
      bought: workspace.lookUp(bought.table, logPriceOf(bought)),
      sold: workspace.lookUp(sold.table, logPriceOf(sold)),
      drift,
      tradingCost,
      logGilt: logRolledZero(economy, term),
    };
    return pools.map((pool) => simulatePool(economy, pool, prices, deviation, retained));
  });
  return {
    readers: Object.assign({}, ...pools.map(({ readers }) => readers)),
    reset(): void {
      deviation.quoted.fill(0);
      for (const pool of pools) pool.reset();
    },
    advance(): void {
      shock(deviation.shocked);
      turnOver(deviation.quoted, -scale * meanShock(model, firm, economy.step - 1));
      for (const pool of pools) pool.advance();
    },
    afterRow(): void {
      for (const pool of pools) pool.afterRow();
    },
  };
}

/** The index and the loss are linear in the running sums of the log prices, so a step costs two look-ups. */
function simulatePool(
  economy: Economy,
  { bond, spread, level, longRunLevel }: Pool,
  { bought, sold, drift, tradingCost, logGilt }: Prices,
  { shocked, quoted }: Deviation,
  retained: number,
): Required<LayerPaths> {
  const { workspace } = economy;
  const { term, stem } = bond;
  const [sales, purchases, price, lossBefore] = Array.from({ length: 4 }, () => workspace.vector());
  let levelNow = level;
  let lastRow = 0;
  const reprice = (): void => bought(price.fill(0), quoted, levelNow);
  // ln(index / gilt) = Σ ln f(x sold, τ−Δ) − Σ ln f(x bought, τ). `purchases` has the last purchase and lacks today's.
  const overGilt = workspace.combination([
    [1, sales],
    [-1, purchases],
    [1, price],
  ]);
  // spread = −ln f(x, τ) / τ + tradingCost
  const toSpread = workspace.combination([[-1 / term, price]]);
  // loss = spread before·τ − spread after·(τ − Δ) − ln(return over the gilt's)
  //      = (1 − Δ/τ)·ln f(x bought, τ) − ln f(x sold, τ−Δ) + tradingCost·Δ
  const lossSoFar: Term[] = [
    [1 - economy.model.grid.dt / term, purchases],
    [-1, sales],
  ];
  const [markLoss, loss] = [workspace.combination(lossSoFar), workspace.combination([...lossSoFar, [-1, lossBefore]])];
  const logOverGilt: Reader = (out) => {
    if (economy.step === 0) return void out.fill(0);
    reprice();
    overGilt(out, (spread - tradingCost) * term);
  };
  return {
    readers: {
      [`${stem}index`]: exponential(economy, logGilt, logOverGilt),
      [`${stem}spread`]: (out) => {
        reprice();
        toSpread(out, tradingCost);
      },
      [`${stem}loss`]: (out) => loss(out, tradingCost * (economy.step - lastRow) * economy.model.grid.dt),
    },
    reset(): void {
      levelNow = level;
      lastRow = 0;
      for (const sum of [sales, purchases, lossBefore]) sum.fill(0);
    },
    advance(): void {
      sold(sales, shocked, levelNow + drift);
      levelNow = longRunLevel + retained * (levelNow - longRunLevel);
      bought(purchases, quoted, levelNow);
    },
    afterRow(): void {
      markLoss(lossBefore);
      lastRow = economy.step;
    },
  };
}
