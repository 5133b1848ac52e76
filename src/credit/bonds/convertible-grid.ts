import { InputError } from "../../base/errors.js";
import { solveBetween } from "../../numerics/obstacle.js";
import { setDifferences, tridiagonal } from "../../numerics/tridiagonal.js";
import { SAME_DATE, type Schedule } from "./payments.js";

export interface Dated {
  readonly time: number;
  readonly price: number;
}

/** A convertible and its share, checked. */
export interface Contract {
  readonly sharePrice: number;
  readonly volatility: number;
  readonly term: number;
  readonly rate: number;
  readonly payout: number;
  readonly conversionRatio: number;
  readonly recovery: number;
  readonly schedule: Schedule;
  /** In order of time. */
  readonly calls: readonly Dated[];
  readonly puts: readonly Dated[];
}

// The coarsest grid.
const NODES_PER_DEVIATION = 12;
const DEVIATIONS = 7;
const MAX_NODES = 1500;
const STEPS = 40;
const LEAST_STEPS_BETWEEN_DATES = 4;

/** Price and delta on a grid `refinement` times as fine as the coarsest. */
export function priceOnGrid(contract: Contract, refinement: number): { price: number; delta: number } {
  const { term, conversionRatio, schedule, calls, puts } = contract;
  const { shares, today } = shareGrid(contract, refinement);
  const stepBack = stepper(contract, shares);
  const onDate = (time: number) => (event: { time: number }) => Math.abs(event.time - time) <= SAME_DATE;
  const dates = [0, ...[...schedule.payments, ...calls, ...puts].map(({ time }) => time)]
    .sort((one, other) => other - one)
    .filter((time, index, all) => index === 0 || all[index - 1] - time > SAME_DATE);

  let values = redemption(contract, shares);
  for (const [index, start] of dates.slice(1).entries()) {
    const span = dates[index] - start;
    const call = calls.findLast(({ time }) => time <= start + SAME_DATE)?.price ?? Infinity;
    const accrued = (time: number): number => schedule.accrued(start) + schedule.accrual * (time - start);
    const coupon = schedule.payments.some(onDate(dates[index])) ? schedule.coupon : 0;
    const cap = call + accrued(dates[index]);
    values = values.map((value, i) => Math.max(Math.min(value + coupon, cap), conversionRatio * shares[i]));
    const steps = refinement * Math.max(LEAST_STEPS_BETWEEN_DATES, Math.ceil((STEPS * span) / term));
    let later: Float64Array | undefined;
    for (let step = steps - 1; step >= 0; step--) {
      [values, later] = [stepBack(values, later, span / steps, call + accrued(start + (span * step) / steps)), values];
    }
    const put = puts.find(onDate(start));
    if (put) values = values.map((value) => Math.max(value, put.price + accrued(start)));
  }
  const slope = tridiagonal(1);
  setDifferences(slope, 0, shares[today] - shares[today - 1], shares[today + 1] - shares[today], 0, 1);
  const rise = (neighbour: number): number => values[today + neighbour] - values[today];
  return { price: values[today], delta: slope.lower[0] * rise(-1) + slope.upper[0] * rise(1) };
}

/** Even steps in the root of the price, whose volatility is constant, with today's price on a node. */
function shareGrid(contract: Contract, refinement: number): { shares: Float64Array; today: number } {
  const { sharePrice, volatility, term, rate, payout } = contract;
  const growth = Math.exp(((rate - payout) * term) / 2);
  const deviation = (volatility * Math.sqrt(term)) / 2;
  const toZero = Math.ceil(NODES_PER_DEVIATION / Math.min(0.5, deviation));
  const below = Math.ceil(toZero * Math.min(1, 1 - Math.min(1, growth) + DEVIATIONS * deviation));
  const above = Math.ceil(toZero * (Math.max(1, growth) * (1 + DEVIATIONS * deviation) - 1));
  if (!(below + above <= MAX_NODES)) {
    throw new InputError(
      "the share's drift or volatility carries it too far for the grid. Check volatility, rate and term",
    );
  }
  const today = below * refinement;
  const root = (i: number): number => 1 + (i - today) / (toZero * refinement);
  const length = (below + above) * refinement + 1;
  return { shares: Float64Array.from({ length }, (_, i) => sharePrice * root(i) ** 2), today };
}

/** The better of face value and shares, averaged over the cell that holds the kink so that the error falls evenly. */
function redemption({ conversionRatio, schedule: { face } }: Contract, shares: Float64Array): Float64Array {
  return shares.map((share, i) => {
    const gain = conversionRatio * share - face;
    const halfCell = (conversionRatio * (shares[i + 1] - shares[i - 1])) / 4;
    return face + (Math.abs(gain) < halfCell ? (gain + halfCell) ** 2 / (4 * halfCell) : Math.max(0, gain));
  });
}

type StepBack = (values: Float64Array, later: Float64Array | undefined, years: number, call: number) => Float64Array;

/**
 * A step back by BDF2, or by implicit Euler just before a date. Crank-Nicolson would ring at the kinks that calls and
 * puts make, and holding the price within its bounds only after each step would converge as the root of the step.
 */
function stepper(contract: Contract, shares: Float64Array): StepBack {
  const { sharePrice, volatility, rate, payout, conversionRatio, recovery, schedule } = contract;
  const system = tridiagonal(shares.length);
  const { lower, diagonal, upper } = system;
  const [floor, ceiling] = [shares.map((share) => conversionRatio * share), new Float64Array(shares.length)];
  const held = new Int8Array(shares.length);
  return (values, later, years, call) => {
    const weight = later ? (2 * years) / 3 : years;
    const known = later ? values.map((value, i) => (4 * value - later[i]) / 3) : values.slice();
    // A call forces conversion from this share price up. The node below it looks to that point, not to the next node.
    const forced = call / conversionRatio;
    for (let i = 0; i < shares.length; i++) {
      const share = shares[i];
      const atKink = share < forced && forced < shares[i + 1];
      const above = (atKink ? forced : shares[i + 1]) - share;
      const diffusion = (volatility ** 2 * sharePrice * share) / 2;
      setDifferences(system, i, share - shares[i - 1], above, -weight * diffusion, -weight * (rate - payout) * share);
      diagonal[i] += 1 + weight * rate;
      if (atKink) [known[i], upper[i]] = [known[i] - upper[i] * call, 0];
      ceiling[i] = Math.max(call, floor[i]);
    }
    if (shares[0] === 0) [lower[0], diagonal[0], upper[0], known[0]] = [0, 1, 0, recovery * schedule.face];
    const solved = solveBetween(system, known, floor, ceiling, held);
    if (solved) return solved;
    throw new InputError("the grid could not settle where to convert and where to call. Check volatility and rate");
  };
}
