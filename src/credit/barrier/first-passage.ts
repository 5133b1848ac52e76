import { scaledNormalCdf } from "../../numerics/scaled-normal.js";
import { finite, requireFinite, requirePositive, requireWithin } from "../checks.js";
import { fallsFirst, logWalk, paidAtDefault } from "./brownian.js";

export interface FirstPassageInputs {
  readonly assetValue: number;
  /** The value of the assets at which the firm defaults. */
  readonly barrier: number;
  readonly assetVolatility: number;
  readonly term: number;
  readonly rate: number;
  readonly payout?: number;
  /** The real-world expected return of the assets, before payout. `rate` by default. */
  readonly drift?: number;
}

export interface FirstPassageResult {
  readonly defaultProbability: number;
  readonly riskNeutralDefaultProbability: number;
  /** The value of 1 paid at default, if that comes by `term`. */
  readonly defaultClaimValue: number;
}

/** Default when the assets first touch a barrier (Black & Cox 1976). A firm at or below it defaults at once. */
export function firstPassage(inputs: FirstPassageInputs): FirstPassageResult {
  const { assetValue, barrier, assetVolatility, term, rate, payout = 0, drift = rate } = inputs;
  requirePositive({ assetValue, barrier, assetVolatility, term });
  requireFinite({ rate, drift });
  requireWithin({ payout }, 0);
  if (assetValue <= barrier) return { defaultProbability: 1, riskNeutralDefaultProbability: 1, defaultClaimValue: 1 };
  const band = { lower: Math.log(barrier / assetValue), upper: Infinity };
  const riskNeutral = logWalk(rate - payout, assetVolatility);
  const a = riskNeutral.drift / assetVolatility ** 2;
  const z = Math.sqrt(a * a + (2 * rate) / assetVolatility ** 2);
  const deviation = assetVolatility * Math.sqrt(term);
  const part = (power: number): number =>
    scaledNormalCdf((a + power) * band.lower, band.lower / deviation + power * deviation);
  return finite({
    defaultProbability: fallsFirst(logWalk(drift - payout, assetVolatility), band, term),
    riskNeutralDefaultProbability: fallsFirst(riskNeutral, band, term),
    // Leland & Toft's G(T). With a negative rate z can be 0, and rounding then leaves it with no real value.
    defaultClaimValue: Number.isNaN(z)
      ? paidAtDefault((time) => fallsFirst(riskNeutral, band, time), rate, term)
      : part(z) + part(-z),
  });
}
