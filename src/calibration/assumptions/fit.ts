import type { Matrix } from "../../numerics/cholesky.js";
import { largestEntry } from "../../numerics/square-matrix.js";
import { dot } from "../../numerics/sums.js";
import { exposureWithin } from "./exposures.js";
import type { ReturnKind } from "./headings.js";
import { type Backdrop, crashCovariance, drag, logCovariance, returnVolatility, type Shocks } from "./moments.js";
import { entries, evenlyRepaired } from "./nearest-correlation.js";

export interface Target {
  readonly mean: number;
  readonly volatility: number;
  readonly beta: number;
}

export interface Problem {
  readonly backdrop: Backdrop;
  readonly returnType: ReturnKind;
  readonly classes: readonly Target[];
  readonly correlations: Matrix;
  /** That to which the classes have their betas. */
  readonly market: { readonly variance: number; readonly crashExposure: number };
  /** Each class's correlations with the base's other drivers, the rate factors first, given those among the classes. */
  withBase(drivers: Matrix): Matrix;
}

export interface FittedClass extends Shocks {
  /** E R. */
  readonly growth: number;
  /** That of its yearly returns. */
  readonly wholeVolatility: number;
  /** Whether cash alone leaves it no room. */
  readonly tooQuiet: boolean;
}

export interface Fit {
  readonly classes: readonly FittedClass[];
  /** The correlations of the classes' drivers. */
  readonly drivers: Matrix;
  /** Those of their yearly returns. */
  readonly correlations: Matrix;
}

export const CORRELATION_TOLERANCE = 0.02;
/** The most that crashes may be of the variance beyond cash's: for the market, and for any one class. */
const CRASH_SHARES = { market: 0.5, class: 0.75 };
/** A view is met through the class's own shock, so that is never less than this share of its volatility. */
const LEAST_OWN = 0.2;
/** A class that cannot be fitted has this share, which keeps its Sharpe ratio within bounds. */
const QUIET_OWN = 0.5;
/** Drivers that moved exactly together could not earn different premiums. */
const LEAST_EIGENVALUE = 0.005;

export function fitClasses(problem: Problem): Fit {
  return fitWith(problem, marketExposure(problem), 0.8 * CORRELATION_TOLERANCE);
}

/** The market takes its share of the crashes, or as much of it as it can without spoiling the correlations. */
function marketExposure(problem: Problem): number {
  const { backdrop, market } = problem;
  const missWith = (exposure: number): number => worstMiss(problem, fitWith(problem, exposure, Infinity));
  let exposure = exposureWithin(
    backdrop,
    market.crashExposure,
    CRASH_SHARES.market * (market.variance - backdrop.cashVariance),
  );
  const allowed = Math.max(CORRELATION_TOLERANCE / 2, missWith(0) + CORRELATION_TOLERANCE / 4);
  while (exposure > 0.01 && missWith(exposure) > allowed) exposure *= 0.7;
  return exposure;
}

/**
 * A class's covariance with cash depends on the drivers' correlations, a little, so a second pass takes it in.
 * @param width the change in a correlation that a repair should try to keep within.
 */
function fitWith(problem: Problem, ofMarket: number, width: number): Fit {
  const { backdrop, withBase } = problem;
  const withCash = (drivers: Matrix): number[] => withBase(drivers).map((row) => dot(backdrop.cashLoads, row));
  const rough = problem.classes.map((target) => fitClass(problem, target, ofMarket, 0));
  const found = withCash(driverCorrelations(problem, rough, Infinity));
  const fitted = problem.classes.map((target, at) => fitClass(problem, target, ofMarket, found[at]));
  const drivers = driverCorrelations(problem, fitted, width);
  const loads = withCash(drivers);
  const classes = fitted.map((each, at) => {
    const shocks = { ...each, withCash: loads[at] };
    return { ...shocks, wholeVolatility: returnVolatility(backdrop, shocks, each.growth) };
  });
  const correlations = entries(drivers, (value, i, j) => {
    const [one, other] = [classes[i], classes[j]];
    const covariance = one.growth * other.growth * Math.expm1(logCovariance(backdrop, one, other, value));
    return i === j ? 1 : covariance / (one.wholeVolatility * other.wholeVolatility);
  });
  return { classes, drivers, correlations };
}

function fitClass(
  { backdrop, returnType }: Problem,
  { mean, volatility, beta }: Target,
  ofMarket: number,
  withCash: number,
): FittedClass {
  const at = (growth: number): FittedClass => {
    const whole = Math.log1p((volatility / growth) ** 2);
    const room = whole - backdrop.cashVariance;
    const tooQuiet = room <= LEAST_OWN ** 2 * whole;
    const wanted = Math.max(-10, Math.min(10, beta * ofMarket));
    const crashExposure = tooQuiet ? 0 : Number(exposureWithin(backdrop, wanted, CRASH_SHARES.class * room).toFixed(3));
    // σ² + 2·σ·c = what cash and the crashes leave
    const own = tooQuiet
      ? Math.max(QUIET_OWN * volatility, 0.001)
      : Math.sqrt(room - crashCovariance(backdrop, crashExposure, crashExposure) + withCash ** 2) - withCash;
    const shocks = { volatility: Number(own.toPrecision(4)), crashExposure, withCash };
    const next = (1 + mean) * (returnType === "compound" ? Math.exp(drag(backdrop, shocks)) : 1);
    return { ...shocks, growth: next, wholeVolatility: volatility, tooQuiet };
  };
  // A compound return gives E R only once the shocks are known.
  let fitted = at(1 + mean);
  for (let round = 0; round < 30 && returnType === "compound"; round++) fitted = at(fitted.growth);
  return fitted;
}

/** What cash and the crashes leave of each correlation. Any repair is made on this scale, where its cost is seen. */
function driverCorrelations(
  { backdrop, correlations }: Problem,
  classes: readonly FittedClass[],
  width: number,
): Matrix {
  // A class that is too quiet misses whatever is done, so it is scaled to count for little.
  const sizes = classes.map(({ wholeVolatility, growth, volatility, tooQuiet }) =>
    tooQuiet ? 20 * volatility : wholeVolatility / growth,
  );
  const left = entries(correlations, (correlation, i, j) => {
    const [one, other] = [classes[i], classes[j]];
    const covariance =
      i === j || one.tooQuiet || other.tooQuiet
        ? correlation * one.volatility * other.volatility
        : Math.log1p(Math.max(-0.99, correlation * sizes[i] * sizes[j])) - logCovariance(backdrop, one, other, 0);
    return covariance / (sizes[i] * sizes[j]);
  });
  const repaired = evenlyRepaired(left, LEAST_EIGENVALUE, width);
  return entries(repaired, (value, i, j) => Number((value / Math.sqrt(repaired[i][i] * repaired[j][j])).toFixed(4)));
}

function worstMiss(problem: Problem, { classes, correlations }: Fit): number {
  const misses = entries(correlations, (value, i, j) =>
    classes[i].tooQuiet || classes[j].tooQuiet ? 0 : value - problem.correlations[i][j],
  );
  return largestEntry(misses);
}
