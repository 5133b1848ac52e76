import { dot } from "../numerics/sums.js";
import { crossProducts, invert } from "./regression.js";

export interface Parameter {
  readonly min: number;
  readonly max: number;
  /** Its usual size, which sets the step of a numerical derivative. */
  readonly scale: number;
}

export interface Minimum {
  readonly point: readonly number[];
  readonly value: number;
}

/** A function to minimise, with its slope and a positive semi-definite stand-in for its curvature. */
export interface Objective {
  value(point: readonly number[]): number;
  shape(point: readonly number[]): { slope: number[]; curvature: number[][] };
}

type Terms = (point: readonly number[]) => number[];

const MAX_ITERATIONS = 300;

/**
 * The lowest of the minima that Marquardt's (1963) method finds from these starts, within each parameter's range.
 *
 * @param settled a search ends when a step gains less than this share of the value.
 */
export function minimise(
  objective: Objective,
  parameters: readonly Parameter[],
  starts: readonly (readonly number[])[],
  settled = 1e-12,
): Minimum {
  return starts
    .map((start) => descend(objective, parameters, start, settled))
    .reduce((best, next) => (next.value < best.value - 1e-9 * Math.abs(best.value) ? next : best));
}

/** Half the sum of squared residuals. Its curvature is Gauss and Newton's. */
export function leastSquares(residuals: Terms, parameters: readonly Parameter[]): Objective {
  return {
    value: (point) => residuals(point).reduce((sum, residual) => sum + residual ** 2 / 2, 0),
    shape(point) {
      const [here, slopes] = [residuals(point), jacobian(residuals, parameters, point)];
      return {
        slope: point.map((_, j) =>
          dot(
            here,
            slopes.map((row) => row[j]),
          ),
        ),
        curvature: crossProducts(slopes),
      };
    },
  };
}

/** Minus the sum of log densities. Its curvature is the outer product of the scores (Berndt, Hall, Hall & Hausman 1974). */
export function likelihood(logDensities: Terms, parameters: readonly Parameter[]): Objective {
  return {
    value: (point) => logDensities(point).reduce((sum, each) => sum - each, 0),
    shape(point) {
      const scores = jacobian(logDensities, parameters, point);
      return {
        slope: point.map((_, j) => scores.reduce((sum, row) => sum - row[j], 0)),
        curvature: crossProducts(scores),
      };
    },
  };
}

/** The slope of each term in each parameter, by central differences that stay in range. */
export function jacobian(
  terms: Terms,
  parameters: readonly Parameter[],
  point: readonly number[],
  step = 1e-5,
): number[][] {
  const columns = parameters.map(({ min, max, scale }, j) => {
    const [low, high] = [Math.max(min, point[j] - step * scale), Math.min(max, point[j] + step * scale)];
    const [below, above] = [terms(point.with(j, low)), terms(point.with(j, high))];
    return above.map((value, at) => (value - below[at]) / (high - low));
  });
  return columns[0].map((_, at) => columns.map((column) => column[at]));
}

export function isAtLimit(value: number, { min, max }: Parameter): boolean {
  return value <= min || value >= max;
}

/** From the inverse of `information`. A parameter at the end of its range has none, and is held there for the rest. */
export function standardErrors(
  information: readonly number[][],
  parameters: readonly Parameter[],
  point: readonly number[],
): (number | null)[] {
  const free = point.flatMap((value, j) => (isAtLimit(value, parameters[j]) ? [] : j));
  const covariance = invert(free.map((i) => free.map((j) => (information[i][j] + information[j][i]) / 2)));
  return point.map((_, j) =>
    covariance && free.includes(j) ? Math.sqrt(covariance[free.indexOf(j)][free.indexOf(j)]) : null,
  );
}

function descend(
  objective: Objective,
  parameters: readonly Parameter[],
  start: readonly number[],
  settled: number,
): Minimum {
  const inRange = (value: number, j: number): number => Math.min(parameters[j].max, Math.max(parameters[j].min, value));
  let point = start.map(inRange);
  let value = objective.value(point);
  let damping = 1e-2;
  for (
    let iteration = 0, gain = Infinity;
    iteration < MAX_ITERATIONS && gain > settled * Math.abs(value);
    iteration++
  ) {
    const { slope, curvature } = objective.shape(point);
    // A parameter that is pressed against its limit stays there.
    const free = point.flatMap((at, j) => (inRange(at - Math.sign(slope[j]), j) === at ? [] : j));
    const stiffest = Math.max(...free.map((j) => curvature[j][j] * parameters[j].scale ** 2));
    const diagonal = (j: number): number => curvature[j][j] + (1e-6 * stiffest) / parameters[j].scale ** 2;
    for (gain = 0; gain === 0 && damping < 1e10 && free.length > 0; ) {
      const inverse = invert(free.map((i) => free.map((j) => curvature[i][j] + (i === j ? damping * diagonal(j) : 0))));
      const move = (j: number): number =>
        dot(
          inverse?.[free.indexOf(j)] ?? [],
          free.map((k) => slope[k]),
        );
      const next = point.map((at, j) => inRange(at - move(j), j));
      const reached = objective.value(next);
      if (reached < value) [point, value, gain] = [next, reached, value - reached];
      damping = gain > 0 ? Math.max(1e-10, damping / 3) : damping * 4;
    }
  }
  return { point, value };
}
