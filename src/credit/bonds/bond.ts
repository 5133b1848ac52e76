import { InputError } from "../../base/errors.js";
import { fromContinuous, PERIODS_A_YEAR, toContinuous } from "../../curves/compounding.js";
import type { Payment } from "../../curves/instruments.js";
import type { Compounding } from "../../curves/schema.js";
import { findRootNear } from "../../numerics/roots.js";
import { exactlyOne, finite, requireFinite, requirePositive } from "../checks.js";
import { type BondTerms, paymentSchedule, valueOfPayments } from "./payments.js";

/** Give one of `price`, `cleanPrice`, `yield` and `spread`. */
export interface BondInputs extends BondTerms {
  /** With accrued interest. */
  readonly price?: number;
  readonly cleanPrice?: number;
  readonly yield?: number;
  readonly spread?: number;
  /** The yield of the gilt of the same term. Without it there is no spread. */
  readonly rate?: number;
  /** Of `yield`, `rate` and `spread`. Continuous by default. */
  readonly compounding?: Compounding;
}

export interface BondResult {
  readonly price: number;
  readonly cleanPrice: number;
  readonly accrued: number;
  readonly yield: number;
  readonly spread?: number;
  /** Macaulay's. */
  readonly duration: number;
  readonly modifiedDuration: number;
}

/** A bond's price, yield and spread, each from any other (Seddik 2018, 1-4). */
export function bond(inputs: BondInputs): BondResult {
  const { price, cleanPrice, spread, rate, compounding = "continuous" } = inputs;
  const { payments, accrued: accruedAt } = paymentSchedule(inputs);
  const accrued = accruedAt(0);
  const [quote, value] = exactlyOne({ price, cleanPrice, yield: inputs.yield, spread });
  if (quote === "spread" || rate !== undefined) requireFinite({ rate });
  let force: number;
  if (quote === "price" || quote === "cleanPrice") {
    requirePositive({ [quote]: value });
    force = continuousYield(payments, quote === "price" ? value : value + accrued);
  } else {
    force = toContinuous(quote === "yield" ? value : value + (rate ?? 0), compounding);
  }
  const full = price ?? valueOfPayments(payments, (time) => Math.exp(-force * time));
  const toMaturity = inputs.yield ?? fromContinuous(force, compounding);
  const duration = valueOfPayments(payments, (time) => time * Math.exp(-force * time)) / full;
  return finite({
    price: full,
    cleanPrice: cleanPrice ?? full - accrued,
    accrued,
    yield: toMaturity,
    ...(rate !== undefined && { spread: spread ?? toMaturity - rate }),
    duration,
    modifiedDuration: duration / (1 + toMaturity / PERIODS_A_YEAR[compounding]),
  });
}

/** The continuously compounded yield at which the payments are worth `price`. */
export function continuousYield(payments: readonly Payment[], price: number): number {
  const miss = (force: number): number => valueOfPayments(payments, (time) => Math.exp(-force * time)) / price - 1;
  const force = findRootNear(miss, 0, 0.25);
  if (force !== undefined) return force;
  throw new InputError(`no yield gives a price of ${price}. Check that price and face are in one unit`);
}
