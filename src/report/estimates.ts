import { type Estimate, standardError } from "../decisions/estimates.js";
import { NO_FIGURE, positionText, type Unit } from "./units.js";

/** A figure with its standard error, which is 0 if it is exact. */
export interface Measured {
  readonly value: number;
  readonly standardError: number;
}

/** An amount whose standard error is over this share of it is called rough. */
const ROUGH = 0.2;

export function withError(estimate: Estimate): Measured {
  return { value: estimate.value, standardError: standardError(estimate) };
}

/** An estimate, with no more digits than its error allows. */
export function estimateText(estimate: Estimate | undefined, unit: Unit): string {
  return estimate ? unit.estimate(estimate.value, standardError(estimate)) : NO_FIGURE;
}

/** An amount of money. Where even its first digit is in doubt, it says so. */
export function amountText(estimate: Estimate | undefined, money: Unit): string {
  return estimate ? measuredAmountText(withError(estimate), money) : NO_FIGURE;
}

/** An amount of money whose standard error is known already. */
export function measuredAmountText(amount: Measured, money: Unit): string {
  return qualifier(amount) + money.estimate(amount.value, amount.standardError);
}

/** A deficit, which may be a surplus: `£5m deficit`. */
export function balanceText(deficit: Estimate | undefined, money: Unit): string {
  if (!deficit) return NO_FIGURE;
  const found = withError(deficit);
  return qualifier(found) + positionText(found.value, found.standardError, money);
}

function qualifier({ value, standardError }: Measured): string {
  return standardError > ROUGH * Math.abs(value) ? "roughly " : "";
}
