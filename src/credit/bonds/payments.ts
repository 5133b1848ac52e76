import { MAX_YEARS } from "../../base/terms.js";
import type { Payment } from "../../curves/instruments.js";
import { requirePositive, requireWhole, requireWithin } from "../checks.js";

export interface BondTerms {
  readonly term: number;
  /** 100 by default. */
  readonly face?: number;
  /** A year's coupons as a share of `face`. 0 by default. */
  readonly couponRate?: number;
  /** Coupons a year. 2 by default. */
  readonly frequency?: number;
}

export interface Schedule {
  readonly face: number;
  /** One coupon, and a year's coupons. */
  readonly coupon: number;
  readonly accrual: number;
  /** In order of time. The last includes the face value. */
  readonly payments: readonly Payment[];
  /** The interest accrued at a time, once any coupon due then has been paid. */
  accrued(time: number): number;
}

/** Times this near, in years, are the same date: a month typed as 0.083333 is a month. */
export const SAME_DATE = 1e-6;

/** A bond's payments, counted back from maturity. */
export function paymentSchedule({ term, face = 100, couponRate = 0, frequency = 2 }: BondTerms): Schedule {
  requirePositive({ term, face });
  requireWithin({ term }, 0, MAX_YEARS);
  requireWithin({ couponRate }, 0);
  requireWhole({ frequency }, 1, 12);
  const coupon = (face * couponRate) / frequency;
  const couponsAfter = (time: number): number => Math.max(1, Math.ceil((term - time - SAME_DATE) * frequency));
  const count = coupon === 0 ? 1 : couponsAfter(0);
  const payments = Array.from({ length: count }, (_, index) => ({
    time: term - (count - 1 - index) / frequency,
    amount: index === count - 1 ? face + coupon : coupon,
  }));
  const accrued = (time: number): number => coupon * Math.max(0, couponsAfter(time) - (term - time) * frequency);
  return { face, coupon, accrual: face * couponRate, payments, accrued };
}

/** The sum of the payments, each at its own price for 1. */
export function valueOfPayments(payments: readonly Payment[], price: (time: number, index: number) => number): number {
  return payments.reduce((sum, { time, amount }, index) => sum + amount * price(time, index), 0);
}
