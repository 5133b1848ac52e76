import { ratingRank } from "./rating-scale.js";

/** What 30 years of month ends show of a spread. Spreads are decimals. */
export interface SpreadFigures {
  readonly worst: number;
  /** The standard deviation of its 12-month changes. */
  readonly deviation: number;
  /** Of its monthly changes with the equity's log returns. */
  readonly correlation: number;
}

export interface SpreadHistory extends SpreadFigures {
  readonly index: string;
  /** The grades that stand for it, the nearest first, and the term that is most like its bonds'. */
  readonly grades: readonly string[];
  readonly term: number;
}

/**
 * ICE BofA US indices at month ends from 1996, A from 2000 (FRED series BAMLC0A1CAAA, BAMLC0A3CA, BAMLC0A4CBBB and
 * BAMLH0A0HYM2). Correlations are with the S&P 500, to 2021.
 */
export const SPREAD_HISTORY: readonly SpreadHistory[] = [
  { index: "AAA", grades: ["AAA"], term: 7, worst: 0.0407, deviation: 0.0058, correlation: -0.45 },
  { index: "A", grades: ["A", "A2"], term: 7, worst: 0.0637, deviation: 0.0099, correlation: -0.55 },
  { index: "BBB", grades: ["BBB", "BAA", "BAA2"], term: 7, worst: 0.0784, deviation: 0.0117, correlation: -0.57 },
  { index: "high yield", grades: ["HY", "B", "B2"], term: 4, worst: 0.1988, deviation: 0.0284, correlation: -0.65 },
];

/** Standard & Poor's (2001) cumulative default rates after 1 to 15 years, in percent (Exley & Smith 2002, 3.3). */
const DEFAULTS: Readonly<Record<string, readonly number[]>> = {
  AAA: [0, 0, 0.03, 0.07, 0.11, 0.21, 0.31, 0.49, 0.55, 0.63, 0.63, 0.63, 0.63, 0.63, 0.63],
  AA: [0.01, 0.03, 0.09, 0.16, 0.26, 0.39, 0.56, 0.71, 0.82, 0.99, 1.14, 1.32, 1.43, 1.56, 1.72],
  A: [0.05, 0.14, 0.26, 0.43, 0.64, 0.85, 1.08, 1.33, 1.62, 1.9, 2.11, 2.3, 2.49, 2.66, 2.98],
  BBB: [0.27, 0.62, 0.99, 1.63, 2.26, 3, 3.67, 4.27, 4.76, 5.35, 6.03, 6.53, 7.06, 7.71, 8.37],
  BB: [1.29, 3.62, 6.57, 9.35, 11.9, 14.76, 16.79, 18.6, 20.45, 21.86, 23.2, 24.2, 25.11, 25.43, 25.62],
  B: [6.71, 14.08, 20.59, 25.54, 29.12, 31.96, 34.58, 36.75, 38.22, 39.63, 40.56, 41.31, 41.7, 42.39, 43.06],
  CCC: [28.76, 37.98, 43.98, 48.76, 53.96, 55.93, 56.66, 57.06, 58.8, 60.25, 60.8, 60.8, 60.8, 61.87, 61.87],
};
const LETTERS = Object.keys(DEFAULTS);

/** The indices' medians. That of high yield stands for B. */
const USUAL_SPREADS = { AAA: 0.0064, AA: 0.008, A: 0.0113, BBB: 0.0167, B: 0.0456 };

/** The row of the table of defaults for an agency's grade, whatever its notch. */
export function publishedGrade(grade = ""): string | undefined {
  const rank = ratingRank(grade);
  return rank === undefined ? undefined : LETTERS[Math.round(rank / 3)];
}

/** The row for a bond that has no agency's grade: that whose usual spread is nearest to its own, in proportion. */
export function gradeBySpread(spread: number): string {
  const distance = ([, usual]: [string, number]): number => Math.abs(Math.log(Math.max(spread, 1e-6) / usual));
  return Object.entries(USUAL_SPREADS).toSorted((one, other) => distance(one) - distance(other))[0][0];
}

/** The share that defaulted within this term, linear between years. Beyond the table, that of its last year. */
export function publishedDefaults(letters: string, term: number): { term: number; probability: number } {
  const row = [0, ...DEFAULTS[letters]];
  const within = Math.min(term, row.length - 1);
  const [before, after] = [row[Math.floor(within)], row[Math.ceil(within)]];
  return { term: within, probability: (before + (within % 1) * (after - before)) / 100 };
}

/** A grade's highest yearly rate over any of the table's terms. A lower notch is a third of the way to the next grade. */
export function highestDefaultRate(grade = ""): number | undefined {
  const highest = (letters: string): number =>
    Math.max(...DEFAULTS[letters].map((share, year) => -Math.log1p(-share / 100) / (year + 1)));
  const [letters, rank = 0] = [publishedGrade(grade), ratingRank(grade)];
  if (letters === undefined) return undefined;
  const next = rank % 3 === 1 ? LETTERS[LETTERS.indexOf(letters) + 1] : undefined;
  return highest(letters) ** (2 / 3) * highest(next ?? letters) ** (1 / 3);
}
