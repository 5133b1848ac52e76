import { InputError } from "../../base/errors.js";
import { basisPoints } from "../../base/quantities.js";
import { findRoot, findRootNear } from "../../numerics/roots.js";
import { finite, requirePositive, requireWithin } from "../checks.js";
import { defaultPut } from "./debt-ratio.js";
import { type MertonImpliedInputs, mertonImplied } from "./merton-implied.js";

export interface MixtureInputs extends MertonImpliedInputs {
  readonly spread: number;
  /** The share of face value paid in default. Without it, lenders get the firm. */
  readonly recovery?: number;
  /** The real-world weight of the second lognormal. Half of `defaultProbability` by default. */
  readonly crisisProbability?: number;
  /** How far its mean lies below the first's. 0.95 by default. */
  readonly crisisFall?: number;
}

/** Values of the firm are at `term`, for a debt of 1. */
export interface MixtureResult {
  readonly forwardValue: number;
  readonly assetRiskPremium: number;
  /** Of each lognormal. */
  readonly assetVolatility: number;
  readonly crisisProbability: number;
  /** The real-world means of the two lognormals. */
  readonly calmMean: number;
  readonly crisisMean: number;
  /** The mean of the deflator in each, over its mean in all. */
  readonly calmDeflator: number;
  readonly crisisDeflator: number;
  /** Within each, the deflator goes as the firm's value to the power of minus this. */
  readonly riskAversion: number;
  readonly defaultProbability: number;
  readonly riskNeutralDefaultProbability: number;
  readonly spread: number;
  readonly meanDeflator: number;
}

const SCAN_POINTS = 200;

/**
 * Two lognormals and a deflator that give both a default probability and a spread (Exley & Smith 2002, 4.8). The firm
 * keeps the volatility and the risk premium of `mertonImplied`. The probability then fixes its size, and the spread
 * fixes how much of the premium is the price of the crisis.
 */
export function mixture(inputs: MixtureInputs): MixtureResult {
  const { defaultProbability, spread, term, recovery } = inputs;
  const { assetVolatility, assetRiskPremium } = mertonImplied(inputs);
  const { crisisProbability = defaultProbability / 2, crisisFall = 0.95 } = inputs;
  requirePositive({ spread, equityRiskPremium: inputs.equityRiskPremium });
  requireWithin({ crisisProbability, crisisFall }, 1e-12, 0.9999);
  requireWithin({ recovery: recovery ?? 0 }, 0, 1);
  const variance = assetVolatility ** 2 * term;
  const loss = (logCalmMean: number, crisis: number, recovered?: number): number =>
    (1 - crisis) * defaultPut(logCalmMean, variance, recovered) +
    crisis * defaultPut(logCalmMean + Math.log1p(-crisisFall), variance, recovered);

  const logCalmMean = findRootNear((x) => loss(x, crisisProbability, 0) - defaultProbability, 0, 1) ?? Number.NaN;
  const logForward = logCalmMean + Math.log1p(-crisisProbability * crisisFall) - assetRiskPremium * term;
  const logCalmForward = (weight: number): number => logForward - Math.log1p(-weight * crisisFall);
  const spreadAt = (weight: number): number => -Math.log1p(-loss(logCalmForward(weight), weight, recovery)) / term;
  // Past this risk-neutral weight the crisis would take more than the whole premium, and risk aversion turn negative.
  const weight = firstWeight(spreadAt, spread, Math.min(1, -Math.expm1(logForward - logCalmMean) / crisisFall));
  const realWorld = loss(logCalmMean, crisisProbability, 0);
  const riskNeutral = loss(logCalmForward(weight), weight, 0);
  return finite({
    forwardValue: Math.exp(logForward),
    assetRiskPremium,
    assetVolatility,
    crisisProbability,
    calmMean: Math.exp(logCalmMean),
    crisisMean: Math.exp(logCalmMean) * (1 - crisisFall),
    calmDeflator: (1 - weight) / (1 - crisisProbability),
    crisisDeflator: weight / crisisProbability,
    riskAversion: (logCalmMean - logCalmForward(weight)) / variance,
    defaultProbability: realWorld,
    riskNeutralDefaultProbability: riskNeutral,
    spread: spreadAt(weight),
    meanDeflator: riskNeutral / realWorld,
  });
}

/** The least weight that gives the spread. The spread rises with the weight and then falls, so no end brackets it. */
function firstWeight(spreadAt: (weight: number) => number, spread: number, most: number): number {
  const weights = Array.from({ length: SCAN_POINTS + 1 }, (_, index) => (most * index) / SCAN_POINTS);
  for (let index = 0; index < SCAN_POINTS; index++) {
    const weight = findRoot((each) => spreadAt(each) - spread, weights[index], weights[index + 1]);
    if (weight !== undefined) return weight;
  }
  const reached = weights.map(spreadAt);
  throw new InputError(
    `this mixture gives spreads from ${basisPoints(Math.min(...reached))} to ${basisPoints(Math.max(...reached))}, ` +
      `not ${basisPoints(spread)}. Change spread, recovery, crisisFall or crisisProbability`,
    ["spread"],
  );
}
