import * as z from "zod";
import { InputError, under } from "../base/errors.js";
import { basisPoints, fraction, rate, speed } from "../base/quantities.js";
import { jumpOutcomes, logJumpDebtRatio } from "../credit/merton/jump-mixture.js";
import type { RandomStream } from "../numerics/random.js";
import { findRootNear } from "../numerics/roots.js";
import type { Term, Vector, Workspace } from "../numerics/workspace.js";
import { findEquity } from "./equities.js";
import { commonTerms, type Firm, firmKey, fitFirm, meanShock, turnover } from "./firm.js";
import type { EconomyModel } from "./model.js";

/** `position` is measured on a bond of this term, whose long-run spread is this. */
const BENCHMARK = { term: 7, spread: 0.015 };

export const tradingCost = rate({ min: 0, max: 0.01, slip: 0.01 });

export const cycleSchema = z.strictObject({
  equity: z.string().optional().describe("The equity that drives it. May be left out if there is one."),
  firm: firmKey.describe("The firm whose fortunes are the cycle. Credit layers take it, unless they give their own."),
  regearing: speed.describe("How fast the cycle returns to its level, a year."),
  rebound: fraction.prefault(0).describe("The share of a move in the cycle that returns are expected to give back."),
  tradingCost: tradingCost.prefault(0).describe("A part of each quoted spread that the holder does not keep."),
  position: z
    .number()
    .positive()
    .max(100)
    .prefault(1)
    .describe("Today's spreads as a multiple of their long-run level."),
});

/** The cycle c is the deviation of its firm's cover from its level. Below 0, spreads are wide. */
export interface CreditCycle {
  /** As they were given: `position` is before any stress. */
  readonly settings: z.output<typeof cycleSchema>;
  readonly firm: Firm;
  /** c today, after any stress. */
  readonly start: number;
  /** The sector shock's price of risk is this times c, as it is at the step's start. */
  readonly pricePerMove: number;
}

/** @param widening what a stress multiplies spreads by. */
export function calibrateCycle(model: EconomyModel, settings: CreditCycle["settings"], widening = 1): CreditCycle {
  const { rebound, regearing, position, tradingCost } = settings;
  const { dt } = model.grid;
  const firm = fitFirm(model, findEquity(model, settings.equity), settings.firm);
  if (rebound > 0 && firm.sectorVolatility === 0) {
    throw new InputError(
      "a rebound is a premium for the sector shock, and one with no risk is an arbitrage. " +
        "Give firm.sectorVolatility, or set this to 0",
      ["rebound"],
    );
  }
  if (rebound > 0 && regearing === 0) {
    throw new InputError("with no regearing, the cycle has no level to return to. Give it a speed, or set this to 0", [
      "rebound",
    ]);
  }
  return {
    settings,
    firm,
    start: under(["position"], () => positionMove(firm, tradingCost, position * widening)),
    pricePerMove: rebound === 0 ? 0 : (rebound * Math.expm1(-regearing * dt)) / dt / firm.sectorVolatility,
  };
}

/** The move in a firm's cover that multiplies the benchmark's quoted spread by `position`. */
export function positionMove(firm: Firm, tradingCost: number, position: number): number {
  if (position === 1) return 0;
  const { term, spread } = BENCHMARK;
  const outcomes = jumpOutcomes(firm.crashes["risk-neutral"], term);
  const [usual, now] = [spread, position * spread].map((quoted) => {
    const gap = (cover: number): number =>
      logJumpDebtRatio(cover, firm.volatility ** 2 * term, outcomes, undefined, firm.bankruptcyCost) / term +
      (quoted - tradingCost);
    return quoted > tradingCost ? findRootNear(gap, 0, 0.5) : undefined;
  });
  if (usual !== undefined && now !== undefined) return now - usual;
  throw new InputError(
    `no level of debt makes a ${term}-year spread of ${basisPoints(spread)} ${Number(position.toPrecision(4))} times ` +
      `as wide, with a tradingCost of ${basisPoints(tradingCost)}. Move the position, or stress.spreads, towards 1`,
  );
}

export interface CyclePaths {
  /** The last step's sector shock: a standard normal under the risk-neutral measure. */
  readonly shock: Vector;
  /** The same less its mean, so that it is a standard normal in the real world. */
  readonly surprise: Vector;
  /** The log of the cycle's factor in the deflator. */
  readonly logDensity: Vector;
  reset(): void;
  /** Call it once the step's other shocks are known. */
  advance(step: number): void;
}

/** The sector shock, priced by a cycle that has a rebound. No price formula changes, so the deflator holds exactly. */
export function simulateCycle(
  model: EconomyModel,
  { firm, settings, start, pricePerMove }: CreditCycle,
  { market, crashes, stream }: { market: Vector; crashes: Vector; stream: RandomStream },
  workspace: Workspace,
): CyclePaths {
  const { dt } = model.grid;
  const real = model.measure === "real-world";
  const [cycle, shock, surprise, logDensity] = Array.from({ length: 4 }, () => workspace.vector());
  const [drawn, other] = real ? [surprise, shock] : [shock, surprise];
  const { retained, scale } = turnover(settings.regearing, dt);
  const lean = pricePerMove * Math.sqrt(dt);
  // With the price of risk θ = pricePerMove·c, shock = surprise + θ·√Δ.
  const changeMeasure = workspace.combination([
    [1, drawn],
    [real ? lean : -lean, cycle],
  ]);
  // c′ = exp(−regearing·Δ)·c + scale·(the firm's common shock − its real-world mean)
  const move = workspace.combination([
    [retained, cycle],
    ...commonTerms(firm, model, market, surprise, crashes).map(([weight, vector]): Term => [scale * weight, vector]),
  ]);
  return {
    shock,
    surprise,
    logDensity,
    reset(): void {
      cycle.fill(start);
      logDensity.fill(0);
    },
    advance(step): void {
      stream.normals(drawn);
      changeMeasure(other);
      // Δ ln density = −θ·√Δ·surprise − θ²·Δ/2
      for (let lane = 0; real && lane < cycle.length; lane++) {
        const mean = lean * cycle[lane];
        logDensity[lane] -= mean * (surprise[lane] + mean / 2);
      }
      move(cycle, -scale * meanShock(model, firm, step - 1));
    },
  };
}
