/** Yahagi & Miyazaki's firm and its bond, for a face value of 1. Lists go by grade, best first. */
export interface RatedFirm {
  readonly volatilities: readonly number[];
  /** Paid at the end of each year. */
  readonly coupons: readonly number[];
  readonly rate: number;
  /** Whole years. */
  readonly term: number;
  /** How often the grade, and so the volatility, is looked at afresh. */
  readonly stepsPerYear: number;
}

/** The logs of the values that part each grade from the next: half way between their starting values (3.2.1). */
export function logThresholds(startingValues: readonly number[]): number[] {
  return startingValues.slice(1).map((value, index) => Math.log((startingValues[index] + value) / 2));
}

/** The mean and the deviation of one step in the log of the firm's value, by grade (equation 11). */
export function stepLaws({ volatilities, rate, stepsPerYear }: RatedFirm): { mean: number; deviation: number }[] {
  return volatilities.map((volatility) => ({
    mean: (rate - volatility ** 2 / 2) / stepsPerYear,
    deviation: volatility / Math.sqrt(stepsPerYear),
  }));
}
