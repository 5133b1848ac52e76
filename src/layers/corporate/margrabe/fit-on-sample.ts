import { defaultPut } from "../../../credit/merton/debt-ratio.js";
import { jumpVariance } from "../../../credit/merton/jump-mixture.js";
import { pricedCrashes, type RelativeStep, stepVariance } from "../../../economy/equity-against-gilt.js";
import type { EconomyModel } from "../../../economy/model.js";
import { coverFor, logDebtRatio } from "../../bonds/cover.js";
import { type Bond, logCost, type StepLaw } from "./bond.js";
import { type Fit, impliedVariance, noVolatilityFits, pairedMean } from "./fit.js";
import { expectedPut, optionOf } from "./options.js";
import { pricedLaw, type Sample } from "./sample.js";

// A bond prices back to its cost at every date if each step's expected gain averages 0 over the sample. That gain is
// known in closed form in each path, so the sample need only say where the paths are, and is far less noisy for it.

/** The search for a strike stops when it would move the bond's price by less than this a year. */
const STRIKE_TOLERANCE = 2e-6;
/** Fitting the strike and the volatility in turn crawls where the smile is steep. After this many passes, secants take over. */
const PLAIN_PASSES = 8;
const MAX_STRIKE_PASSES = 30;

/** Forwards in time: each step's volatility fixes where the bond is at the next. */
export function fitEachStep(given: Bond, model: EconomyModel, sample: Sample, steps: number): Fit {
  const bond: Bond = { ...given, starts: [logCost(given)], variances: new Array<number>(steps).fill(0) };
  const [option, law] = [optionOf(bond), pricedLaw(bond, model)];
  const tally = createTally(bond, sample.paths);
  const states = new Float64Array(sample.paths).fill(logCost(bond));
  for (let step = 0, multiple = 1; step < steps; step++) {
    const { logReturn, variance } = sample.next();
    const plain = plainVariance(bond, model, step);
    const gain = (lane: number): number => option.gain(states[lane], step, law, variance[lane]);
    tally.solve(step, gain, plain * multiple);
    tally.keep(step, gain);
    if (bond.variances[step] > 0) multiple = bond.variances[step] / plain;
    for (let lane = 0; lane < states.length; lane++) states[lane] = option.move(states[lane], step, logReturn[lane]);
    if ((step + 1) % bond.life !== 0) continue;
    tally.mature((lane) => states[lane]);
    states.fill(logCost(bond));
  }
  return tally.fit(steps);
}

/** Backwards from maturity, where the payoff is known. `first` gives the strike from which the search starts. */
export function fitToMaturity(first: Bond, model: EconomyModel, sample: Sample, steps: number): Fit {
  const { life } = first;
  const bond: Bond = { ...first, starts: [], variances: new Array<number>(steps).fill(0) };
  const law = pricedLaw(bond, model);
  const tally = createTally(bond, sample.paths);
  for (let bought = 0, start = first.starts[0]; bought < steps; bought += life) {
    const path = recordGeneration(sample, life);
    let gains: ((lane: number) => number)[] = [];
    for (let pass = 1, last = { start, mispricing: 0 }; ; pass++) {
      gains = sweepBack(bond, model, tally, { path, law, bought, start });
      const variance = bond.variances[bought];
      const mispricing = logDebtRatio(start, variance) - logCost(bond);
      if (Math.abs(mispricing) < STRIKE_TOLERANCE * bond.term) break;
      if (pass === MAX_STRIKE_PASSES) noVolatilityFits(bond, bought);
      const secant = start - (mispricing * (start - last.start)) / (mispricing - last.mispricing);
      last = { start, mispricing };
      start =
        pass < PLAIN_PASSES ? coverFor((cover) => logDebtRatio(cover, variance), bond.spread, bond.term, []) : secant;
    }
    for (let age = life - 1; age >= 0; age--) tally.keep(bought + age, gains[age]);
    bond.starts.push(start);
    tally.mature((lane) => Math.min(0, start + path[life - 1].logReturn[lane]));
  }
  return tally.fit(steps);
}

interface Generation {
  /** By age, with the log return summed from purchase to the step's end. */
  readonly path: readonly RelativeStep[];
  readonly law: StepLaw;
  readonly bought: number;
  readonly start: number;
}

function recordGeneration(sample: Sample, life: number): RelativeStep[] {
  const sum = new Float64Array(sample.paths);
  return Array.from({ length: life }, () => {
    const { logReturn, variance } = sample.next();
    for (let lane = 0; lane < sum.length; lane++) sum[lane] += logReturn[lane];
    return { logReturn: sum.slice(), variance: variance.slice() };
  });
}

/** Solves a generation's variances for one strike, and gives each step's expected gain by path. */
function sweepBack(
  bond: Bond,
  model: EconomyModel,
  tally: Tally,
  generation: Generation,
): ((lane: number) => number)[] {
  const { path, law, bought, start } = generation;
  const gains: ((lane: number) => number)[] = [];
  for (let age = bond.life - 1, after = 0; age >= 0; after = bond.variances[bought + age--]) {
    const step = bought + age;
    const cover = (lane: number): number => start + (age === 0 ? 0 : path[age - 1].logReturn[lane]);
    const later = path[age].variance.map((variance, lane) => expectedPut(cover(lane), law, variance + after));
    gains[age] = (lane) => defaultPut(cover(lane), bond.variances[step]) - later[lane];
    tally.solve(step, gains[age], after + plainVariance(bond, model, step));
  }
  return gains;
}

/** Of equity against the gilt over a step, with the crashes' variance added. */
function plainVariance({ equity, life }: Bond, model: EconomyModel, step: number): number {
  const { dt } = model.grid;
  return stepVariance(model, equity, (life - (step % life)) * dt) + jumpVariance(pricedCrashes(model, equity)) * dt;
}

/** Keeps each path's share of the index, and its expected gains so far. */
interface Tally {
  /** Sets the step's variance to the one at which the gains average 0. */
  solve(step: number, gain: (lane: number) => number, guess: number): void;
  /** Counts a solved step towards the errors. Steps come in the order in which they were solved. */
  keep(step: number, gain: (lane: number) => number): void;
  /** Reinvests each path's payoff in the next generation. */
  mature(logPayoff: (lane: number) => number): void;
  fit(steps: number): Fit;
}

function createTally(bond: Bond, paths: number): Tally {
  const holdings = new Float64Array(paths).fill(Math.exp(-logCost(bond)));
  const [gains, inherited, totals] = Array.from({ length: 3 }, () => new Float64Array(paths));
  const errors = bond.variances.map(() => 0);
  const meanGain = (
    step: number,
    gain: (lane: number) => number,
    variance: number,
  ): { mean: number; error: number } => {
    bond.variances[step] = variance;
    for (let lane = 0; lane < paths; lane++) gains[lane] = holdings[lane] * gain(lane);
    return pairedMean(gains);
  };
  return {
    solve(step, gain, guess): void {
      const variance = impliedVariance((each) => meanGain(step, gain, each).mean, guess);
      bond.variances[step] = variance ?? noVolatilityFits(bond, step);
    },
    keep(step, gain): void {
      const variance = bond.variances[step];
      const bumped = meanGain(step, gain, 1.01 * variance).mean;
      const { mean } = meanGain(step, gain, variance);
      for (let lane = 0; lane < paths; lane++) {
        totals[lane] += gains[lane];
        // A variance to maturity carries the errors of all the later steps, on which it was built.
        inherited[lane] = gains[lane] + (bond.cap ? 0 : inherited[lane]);
      }
      errors[step] = bumped === mean ? 0 : (0.01 * variance * pairedMean(inherited).error) / Math.abs(bumped - mean);
    },
    mature(logPayoff): void {
      inherited.fill(0);
      for (let lane = 0; lane < paths; lane++) holdings[lane] *= Math.exp(logPayoff(lane) - logCost(bond));
    },
    fit: (steps) => ({ bond, errors, pricingError: (pairedMean(totals).error * bond.life) / (bond.term * steps) }),
  };
}
