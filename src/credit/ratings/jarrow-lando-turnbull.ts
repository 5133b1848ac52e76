import { InputError, under } from "../../base/errors.js";
import { basisPoints, percent } from "../../base/quantities.js";
import { suggest } from "../../base/suggest.js";
import { MAX_YEARS, valueAtTerm } from "../../base/terms.js";
import { boundedLeastSquares } from "../../numerics/bounded-least-squares.js";
import type { Matrix } from "../../numerics/cholesky.js";
import { identity, multiply } from "../../numerics/square-matrix.js";
import { sum } from "../../numerics/sums.js";
import { finite, requireFinite, requireWhole, requireWithin } from "../checks.js";
import { defaultAtSpread, spreadAtDefault } from "./jarrow-turnbull.js";
import { type ByGrade, byGrade, type MatrixInputs, matrixOf } from "./transition.js";
import type { TransitionMatrix } from "./transition-matrix.js";

/**
 * What a grade's risk premium multiplies: `moves`, every change of grade (Jarrow, Lando & Turnbull 1997), or
 * `survival`, every outcome but default (Kijima & Komoribayashi 1998), which needs no history of default.
 */
export type PremiumOn = "moves" | "survival";

export interface JarrowLandoTurnbullInputs extends MatrixInputs {
  /** `{grade: {whole years: zero spread}}`, for every grade. Straight between terms, and flat beyond them. */
  readonly spreads: Readonly<Record<string, Readonly<Record<number, number>>>>;
  readonly rate: number;
  /** The share of a zero that is still paid when due after default. */
  readonly recovery: number;
  /** `moves` by default. */
  readonly premiumOn?: PremiumOn;
}

export interface JarrowLandoTurnbullResult {
  /** From 1 to the longest term. */
  readonly years: readonly number[];
  /** For the year that ends then. */
  readonly riskPremium: ByGrade;
  readonly riskNeutralCumulativeDefault: ByGrade;
  /** Of a zero that promises 100. */
  readonly price: ByGrade;
  /** As fitted. A warning names each grade that misses the spreads given. */
  readonly spread: ByGrade;
  readonly warnings: readonly string[];
}

export interface RiskNeutralChain {
  /** For each year: the risk-neutral transitions from today to its end, and each grade's premium within it. */
  readonly years: readonly { readonly fromToday: Matrix; readonly premiums: readonly number[] }[];
  readonly warnings: readonly string[];
}

/** The chance of default that a grade with none on record is given, so that its premium has something to multiply. */
const LEAST_DEFAULT = 1e-4;
const NOTABLE_MISS = 1e-6;

/** Risky zeros by grade, with risk premiums fitted to spreads a year at a time (Yahagi & Miyazaki, 4-10). */
export function jarrowLandoTurnbull(inputs: JarrowLandoTurnbullInputs): JarrowLandoTurnbullResult {
  const { rate, recovery, premiumOn } = inputs;
  requireFinite({ rate });
  const matrix = matrixOf(inputs);
  const { grades } = matrix;
  const chain = fitChain(
    matrix,
    under(["spreads"], () => yearlySpreads(inputs.spreads, grades)),
    recovery,
    premiumOn,
  );
  const each = (figure: (chance: number, years: number) => number): ByGrade =>
    byGrade(grades, (i) => chain.years.map(({ fromToday }, index) => figure(fromToday[i][grades.length], index + 1)));
  return finite({
    years: chain.years.map((_, index) => index + 1),
    riskPremium: byGrade(grades, (i) => chain.years.map(({ premiums }) => premiums[i])),
    riskNeutralCumulativeDefault: each((chance) => chance),
    price: each((chance, years) => 100 * Math.exp(-rate * years) * (1 - (1 - recovery) * chance)),
    spread: each((chance, years) => spreadAtDefault(chance, recovery, years)),
    warnings: [...matrix.notes, ...chain.warnings],
  });
}

/**
 * Fits `spreads`, a row of grades for each year. Each year's chances of default are linear in its premiums, but the
 * exact solution often has negative probabilities: so it is least squares, within the premiums that have none.
 */
export function fitChain(
  { grades, oneYear }: TransitionMatrix,
  spreads: Matrix,
  recovery: number,
  premiumOn: PremiumOn = "moves",
): RiskNeutralChain {
  requireWithin({ recovery }, 0, 1);
  const last = grades.length;
  const rows = grades.map((grade, i) => under(["matrix", grade], () => ROWS[premiumOn](oneYear[i], i)));
  const limits = rows.map(({ most }) => most);
  let [fromToday, chances] = [identity(last + 1), grades.map((_, i) => Math.min(limits[i], oneYear[i][last]))];
  const years = spreads.map((targets, index) => {
    const wanted = grades.map((grade, i) =>
      under(["spreads", grade], () => defaultAtSpread(targets[i], recovery, index + 1) - fromToday[i][last]),
    );
    const fitted = boundedLeastSquares(fromToday.slice(0, last), wanted, limits, chances);
    if (!fitted)
      throw new InputError(`the fit of year ${index + 1} did not settle. Smooth the spreads, or fit fewer years`);
    chances = fitted;
    fromToday = multiply(fromToday, [...rows.map((row, i) => row.at(chances[i])), oneYear[last]]);
    return { fromToday, premiums: rows.map((row, i) => row.premium(chances[i])) };
  });

  const raised = premiumOn === "moves" ? grades.filter((_, i) => oneYear[i][last] === 0) : [];
  const misses = grades.flatMap((grade, i) => {
    const fitted = years.map((year, index) => spreadAtDefault(year.fromToday[i][last], recovery, index + 1));
    const gaps = fitted.map((spread, index) => Math.abs(spread - spreads[index][i]));
    const worst = gaps.indexOf(Math.max(...gaps));
    const miss = `${grade} at year ${worst + 1} (${basisPoints(fitted[worst])} for ${basisPoints(spreads[worst][i])})`;
    return gaps[worst] > NOTABLE_MISS ? [miss] : [];
  });
  const advice = premiumOn === "moves" ? " Setting premiumOn to survival often fits better." : "";
  const warnings = [
    ...raised.map(
      (grade) => `${grade} has no defaults for a premium to scale, so was given ${percent(LEAST_DEFAULT)} a year.`,
    ),
    ...(misses.length > 0
      ? [
          `No premiums fit every spread with probabilities from 0 to 1. The worst misses are ${misses.join(", ")}.${advice}`,
        ]
      : []),
  ];
  return { years, warnings };
}

/** A grade's risk-neutral row, as a function of its chance of default in the year. */
interface PricedRow {
  readonly most: number;
  premium(chance: number): number;
  at(chance: number): number[];
}

const ROWS: Readonly<Record<PremiumOn, (row: readonly number[], own: number) => PricedRow>> = {
  moves(row, own) {
    const defaults = row[row.length - 1] || LEAST_DEFAULT;
    const moves = row.map((cell, j) => (j === own ? 0 : j === row.length - 1 ? defaults : cell));
    const most = defaults / sum(moves);
    const at = (chance: number): number[] =>
      moves.map((cell, j) => (j === own ? 1 - chance / most : (cell * chance) / defaults));
    return { most, premium: (chance) => chance / defaults, at };
  },
  survival(row) {
    const survival = 1 - row[row.length - 1];
    if (survival === 0)
      throw new InputError("this grade always defaults, so has no survival to scale. Merge it with D");
    const premium = (chance: number): number => (1 - chance) / survival;
    const at = (chance: number): number[] =>
      row.map((cell, j) => (j === row.length - 1 ? chance : cell * premium(chance)));
    return { most: 1, premium, at };
  },
};

function yearlySpreads(spreads: JarrowLandoTurnbullInputs["spreads"], grades: readonly string[]): Matrix {
  const stray = Object.keys(spreads).find((grade) => !grades.includes(grade));
  if (stray !== undefined) throw new InputError(`the matrix has no such grade. ${suggest(stray, grades)}`, [stray]);
  const curves = grades.map((grade) =>
    under([grade], () => {
      const points = Object.entries(spreads[grade] ?? {}).map(([term, value]) => ({ term: Number(term), value }));
      if (points.length === 0) throw new InputError("is missing. Give every grade's spreads, as in { 5: 90bp }");
      for (const { term, value: spread } of points) {
        requireWhole({ term }, 1, MAX_YEARS);
        requireWithin({ spread }, 0);
      }
      return points.sort((one, other) => one.term - other.term);
    }),
  );
  const longest = Math.max(...curves.flat().map(({ term }) => term));
  return Array.from({ length: longest }, (_, index) => curves.map((points) => valueAtTerm(points, index + 1)));
}
