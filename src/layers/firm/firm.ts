import { InputError, type KeyPath } from "../../base/errors.js";
import { basisPoints } from "../../base/quantities.js";
import { jumpGrowth } from "../../credit/merton/jump-mixture.js";
import { tradingCost } from "../../economy/credit-cycle.js";
import { findEquity } from "../../economy/equities.js";
import { commonGrowth, type Firm, type FirmSettings, firmKey, fitFirm } from "../../economy/firm.js";
import type { EconomyModel } from "../../economy/model.js";
import { forwardMean } from "../bonds/against-gilt.js";
import { equityKey } from "../settings.js";

/** The keys of whatever stands on a firm. Each is the credit cycle's, unless it is given. */
export const firmKeys = {
  equity: equityKey,
  firm: firmKey.optional().describe("The firm that stands behind it. Required, unless it is the credit cycle's."),
};

export const tradingCostKey = tradingCost
  .optional()
  .describe("A part of each spread that the holder does not keep. Default: the credit cycle's, or 0.");

export function calibrateFirm(model: EconomyModel, settings: { equity?: string; firm?: FirmSettings }): Firm {
  const firm = settings.firm ?? model.cycle?.settings.firm;
  if (firm) return fitFirm(model, findEquity(model, settings.equity), firm);
  throw new InputError("is missing. Add it, as in { volatility: 25%, equityBeta: 0.7 }, or add a creditCycle", [
    "firm",
  ]);
}

export function tradingCostOf({ cycle }: EconomyModel, settings: { tradingCost?: number }): number {
  return settings.tradingCost ?? cycle?.settings.tradingCost ?? 0;
}

/** The part of a quoted spread that the firm is fitted to. */
export function keptSpread(spread: number, tradingCost: number, key: KeyPath): number {
  if (spread > tradingCost) return spread - tradingCost;
  throw new InputError(
    `${basisPoints(spread)} leaves the holder nothing after a tradingCost of ${basisPoints(tradingCost)}. ` +
      "Raise the spread, or lower tradingCost",
    key,
  );
}

/** What is added to a step's common shock to make firm value a martingale against the zero that has this term. */
export function forwardDrift(model: EconomyModel, firm: Firm, term: number): number {
  return -commonGrowth(firm) * model.grid.dt - firm.marketVolatility * forwardMean(model, firm.equity, term);
}

/** How fast the firm's expected value outgrows the gilt's in the real world, a year, with any cycle at its level. */
export function firmPremium(model: EconomyModel, { equity, marketVolatility, crashes }: Firm): number {
  const ofCrashes = jumpGrowth(crashes["real-world"]) - jumpGrowth(crashes["risk-neutral"]);
  return marketVolatility * model.drifts[equity.driver] + ofCrashes;
}

/** What the credit cycle's position adds to that in the first step. */
export function firmRebound({ cycle }: EconomyModel, { sectorVolatility }: Firm): number {
  return cycle ? sectorVolatility * cycle.pricePerMove * cycle.start : 0;
}
