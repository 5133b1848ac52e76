import { InputError } from "../../base/errors.js";
import { several } from "../../base/format.js";
import { valueAtTerm } from "../../base/terms.js";
import { cholesky, solveWithRoot } from "../../numerics/cholesky.js";
import { dot } from "../../numerics/sums.js";
import { logZeroLevel } from "../gaussian/bonds.js";
import { duration } from "../gaussian/decay.js";
import { type EconomyModel, rateFactors } from "../model.js";
import type { Means } from "./means.js";
import type { Target } from "./views.js";

type YieldTarget = Extract<Target, { of: "yield" }>;

/** Yields that move this nearly as one cannot be steered apart. */
const LEAST_APART = 1e-6;

/**
 * Gives a function for the rate factors' drifts in a step, such that each viewed yield has its mean at the step's end.
 * One view leaves two factors a choice, and they take the drifts that have the least Sharpe ratio.
 */
export function yieldDrifts(
  model: EconomyModel,
  targets: readonly YieldTarget[],
): ((step: number, means: Means) => number[]) | undefined {
  if (targets.length === 0) return undefined;
  const { dt } = model.grid;
  const factors = rateFactors(model);
  const key = ["views", targets[targets.length - 1].name];
  if (targets.length > factors.length) {
    const fix =
      factors.length === 1
        ? "Keep one view, or add a second factor to rates.factors"
        : "Keep two, such as a short and a long one";
    const problem = `${several(targets.length, "yield")} have views, but ${several(factors.length, "rate factor")} can steer only as many`;
    throw new InputError(`${problem}. ${fix}: the other yields follow from the curve's shape`, key);
  }
  const slopes = targets.map(({ term }) => factors.map(({ meanReversion }) => duration(meanReversion, term) / term));
  // What a drift of 1 in each factor adds to each yield in a step, and the covariance of the yields' moves.
  const effects = slopes.map((row) =>
    row.map((slope, i) => slope * factors[i].volatility * duration(factors[i].meanReversion, dt)),
  );
  const directions = effects.map((row) => factors.map((_, i) => dot(row, model.correlation[i])));
  const covariance = effects.map((row) => directions.map((direction) => dot(row, direction)));
  const root = cholesky(covariance);
  if (!root?.every((row, at) => row[at] > LEAST_APART * Math.sqrt(covariance[at][at]))) {
    const fix =
      targets.length === 1
        ? "this yield has no volatility, and a premium with no risk is an arbitrage. Give a factor a volatility"
        : "these two yields move as one, so they cannot have different views. Keep one, or give the two factors volatilities and different mean reversions";
    throw new InputError(fix, key);
  }
  const paths = targets.map(({ term, points }) => [
    { term: 0, value: -logZeroLevel(model, 0, term) / term },
    ...points,
  ]);
  return (step, means) => {
    const time = (step + 1) * dt;
    const retained = factors.map(({ meanReversion }, i) => Math.exp(-meanReversion * dt) * means.factors[i]);
    const gaps = targets.map(
      ({ term }, at) =>
        valueAtTerm(paths[at], time) + logZeroLevel(model, time, term) / term - dot(slopes[at], retained),
    );
    const amounts = solveWithRoot(root, gaps) ?? [];
    return factors.map((_, i) =>
      dot(
        amounts,
        directions.map((direction) => direction[i]),
      ),
    );
  };
}
