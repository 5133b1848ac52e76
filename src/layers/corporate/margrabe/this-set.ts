import { InputError } from "../../../base/errors.js";
import { count } from "../../../base/format.js";
import { exponential } from "../../../economy/columns.js";
import { type Economy, simulateEconomy } from "../../../economy/economy.js";
import { findRootNear } from "../../../numerics/roots.js";
import { createWorkspace } from "../../../numerics/workspace.js";
import { logDebtRatio } from "../../bonds/cover.js";
import type { CalibrationContext } from "../../layer.js";
import { type Bond, logCost, startAt, varianceAt } from "./bond.js";
import { type Fit, impliedVariance } from "./fit.js";
import { optionOf } from "./options.js";
import { simulateBond } from "./simulate.js";

/** Every scenario is held in memory at once. */
const MAX_SCENARIOS = 100_000;

/** The whole set's economy, to be run through as often as calibration needs. */
export function wholeSet({ model, seed, scenarios, antithetic }: CalibrationContext): Economy {
  if (scenarios > MAX_SCENARIOS) {
    throw new InputError(
      `this-set holds every scenario in memory, and its limit is ${count(MAX_SCENARIOS)}. Use own-sample`,
      ["calibrateOn"],
    );
  }
  return simulateEconomy(model, createWorkspace({ lanes: scenarios, seed, antithetic }));
}

/**
 * The recipe of Exley & Smith (2002, 5.37) to the letter: date by date, the volatility at which deflator times index
 * averages exactly 1 over the set's own scenarios. So the volatilities take up the sampling error of the deflators.
 * Where that error is more than any volatility can make good, the step is listed in `unfitted`, and keeps `fallback`'s.
 */
export function fitOnThisSet(fallback: Bond, economy: Economy, scenarios: number): Fit & { unfitted: number[] } {
  const { life } = fallback;
  const { steps } = economy.model.grid;
  const generations = Math.floor(steps / life) + 1;
  const bond: Bond = {
    ...fallback,
    starts: Array.from({ length: generations }, (_, generation) => startAt(fallback, generation * life)),
    variances: Array.from({ length: generations * life }, (_, step) => varianceAt(fallback, step)),
  };
  const pass = createPass(bond, economy, scenarios);
  const unfitted = new Set<number>();
  if (!bond.cap) pass.run((step) => step % life === 0 && !fitStrike(bond, pass, step) && unfitted.add(step));

  const errors = bond.variances.map(() => 0);
  let lastError = 0;
  pass.run((step) => {
    const { mean, error } = pass.deflatedIndex(step);
    const at = bond.cap ? step - 1 : step;
    if (!bond.cap && step % life === 0) return;
    const guess = bond.variances[at];
    const mispricing = (trial: number): number => {
      bond.variances[at] = trial;
      return pass.deflatedIndex(step).mean - 1;
    };
    const slope = (mispricing(1.01 * guess) - (mean - 1)) / (0.01 * guess);
    const fitted = impliedVariance(mispricing, guess);
    bond.variances[at] = fitted ?? guess;
    if (fitted === undefined) unfitted.add(step);
    else if (slope) errors[at] = error / Math.abs(slope);
    lastError = error;
  });
  const pricingError = lastError / (steps * economy.model.grid.dt);
  return { bond, errors, pricingError, unfitted: [...unfitted].sort((one, other) => one - other) };
}

interface Pass {
  /** Goes through the set, and stops at each step before the bond has moved. */
  run(atStep: (step: number) => unknown): void;
  /** Over the scenarios, once the bond has moved, with its state shifted by `shift`. */
  deflatedIndex(step: number, shift?: number): { mean: number; error: number };
  shift(by: number): void;
}

function createPass(bond: Bond, economy: Economy, scenarios: number): Pass {
  const { workspace } = economy;
  const [option, paths] = [optionOf(bond, workspace), simulateBond(economy, bond)];
  const puts = workspace.puts();
  const [deflator, holding, states, prices] = Array.from({ length: 4 }, () => workspace.vector());
  const readDeflator = exponential(economy, economy.logDeflator);
  return {
    run(atStep): void {
      workspace.startAt(1);
      economy.reset();
      paths.reset();
      while (economy.step < economy.model.grid.steps) {
        economy.advance();
        paths.observe();
        readDeflator(deflator);
        paths.holding(holding);
        atStep(economy.step);
        paths.settle();
      }
    },
    deflatedIndex(step, shift = 0) {
      puts.shift(states, paths.states, shift);
      option(states, step - 1).move(states, paths.logReturn);
      option(states, step).logPrices(prices);
      puts.exp(prices, prices);
      let [sum, squares] = [0, 0];
      for (let lane = 0; lane < scenarios; lane++) {
        const value = deflator[lane] * holding[lane] * prices[lane];
        sum += value;
        squares += value * value;
      }
      const mean = sum / scenarios;
      return { mean, error: Math.sqrt(Math.max(0, squares / scenarios - mean * mean) / scenarios) };
    },
    shift: (by) => puts.shift(paths.states, paths.states, by),
  };
}

/** Sets the strike of the generation that matures at this step, and says whether there is one that fits. */
function fitStrike(bond: Bond, pass: Pass, maturity: number): boolean {
  const bought = maturity - bond.life;
  const shift = findRootNear((by) => pass.deflatedIndex(maturity, by).mean - 1, 0, 0.1, 1e-12);
  if (shift === undefined) return false;
  const start = startAt(bond, bought) + shift;
  const variance = impliedVariance((each) => logDebtRatio(start, each) - logCost(bond), bond.variances[bought]);
  if (variance === undefined) return false;
  bond.starts[bought / bond.life] = start;
  bond.variances[bought] = variance;
  pass.shift(shift);
  return true;
}
