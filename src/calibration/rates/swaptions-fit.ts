import { mean } from "../../numerics/sums.js";
import { isAtLimit, jacobian, leastSquares, minimise, type Parameter, standardErrors } from "../minimise.js";
import { crossProducts } from "../regression.js";
import { rateFactors, slowerFirst } from "./factors.js";
import { approximateVolatility, normalVolatility, type Swaption } from "./swaptions.js";

export interface RatesFit {
  /** Each factor's mean reversion and volatility, the slower factor first, and then the correlation of two. */
  readonly estimates: readonly number[];
  readonly errors: readonly (number | null)[];
  readonly atLimit: readonly boolean[];
  /** The model's normal volatility of each swaption, from its exact price. */
  readonly fitted: readonly number[];
}

const FACTOR: readonly Parameter[] = [
  { min: 0, max: 5, scale: 0.1 },
  { min: 0, max: 0.1, scale: 0.01 },
];
/** A correlation of -1 would leave one factor with no risk of its own to earn a premium on. */
const CORRELATION: Parameter = { min: -0.99, max: 0.99, scale: 1 };
const MAX_CORRECTIONS = 12;

/**
 * Least squares on normal volatilities. The search runs on the approximation, which is then corrected by its gap to the
 * exact prices at the point found, until that point stays still.
 */
export function fitFactors(swaptions: readonly Swaption[], market: readonly number[], factors: 1 | 2): RatesFit {
  const parameters = factors === 1 ? FACTOR : [...FACTOR, ...FACTOR, CORRELATION];
  const priced = (volatility: typeof normalVolatility, point: readonly number[]): number[] => {
    const model = rateFactors(point);
    return swaptions.map((swaption) => volatility(model, swaption));
  };
  let gaps = market.map(() => 0);
  let fitted: number[] = [];
  const residuals = (point: readonly number[]): number[] =>
    priced(approximateVolatility, point).map((each, at) => each + gaps[at] - market[at]);
  const objective = leastSquares(residuals, parameters);
  let starts = startingPoints(factors, mean(market));
  for (let pass = 0, moved = Infinity; pass < MAX_CORRECTIONS && moved > 1e-9; pass++) {
    starts = [slowerFirst(minimise(objective, parameters, starts).point)];
    fitted = priced(normalVolatility, starts[0]);
    const next = priced(approximateVolatility, starts[0]).map((each, at) => fitted[at] - each);
    moved = next.reduce((most, gap, at) => Math.max(most, Math.abs(gap - gaps[at])), 0);
    gaps = next;
  }
  const [point] = starts;
  const freedom = market.length - point.length;
  const misfit = Math.sqrt((2 * objective.value(point)) / freedom);
  const errors = standardErrors(crossProducts(jacobian(residuals, parameters, point)), parameters, point);
  return {
    estimates: point,
    errors: errors.map((error) => (error === null || freedom === 0 ? null : error * misfit)),
    atLimit: point.map((value, at) => isAtLimit(value, parameters[at])),
    fitted,
  };
}

/** The surface has several minima: a hump needs a negative correlation, and a steep short end a fast second factor. */
function startingPoints(factors: number, level: number): (readonly number[])[] {
  if (factors === 1) return [[0.03, level]];
  return [0.15, 0.6, 2].flatMap((fast) => [-0.7, 0.3].map((correlation) => [0.03, level, fast, level, correlation]));
}
