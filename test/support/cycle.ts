import { normalCdf } from "../../src/numerics/normal.js";
import { overJumps } from "./closed-forms.js";

export const CYCLE_FIRM = {
  volatility: 0.31,
  equityBeta: 0.8,
  sectorVolatility: 0.23,
  crashExposure: 2.9,
  bankruptcyCost: 0.45,
};

/** The economy of configs/credit-cycle.yaml, with no interest, so that an index is its return over the gilt. */
export const CYCLE = {
  seed: "cycle",
  rates: { curve: 0, factors: [{ meanReversion: 0.05, volatility: 0 }] },
  equities: { uk: { volatility: 0.14, riskPremium: 0.04 } },
  crashes: { intensity: 0.085, mean: -0.22, volatility: 0.15, riskAversion: 0.8 },
  creditCycle: { firm: CYCLE_FIRM, regearing: 0.26, rebound: 0.6, tradingCost: 0.0023 },
};

export const withCycle = (keys: object) => ({ ...CYCLE, creditCycle: { ...CYCLE.creditCycle, ...keys } });

/** Its crashes as they are priced (Esscher). */
export const PRICED = {
  intensity: 0.085 * Math.exp(0.8 * 0.22 + (0.8 * 0.15) ** 2 / 2),
  mean: -0.22 - 0.8 * 0.15 ** 2,
  volatility: 0.15,
};

/** The spread that a firm's holder keeps: a cash-or-nothing call, and an asset-or-nothing put less the cost. */
export function keptAt(cover: number, term: number, { volatility, crashExposure, bankruptcyCost } = CYCLE_FIRM) {
  const felt = { ...PRICED, mean: crashExposure * PRICED.mean, volatility: crashExposure * PRICED.volatility };
  const price = overJumps(felt, term, (multiple, added) => {
    const [forward, deviation] = [multiple * Math.exp(cover), Math.sqrt(volatility ** 2 * term + added)];
    const d1 = Math.log(forward) / deviation + deviation / 2;
    return normalCdf(d1 - deviation) + (1 - bankruptcyCost) * forward * normalCdf(-d1);
  });
  return -Math.log(price) / term;
}

/** The cover at which the holder keeps this, by bisection. */
export function coverAt(kept: number, term: number, firm = CYCLE_FIRM) {
  let [low, high] = [-10, 20];
  while (high - low > 1e-13) {
    const middle = (low + high) / 2;
    [low, high] = keptAt(middle, term, firm) > kept ? [middle, high] : [low, middle];
  }
  return low;
}
