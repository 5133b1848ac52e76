import { InputError, under } from "../../../base/errors.js";
import { suggest } from "../../../base/suggest.js";
import type { TransitionMatrix } from "../../../credit/ratings/transition-matrix.js";
import { transitionOver } from "../../../credit/ratings/transition-steps.js";
import { findEquity } from "../../../economy/equities.js";
import { driftAt, type EconomyModel, type Measure } from "../../../economy/model.js";
import { matrixPower, multiply } from "../../../numerics/square-matrix.js";
import { dot } from "../../../numerics/sums.js";
import { forwardMean } from "../../bonds/against-gilt.js";
import { defaultFindings } from "../../bonds/findings.js";
import { poolLife } from "../../bonds/held-pool.js";
import { bestFirst } from "../../bonds/rating-scale.js";
import type { BondFindings } from "../../manifest-entry.js";
import { thresholdsOf, tiltedMatrix } from "./copula.js";
import type { Migration } from "./simulate.js";

export interface MigrationSettings {
  readonly equity?: string;
  readonly matrix: TransitionMatrix;
  readonly grade: string;
  readonly term: number;
  readonly correlation: number;
  readonly recovery: number;
}

/** Prices the bonds back from maturity, with the matrix that the deflator implies for each step. */
export function calibrateMigration(model: EconomyModel, settings: MigrationSettings): Migration {
  const { matrix, grade, term, correlation, recovery } = settings;
  const { dt } = model.grid;
  const equity = findEquity(model, settings.equity);
  const life = poolLife(model, term);
  const grades = bestFirst(matrix.grades);
  const start = grades.indexOf(grade);
  if (start < 0) throw new InputError(`the matrix has no grade ${grade}. ${gradeAdvice(grade, grades)}`, ["grade"]);
  const order = [...grades.map((name) => matrix.grades.indexOf(name)), grades.length];
  const oneYear = order.map((from) => order.map((to) => matrix.oneYear[from][to]));
  const thresholds = thresholdsOf(under(["matrix"], () => transitionOver(oneYear, dt)));
  const pools = model.views ? Math.floor(model.grid.steps / life) + 1 : 1;
  const byPool = Array.from({ length: pools }, (_, pool) => {
    const prices = [[...grades.map(() => 1), recovery]];
    for (let left = 1; left <= life; left++) {
      const surprise =
        forwardMean(model, equity, left * dt) - driftAt(model, equity.driver, (pool + 1) * life - left) * dt;
      const priced = tiltedMatrix(thresholds, (correlation * surprise) / Math.sqrt(dt));
      prices.push(priced.map((row) => dot(row, prices[left - 1])));
    }
    return prices.reverse();
  });
  if (recovery === 0 && (Math.abs(correlation) === 1 || byPool.some(([cost]) => cost[start] === 0))) {
    throw new InputError("the whole pool can default at once, which would end the index. Give a recovery above 0", [
      "recovery",
    ]);
  }
  return { equity, correlation, grades, start, thresholds, prices: byPool[0], laterPrices: byPool.slice(1) };
}

/** A file with no labels has its rows numbered. */
function gradeAdvice(grade: string, grades: readonly string[]): string {
  if (grades.some((name, at) => name !== String(at + 1))) return suggest(grade, grades);
  return (
    `Its rows are numbered from 1 to ${grades.length}. Give one of those numbers, or name a file's rows with ` +
    "matrix.grades, as in { file: matrix.csv, grades: [AAA, AA, A] }"
  );
}

/** The mean share of a pool in each state, this many steps after it was bought. */
export function meanShares(model: EconomyModel, migration: Migration, steps: number, measure: Measure): number[] {
  const { equity, correlation, thresholds, start } = migration;
  const tilted = (drift: number): number[][] =>
    tiltedMatrix(thresholds, -correlation * (drift * Math.sqrt(model.grid.dt)));
  if (measure === "real-world") return matrixPower(tilted(0), steps)[start];
  const matrices = Array.from({ length: steps }, (_, step) => tilted(driftAt(model, equity.driver, step)));
  return matrices.reduce(multiply, matrixPower(tilted(0), 0))[start];
}

/** The model's spread beside the default rate, over the pool's whole life (Exley & Smith 2002, 3.15). */
export function migrationFindings(model: EconomyModel, asset: string, migration: Migration): BondFindings {
  const { grades, start, prices } = migration;
  const life = prices.length - 1;
  const term = life / model.grid.stepsPerYear;
  const shares = meanShares(model, migration, life, "real-world");
  const spread = 0 - Math.log(prices[0][start]) / term;
  const expectedLoss = 0 - Math.log(dot(shares, prices[life])) / term;
  return {
    asset,
    term,
    grade: grades[start],
    spread,
    expectedLoss,
    riskPremium: spread - expectedLoss,
    ...defaultFindings(Math.min(1, shares[grades.length]), term),
  };
}
