import { InputError } from "../../base/errors.js";
import { percent } from "../../base/quantities.js";
import { finite, requireFinite, requirePositive, requireWithin } from "../checks.js";

export interface EarningsValueInputs {
  /** Money a year, today. */
  readonly earnings: number;
  /** Their real-world expected growth. */
  readonly growth: number;
  readonly volatility: number;
  /** The market price of earnings risk: the premium for each unit of volatility. */
  readonly priceOfRisk: number;
  readonly rate: number;
}

/** The firm, under the keys that the other models take. */
export interface EarningsValueResult {
  readonly assetValue: number;
  readonly assetVolatility: number;
  readonly payout: number;
  readonly drift: number;
}

/** The value of lognormal earnings for ever (lecture, II). */
export function earningsValue({
  earnings,
  growth,
  volatility,
  priceOfRisk,
  rate,
}: EarningsValueInputs): EarningsValueResult {
  requirePositive({ earnings });
  requireWithin({ volatility }, 0);
  requireFinite({ growth, priceOfRisk, rate });
  const drift = rate + priceOfRisk * volatility;
  const payout = drift - growth;
  // A difference within rounding of 0 is 0, not a firm worth 1e17 years of earnings.
  if (payout < 1e-12) {
    throw new InputError(`growth must be below the required return of ${percent(drift)}, or the value is infinite`, [
      "growth",
    ]);
  }
  return finite({ assetValue: earnings / payout, assetVolatility: volatility, payout, drift });
}
