import { jumpOutcomes } from "../../credit/merton/jump-mixture.js";
import { dot } from "../../numerics/sums.js";
import { tailOf } from "../../numerics/tail-mass.js";
import { type Basis, factorLoads, payoffVariance } from "../gaussian/bonds.js";
import { crashesFelt, type EconomyModel, riskPricesAt } from "../model.js";

/** The prices of risk are read at this many dates. */
const NODES = 200;

/**
 * The share of a zero's price that a real-world sample is too small to find with the market deflator. A zero that
 * outlives the set is valued at the horizon.
 */
export function unsampledShare(model: EconomyModel, term: number, basis: Basis, scenarios: number): number {
  const { steps, dt } = model.grid;
  const years = Math.min(term, steps * dt);
  // ln(deflator × zero) moves by (σ − θ)·dW, where σ is the zero's volatility and θ the prices of risk. So its variance
  // is the zero's own, plus ∫(θ·drifts − 2σ·drifts) dt.
  let variance = payoffVariance(model, term, basis) - payoffVariance(model, term - years, basis);
  for (let node = 0; node < NODES; node++) {
    const time = ((node + 0.5) * years) / NODES;
    const { riskPrices, drifts } = riskPricesAt(model, Math.floor(time / dt));
    const exposures = factorLoads(model, term - time, basis).map((load, at) => load * model.factors[at].volatility);
    const ofPrices = basis === "real" ? model.priceVolatility * drifts[model.factors.length] : 0;
    variance += ((dot(riskPrices, drifts) - 2 * (dot(exposures, drifts) + ofPrices)) * years) / NODES;
  }
  // The deflator's reciprocal is a risk-neutral martingale that takes riskAversion times each crash.
  const jumps = crashesFelt(model.crashes["risk-neutral"], model.crashes.riskAversion);
  const parts = jumpOutcomes(jumps, years, 1e-9).map((outcome) => ({
    share: outcome.probability,
    growth: -outcome.shift,
    deviation: Math.sqrt(Math.max(0, variance) + outcome.variance),
  }));
  return tailOf(parts, scenarios).mass;
}
