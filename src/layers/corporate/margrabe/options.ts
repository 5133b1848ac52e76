import { debtSlope, defaultPut } from "../../../credit/merton/debt-ratio.js";
import type { JumpOutcome } from "../../../credit/merton/jump-mixture.js";
import { logDebtRatio } from "../../bonds/cover.js";
import { type Bond, type BondOption, type StepLaw, varianceAt } from "./bond.js";
import { mixturePrices } from "./mixture.js";

export function optionOf(bond: Bond): BondOption {
  return bond.cap ? eachStep(bond, bond.cap) : toMaturity(bond);
}

/**
 * It pays min(1, S/K) at maturity, and before that is worth Margrabe's (1978) formula on equity against the gilt
 * (Exley & Smith 2002, 5.35). Its state is the log of the equity's forward value over K.
 */
function toMaturity(bond: Bond): BondOption {
  const varianceLeft = (step: number): number => (step % bond.life === 0 ? 0 : varianceAt(bond, step));
  const { crashes, life } = bond;
  const mixture = crashes && mixturePrices(bond, crashes);
  return {
    logPrice: (cover, step) =>
      mixture && step % bond.life > 0 ? mixture(cover, step % bond.life) : logDebtRatio(cover, varianceLeft(step)),
    move: (cover, _, logReturn) => cover + logReturn,
    gain(cover, step, law, variance): number {
      const left = variance + varianceLeft(step + 1);
      if (!crashes) return defaultPut(cover, varianceAt(bond, step)) - expectedPut(cover, law, left);
      const now = expectedPut(cover, { outcomes: crashes[step % life], growth: 0 }, varianceAt(bond, step));
      if ((step + 1) % bond.life === 0) return now - expectedPut(cover, law, left);
      let later = 0;
      for (const each of crashes[(step + 1) % life])
        later += each.probability * expectedPut(cover + each.shift, law, left + each.variance);
      return now - later;
    },
  };
}

/** The mean of the lenders' put after a step, given the variance of that step and of all that are left. */
export function expectedPut(cover: number, { outcomes, growth }: StepLaw, variance: number): number {
  let put = 0;
  for (const each of outcomes)
    put += each.probability * defaultPut(cover + growth + each.shift, variance + each.variance);
  return put;
}

/**
 * An equity/gilt mix that sells a one-step out-performance call on its equity, and reinvests the premium. The strike
 * caps its price at the minimum spread (Exley & Smith 2002, 5.34). Its state is its log price.
 */
function eachStep(bond: Bond, { equityWeight: weight, minimumSpread }: NonNullable<Bond["cap"]>): BondOption {
  const logCap = (step: number): number =>
    (-minimumSpread * bond.term * (bond.life - 1 - (step % bond.life))) / bond.life;
  const strikeOf = (logPrice: number, step: number): number =>
    strike(Math.exp(logPrice - logCap(step)), weight, varianceAt(bond, step), bond.crashes?.[step % bond.life]);
  return {
    logPrice: (logPrice) => logPrice,
    move(logPrice, step, logReturn): number {
      const struck = strikeOf(logPrice, step);
      const kept = Math.min(Math.exp(logReturn), struck);
      return logCap(step) + Math.log((1 - weight + weight * kept) / (1 - weight + weight * struck));
    },
    gain(logPrice, step, { outcomes, growth }, variance): number {
      const logStrike = Math.log(strikeOf(logPrice, step));
      const premium = call(logStrike, varianceAt(bond, step), bond.crashes?.[step % bond.life]);
      const owed = call(logStrike, variance, outcomes, growth);
      return (Math.exp(logPrice) * weight * (Math.expm1(growth) + (premium - owed))) / (1 - weight * premium);
    },
  };
}

/**
 * E[max(R - k, 0)] for an R that is lognormal given its crashes, and whose mean is exp(`growth`). Counted in equity it
 * is a put, whose formula holds in the tail.
 */
function call(logStrike: number, variance: number, outcomes?: readonly JumpOutcome[], growth = 0): number {
  if (!outcomes) return defaultPut(logStrike, variance);
  let value = 0;
  for (const each of outcomes) {
    const logMean = growth + each.shift;
    value += each.probability * Math.exp(logMean) * defaultPut(logStrike - logMean, variance + each.variance);
  }
  return value;
}

/** Minus its slope in the log of k. */
function callSlope(logStrike: number, variance: number, outcomes?: readonly JumpOutcome[]): number {
  if (!outcomes) return debtSlope(logStrike, variance);
  let slope = 0;
  for (const each of outcomes)
    slope += each.probability * Math.exp(each.shift) * debtSlope(logStrike - each.shift, variance + each.variance);
  return slope;
}

/**
 * The k at which the mix's greatest return, (1 - w + wk)/(1 - w·call(k)), is 1/`ofCap`. The equation is concave in k,
 * so Newton's method comes down to it from the strike that ignores the premium, and never overshoots.
 */
function strike(ofCap: number, weight: number, variance: number, outcomes?: readonly JumpOutcome[]): number {
  let struck = (1 / ofCap - 1 + weight) / weight;
  for (let pass = 0; pass < 100; pass++) {
    const logStrike = Math.log(struck);
    const excess = 1 - weight * call(logStrike, variance, outcomes) - ofCap * (1 - weight + weight * struck);
    const change = excess / (weight * (callSlope(logStrike, variance, outcomes) / struck - ofCap));
    struck -= change;
    if (!(change > 1e-8 * struck)) break;
  }
  return struck;
}
