import { gradeLabel } from "../../../base/names.js";
import type { Reader } from "../../../economy/economy.js";
import { driftAt, type Equity } from "../../../economy/model.js";
import type { Matrix } from "../../../numerics/cholesky.js";
import { ageAfterStep, holdPool } from "../../bonds/held-pool.js";
import type { LayerPaths, SimulationContext } from "../../layer.js";
import { migrator } from "./copula.js";

export interface Migration {
  readonly equity: Equity;
  readonly correlation: number;
  /** Best first. The states are these, and then default. */
  readonly grades: readonly string[];
  /** The state in which a new pool starts. */
  readonly start: number;
  readonly thresholds: Matrix;
  /** A bond's price over the gilt's, by its age in steps and its state. The last row is its payoff. */
  readonly prices: Matrix;
  /** The same for each later pool, where views change the premium. Otherwise all are like the first. */
  readonly laterPrices: readonly Matrix[];
}

export function shareColumn(grade: string): string {
  return `${gradeLabel(grade)}_share`;
}

/** The pool is so large that, given the equity's shock, its shares follow with no noise of their own. */
export function simulateMigration(migration: Migration, { economy }: SimulationContext): LayerPaths {
  const { equity, correlation, grades, start, thresholds, prices, laterPrices } = migration;
  const { workspace, model } = economy;
  const { dt } = model.grid;
  const life = prices.length - 1;
  const load = correlation / Math.sqrt(dt);
  // the mean of the firms' draws = correlation·(ΔW − its real-world mean) / √Δ
  const tilt = workspace.combination([[load, economy.equity(equity).shock]]);
  const migrate = migrator(workspace, thresholds, Math.sqrt(1 - correlation ** 2));
  const mean = workspace.vector();
  const shares = prices[0].map(() => workspace.vector());
  // price over the gilt's = Σ share·price, over the grades and default, as if each pool had cost what the first did
  const worth = workspace.combination(shares.map((share) => [0, share]));
  const pool = holdPool(economy, life, prices[0][start], (out) => {
    const own = laterPrices[Math.floor((economy.step - 1) / life) - 1] ?? prices;
    worth.weights.set(own[ageAfterStep(economy, life)].map((price) => price * (prices[0][start] / own[0][start])));
    worth(out);
  });
  const replace = (): void => {
    for (const share of shares) share.fill(0);
    shares[start].fill(1);
  };
  const readers: Record<string, Reader> = { index: pool.index };
  for (const [state, column] of [...grades.map(shareColumn), "defaulted"].entries()) {
    readers[column] = (out) => out.set(shares[state]);
  }
  return {
    readers,
    reset(): void {
      pool.reset();
      replace();
    },
    advance(): void {
      tilt(mean, -load * driftAt(model, equity.driver, economy.step - 1) * dt);
      migrate(shares, mean);
      if (pool.advance()) replace();
    },
  };
}
