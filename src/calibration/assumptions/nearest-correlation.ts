import { EigenvalueDecomposition } from "ml-matrix";
import { cholesky, type Matrix } from "../../numerics/cholesky.js";
import { largestEntry } from "../../numerics/square-matrix.js";

const MAX_ROUNDS = 300;
const SPREADING_ROUNDS = 15;

/**
 * The positive semi-definite matrix with the same diagonal that is nearest in its sum of squares, by alternating
 * projections with Dykstra's correction (Higham 2002, algorithm 3.3).
 * @param least the least eigenvalue that it is to have, once it is scaled to a diagonal of ones.
 */
export function nearestCorrelation(matrix: Matrix, least = 0, tolerance = 1e-7): Matrix {
  const wanted = entries(matrix, (value, i, j) => (i === j ? value * (1 - least) : value));
  if (cholesky(wanted)) return matrix;
  let [corrected, positive] = [wanted, wanted];
  for (let round = 0, gap = Infinity; round < MAX_ROUNDS && gap > tolerance; round++) {
    positive = positivePart(corrected);
    // The other projection restores the diagonal, so the correction never reaches any other entry.
    const gaps = wanted.map((row, i) => row[i] - positive[i][i]);
    corrected = entries(corrected, (value, i, j) => (i === j ? value + gaps[i] : value));
    gap = Math.max(...gaps.map(Math.abs));
  }
  // Scaling takes up what is left of the gap, and keeps the matrix positive.
  const scales = wanted.map((row, i) => (positive[i][i] > 0 ? Math.sqrt(row[i] / positive[i][i]) : 0));
  return entries(positive, (value, i, j) => (i === j ? matrix[i][i] : value * scales[i] * scales[j]));
}

/**
 * The nearest matrix may put most of its change on a few entries. This one spreads it, to bring each within `width` if
 * it can: each round aims the worst entries further the other way.
 */
export function evenlyRepaired(matrix: Matrix, least: number, width: number): Matrix {
  const worst = (repaired: Matrix): number => largestEntry(entries(repaired, (value, i, j) => value - matrix[i][j]));
  let best = nearestCorrelation(matrix, least, 1e-4);
  let [aim, last] = [matrix, best];
  for (let round = 0; round < SPREADING_ROUNDS && worst(best) > width; round++) {
    aim = entries(aim, (value, i, j) => {
      const change = last[i][j] - matrix[i][j];
      return value - 2 * Math.sign(change) * Math.max(0, Math.abs(change) - 0.9 * width);
    });
    last = nearestCorrelation(aim, least, 1e-3);
    if (worst(last) < worst(best)) best = last;
  }
  return best;
}

export function leastEigenvalue(matrix: Matrix): number {
  return Math.min(...decomposed(matrix).realEigenvalues);
}

export function entries(matrix: Matrix, change: (value: number, i: number, j: number) => number): number[][] {
  return matrix.map((row, i) => row.map((value, j) => change(value, i, j)));
}

/** The matrix with its negative eigenvalues set to 0. */
function positivePart(matrix: Matrix): number[][] {
  const { realEigenvalues, eigenvectorMatrix } = decomposed(matrix);
  const part = matrix.map((row) => [...row]);
  for (const [at, value] of realEigenvalues.entries()) {
    if (value >= 0) continue;
    const vector = eigenvectorMatrix.getColumn(at);
    for (const [i, row] of part.entries())
      for (let j = 0; j < row.length; j++) row[j] -= value * (vector[i] * vector[j]);
  }
  return part;
}

function decomposed(matrix: Matrix): EigenvalueDecomposition {
  return new EigenvalueDecomposition(
    matrix.map((row) => [...row]),
    { assumeSymmetric: true },
  );
}
