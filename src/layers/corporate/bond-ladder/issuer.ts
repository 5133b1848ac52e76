import { InputError } from "../../../base/errors.js";
import { commonGrowth, type Firm, type FirmSettings } from "../../../economy/firm.js";
import { type Basis, factorLoads } from "../../../economy/gaussian/bonds.js";
import { durationIntegral } from "../../../economy/gaussian/decay.js";
import type { EconomyModel } from "../../../economy/model.js";
import { findRootNear } from "../../../numerics/roots.js";
import { coverFor } from "../../bonds/cover.js";
import type { Issuer, PoolsPlan } from "../../firm/calibrate-pools.js";
import { calibrateFirm, keptSpread, tradingCostOf } from "../../firm/firm.js";
import { logPriceOf, poolPrice } from "../../firm/pool-prices.js";
import type { CalibrationContext } from "../../layer.js";

interface IssuerSettings {
  readonly equity?: string;
  readonly firm?: FirmSettings;
  readonly tradingCost?: number;
  readonly credit?: string;
}

/** The ladder's own keys; or else those of its credit layer, if that stands on a firm; or else the credit cycle's. */
export function issuerOf(settings: IssuerSettings, { model, layer }: CalibrationContext): Issuer {
  const named = settings.credit === undefined ? undefined : layer(settings.credit).plan;
  const pools = isPools(named) ? named : undefined;
  const { equity = pools?.firm.equity.name, firm = pools?.firm, tradingCost = pools?.tradingCost } = settings;
  return {
    firm: calibrateFirm(model, { equity, firm }),
    tradingCost: tradingCostOf(model, { tradingCost }),
    recovery: settings.firm ? undefined : pools?.terms[0].bought.recovery,
  };
}

/** The cover at which a flow has this quoted spread. @param near a cover that is close to it. */
export function coverOf({ firm, tradingCost, recovery }: Issuer, spread: number, term: number, near = 0): number {
  const kept = keptSpread(spread, tradingCost, ["spread"]);
  if (recovery !== undefined && Math.exp(-kept * term) <= recovery) {
    const fix = "Give the ladder a firm of its own, or lower the recovery";
    throw new InputError(`its spread is more than certain default would give, at the credit layer's recovery. ${fix}`);
  }
  const logPrice = logPriceOf(poolPrice(firm, term, 0, recovery));
  const gap = (cover: number): number => logPrice(cover) + kept * term;
  const cover = findRootNear(gap, near, 0.1, 1e-9);
  return cover !== undefined && Math.abs(gap(cover)) < 1e-8 ? cover : coverFor(logPrice, kept, term, ["spread"]);
}

/**
 * What is added to the common shocks up to `now` to make firm value a martingale against the zero that matures at
 * `time`. For a nominal zero it is the sum of the steps' `forwardDrift`.
 */
export function driftSoFar(model: EconomyModel, firm: Firm, now: number, time: number, basis: Basis): number {
  const correlations = model.correlation[firm.equity.driver];
  const signs = factorLoads(model, 1, basis).map(Math.sign);
  const withPrices = basis === "real" ? correlations[signs.length] * model.priceVolatility * now : 0;
  // cov(W, ln zero) = Σ ±ρ·σ·∫B(time − s) ds, from 0 to now
  const withZero = model.factors.reduce((sum, { meanReversion, volatility }, i) => {
    const area = durationIntegral(meanReversion, time) - durationIntegral(meanReversion, time - now);
    return sum + signs[i] * correlations[i] * volatility * area;
  }, withPrices);
  return -commonGrowth(firm) * now - firm.marketVolatility * withZero;
}

function isPools(plan: unknown): plan is PoolsPlan {
  return typeof plan === "object" && plan !== null && "firm" in plan && "terms" in plan;
}
