import { InputError } from "../../base/errors.js";
import { type AtTerm, valueAtTerm } from "../../base/terms.js";
import { dot } from "../../numerics/sums.js";
import { logPricesAtHome } from "../gaussian/bonds.js";
import { duration, durationIntegral } from "../gaussian/decay.js";
import type { EconomyModel } from "../model.js";

/** The plan looks this far past the last year that is needed, so that it does not let go of inflation before then. */
const YEARS_BEYOND = 30;

/**
 * For each step, the drifts of expected inflation and of the price level's own shock that give each year its viewed
 * inflation. Many would, and these have the least sum of squares: a lasting view moves expected inflation, and a
 * passing one the price level.
 */
export function inflationDrifts(
  model: EconomyModel,
  points: readonly AtTerm<number>[],
  steps: number,
): [number, number][] {
  const { stepsPerYear, dt } = model.grid;
  const { meanReversion, volatility } = model.factors[model.factors.length - 1];
  const partYear = points.find(({ term }) => !Number.isInteger(term));
  if (partYear)
    throw new InputError("this view is of the year to a whole number of years from now. Give one", [partYear.term]);
  // What a drift of 1, in each step of a year, adds to that year's log rise in prices, and to the factor at its end.
  const effects = Array.from({ length: stepsPerYear }, (_, step) => {
    const [from, to] = [1 - step * dt, Math.max(0, 1 - (step + 1) * dt)];
    const over = (integral: typeof duration): number =>
      volatility * (integral(meanReversion, from) - integral(meanReversion, to));
    return [
      { rise: over(durationIntegral), factor: over(duration) },
      { rise: model.priceVolatility * dt, factor: 0 },
    ];
  });
  const [rises, moves] = [effects.flat().map(({ rise }) => rise), effects.flat().map(({ factor }) => factor)];
  const size = dot(rises, rises);
  if (size === 0) {
    throw new InputError(
      "inflation has no volatility, and a premium with no risk is an arbitrage. Give it one, or remove this",
    );
  }
  // Drifts along `rises` meet the year's view, and move the factor by `spill` times the gap. Drifts along `free` move
  // the factor alone.
  const spill = dot(rises, moves) / size;
  const free = moves.map((move, at) => move - spill * rises[at]);
  const freedom = dot(free, free) > 1e-12 * dot(moves, moves) ? dot(free, free) : 0;
  const years = Math.ceil(steps / stepsPerYear) + YEARS_BEYOND;
  const gaps = Array.from(
    { length: years },
    (_, year) =>
      Math.log1p(valueAtTerm(points, year + 1)) - logPricesAtHome(model, year + 1) + logPricesAtHome(model, year),
  );
  const loading = duration(meanReversion, 1);
  const kept = Math.exp(-meanReversion) - spill * loading;

  // The least cost from each year on is square·z² − 2·linear·z and a constant, for a factor z at that year's start.
  const costs = [{ square: 0, linear: 0 }];
  for (const gap of gaps.toReversed()) {
    const [square, linear] = [costs[0].square, costs[0].linear].map((each) => each / (1 + freedom * costs[0].square));
    costs.unshift({
      square: loading ** 2 / size + square * kept ** 2,
      linear: (loading * gap) / size + kept * (linear - square * spill * gap),
    });
  }
  let factor = 0;
  return gaps.flatMap((gap, year) => {
    const along = (gap - loading * factor) / size;
    const unsteered = kept * factor + spill * gap;
    const { square, linear } = costs[year + 1];
    const steer = freedom === 0 ? 0 : (linear - square * unsteered) / (1 + freedom * square);
    factor = unsteered + steer * freedom;
    return effects.map((_, step): [number, number] => [
      along * rises[2 * step] + steer * free[2 * step],
      along * rises[2 * step + 1] + steer * free[2 * step + 1],
    ]);
  });
}
