import { InputError } from "../../base/errors.js";
import { percent } from "../../base/quantities.js";
import { normalCdf, normalQuantile } from "../../numerics/normal.js";
import { findRoot } from "../../numerics/roots.js";
import { finite, requireFinite, requirePositive } from "../checks.js";
import { equityClaim, mertonSpread } from "./merton.js";

export interface MertonImpliedInputs {
  /** Real-world, over the whole term. */
  readonly defaultProbability: number;
  readonly equityVolatility: number;
  readonly equityRiskPremium: number;
  readonly term: number;
}

export interface MertonImpliedResult {
  /** The forward value of the firm, for a debt of 1. */
  readonly forwardValue: number;
  readonly assetRiskPremium: number;
  readonly assetVolatility: number;
  readonly spread: number;
  readonly zeroRecoverySpread: number;
  /** The mean deflator in default, over its mean in all: the risk-neutral probability over the real-world one. */
  readonly meanDeflator: number;
}

/** The firm that has this default probability and these shares, and its spread (Exley & Smith 2002, 4.5-4.8). */
export function mertonImplied(inputs: MertonImpliedInputs): MertonImpliedResult {
  const { defaultProbability, equityVolatility, equityRiskPremium, term } = inputs;
  requirePositive({ defaultProbability, equityVolatility, term });
  requireFinite({ equityRiskPremium });
  if (defaultProbability >= 1) throw new InputError("defaultProbability must be below 100%", ["defaultProbability"]);
  // Gearing scales premium and volatility alike, so the firm has the Sharpe ratio of its shares, and d2 is known.
  const sharpeRatio = equityRiskPremium / equityVolatility;
  const d2 = -normalQuantile(defaultProbability) - sharpeRatio * Math.sqrt(term);
  const logForwardAt = (volatility: number): number => volatility * (d2 * Math.sqrt(term) + (volatility * term) / 2);
  const geared = (volatility: number): number =>
    volatility * equityClaim(logForwardAt(volatility), volatility ** 2 * term).gearing;

  const least = 1e-6 * equityVolatility;
  const assetVolatility = findRoot((each) => geared(each) - equityVolatility, least, equityVolatility * (1 + 1e-9));
  if (assetVolatility === undefined) {
    throw new InputError(
      `no Merton firm has shares as calm as ${percent(equityVolatility)} and a ${percent(defaultProbability)} chance ` +
        `of default in ${term} years. Raise equityVolatility or term, or lower defaultProbability`,
    );
  }
  const [logForward, variance] = [logForwardAt(assetVolatility), assetVolatility ** 2 * term];
  return finite({
    forwardValue: Math.exp(logForward),
    assetRiskPremium: sharpeRatio * assetVolatility,
    assetVolatility,
    spread: mertonSpread(logForward, variance, term),
    zeroRecoverySpread: mertonSpread(logForward, variance, term, 0),
    meanDeflator: normalCdf(-d2) / defaultProbability,
  });
}
