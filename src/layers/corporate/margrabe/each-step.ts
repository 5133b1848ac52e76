import { type JumpOutcome, NO_JUMPS } from "../../../credit/merton/jump-mixture.js";
import type { Puts, Variance } from "../../../numerics/puts.js";
import type { Vector, Workspace } from "../../../numerics/workspace.js";
import { type Bond, type Cap, type HeldBonds, varianceAt } from "./bond.js";

export interface CappedBonds extends HeldBonds {
  /** After `gains`: whether this lane's call is so cheap that no lower variance would change a bit of its gain. */
  ignoresVariance(lane: number): boolean;
}

/** A call this many deviations out of the money is worth under 1e-23, which is lost in rounding its strike. */
const OUT_OF_REACH = 10;
/** A part this small of a number is lost in rounding it. */
const LOST = 2 ** -56;

/**
 * An equity/gilt mix that sells a one-step out-performance call on its equity, and reinvests the premium. The strike
 * caps its price at the minimum spread (Exley & Smith 2002, 5.34). Its state is its log price.
 */
export function eachStep(
  bond: Bond,
  { equityWeight: weight, minimumSpread }: Cap,
  workspace: Workspace,
): (logPrices: Vector, step: number) => CappedBonds {
  const { life, term, crashes } = bond;
  const puts = workspace.puts();
  const solver = strikeSolver(workspace, weight);
  const vectors = Array.from({ length: 4 }, () => workspace.vector());
  return (logPrices, step) => {
    const [logStrikes, premiums, owed, values] = vectors.map((vector) => vector.subarray(0, logPrices.length));
    const logCap = (-minimumSpread * term * (life - 1 - (step % life))) / life;
    const [implied, outcomes] = [varianceAt(bond, step), crashes?.[step % life] ?? NO_JUMPS];
    const far = crashes ? Infinity : Math.exp(OUT_OF_REACH * Math.sqrt(implied) + implied / 2);
    let solved: Vector | undefined;
    let isPriced = false;
    const strikes = (): Vector => {
      solved ??= solver(logPrices, logCap, { variance: implied, outcomes, far });
      return solved;
    };
    return {
      logPrices: (out) => out.set(logPrices),
      move(out, logReturn): void {
        puts.exp(values, logReturn);
        capReturns(out, values, strikes(), weight, logCap);
      },
      gains(out, law, variance): void {
        if (!isPriced) {
          logs(logStrikes, strikes());
          calls(premiums, puts, logStrikes, implied, outcomes);
          isPriced = true;
        }
        calls(owed, puts, logStrikes, variance, law.outcomes, law.growth);
        puts.exp(values, logPrices);
        expectedGains(out, values, premiums, owed, weight, Math.expm1(law.growth));
      },
      ignoresVariance: (lane) => strikes()[lane] > far && premiums[lane] <= LOST * owed[lane],
    };
  };
}

/** ln price′ = ln cap + ln[(1 − w + w·min(R, k)) / (1 − w + w·k)] */
function capReturns(out: Vector, returns: Vector, strikes: Vector, weight: number, logCap: number): void {
  for (let lane = 0; lane < out.length; lane++) {
    const kept = Math.min(returns[lane], strikes[lane]);
    out[lane] = logCap + Math.log((1 - weight + weight * kept) / (1 - weight + weight * strikes[lane]));
  }
}

/** gain = price·w·(the equity's excess return + premium − owed) / (1 − w·premium) */
function expectedGains(
  out: Vector,
  prices: Vector,
  premiums: Vector,
  owed: Vector,
  weight: number,
  excess: number,
): void {
  for (let lane = 0; lane < prices.length; lane++) {
    out[lane] = (prices[lane] * weight * (excess + (premiums[lane] - owed[lane]))) / (1 - weight * premiums[lane]);
  }
}

function logs(out: Vector, values: Vector): void {
  for (let lane = 0; lane < out.length; lane++) out[lane] = Math.log(values[lane]);
}

/**
 * E[max(R - k, 0)] for an R that is lognormal given its crashes, and whose mean is exp(`growth`). Counted in equity it
 * is a put, whose formula holds in the tail.
 * @param slopes is set to minus its slope in the log of k.
 */
function calls(
  out: Vector,
  puts: Puts,
  logStrikes: Vector,
  variance: Variance,
  outcomes: readonly JumpOutcome[],
  growth = 0,
  slopes?: Vector,
): void {
  out.fill(0);
  slopes?.fill(0);
  for (const each of outcomes) {
    const logMean = growth + each.shift;
    const weight = each.probability * Math.exp(logMean);
    puts.on(logStrikes, -logMean);
    puts.add(out, weight, variance, each.variance);
    if (slopes) puts.addSlopes(slopes, weight, variance, each.variance);
  }
}

interface CallLaw {
  readonly variance: number;
  readonly outcomes: readonly JumpOutcome[];
  /** Beyond this strike a call is not worth pricing. */
  readonly far: number;
}

/**
 * Gives the k at which the mix's greatest return, (1 - w + wk)/(1 - w·call(k)), takes its price to the cap. The equation
 * is concave in k, so Newton's method comes down to it from the strike that ignores the premium, and never overshoots.
 */
function strikeSolver(
  workspace: Workspace,
  weight: number,
): (logPrices: Vector, logCap: number, law: CallLaw) => Vector {
  const puts = workspace.puts();
  const [strikes, ofCap, logStrikes, premiums, slopes] = Array.from({ length: 5 }, () => workspace.vector());
  /** The lanes that are still to be solved. */
  const unsolved = new Int32Array(workspace.width);

  /** Takes one of Newton's steps, and says whether another is needed. */
  function improve(lane: number, premium: number, slope: number): boolean {
    const excess = 1 - weight * premium - ofCap[lane] * (1 - weight + weight * strikes[lane]);
    const change = excess / (weight * (slope / strikes[lane] - ofCap[lane]));
    strikes[lane] -= change;
    return change > 1e-8 * strikes[lane];
  }
  function start(lanes: number, far: number): number {
    let count = 0;
    for (let lane = 0; lane < lanes; lane++) {
      strikes[lane] = (1 / ofCap[lane] - 1 + weight) / weight;
      if (!(strikes[lane] > far) || improve(lane, 0, 0)) unsolved[count++] = lane;
    }
    return count;
  }
  function takeLogs(count: number): void {
    for (let at = 0; at < count; at++) logStrikes[at] = Math.log(strikes[unsolved[at]]);
  }
  function improveAll(count: number): number {
    let left = 0;
    for (let at = 0; at < count; at++) {
      if (improve(unsolved[at], premiums[at], slopes[at])) unsolved[left++] = unsolved[at];
    }
    return left;
  }
  return (logPrices, logCap, { variance, outcomes, far }) => {
    const shares = ofCap.subarray(0, logPrices.length);
    puts.shift(shares, logPrices, -logCap);
    puts.exp(shares, shares);
    for (let pass = 0, count = start(shares.length, far); pass < 100 && count > 0; pass++) {
      takeLogs(count);
      const [logs, values, slope] = [logStrikes, premiums, slopes].map((vector) => vector.subarray(0, count));
      calls(values, puts, logs, variance, outcomes, 0, slope);
      count = improveAll(count);
    }
    return strikes;
  };
}
