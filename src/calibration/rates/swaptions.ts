import { type Curve, logDiscount } from "../../curves/curve.js";
import { parBond } from "../../curves/instruments.js";
import { duration } from "../../economy/gaussian/decay.js";
import { cholesky } from "../../numerics/cholesky.js";
import { normalCdf } from "../../numerics/normal.js";
import { normalExpectation } from "../../numerics/quadrature.js";
import { findRootNear } from "../../numerics/roots.js";
import { dot, sum } from "../../numerics/sums.js";
import type { RateFactors } from "./factors.js";

/** An at-the-money swaption, as an option at par on the bond that pays the forward swap rate. */
export interface Swaption {
  readonly expiry: number;
  /** Each payment's time after expiry, and its forward value then. The values sum to 1. */
  readonly payments: readonly { readonly time: number; readonly value: number }[];
  /** The forward value at expiry of 1 a year on the fixed leg. */
  readonly annuity: number;
}

/** @param frequency payments a year on the fixed leg. */
export function atTheMoney(curve: Curve, expiry: number, tenor: number, frequency: number): Swaption {
  const valued = (coupon: number): Swaption["payments"] =>
    parBond(tenor, coupon, frequency).payments.map(({ time, amount }) => ({
      time,
      value: amount * Math.exp(logDiscount(curve, expiry + time) - logDiscount(curve, expiry)),
    }));
  const [principal, withCoupons] = [0, 1].map((coupon) => sum(valued(coupon).map(({ value }) => value)));
  const annuity = withCoupons - principal;
  return { expiry, payments: valued((1 - principal) / annuity), annuity };
}

/**
 * The normal volatility of the swaption's exact price (Brigo & Mercurio 2006, 4.31). Their integral is taken along a
 * factor, and is ill-behaved as the correlation nears -1. Here it is taken across the direction in which the bond moves.
 */
export function normalVolatility(model: RateFactors, swaption: Swaption): number {
  const root = cholesky(factorCovariance(model, swaption.expiry)) ?? [];
  const loadsAt = (loads: readonly number[]): number[] =>
    [0, 1].map((j) =>
      dot(
        loads,
        root.map((row) => row[j] ?? 0),
      ),
    );
  const main = loadsAt(bondLoads(model, swaption));
  const size = Math.hypot(...main);
  if (size === 0) return 0;
  const zeros = swaption.payments.map(({ time, value }) => {
    const [one, other] = loadsAt(model.factors.map(({ meanReversion }) => duration(meanReversion, time)));
    return { value, along: (one * main[0] + other * main[1]) / size, across: (other * main[0] - one * main[1]) / size };
  });
  const given = (shock: number): number => {
    const values = zeros.map(({ value, across }) => value * Math.exp(-across * shock - across ** 2 / 2));
    const overPar = (z: number): number =>
      zeros.reduce((total, { along }, at) => total + values[at] * Math.exp(-along * z - along ** 2 / 2), -1);
    const strike = findRootNear(overPar, 0, 1, 1e-9) ?? Math.sign(overPar(0)) * Infinity;
    return zeros.reduce((total, { along }, at) => total - values[at] * normalCdf(-strike - along), normalCdf(-strike));
  };
  const forwardPrice = model.factors.length === 1 ? given(0) : normalExpectation(given, 2);
  return forwardPrice / (swaption.annuity * Math.sqrt(swaption.expiry / (2 * Math.PI)));
}

/** The same with the bond's loads frozen at today's (Schrager & Pelsser 2006): far faster, and close. */
export function approximateVolatility(model: RateFactors, swaption: Swaption): number {
  const loads = bondLoads(model, swaption);
  const variance = dot(
    loads,
    factorCovariance(model, swaption.expiry).map((row) => dot(row, loads)),
  );
  return Math.sqrt(Math.max(0, variance) / swaption.expiry) / swaption.annuity;
}

function bondLoads({ factors }: RateFactors, { payments }: Swaption): number[] {
  return factors.map(({ meanReversion }) =>
    payments.reduce((total, { time, value }) => total + value * duration(meanReversion, time), 0),
  );
}

function factorCovariance({ factors, correlation = 0 }: RateFactors, time: number): number[][] {
  return factors.map((one, i) =>
    factors.map(
      (other, j) =>
        (i === j ? 1 : correlation) *
        one.volatility *
        other.volatility *
        duration(one.meanReversion + other.meanReversion, time),
    ),
  );
}
