import * as z from "zod";
import { InputError } from "../base/errors.js";
import { assetVolatility, fraction, percent, rate } from "../base/quantities.js";
import { type Jumps, jumpGrowth } from "../credit/merton/jump-mixture.js";
import type { Term, Vector } from "../numerics/workspace.js";
import type { Economy } from "./economy.js";
import { duration } from "./gaussian/decay.js";
import { crashesFelt, driftAt, type EconomyModel, type Equity, type Measure } from "./model.js";

export const firmKey = z
  .strictObject({
    volatility: assetVolatility.describe("Of firm value: its market, sector and own Brownian parts together."),
    equityBeta: rate({ min: -10, max: 10 }).describe("The multiple that it takes of the equity's Brownian shock."),
    sectorVolatility: assetVolatility
      .prefault(0)
      .describe("Of a shock that all credit layers share. Only a credit cycle's rebound gives it a price."),
    crashExposure: z
      .number()
      .min(-10)
      .max(10)
      .optional()
      .describe("The multiple of a crash's log size that it takes. Default: equityBeta times the equity's."),
    bankruptcyCost: fraction.optional().describe("The share of the firm that is lost on default. Default: 0."),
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
  readonly bankruptcyCost: number;
}

export type FirmSettings = z.output<typeof firmKey>;

/** An InputError's key is relative to what holds the `firm` key. */
export function fitFirm(model: EconomyModel, equity: Equity, settings: FirmSettings): Firm {
  const { volatility, equityBeta, sectorVolatility, bankruptcyCost = 0 } = settings;
  const marketVolatility = equityBeta * equity.volatility;
  const commonVariance = marketVolatility ** 2 + sectorVolatility ** 2;
  if (commonVariance > volatility ** 2 * (1 + 1e-12)) {
    throw new InputError(
      `must be at least ${percent(Math.sqrt(commonVariance), 4)}, which equityBeta and sectorVolatility already ` +
        "give the firm. Raise it, or lower them",
      ["firm", "volatility"],
    );
  }
  const { crashExposure = equityBeta * equity.crashExposure } = settings;
  const felt = (measure: Measure): Jumps => crashesFelt(model.crashes[measure], crashExposure);
  const crashes = { "real-world": felt("real-world"), "risk-neutral": felt("risk-neutral") };
  return {
    equity,
    volatility,
    equityBeta,
    marketVolatility,
    sectorVolatility,
    commonVariance,
    crashExposure,
    crashes,
    bankruptcyCost,
  };
}

/** A year, of the shock that is each firm's own. */
export function ownVariance({ volatility, commonVariance }: Firm): number {
  return Math.max(0, volatility ** 2 - commonVariance);
}

/** A year: what the shocks that firms share add to their mean value, as they are priced. */
export function commonGrowth({ commonVariance, crashes }: Firm): number {
  return commonVariance / 2 + jumpGrowth(crashes["risk-neutral"]);
}

/** The last step's move in log firm value that all firms share, with no drift, as the terms of a combination. */
export function commonShock(economy: Economy, firm: Firm): Term[] {
  return commonTerms(firm, economy.model, economy.equity(firm.equity).shock, economy.sectorShock(), economy.crashShock);
}

/** The same, without what a credit cycle foresaw. Less `meanShock`, it is the step's surprise in the real world. */
export function commonSurprise(economy: Economy, firm: Firm): Term[] {
  const { model, crashShock } = economy;
  return commonTerms(firm, model, economy.equity(firm.equity).shock, economy.sectorSurprise(), crashShock);
}

/** equityBeta·σ·ΔW + sectorVolatility·√Δ·Z + crashExposure·ΣJ */
export function commonTerms(
  firm: Firm,
  { grid }: EconomyModel,
  market: Vector,
  sector: Vector,
  crashes: Vector,
): Term[] {
  return [
    [firm.marketVolatility, market],
    [firm.sectorVolatility * Math.sqrt(grid.dt), sector],
    [firm.crashExposure, crashes],
  ];
}

/** The real-world mean of the market shock and the crashes, in the step that starts at this one. */
export function meanShock(model: EconomyModel, { equity, marketVolatility, crashes }: Firm, step: number): number {
  const { intensity, mean } = crashes["real-world"];
  return (marketVolatility * driftAt(model, equity.driver, step) + intensity * mean) * model.grid.dt;
}

/** How turnover pulls cover back to its level in a step: c′ = retained·c + scale·surprise. */
export function turnover(regearing: number, dt: number): { retained: number; scale: number } {
  // The exact Ornstein-Uhlenbeck scaling, which keeps spread risk the same at any step.
  return { retained: Math.exp(-regearing * dt), scale: Math.sqrt(duration(2 * regearing, dt) / dt) };
}
