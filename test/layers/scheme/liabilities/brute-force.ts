import { type Economy, simulateEconomy } from "../../../../src/economy/economy.js";
import { factorLoads, logZeroLevel } from "../../../../src/economy/gaussian/bonds.js";
import { cholesky, solveWithRoot } from "../../../../src/numerics/cholesky.js";
import { dot } from "../../../../src/numerics/sums.js";
import { createWorkspace, type Vector } from "../../../../src/numerics/workspace.js";
import { covariance, estimate, pairs } from "../../../support/simulate.js";

export interface Terms {
  index?: string;
  margin?: number;
  floor?: number;
  cap?: number;
}

/** The rule as a scheme would apply it to prices that have grown by this multiple over these years. */
export const increase = ({ margin = 0, floor = -1, cap = Infinity }: Terms, growth: number, years: number) =>
  Math.min((1 + cap) ** years, Math.max((1 + floor) ** years, growth + margin * years));

/** Reads the log of the index that the increases follow. */
export function logIndexOf(economy: Economy, { index }: Terms) {
  const found = economy.model.priceIndices.find(({ name }) => name === index);
  return found ? economy.logLevel(found) : (out: Vector) => economy.logPriceLevel(out);
}

/** One scenario at one step, with the log of that index at every step so far. */
export interface State {
  economy: Economy;
  lane: number;
  logPrices: number[];
}

const LANES = 500;
const GROUPS = 5;

/**
 * The value of the flows after a state, with its standard error: risk-neutral paths go on from it, and each grants its
 * own increases and discounts at its own cash. Level and fully linked flows, whose prices are known, are the controls.
 */
export function bruteForce(
  { economy, lane, logPrices }: State,
  amountAt: (step: number) => number,
  terms: Terms,
  lastStep: number,
  paths: number,
) {
  const { stepsPerYear } = economy.model.grid;
  const [start, now] = [economy.step, economy.step / stepsPerYear];
  const model = {
    ...economy.model,
    measure: "risk-neutral" as const,
    grid: { ...economy.model.grid, steps: lastStep },
  };
  const workspace = createWorkspace({ lanes: LANES, seed: "brute force", antithetic: true });
  const inner = simulateEconomy(model, workspace);
  const [logCash, logPrice, logIndex] = [workspace.vector(), workspace.vector(), workspace.vector()];
  const readIndex = logIndexOf(inner, terms);
  const groupOf = (step: number) => 2 * Math.floor((GROUPS * (step - start - 1)) / (lastStep - start));

  const factors = economy.factors.now.map((factor) => factor[lane]);
  const known = new Array(2 * GROUPS).fill(0);
  for (let step = start + 1; step <= lastStep; step++) {
    const term = step / stepsPerYear - now;
    for (const [at, basis] of (["nominal", "real"] as const).entries()) {
      const price = Math.exp(logZeroLevel(model, now, term, basis) + dot(factorLoads(model, term, basis), factors));
      known[groupOf(step) + at] += amountAt(step) * price;
    }
  }
  const anniversary = start - (start % stepsPerYear);
  let granted = 1;
  for (let step = stepsPerYear; step <= start; step += stepsPerYear) {
    granted *= increase(terms, Math.exp(logPrices[step] - logPrices[step - stepsPerYear]), 1);
  }

  const values = new Float64Array(paths);
  const controls = known.map(() => new Float64Array(paths));
  for (let done = 0; done < paths; done += LANES) {
    workspace.startAt(done + 1);
    inner.reset();
    Object.assign(inner, { step: start });
    for (const [i, factor] of inner.factors.now.entries()) factor.fill(factors[i]);
    inner.logPriceLevel(logPrice);
    readIndex(logIndex);
    const [priceThen, indexThen, cashThen] = [logPrice[0], logIndex[0], inner.cashLevels[start]];
    const pension = new Float64Array(LANES).fill(granted);
    const base = new Float64Array(LANES).fill(Math.exp(logPrices[anniversary] - logPrices[start]));
    for (let step = start + 1; step <= lastStep; step++) {
      inner.advance();
      inner.logCash(logCash);
      inner.logPriceLevel(logPrice);
      readIndex(logIndex);
      const years = (((step - 1) % stepsPerYear) + 1) / stepsPerYear;
      const [least, most, margin] = [
        increase(terms, -Infinity, years),
        increase(terms, Infinity, years),
        (terms.margin ?? 0) * years,
      ];
      const [amount, level, linked] = [amountAt(step), controls[groupOf(step)], controls[groupOf(step) + 1]];
      for (let at = 0; at < LANES; at++) {
        const discounted = amount * Math.exp(cashThen - logCash[at]);
        const prices = Math.exp(logPrice[at] - priceThen);
        const index = Math.exp(logIndex[at] - indexThen);
        const raised = pension[at] * Math.min(most, Math.max(least, index / base[at] + margin));
        values[done + at] += discounted * raised;
        level[done + at] += discounted;
        linked[done + at] += discounted * prices;
        if (years < 1) continue;
        pension[at] = raised;
        base[at] = index;
      }
    }
  }
  const errors = controls.map((control, at) => pairs(Array.from(control, (value) => value / known[at] - 1)));
  return controlled(pairs(Array.from(values)), errors);
}

/** The mean of values, less what regression puts down to errors whose true means are 0. */
function controlled(values: number[], errors: number[][]) {
  // The ridge stands in where a control is fixed by the others, as with no volatility.
  const root = cholesky(
    errors.map((one, i) => errors.map((other, j) => covariance(one, other) + (i === j ? 1e-10 : 0))),
  );
  const slopes =
    root &&
    solveWithRoot(
      root,
      errors.map((error) => covariance(error, values)),
    );
  if (!slopes) throw new Error("the controls have no covariance matrix");
  return estimate(values.map((value, at) => value - slopes.reduce((sum, slope, k) => sum + slope * errors[k][at], 0)));
}
