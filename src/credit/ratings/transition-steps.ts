import { InputError } from "../../base/errors.js";
import type { Matrix } from "../../numerics/cholesky.js";
import { matrixExp, matrixLog, matrixPower, multiply } from "../../numerics/square-matrix.js";
import { normalised } from "../../numerics/sums.js";

/**
 * Transitions over any number of years, with default last: a power of the matrix for the whole years (Exley & Smith
 * 2002, 3.7), and its `generator` for a fraction left over.
 */
export function transitionOver(oneYear: Matrix, years: number): number[][] {
  const whole = matrixPower(oneYear, Math.floor(years));
  if (Number.isInteger(years)) return whole;
  const rows = multiply(whole, matrixExp(generator(oneYear), years % 1));
  return rows.map(normalised);
}

/**
 * The valid generator nearest to the matrix's logarithm (the quasi-optimisation of Kreinin & Sidelnikova 2001). The
 * logarithm itself has negative rates wherever the matrix has a 0 that two moves could reach. Zeroing those and
 * charging them to the diagonal is simpler, but nearly doubles the error in the low grades' defaults.
 */
export function generator(oneYear: Matrix): number[][] {
  const logarithm = matrixLog(oneYear);
  if (logarithm) return logarithm.map(nearestRates);
  throw new InputError(
    "so few issuers keep their grade that the matrix cannot be split into fractions of a year. Use whole years",
  );
}

/** The constant yearly rate of default that gives this cumulative probability (Exley & Smith 2002, 3.4). */
export function annualisedDefault(cumulative: number, years: number): number {
  return -Math.log1p(-cumulative) / years;
}

/** The nearest row that sums to 0 and is negative only on the diagonal: all fall alike, but none off it below 0. */
function nearestRates(row: readonly number[], diagonal: number): number[] {
  const rates = row.filter((_, j) => j !== diagonal).sort((one, other) => other - one);
  let [sum, kept] = [row[diagonal], 1];
  for (const rate of rates) {
    if (rate <= sum / kept) break;
    [sum, kept] = [sum + rate, kept + 1];
  }
  return row.map((rate, j) => (j === diagonal ? rate - sum / kept : Math.max(0, rate - sum / kept)));
}
