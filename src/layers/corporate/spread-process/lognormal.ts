import type { EconomyModel } from "../../../economy/model.js";
import type { LookUp, Table } from "../../../numerics/look-up-table.js";
import type { Vector } from "../../../numerics/workspace.js";
import { slopeOf } from "../../bonds/findings.js";
import {
  bridge,
  logDiscountOf,
  logMean,
  logPriceOf,
  meanState,
  type NormalRule,
  normalRule,
  priceTables,
  stateDeviation,
  tabulateStates,
} from "./lognormal-prices.js";
import {
  type Gap,
  type GapPaths,
  marketMean,
  type Process,
  type Stack,
  type StackContext,
  termLeft,
  tracking,
} from "./process.js";

/** A step's mean return is nearly 1 in every state, so its table can be coarser than the prices'. */
const COARSENESS = 2;

/** One gap's tables, by term. */
interface GapPrices {
  readonly bought: readonly (Table | undefined)[];
  readonly sold: readonly (Table | undefined)[];
}

/** A step of the state: its mean, plus these multiples of the market's shock and of a standard normal of its own. */
interface Step {
  readonly shared: number;
  readonly own: number;
  /** The gap's integral over the step, by Simpson's rule on its mean given both ends. */
  integral(state: number, surprise: number): number;
}

/** d ln y = meanReversion·(ln level - ln y) dt + volatility dW (Black & Karasinski 1991). */
export const lognormal: Process<readonly GapPrices[]> = {
  bound: "above 0",
  affine: false,
  calibrate(model, { gaps, terms }) {
    const prices = gaps.map((gap) => {
      const tables = priceTables(gap, [...terms, ...terms.map((term) => termLeft(model, term))]);
      return { bought: tables.slice(0, terms.length), sold: tables.slice(terms.length) };
    });
    const quotes = gaps.map(({ start, volatility }, at) =>
      prices[at].bought.map(logPriceOf).map((logPrice) => {
        const state = Math.log(start);
        const slope = slopeOf(logPrice, state);
        return { logPrice: logPrice(state), exposure: slope * volatility };
      }),
    );
    return { prices, quotes };
  },
  simulate(prices, stack, context) {
    const { model, workspace } = context.economy;
    const steps = stack.gaps.map((gap) => stepOf(model, gap, stack.correlation));
    const gaps = stack.gaps.map((gap, at) => simulateGap(gap, steps[at], prices[at], context));
    // Given the market's shock the gaps are independent, so each needs tables in its own state alone.
    const rule = normalRule(Math.max(...steps.map(({ shared }) => Math.abs(shared))));
    const means = stack.terms.map((_, term) =>
      stack.gaps.map((gap, at) =>
        meansGivenMarket(model, stack, gap, steps[at], prices[at], term, rule).map(
          (mean): LookUp => workspace.lookUp(tabulateStates(gap, mean, COARSENESS), mean),
        ),
      ),
    );
    const sums = rule.nodes.map(() => workspace.vector());
    const values = new Float64Array(sums.length);
    return {
      gaps,
      excess(term, byGrade): void {
        // excess = ln E[Π over the gaps of E[its part of the return | the equity's shock]]
        for (const sum of sums) sum.fill(0);
        for (let grade = 0; grade < gaps.length; grade++) {
          for (let node = 0; node < sums.length; node++) means[term][grade][node](sums[node], gaps[grade].before, 0);
          for (let lane = 0; lane < workspace.width; lane++) {
            for (let node = 0; node < sums.length; node++) values[node] = sums[node][lane];
            byGrade[grade][lane] = logMean(rule.weights, values);
          }
        }
      },
    };
  },
};

function stepOf({ grid: { dt } }: EconomyModel, gap: Gap, correlation: number): Step {
  const deviation = stateDeviation(gap, dt);
  const link = correlation * Math.min(1, tracking(gap.meanReversion, dt));
  const { load, variance } = bridge(gap, dt / 2, dt);
  const [middle, end] = [meanState(gap, dt / 2), meanState(gap, dt)];
  return {
    shared: deviation * link,
    own: deviation * Math.sqrt(1 - link ** 2),
    integral: (state, surprise) =>
      (dt / 6) *
      (Math.exp(state) +
        4 * Math.exp(middle(state) + load * surprise + variance / 2) +
        Math.exp(end(state) + surprise)),
  };
}

/** For each of the market's nodes, the log of the mean of a gap's part of a step's return, by its state before. */
function meansGivenMarket(
  model: EconomyModel,
  stack: Stack,
  gap: Gap,
  { shared, own, integral }: Step,
  prices: GapPrices,
  term: number,
  market: NormalRule,
): ((state: number) => number)[] {
  const [bought, sold] = [logPriceOf(prices.bought[term]), logPriceOf(prices.sold[term])];
  const [mean, shift] = [meanState(gap, model.grid.dt), marketMean(model, stack, stack.terms[term])];
  const { nodes, weights } = normalRule(own);
  const values = new Float64Array(nodes.length);
  return market.nodes.map((node) => (state) => {
    for (let at = 0; at < nodes.length; at++) {
      const surprise = shared * (shift + node) + own * nodes[at];
      values[at] = sold(mean(state) + surprise) - integral(state, surprise);
    }
    return logMean(weights, values) - bought(state);
  });
}

function simulateGap(gap: Gap, step: Step, prices: GapPrices, context: StackContext): GapPaths & { before: Vector } {
  const { market, economy } = context;
  const { workspace, model } = economy;
  const stream = workspace.stream(context.streamOf(gap));
  const [before, state, integral, own, discount] = Array.from({ length: 5 }, workspace.vector);
  const mean = meanState(gap, model.grid.dt);
  const adder = (tables: GapPrices["sold"]): GapPaths["addSold"] => {
    const lookUps = tables.map((table) => table && workspace.lookUp(table, logDiscountOf(table)));
    return (sum, term) => {
      const lookUp = lookUps[term];
      if (!lookUp) return;
      // ln(price over the gilt's) = −exp(table(ln y))
      lookUp(discount.fill(0), state, 0);
      workspace.exp(discount, discount);
      for (let lane = 0; lane < sum.length; lane++) sum[lane] -= discount[lane];
    };
  };
  return {
    before,
    integral,
    addBought: adder(prices.bought),
    addSold: adder(prices.sold),
    reset: () => void state.fill(Math.log(gap.start)),
    advance(): void {
      before.set(state);
      stream.normals(own);
      // ln y′ = its mean + shared·the equity's shock + own·Z
      for (let lane = 0; lane < state.length; lane++) {
        const surprise = step.shared * market[lane] + step.own * own[lane];
        integral[lane] = step.integral(before[lane], surprise);
        state[lane] = mean(before[lane]) + surprise;
      }
    },
  };
}
