import * as z from "zod";
import { InputError } from "../../base/errors.js";
import { assetVolatility, percent, rate } from "../../base/quantities.js";
import { type Jumps, jumpGrowth } from "../../credit/merton/jump-mixture.js";
import { crashesFelt, type EconomyModel, type Equity, type Measure } from "../../economy/model.js";
import { forwardMean } from "../bonds/against-gilt.js";
import { findEquity } from "../settings.js";

export const firmKey = z
  .strictObject({
    volatility: assetVolatility.describe("Of firm value: its market, sector and own Brownian parts together."),
    equityBeta: rate({ min: -10, max: 10 }).describe("The multiple that it takes of the equity's shock and crashes."),
    sectorVolatility: assetVolatility.prefault(0).describe("Of an unpriced shock that all credit layers share."),
  })
  .describe("The firm that stands behind the bonds.");

/** How the log of a firm's forward value moves. */
export interface Firm {
  readonly equity: Equity;
  readonly volatility: number;
  readonly equityBeta: number;
  /** Its load on the equity's Brownian shock. */
  readonly marketVolatility: number;
  readonly sectorVolatility: number;
  /** A year, of the market and sector shocks, which no pool averages away. */
  readonly commonVariance: number;
  /** The multiple that it takes of a crash's log size. */
  readonly crashExposure: number;
  readonly crashes: Readonly<Record<Measure, Jumps>>;
}

export function calibrateFirm(
  model: EconomyModel,
  settings: { equity?: string; firm: z.output<typeof firmKey> },
): Firm {
  const equity = findEquity(model, settings.equity);
  const { volatility, equityBeta, sectorVolatility } = settings.firm;
  const marketVolatility = equityBeta * equity.volatility;
  const commonVariance = marketVolatility ** 2 + sectorVolatility ** 2;
  if (commonVariance > volatility ** 2 * (1 + 1e-12)) {
    throw new InputError(
      `must be at least ${percent(Math.sqrt(commonVariance), 4)}, which equityBeta and sectorVolatility already ` +
        "give the firm. Raise it, or lower them",
      ["firm", "volatility"],
    );
  }
  const crashExposure = equityBeta * equity.crashExposure;
  const felt = (measure: Measure): Jumps => crashesFelt(model.crashes[measure], crashExposure);
  const crashes = { "real-world": felt("real-world"), "risk-neutral": felt("risk-neutral") };
  return { equity, volatility, equityBeta, marketVolatility, sectorVolatility, commonVariance, crashExposure, crashes };
}

/** What is added to a step's common shock to make firm value a martingale against the zero that has this term. */
export function forwardDrift(model: EconomyModel, firm: Firm, term: number): number {
  const convexity = firm.commonVariance / 2 + jumpGrowth(firm.crashes["risk-neutral"]);
  return -convexity * model.grid.dt - firm.marketVolatility * forwardMean(model, firm.equity, term);
}

/** How fast the firm's expected value outgrows the gilt's in the real world, a year. */
export function firmPremium(model: EconomyModel, { equity, marketVolatility, crashes }: Firm): number {
  const ofCrashes = jumpGrowth(crashes["real-world"]) - jumpGrowth(crashes["risk-neutral"]);
  return marketVolatility * model.drifts[equity.driver] + ofCrashes;
}
