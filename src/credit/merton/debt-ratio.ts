import { normalCdf } from "../../numerics/normal.js";

/**
 * Price of risky zero-coupon debt as a fraction of the riskless bond: E[min(1, F)] for a lognormal F whose mean is
 * exp(`logCover`) (Merton 1974; Exley & Smith 2002, 4.3). With a `recovery`, default pays that in place of F (4.7).
 * Otherwise it pays F, less the share that is the `cost` of bankruptcy (4.14).
 */
export function debtRatio(logCover: number, variance: number, recovery?: number, cost = 0): number {
  if (variance === 0) return logCover >= 0 ? 1 : (recovery ?? (1 - cost) * Math.exp(logCover));
  const deviation = Math.sqrt(variance);
  const d2 = logCover / deviation - deviation / 2;
  return (
    normalCdf(d2) +
    (recovery === undefined ? (1 - cost) * assetsInDefault(logCover, d2 + deviation) : recovery * normalCdf(-d2))
  );
}

/** One less `debtRatio`: the put that the lenders have written, accurate however safe the debt. */
export function defaultPut(logCover: number, variance: number, recovery?: number, cost = 0): number {
  if (variance === 0) return logCover >= 0 ? 0 : 1 - (recovery ?? (1 - cost) * Math.exp(logCover));
  const deviation = Math.sqrt(variance);
  const d2 = logCover / deviation - deviation / 2;
  if (recovery !== undefined) return (1 - recovery) * normalCdf(-d2);
  return Math.max(0, normalCdf(-d2) - (1 - cost) * assetsInDefault(logCover, d2 + deviation));
}

/** The slope of `debtRatio` in `logCover`. Over the ratio itself, it is the share of the bond's hedge in the firm. */
export function debtSlope(logCover: number, variance: number): number {
  if (variance === 0) return logCover >= 0 ? 0 : Math.exp(logCover);
  const deviation = Math.sqrt(variance);
  return assetsInDefault(logCover, logCover / deviation + deviation / 2);
}

/** E[F; F < 1]. The guard keeps an overflowing F from meeting a probability of 0. */
function assetsInDefault(logCover: number, d1: number): number {
  const probability = normalCdf(-d1);
  return probability === 0 ? 0 : Math.exp(logCover) * probability;
}
