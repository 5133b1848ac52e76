import { InputError } from "../../base/errors.js";
import { calibrateCycle, positionMove } from "../../economy/credit-cycle.js";
import { endOf, monthOf } from "../../inputs/month-ends.js";
import { findRoot } from "../../numerics/roots.js";
import { mean } from "../../numerics/sums.js";
import type { CycleData, CycleFit } from "./fit.js";
import { quotesOf } from "./paths.js";

/** Where the cycle stands at the end of the histories. */
export interface Today {
  readonly date: string;
  readonly position: number;
  /** By grade. One that is not `observed` is the model's, at that position. */
  readonly spreads: readonly { readonly spread: number; readonly observed: boolean }[];
  readonly warnings: readonly string[];
}

/** The cycle is the mean distance of cover from its level, over the grades whose histories reach the last date. */
export function todayOf({ model, grades }: CycleData, { settings, longRunSpreads }: CycleFit): Today {
  const { firm } = calibrateCycle(model, settings);
  const date = endOf(Math.max(...grades.map(({ to }) => monthOf(to))));
  const quotes = grades.map(({ term }) => quotesOf(firm, settings.tradingCost, term));
  const levels = quotes.map(({ coverAt }, at) => coverAt(longRunSpreads[at]));
  const cycle = mean(
    grades.flatMap(({ to, latestSpread }, at) => (to === date ? quotes[at].coverAt(latestSpread) - levels[at] : [])),
  );
  const moveAt = (position: number): number => {
    try {
      return positionMove(firm, settings.tradingCost, position);
    } catch (error) {
      // No cover is high enough for a spread that is below the trading cost.
      if (error instanceof InputError && position < 1) return Infinity;
      throw error;
    }
  };
  const position = findRoot((each) => moveAt(each) - cycle, 1e-4, 50, 1e-9);
  if (position === undefined) {
    const problem = `the spreads of ${date} are too far from their long-run level for any position of the cycle`;
    throw new InputError(`--spreads: ${problem}. Check them, or leave them out with --to`, ["spreads"]);
  }

  const modelled = quotes.map(({ spreadAt }, at) => ({ spread: spreadAt(levels[at] + cycle), observed: false }));
  const spreads = grades.map(({ to, latestSpread }, at) =>
    to === date ? { spread: latestSpread, observed: true } : modelled[at],
  );
  const crosses = (one: number, other: number): boolean =>
    grades[one].term === grades[other].term &&
    (spreads[one].spread - spreads[other].spread) * (longRunSpreads[one] - longRunSpreads[other]) < 0;
  if (!grades.some((_, one) => grades.some((_, other) => crosses(one, other))))
    return { date, position, spreads, warnings: [] };
  const warning = `the spreads of ${date} are not in their long-run order, which a layer cannot have. The YAML has the model's.`;
  return { date, position, spreads: modelled, warnings: [warning] };
}
