import { InputError, under } from "../../base/errors.js";
import { MAX_YEARS } from "../../base/terms.js";
import type { Matrix } from "../../numerics/cholesky.js";
import { sum } from "../../numerics/sums.js";
import { finite, requirePositive, requireWithin } from "../checks.js";
import { labelRows, type TransitionMatrix, type TransitionTable, transitionMatrix } from "./transition-matrix.js";
import { annualisedDefault, transitionOver } from "./transition-steps.js";

export interface MatrixInputs {
  /** A year's transitions, in decimals or percent: rows with default last, or `{from: {to: probability}}`. */
  readonly matrix: Matrix | TransitionTable;
  /** The names of bare rows. */
  readonly grades?: readonly string[];
}

export interface TransitionInputs extends MatrixInputs {
  readonly years: readonly number[];
}

/** By grade, a figure for each year. */
export type ByGrade = Readonly<Record<string, readonly number[]>>;

export interface TransitionResult {
  readonly cumulativeDefault: ByGrade;
  readonly annualisedDefault: ByGrade;
  /** What was changed in the matrix. */
  readonly warnings: readonly string[];
}

/** Default rates over any years, from a year's transitions (Exley & Smith 2002, 3.4-3.7). */
export function transition(inputs: TransitionInputs): TransitionResult {
  const { grades, oneYear, notes } = matrixOf(inputs);
  for (const years of inputs.years) {
    requirePositive({ years });
    requireWithin({ years }, 0, MAX_YEARS);
  }
  const over = inputs.years.map((years) => transitionOver(oneYear, years));
  const cumulative = (grade: number): number[] => over.map((rows) => Math.min(1, rows[grade][grades.length]));
  const annualised = (grade: number): number[] =>
    cumulative(grade).map((chance, index) => {
      const years = inputs.years[index];
      // Near 1, the chance of default has lost the digits that the chance of survival still has.
      const survival = sum(over[index][grade].slice(0, -1));
      return chance < 0.5 ? annualisedDefault(chance, years) : -Math.log(survival) / years;
    });
  return finite({
    cumulativeDefault: byGrade(grades, cumulative),
    annualisedDefault: byGrade(grades, annualised),
    warnings: notes,
  });
}

/** The matrix of a model's inputs, checked. */
export function matrixOf({ matrix, grades }: MatrixInputs): TransitionMatrix {
  if (isRows(matrix)) return under(["matrix"], () => transitionMatrix(labelRows(matrix, grades)));
  const checked = under(["matrix"], () => transitionMatrix(matrix));
  const agreed =
    !grades || (grades.length <= checked.oneYear.length && checked.grades.every((name, i) => name === grades[i]));
  if (agreed) return checked;
  throw new InputError(`the matrix names its own grades: ${checked.grades.join(", ")}. Leave grades out`, ["grades"]);
}

export function byGrade<T>(grades: readonly string[], value: (index: number) => T): Record<string, T> {
  return Object.fromEntries(grades.map((grade, index) => [grade, value(index)]));
}

function isRows(matrix: MatrixInputs["matrix"]): matrix is Matrix {
  return Array.isArray(matrix);
}
