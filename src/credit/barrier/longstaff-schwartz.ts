import { InputError } from "../../base/errors.js";
import { continuousYield } from "../bonds/bond.js";
import { type BondTerms, paymentSchedule, valueOfPayments } from "../bonds/payments.js";
import { finite, requireAboveBarrier, requireFinite, requirePositive, requireWithin } from "../checks.js";
import { passageOnGrid, type TwoFactorFirm } from "./two-factor-passage.js";
import { type Vasicek, vasicekZero } from "./vasicek.js";

export interface LongstaffSchwartzInputs extends BondTerms, Vasicek {
  readonly assetValue: number;
  readonly barrier: number;
  readonly assetVolatility: number;
  readonly payout?: number;
  /** Between the assets and the short rate. */
  readonly correlation: number;
  /** The share of a claim that is lost in default. */
  readonly writeDown: number;
  /**
   * What is written down: `each-payment`, still made when due (the default, as in Longstaff & Schwartz), or `face`,
   * paid at default with no more coupons (as in the lecture).
   */
  readonly recoveryOf?: "each-payment" | "face";
}

export interface LongstaffSchwartzResult {
  /** With accrued interest. */
  readonly price: number;
  readonly risklessPrice: number;
  readonly yield: number;
  readonly spread: number;
  /** The chance of default by `term` under the measure that prices a payment then. */
  readonly forwardDefaultProbability: number;
  /** The largest error that the grid leaves in such a chance, before extrapolation removes most of it. */
  readonly gridError: number;
}

const [SETTLED, TOLERATED] = [2e-4, 2e-3];
const MAX_MEAN_REVERSION = 50;

/**
 * Coupon debt with a barrier, a write-down and correlated Vasicek rates (Longstaff & Schwartz 1995; lecture, II B).
 * Their recursion takes firm value to be Markov on its own, which it is not; this solves for both factors.
 */
export function longstaffSchwartz(inputs: LongstaffSchwartzInputs): LongstaffSchwartzResult {
  const { writeDown, recoveryOf = "each-payment" } = inputs;
  const { face, payments } = paymentSchedule(inputs);
  const firm = firmOf(inputs);
  const times = payments.map(({ time }) => time);
  const zeros = times.map((time) => vasicekZero(inputs, time));
  const chances = extrapolated((refinement) => passageOnGrid(firm, times, "when-due", refinement));
  const chance = (index: number): number => Math.min(1, Math.max(0, chances.values[index]));
  const lostShare = recoveryOf === "face" ? 1 : writeDown;
  let price = valueOfPayments(payments, (_, index) => zeros[index] * (1 - lostShare * chance(index)));
  let gridError = chances.error;
  if (recoveryOf === "face") {
    const claim = extrapolated((refinement) => passageOnGrid(firm, [inputs.term], "at-default", refinement));
    price += (1 - writeDown) * face * Math.max(0, claim.values[0]);
    gridError = Math.max(gridError, claim.error);
  }
  const { risklessPrice } = finite({ risklessPrice: valueOfPayments(payments, (_, index) => zeros[index]) });
  const toMaturity = continuousYield(payments, price);
  return finite({
    price,
    risklessPrice,
    yield: toMaturity,
    spread: toMaturity - continuousYield(payments, risklessPrice),
    forwardDefaultProbability: chance(times.length - 1),
    gridError,
  });
}

function firmOf(inputs: LongstaffSchwartzInputs): TwoFactorFirm {
  const { assetValue, barrier, assetVolatility, payout = 0, correlation, writeDown } = inputs;
  const { rate, meanReversion, longRunRate, rateVolatility } = inputs;
  requirePositive({ assetValue, barrier, assetVolatility });
  requireFinite({ rate, longRunRate });
  requireWithin({ payout, rateVolatility }, 0);
  requireWithin({ meanReversion }, 0, MAX_MEAN_REVERSION);
  requireWithin({ correlation }, -1, 1);
  requireWithin({ writeDown }, 0, 1);
  requireAboveBarrier(assetValue, barrier);
  return { ...inputs, payout, distance: Math.log(assetValue / barrier) };
}

/** Richardson's extrapolation from two grids, with a third if those disagree. */
function extrapolated(solve: (refinement: number) => number[]): { values: number[]; error: number } {
  let coarse = solve(1);
  for (const [refinement, allowed] of [
    [2, SETTLED],
    [4, TOLERATED],
  ]) {
    const fine = solve(refinement);
    const errors = fine.map((value, index) => (value - coarse[index]) / 3);
    const error = Math.max(...errors.map(Math.abs));
    if (error <= allowed) return { values: fine.map((value, index) => value + errors[index]), error };
    coarse = fine;
  }
  throw new InputError(
    "the grid did not settle, as the drift swamps assetVolatility. Check the volatilities and payout",
  );
}
