import type { RatingLinkedInputs } from "../credit/ratings/rating-linked/value.js";

const GRADES = ["AAA", "AA", "A", "BBB", "BB"];

// Yahagi & Miyazaki's tables 1 and 2, flat and then steep. The paper prints each under the other's caption.
const VOLATILITIES = [
  [0.2, 0.2, 0.2, 0.2, 0.2],
  [0.05, 0.1, 0.2, 0.25, 0.35],
];
const SPREADS = [
  [0.0016, 0.0026, 0.0046, 0.0112, 0.0205],
  [0.0018, 0.0044, 0.0092, 0.0185, 0.0469],
];
const RATES = [0.0121, 0.0321];

/** Standard & Poor's transitions in percent (Exley & Smith 2002, 3.5), for the matrix that the paper does not print. */
const TRANSITIONS = [
  [93.28, 6.16, 0.44, 0.09, 0.03, 0.0, 0.0, 0.0],
  [0.62, 91.64, 7.04, 0.53, 0.06, 0.09, 0.02, 0.01],
  [0.06, 2.2, 91.77, 5.26, 0.44, 0.18, 0.04, 0.05],
  [0.04, 0.25, 4.64, 89.45, 4.35, 0.75, 0.25, 0.27],
  [0.03, 0.07, 0.45, 6.31, 83.07, 7.58, 1.2, 1.29],
  [0.0, 0.09, 0.31, 0.41, 5.38, 82.79, 4.31, 6.71],
  [0.13, 0.0, 0.27, 0.81, 1.75, 10.08, 58.2, 28.76],
];
/** Nor does it print a recovery. */
const RECOVERY = 0.4;

/** The inputs of one of the eight cases of Yahagi & Miyazaki's table 3, from 1. */
export function paperCase(number: number): Omit<RatingLinkedInputs, "seed"> {
  const choice = (bit: number): number => ((number - 1) >> bit) & 1;
  const byGrade = (values: number[]): Record<string, number> =>
    Object.fromEntries(GRADES.map((grade, index) => [grade, values[index]]));
  return {
    volatilities: byGrade(VOLATILITIES[choice(0)]),
    rate: RATES[choice(1)],
    spreads: byGrade(SPREADS[choice(2)]),
    term: 5,
    face: 70,
    matrix: TRANSITIONS,
    grades: [...GRADES, "B", "CCC"],
    recovery: RECOVERY,
  };
}
