import type { Matrix } from "./cholesky.js";

const MAX_LOG_TERMS = 5000;
const NEGLIGIBLE = 1e-18;

export function identity(size: number): number[][] {
  return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => (i === j ? 1 : 0)));
}

export function multiply(left: Matrix, right: Matrix): number[][] {
  return left.map((row) => right[0].map((_, j) => row.reduce((sum, value, k) => sum + value * right[k][j], 0)));
}

/** `matrix` to a whole power, by repeated squaring. */
export function matrixPower(matrix: Matrix, power: number): number[][] {
  if (power === 0) return identity(matrix.length);
  const half = matrixPower(matrix, Math.floor(power / 2));
  const even = multiply(half, half);
  return power % 2 === 0 ? even : multiply(even, matrix);
}

/**
 * exp(`time` · `matrix`). The diagonal is first shifted up to 0 or more, so that for a generator every term of the
 * series is positive, and rounding cannot make a probability negative.
 */
export function matrixExp(matrix: Matrix, time: number): number[][] {
  const shift = Math.max(0, ...matrix.map((row, i) => -row[i]));
  const pieces = 2 ** Math.max(0, Math.ceil(Math.log2(time * (shift + largestEntry(matrix) * matrix.length))));
  const piece = matrix.map((row, i) => row.map((value, j) => ((value + (i === j ? shift : 0)) * time) / pieces));
  let term = scale(identity(matrix.length), Math.exp((-shift * time) / pieces));
  let sum = term;
  for (let order = 1; largestEntry(term) > NEGLIGIBLE; order++) {
    term = scale(multiply(term, piece), 1 / order);
    sum = add(sum, term, 1);
  }
  return matrixPower(sum, pieces);
}

/** The logarithm by its series about the identity, or undefined if an eigenvalue lies about 1 or more away from 1. */
export function matrixLog(matrix: Matrix): number[][] | undefined {
  const gap = add(identity(matrix.length), matrix, -1);
  let power = gap;
  let sum = scale(gap, -1);
  for (let order = 2; order < MAX_LOG_TERMS; order++) {
    power = multiply(power, gap);
    sum = add(sum, power, -1 / order);
    if (largestEntry(power) < NEGLIGIBLE) return sum;
  }
  return undefined;
}

function add(matrix: Matrix, other: Matrix, times: number): number[][] {
  return matrix.map((row, i) => row.map((value, j) => value + times * other[i][j]));
}

function scale(matrix: Matrix, factor: number): number[][] {
  return matrix.map((row) => row.map((value) => value * factor));
}

export function largestEntry(matrix: Matrix): number {
  return Math.max(...matrix.map((row) => Math.max(...row.map(Math.abs))));
}
