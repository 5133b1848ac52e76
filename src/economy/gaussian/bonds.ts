import { logDiscount } from "../../curves/curve.js";
import type { Factor, GaussianModel, Market } from "../model.js";
import { duration, durationIntegral, durationProductIntegral } from "./decay.js";

/** A nominal zero pays 1. A real zero pays the price level, and its price is quoted in units of the price level. */
export type Basis = "nominal" | "real";

/** The slope of a zero's log price in each factor. */
export function factorLoads({ factors }: GaussianModel, term: number, basis: Basis = "nominal"): number[] {
  return factors.map((factor) => signOf(factor, basis) * duration(factor.meanReversion, term));
}

/** Every zero at every step asks for V at much the same terms, and that would be most of a short run's time. */
const knownVariances = new WeakMap<GaussianModel, Record<Basis, Map<number, number>>>();
const MAX_KNOWN = 100_000;

/** V(τ): the variance of the log of a zero's payoff over cash, `term` years away. */
export function payoffVariance(model: GaussianModel, term: number, basis: Basis = "nominal"): number {
  let known = knownVariances.get(model);
  if (!known) {
    known = { nominal: new Map(), real: new Map() };
    knownVariances.set(model, known);
  }
  let variance = known[basis].get(term);
  if (variance === undefined) {
    variance = integrateVariance(model, term, basis);
    if (known[basis].size < MAX_KNOWN) known[basis].set(term, variance);
  }
  return variance;
}

/**
 * The log price at `time` of a zero of this term, with every factor at 0 (Brigo & Mercurio 2006, 4.14). It takes the
 * curve's discount factors and no derivative of them, so today's curve comes back exactly.
 */
export function logZeroLevel(model: Market, time: number, term: number, basis: Basis = "nominal"): number {
  const curve = basis === "nominal" ? model.curve : model.realCurve;
  if (!curve) throw new Error("a real zero needs inflation");
  const variance = (years: number): number => payoffVariance(model, years, basis);
  const convexity = variance(term) - variance(time + term) + variance(time);
  return logDiscount(curve, time + term) - logDiscount(curve, time) + convexity / 2;
}

/** The log of cash at this time, with every factor at 0. It makes deflated zeros average to today's prices. */
export function logCashAtHome(model: Market, time: number): number {
  return payoffVariance(model, time) / 2 - logDiscount(model.curve, time);
}

/** The same for the price level, and real zeros. */
export function logPricesAtHome(model: Market, time: number): number {
  const { realCurve } = model;
  return realCurve
    ? logCashAtHome(model, time) + logDiscount(realCurve, time) - payoffVariance(model, time, "real") / 2
    : 0;
}

function signOf({ drives }: Factor, basis: Basis): number {
  if (drives === "rates") return -1;
  return basis === "real" ? 1 : 0;
}

/** `payoffVariance`, worked out afresh: for a model that is asked only once. */
export function integrateVariance(
  { factors, correlation, priceVolatility }: GaussianModel,
  term: number,
  basis: Basis,
): number {
  let variance = basis === "real" ? priceVolatility ** 2 * term : 0;
  for (let i = 0; i < factors.length; i++) {
    const { meanReversion, volatility } = factors[i];
    const load = signOf(factors[i], basis) * volatility;
    if (load === 0) continue;
    for (let j = 0; j <= i; j++) {
      const scale = (i === j ? 1 : 2) * load * signOf(factors[j], basis) * factors[j].volatility * correlation[i][j];
      variance += scale * durationProductIntegral(meanReversion, factors[j].meanReversion, term);
    }
    if (basis === "real") {
      variance += 2 * load * priceVolatility * correlation[factors.length][i] * durationIntegral(meanReversion, term);
    }
  }
  return variance;
}
