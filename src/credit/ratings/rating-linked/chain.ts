import { InputError } from "../../../base/errors.js";
import { dot, sum } from "../../../numerics/sums.js";
import { fitChain, type PremiumOn } from "../jarrow-lando-turnbull.js";
import type { TransitionMatrix } from "../transition-matrix.js";
import type { RatedFirm } from "./firm.js";

export interface ChainValues {
  /** By grade, for a face value of 1. */
  readonly values: readonly { readonly straight: number; readonly linked: number }[];
  readonly warnings: readonly string[];
}

/**
 * The straight and the linked bond by Jarrow, Lando & Turnbull, fitted to each grade's spread at every term. After
 * default both pay `recovery` of what the straight bond promised.
 */
export function chainValues(
  { coupons, rate, term }: RatedFirm,
  matrix: TransitionMatrix,
  spreads: Readonly<Record<string, number>>,
  recovery: number,
  premiumOn?: PremiumOn,
): ChainValues {
  const merged = mergeLowGrades(matrix, Object.keys(spreads));
  const targets = Array.from({ length: term }, () => Object.values(spreads));
  const chain = fitChain(merged, targets, recovery, premiumOn);
  const value = (grade: number, paid: readonly number[]): number =>
    chain.years.reduce((total, { fromToday }, index) => {
      const principal = index + 1 === term ? 1 : 0;
      const payments = [...paid.map((coupon) => coupon + principal), recovery * (coupons[grade] + principal)];
      return total + Math.exp(-rate * (index + 1)) * dot(fromToday[grade], payments);
    }, 0);
  const values = coupons.map((own, grade) => ({
    straight: value(grade, Array<number>(coupons.length).fill(own)),
    linked: value(grade, coupons),
  }));
  return { values, warnings: [...merged.notes, ...chain.warnings] };
}

/** Counts a move to any grade below the last of `grades` as a move to that one, as Yahagi & Miyazaki do below BB. */
function mergeLowGrades(matrix: TransitionMatrix, grades: readonly string[]): TransitionMatrix {
  if (grades.some((grade, index) => grade !== matrix.grades[index])) {
    throw new InputError(`give the matrix's grades from the top, in its order: ${matrix.grades.join(", ")}`, [
      "spreads",
    ]);
  }
  const [lowest, dropped] = [grades.length - 1, matrix.grades.slice(grades.length)];
  if (dropped.length === 0) return matrix;
  const oneYear = matrix.oneYear
    .toSpliced(grades.length, dropped.length)
    .map((row) => [...row.slice(0, lowest), sum(row.slice(lowest, -1)), ...row.slice(-1)]);
  return {
    grades,
    oneYear,
    notes: [...matrix.notes, `Moves to ${dropped.join(", ")} count as moves to ${grades[lowest]}.`],
  };
}
