import { cholesky, type Matrix, solveWithRoot } from "../numerics/cholesky.js";
import { identity } from "../numerics/square-matrix.js";
import { dot } from "../numerics/sums.js";

export interface Regression {
  readonly coefficients: readonly number[];
  /** Of the coefficients, and last of `deviation`. */
  readonly covariance: Matrix;
  /** The standard deviation of what is left over. */
  readonly deviation: number;
}

/**
 * Least squares, or undefined if the regressors are not independent. Returns have fat tails and bunched volatility,
 * so the covariance is White's (1980), scaled by n/(n - k), and not the textbook's.
 */
export function regress(regressors: Matrix, targets: readonly number[]): Regression | undefined {
  const inverse = invert(crossProducts(regressors));
  if (!inverse) return undefined;
  const moments = inverse.map((_, j) => regressors.reduce((sum, row, at) => sum + row[j] * targets[at], 0));
  const coefficients = inverse.map((row) => dot(row, moments));
  const residuals = targets.map((target, at) => target - dot(regressors[at], coefficients));
  const [size, freedom] = [targets.length, targets.length - coefficients.length];
  const squares = dot(residuals, residuals);
  const deviation = Math.sqrt(squares / freedom);
  const influences = residuals.map((residual, at) => [
    ...inverse.map((row) => dot(row, regressors[at]) * residual),
    deviation === 0 ? 0 : (residual ** 2 - squares / size) / (2 * deviation * freedom),
  ]);
  const covariance = crossProducts(influences).map((row) => row.map((cell) => (cell * size) / freedom));
  return { coefficients, covariance, deviation };
}

/** XᵀX. */
export function crossProducts(rows: Matrix): number[][] {
  return rows[0].map((_, i) => rows[0].map((_, j) => rows.reduce((sum, row) => sum + row[i] * row[j], 0)));
}

/** The inverse of a symmetric matrix, if it is positive definite. */
export function invert(matrix: Matrix): number[][] | undefined {
  const root = cholesky(matrix);
  if (!root || root.some((row, at) => !(row[at] > 0))) return undefined;
  return identity(matrix.length).map((row) => solveWithRoot(root, row) ?? []);
}
