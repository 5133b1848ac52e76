import { mean, sum } from "../../numerics/sums.js";
import { leastSquares, minimise, type Parameter } from "../minimise.js";
import type { RateFactors } from "../rates/factors.js";
import { CORRELATION, CORRELATION_WEIGHT, MEAN_REVERSION, SETTLED, VOLATILITY } from "./factors-fit.js";
import {
  changeCovariance,
  covarianceWithRise,
  inflationVariogram,
  loading,
  type Prices,
  yieldDeviation,
} from "./moments.js";
import { correlationOf, deviationOf, type Series, YEAR } from "./series.js";

/** Yearly changes in implied inflation by term; and, with a price index, each year's inflation and its rise on the last. */
export interface InflationData {
  readonly terms: readonly number[];
  readonly implied: readonly Series[];
  readonly prices?: { readonly inflation: Series; readonly rises: Series };
}

/** meanReversion and volatility; then, with a price index, priceVolatility and the correlation of the two shocks. */
export const INFLATION_PARAMETERS: readonly Parameter[] = [MEAN_REVERSION, VOLATILITY, VOLATILITY, CORRELATION];

/** The deviation of each term's changes; then those of inflation and of its rise, and that rise's correlation with the terms. */
export function observedFigures({ implied, prices }: InflationData): number[] {
  const ofImplied = implied.map(deviationOf);
  if (!prices) return ofImplied;
  const correlation = mean(implied.map((changes) => correlationOf(changes, prices.rises)));
  return [...ofImplied, deviationOf(prices.inflation), deviationOf(prices.rises), correlation];
}

/** Gives the model's values of those figures, for a history as long as this one. */
export function modelFigures({ terms, prices }: InflationData): (point: readonly number[]) => number[] {
  const lags = prices ? lagShares(prices.inflation) : [];
  return (point) => {
    const model = pricesOf(point);
    const deviation = Math.sqrt(changeCovariance(model, model));
    const ofImplied = terms.map((term) => loading(model, term) * deviation);
    if (!prices) return ofImplied;
    // A sample's variance is half the mean square gap between its pairs, which for a slow factor is well below the long run's.
    const variance = sum(lags.map((share, at) => share * inflationVariogram(model, at + 1)));
    const correlation = covarianceWithRise(model, model, 1, model.correlation) / (deviation * riseDeviation(model));
    return [...ofImplied, Math.sqrt(variance), riseDeviation(model), correlation];
  };
}

/** In the order of `INFLATION_PARAMETERS`. */
export function fitInflation(data: InflationData, near?: readonly number[]): readonly number[] {
  const [observed, figures] = [observedFigures(data), modelFigures(data)];
  const residuals = (point: readonly number[]): number[] =>
    figures(point).map((fitted, at) =>
      at === data.terms.length + 2 ? CORRELATION_WEIGHT * (fitted - observed[at]) : Math.log(fitted / observed[at]),
    );
  const parameters = INFLATION_PARAMETERS.slice(0, data.prices ? 4 : 2);
  const starts = [0.05, 0.3].map((speed) => [speed, observed[0], 0.01, 0].slice(0, parameters.length));
  return minimise(leastSquares(residuals, parameters), parameters, near ? [near] : starts, SETTLED).point;
}

/**
 * Each rate factor's correlation with expected inflation; and then, with a price index, with the price level's own shock.
 * They are fitted to the correlations of the yields' changes with those of implied inflation, and with inflation's rise.
 */
export function fitLinks(
  data: InflationData,
  point: readonly number[],
  rates: RateFactors,
  yields: { readonly terms: readonly number[]; readonly series: readonly Series[] },
): readonly number[] {
  const model = pricesOf(point);
  const { factors } = rates;
  const observed = yields.series.map((changes) => ({
    withImplied: mean(data.implied.map((implied) => correlationOf(changes, implied))),
    withRise: data.prices && correlationOf(changes, data.prices.rises),
  }));
  const residuals = (links: readonly number[]): number[] =>
    yields.terms.flatMap((term, at) => {
      const over = (covariance: (i: number) => number): number =>
        sum(factors.map((factor, i) => loading(factor, term) * covariance(i))) / yieldDeviation(rates, term);
      const { withImplied, withRise } = observed[at];
      const ofImplied = over((i) => links[i] * changeCovariance(factors[i], model));
      const miss = ofImplied / Math.sqrt(changeCovariance(model, model)) - withImplied;
      if (withRise === undefined) return miss;
      const ofRise = over((i) => covarianceWithRise(factors[i], model, links[i], links[factors.length + i]));
      return [miss, ofRise / riseDeviation(model) - withRise];
    });
  const parameters = Array.from({ length: factors.length * (data.prices ? 2 : 1) }, () => CORRELATION);
  return minimise(leastSquares(residuals, parameters), parameters, [parameters.map(() => 0)], SETTLED).point;
}

function pricesOf([meanReversion, volatility, priceVolatility = 0, correlation = 0]: readonly number[]): Prices {
  return { meanReversion, volatility, priceVolatility, correlation };
}

function riseDeviation(model: Prices): number {
  return Math.sqrt(2 * inflationVariogram(model, 1));
}

/** Among pairs of values that are whole years apart, the share that are 1, 2, … years apart. */
function lagShares(series: Series): number[] {
  const months = [...series.keys()];
  const years = Math.floor((months[months.length - 1] - months[0]) / YEAR);
  const pairs = Array.from(
    { length: years },
    (_, at) => months.filter((month) => series.has(month + YEAR * (at + 1))).length,
  );
  const all = sum(pairs);
  return pairs.map((each) => each / all);
}
