import { InputError } from "../../../../base/errors.js";
import type { EconomyModel } from "../../../../economy/model.js";
import { dueBy, type Flow } from "../cashflows.js";
import type { Discount } from "../discount.js";
import { gaussPair } from "../merge-close-flows.js";
import { priceToday } from "../pricer.js";
import { backwardSteps } from "./backward-steps.js";
import { type FactorGrid, factorGrid, nodesOf } from "./grid.js";
import { expectedIncrease, increaseOver, type Lpi } from "./increase.js";
import { priceGrowth } from "./inflation-law.js";

// A flow is worth a level one times its uplift: the mean, under its own date's forward measure, of the increases still
// to come. On an anniversary that depends on the inflation factor alone, so it is found by stepping back a year at a
// time on a grid of that factor. Treating the years as independent would be simpler, but inflation persists.

export interface LpiPlan {
  readonly lpi: Lpi;
  readonly grid: FactorGrid;
  /** At most two for each year, which stand for all its flows until the year starts. */
  readonly tabulated: readonly TabulatedFlow[];
}

export interface TabulatedFlow extends Flow {
  /** Its log uplift at the grid's nodes, on each anniversary before it that the set needs. */
  readonly uplifts: readonly Float64Array[];
  /** What a year's noise in the factor, still to come, adds to each. Only steps between anniversaries need these. */
  readonly blurs: readonly Float64Array[];
}

/** Gives the plan, and flows that stand for the given ones, each at its price today. */
export function calibrateLpi(
  model: EconomyModel,
  flows: readonly Flow[],
  discount: Discount,
  lpi: Lpi,
): { indexation: LpiPlan; prices: Flow[] } {
  const { steps, stepsPerYear } = model.grid;
  const level = priceToday(model, flows, discount, false);
  const years = Math.ceil(level[level.length - 1].time);
  const grid = factorGrid(model, years);
  const { yearBefore, blur } = backwardSteps(model, lpi, grid, years);
  const tabulated: TabulatedFlow[] = [];
  const prices: Flow[] = [];
  for (let start = 0; start < years; start++) {
    const ofYear = level.slice(dueBy(level, start), dueBy(level, start + 1));
    for (const { time, amount, last } of standIns(model, lpi, grid, start, ofYear)) {
      const all = [last];
      for (let year = start - 1; year >= 0; year--) all.unshift(yearBefore(all[0], year, time));
      const uplifts = all.slice(0, Math.ceil(steps / stepsPerYear) + 1);
      const [unit] = priceToday(model, [{ time, amount: 1 }], discount, false);
      tabulated.push({ time, amount: amount / unit.amount, uplifts, blurs: stepsPerYear > 1 ? uplifts.map(blur) : [] });
      prices.push({ time, amount: amount * Math.exp(all[0][grid.cells / 2 + 1]) });
      if (all[0].every(Number.isFinite)) continue;
      const problem = `the increases up to year ${start + 1} leave the range of numbers`;
      throw new InputError(`${problem}. Lower the volatility of inflation, or narrow the limits`, ["indexation"]);
    }
  }
  return { indexation: { lpi, grid, tabulated }, prices };
}

/**
 * One or two flows for those of a year, with the log of the mean increase that each gets after the year's start. Each
 * flow's own increase is shared between the two in linear proportion, so today's value loses nothing.
 */
function standIns(
  model: EconomyModel,
  lpi: Lpi,
  grid: FactorGrid,
  start: number,
  flows: readonly Flow[],
): (Flow & { last: Float64Array })[] {
  const nodes = nodesOf(grid);
  const means = flows.map(({ time }) => {
    const increase = increaseOver(lpi, time - start);
    const { level, load, deviation } = priceGrowth(model, start, time - start, lpi.index);
    return nodes.map((factor) => expectedIncrease(increase, level + load * factor, deviation));
  });
  if (flows.length <= 2) return flows.map((flow, at) => ({ ...flow, last: means[at].map(Math.log) }));
  return gaussPair(flows).map((own, at, pair) => {
    const other = pair[1 - at];
    const shares = flows.map(
      ({ time, amount }) => amount * (other ? (time - other.time) / (own.time - other.time) : 1),
    );
    const meanAt = (node: number): number => shares.reduce((sum, share, k) => sum + share * means[k][node], 0);
    return { ...own, last: nodes.map((_, node) => Math.log(meanAt(node) / own.amount)) };
  });
}
