export type Matrix = readonly (readonly number[])[];

/** A pivot this small, against its diagonal entry, is a variable that the earlier ones fix. */
const ZERO_PIVOT = 1e-13;
const NEGATIVE_PIVOT = -1e-9;
const LEFT_OVER = 1e-6;

/**
 * The lower-triangular L with L·Lᵀ = `matrix`, or undefined if no covariance matrix can be so. Unlike a library's, it
 * takes singular matrices, such as a correlation of 1, and never pivots: a variable added last leaves the others' rows
 * as they were.
 */
export function cholesky(matrix: Matrix): number[][] | undefined {
  const root = matrix.map((row) => row.map(() => 0));
  for (let i = 0; i < matrix.length; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i][j];
      for (let k = 0; k < j; k++) rest -= root[i][k] * root[j][k];
      const scale = Math.sqrt(matrix[i][i] * matrix[j][j]);
      if (i === j) {
        if (!(rest >= NEGATIVE_PIVOT * scale)) return undefined;
        if (rest > ZERO_PIVOT * scale) root[i][i] = Math.sqrt(rest);
      } else if (root[j][j] > 0) root[i][j] = rest / root[j][j];
      else if (Math.abs(rest) > LEFT_OVER * scale) return undefined;
    }
  }
  return root;
}

/** An x with L·Lᵀ·x = `target`, given the `cholesky` root L, or undefined where a singular system has none. */
export function solveWithRoot(root: Matrix, target: readonly number[]): number[] | undefined {
  const x = [...target];
  for (let i = 0; i < x.length; i++) {
    for (let k = 0; k < i; k++) x[i] -= root[i][k] * x[k];
    if (root[i][i] === 0 && Math.abs(x[i]) > 1e-9) return undefined;
    x[i] = root[i][i] === 0 ? 0 : x[i] / root[i][i];
  }
  return solveTransposed(root, x);
}

/** An x with Lᵀ·x = `target`, which is 0 wherever the root L has no pivot. */
export function solveTransposed(root: Matrix, target: readonly number[]): number[] {
  const x = [...target];
  for (let i = x.length - 1; i >= 0; i--) {
    for (let k = i + 1; k < x.length; k++) x[i] -= root[k][i] * x[k];
    x[i] = root[i][i] === 0 ? 0 : x[i] / root[i][i];
  }
  return x;
}
