import { defaultPut } from "../../../credit/merton/debt-ratio.js";
import { jumpVariance } from "../../../credit/merton/jump-mixture.js";
import { pricedCrashes, stepVariance } from "../../../economy/equity-against-gilt.js";
import type { EconomyModel } from "../../../economy/model.js";
import type { Variance } from "../../../numerics/puts.js";
import type { Vector, Workspace } from "../../../numerics/workspace.js";
import { coverFor, logDebtRatio } from "../../bonds/cover.js";
import { type Bond, type Cap, logCost, type StepLaw } from "./bond.js";
import { eachStep } from "./each-step.js";
import { type Fit, impliedVariance, noVolatilityFits, pairedMean } from "./fit.js";
import { pricedLaw, type Sample } from "./sample.js";
import { expectedPuts } from "./to-maturity.js";

// A bond prices back to its cost at every date if each step's expected gain averages 0 over the sample. That gain is
// known in closed form in each path, so the sample need only say where the paths are, and is far less noisy for it.

/** The search for a strike stops when it would move the bond's price by less than this a year. */
const STRIKE_TOLERANCE = 2e-6;
/** Fitting the strike and the volatility in turn crawls where the smile is steep. After this many passes, secants take over. */
const PLAIN_PASSES = 8;
const MAX_STRIKE_PASSES = 30;

/** Each path's expected gain over a step, at the variance that the bond now has for it. The next call overwrites it. */
type Gains = () => Vector;

/** Forwards in time: each step's volatility fixes where the bond is at the next. */
export function fitEachStep(given: Bond, cap: Cap, model: EconomyModel, sample: Sample, steps: number): Fit {
  const bond: Bond = { ...given, starts: [logCost(given)], variances: new Array<number>(steps).fill(0) };
  const { workspace } = sample;
  const option = eachStep(bond, cap, workspace);
  const gainsAt = cappedGains(bond, option, workspace, pricedLaw(bond, model));
  const tally = createTally(bond, workspace.width);
  const states = workspace.vector().fill(logCost(bond));
  for (let step = 0, multiple = 1; step < steps; step++) {
    const { logReturn, variance } = sample.next();
    const plain = plainVariance(bond, model, step);
    const gains = gainsAt(states, step, variance);
    tally.solve(step, gains, plain * multiple);
    tally.keep(step, gains);
    if (bond.variances[step] > 0) multiple = bond.variances[step] / plain;
    option(states, step).move(states, logReturn);
    if ((step + 1) % bond.life !== 0) continue;
    tally.mature((lane) => states[lane]);
    states.fill(logCost(bond));
  }
  return tally.fit(steps);
}

/**
 * Over a short step most paths are too far from the cap for the variance to matter. So a trial prices every path only if
 * its variance is the highest yet, and otherwise just those to which that one mattered.
 */
function cappedGains(
  bond: Bond,
  option: ReturnType<typeof eachStep>,
  workspace: Workspace,
  law: StepLaw,
): (states: Vector, step: number, variance: Variance) => Gains {
  const [gains, nearStates, nearVariances, nearGains] = Array.from({ length: 4 }, () => workspace.vector());
  const near = new Int32Array(workspace.width);
  return (states, step, variance) => {
    let highest = -1;
    let count = 0;
    const priceAll = (): void => {
      const held = option(states, step);
      held.gains(gains, law, variance);
      highest = bond.variances[step];
      count = 0;
      for (let lane = 0; lane < states.length; lane++) {
        if (held.ignoresVariance(lane)) continue;
        nearStates[count] = states[lane];
        if (typeof variance !== "number") nearVariances[count] = variance[lane];
        near[count++] = lane;
      }
    };
    const priceNear = (): void => {
      const variances = typeof variance === "number" ? variance : nearVariances;
      option(nearStates.subarray(0, count), step).gains(nearGains, law, variances);
      for (let at = 0; at < count; at++) gains[near[at]] = nearGains[at];
    };
    return () => {
      if (bond.variances[step] > highest) priceAll();
      else priceNear();
      return gains;
    };
  };
}

/** Backwards from maturity, where the payoff is known. `first` gives the strike from which the search starts. */
export function fitToMaturity(first: Bond, model: EconomyModel, sample: Sample, steps: number): Fit {
  const { life } = first;
  const bond: Bond = { ...first, starts: [], variances: new Array<number>(steps).fill(0) };
  const tally = createTally(bond, sample.workspace.width);
  const generation = createGeneration(bond, sample, pricedLaw(bond, model));
  for (let bought = 0, start = first.starts[0]; bought < steps; bought += life) {
    generation.draw();
    const after = (age: number): number => (age + 1 === life ? 0 : bond.variances[bought + age + 1]);
    for (let pass = 1, last = { start, mispricing: 0 }; ; pass++) {
      for (let age = life - 1; age >= 0; age--) {
        const guess = after(age) + plainVariance(bond, model, bought + age);
        generation.expect(start, age, after(age));
        tally.solve(bought + age, generation.gains(start, bought + age), guess);
      }
      const variance = bond.variances[bought];
      const mispricing = logDebtRatio(start, variance) - logCost(bond);
      if (Math.abs(mispricing) < STRIKE_TOLERANCE * bond.term) break;
      if (pass === MAX_STRIKE_PASSES) noVolatilityFits(bond, bought);
      const secant = start - (mispricing * (start - last.start)) / (mispricing - last.mispricing);
      last = { start, mispricing };
      start =
        pass < PLAIN_PASSES ? coverFor((cover) => logDebtRatio(cover, variance), bond.spread, bond.term, []) : secant;
    }
    for (let step = bought + life - 1; step >= bought; step--) tally.keep(step, generation.gains(start, step));
    bond.starts.push(start);
    tally.mature((lane) => Math.min(0, start + generation.logReturn[lane]));
  }
  return tally.fit(steps);
}

/** One bond's life in each path. `start` is its cover when it is bought. */
interface Generation {
  /** From purchase to maturity. */
  readonly logReturn: Vector;
  /** Takes the sample's next steps. */
  draw(): void;
  /** Works out the mean of the put after the step that starts at this age, given the variance after that. */
  expect(start: number, age: number, after: number): void;
  /** The put at the step's start, less that mean. They hold until `expect` or this is next called. */
  gains(start: number, step: number): Gains;
}

function createGeneration(bond: Bond, { workspace, next }: Sample, law: StepLaw): Generation {
  const { life } = bond;
  const puts = workspace.puts();
  const expected = expectedPuts(workspace);
  const [covers, gains] = [workspace.vector(), workspace.vector()];
  const byAge = (length: number): Vector[] => Array.from({ length }, () => workspace.vector());
  const [soFar, variances, lessLater] = [byAge(life + 1), byAge(life), byAge(life)];
  return {
    logReturn: soFar[life],
    draw(): void {
      for (let age = 0; age < life; age++) {
        const { logReturn, variance } = next();
        for (let lane = 0; lane < logReturn.length; lane++) soFar[age + 1][lane] = soFar[age][lane] + logReturn[lane];
        if (typeof variance === "number") variances[age].fill(variance);
        else variances[age].set(variance);
      }
    },
    expect(start, age, after): void {
      puts.shift(covers, soFar[age], start);
      negate(lessLater[age], expected(covers, law, variances[age], after));
    },
    gains(start, step): Gains {
      const age = step % life;
      puts.on(soFar[age], start);
      return () => {
        // A new bond has the same cover in every path.
        if (age === 0) puts.shift(gains, lessLater[age], defaultPut(start, bond.variances[step]));
        else {
          gains.set(lessLater[age]);
          puts.add(gains, 1, bond.variances[step]);
        }
        return gains;
      };
    },
  };
}

function negate(out: Vector, values: Vector): void {
  for (let lane = 0; lane < out.length; lane++) out[lane] = -values[lane];
}

/** Of equity against the gilt over a step, with the crashes' variance added. */
function plainVariance({ equity, life }: Bond, model: EconomyModel, step: number): number {
  const { dt } = model.grid;
  return stepVariance(model, equity, (life - (step % life)) * dt) + jumpVariance(pricedCrashes(model, equity)) * dt;
}

/** Keeps each path's share of the index, and its expected gains so far. */
interface Tally {
  /** Sets the step's variance to the one at which the gains average 0. */
  solve(step: number, gain: Gains, guess: number): void;
  /** Counts a solved step towards the errors. Steps come in the order in which they were solved. */
  keep(step: number, gain: Gains): void;
  /** Reinvests each path's payoff in the next generation. */
  mature(logPayoff: (lane: number) => number): void;
  fit(steps: number): Fit;
}

function createTally(bond: Bond, paths: number): Tally {
  const holdings = new Float64Array(paths).fill(Math.exp(-logCost(bond)));
  const [gains, inherited, totals] = Array.from({ length: 3 }, () => new Float64Array(paths));
  const errors = bond.variances.map(() => 0);
  const meanGain = (step: number, gain: Gains, variance: number): { mean: number; error: number } => {
    bond.variances[step] = variance;
    multiply(gains, holdings, gain());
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

function multiply(out: Vector, one: Vector, other: Vector): void {
  for (let lane = 0; lane < out.length; lane++) out[lane] = one[lane] * other[lane];
}
