import { finite, requireFinite, requirePositive, requireWithin } from "../checks.js";
import { defaultPut } from "./debt-ratio.js";
import { jumpOutcomes, logJumpDebtRatio } from "./jump-mixture.js";
import type { IndebtedFirm } from "./merton.js";

/** The jumps are those of the risk-neutral measure, and `assetVolatility` is that between them. */
export interface JumpDebtInputs extends IndebtedFirm {
  /** Jumps a year. */
  readonly jumpIntensity: number;
  /** The mean and the standard deviation of a jump in the log of the firm's value. */
  readonly jumpMean: number;
  readonly jumpVolatility: number;
}

export interface JumpDebtResult {
  readonly debtValue: number;
  readonly equityValue: number;
  readonly spread: number;
  /** The spread's limit as the term falls to 0. Only a solvent firm has one. */
  readonly shortSpread?: number;
  readonly riskNeutralDefaultProbability: number;
}

const MAX_EXPECTED_JUMPS = 1e5;

/** Merton's debt on a firm whose value also jumps (Merton 1976), so that default can come as a surprise. */
export function jumpDebt(inputs: JumpDebtInputs): JumpDebtResult {
  const { assetValue, assetVolatility, debt, term, rate, payout = 0, jumpIntensity, jumpMean, jumpVolatility } = inputs;
  requirePositive({ assetValue, debt, term });
  requireWithin({ assetVolatility, payout, jumpVolatility }, 0);
  requireWithin({ jumpIntensity }, 0, MAX_EXPECTED_JUMPS / term);
  requireFinite({ rate, jumpMean });
  const outcomes = jumpOutcomes({ intensity: jumpIntensity, mean: jumpMean, volatility: jumpVolatility }, term);
  const logSolvency = Math.log(assetValue / debt);
  const logCover = logSolvency + (rate - payout) * term;
  const variance = assetVolatility ** 2 * term;
  const spread = Math.abs(logJumpDebtRatio(logCover, variance, outcomes)) / term;
  const debtValue = Math.min(assetValue, debt * Math.exp(-(rate + spread) * term));
  const lossInOneJump = defaultPut(logSolvency + jumpMean + jumpVolatility ** 2 / 2, jumpVolatility ** 2);
  return finite({
    debtValue,
    equityValue: assetValue - debtValue,
    spread,
    ...(logSolvency > 0 && { shortSpread: jumpIntensity * lossInOneJump }),
    riskNeutralDefaultProbability: Math.abs(Math.expm1(logJumpDebtRatio(logCover, variance, outcomes, 0))),
  });
}
