import { leastSquares, minimise, type Parameter } from "../minimise.js";
import { type RateFactors, rateFactors, slowerFirst } from "../rates/factors.js";
import { yieldCovariance, yieldDeviation } from "./moments.js";
import { correlationOf, deviationOf, type Series } from "./series.js";

export const USUAL_TERMS = [1, 2, 5, 10, 20];
export const MEAN_REVERSION: Parameter = { min: 0, max: 5, scale: 0.1 };
export const VOLATILITY: Parameter = { min: 1e-6, max: 0.1, scale: 0.01 };
/**
 * Real curves often draw the fit towards two huge factors of like speed that all but cancel. That gains little, and
 * leaves no room to correlate them with anything else.
 */
export const CORRELATION: Parameter = { min: -0.9, max: 0.9, scale: 1 };
export const RATE_PARAMETERS = [MEAN_REVERSION, VOLATILITY, MEAN_REVERSION, VOLATILITY, CORRELATION];
/** Missing a correlation by 0.1 counts as missing a deviation by 5%. */
export const CORRELATION_WEIGHT = 0.5;
/** Far finer than any standard error. */
export const SETTLED = 1e-9;

/**
 * The factors whose yearly changes in yields have the nearest deviations and correlations to these. The result is in the
 * order of `RATE_PARAMETERS`, with the slower factor first.
 */
export function fitToChanges(
  terms: readonly number[],
  series: readonly Series[],
  factors: 1 | 2,
  near?: readonly number[],
): readonly number[] {
  const deviations = series.map(deviationOf);
  // One factor moves all yields together, whatever its parameters.
  const pairs = factors === 1 ? [] : pairsOf(terms.length);
  const correlations = pairs.map(([i, j]) => correlationOf(series[i], series[j]));
  const residuals = (point: readonly number[]): number[] => {
    const model = rateFactors(point);
    return [
      ...terms.map((term, at) => Math.log(yieldDeviation(model, term) / deviations[at])),
      ...pairs.map(
        ([i, j], at) => CORRELATION_WEIGHT * (yieldCorrelation(model, terms[i], terms[j]) - correlations[at]),
      ),
    ];
  };
  const [size] = deviations;
  const starts =
    factors === 1
      ? [[0.05, size]]
      : [0.3, 1].flatMap((fast) => [-0.6, 0.3].map((correlation) => [0.03, size, fast, size, correlation]));
  const parameters = RATE_PARAMETERS.slice(0, starts[0].length);
  const { point } = minimise(leastSquares(residuals, parameters), parameters, near ? [near] : starts, SETTLED);
  return slowerFirst(point);
}

export function yieldCorrelation(model: RateFactors, term: number, other: number): number {
  return yieldCovariance(model, term, other) / (yieldDeviation(model, term) * yieldDeviation(model, other));
}

function pairsOf(size: number): [number, number][] {
  return Array.from({ length: size }, (_, j) => Array.from({ length: j }, (_, i): [number, number] => [i, j])).flat();
}
