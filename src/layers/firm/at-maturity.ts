import {
  type Jumps,
  jumpGrowth,
  jumpOutcomes,
  jumpVariance,
  logJumpDebtRatio,
} from "../../credit/merton/jump-mixture.js";
import type { CreditCycle } from "../../economy/credit-cycle.js";
import { type Firm, turnover } from "../../economy/firm.js";
import { crashesFelt, type EconomyModel, type Measure, meanDrift } from "../../economy/model.js";
import { sum } from "../../numerics/sums.js";
import { forwardDrift } from "./firm.js";

/** A bond that is bought today, and held until it is paid. */
export interface HeldBond {
  readonly firm: Firm;
  readonly term: number;
  /** The log of the firm's forward value over its debt, today. */
  readonly cover: number;
  /** A fixed fraction paid on default, in place of what is left of the firm. */
  readonly recovery?: number;
}

export interface Outcome {
  readonly defaultProbability: number;
  /** Of what it pays, for each 1 that is due. */
  readonly logMeanPayoff: number;
}

/** One step's part in the cover at maturity: a normal, and crashes with this exposure. */
interface Part {
  readonly years: number;
  readonly variance: number;
  readonly exposure: number;
}

/** The inversion's nodes. More are needed only by a firm that has next to no volatility. */
const MOST_NODES = 20_000;

/** How a bond ends, on average. Its term need not fall on a step. */
export function outcomeAtMaturity(model: EconomyModel, bond: HeldBond, measure: Measure): Outcome {
  const { firm, term, cover, recovery } = bond;
  const { dt } = model.grid;
  const steps = Array.from({ length: Math.ceil(term / dt - 1e-9) }, (_, age) => term - age * dt);
  const drift = sum(steps.map((left) => Math.min(1, left / dt) * forwardDrift(model, firm, Math.max(dt, left))));
  const premium =
    measure === "real-world" ? firm.marketVolatility * meanDrift(model, firm.equity.driver, steps.length) : 0;
  const { cycle } = model;
  if (measure === "real-world" && cycle && cycle.pricePerMove * firm.sectorVolatility !== 0) {
    const ownVariance = firm.volatility ** 2 - firm.commonVariance;
    return withRebound(model, cycle, bond, cover + drift + (premium - ownVariance / 2) * term, steps);
  }
  const logMean = cover + drift + (premium + firm.commonVariance / 2 + jumpGrowth(firm.crashes[measure])) * term;
  const outcomes = jumpOutcomes(firm.crashes[measure], term);
  const logPayoff = (paid?: number): number =>
    logJumpDebtRatio(logMean, firm.volatility ** 2 * term, outcomes, paid, firm.bankruptcyCost);
  // A bond that recovers nothing pays, on average, its chance of survival.
  return { defaultProbability: -Math.expm1(logPayoff(0)), logMeanPayoff: logPayoff(recovery) };
}

/**
 * The rebound gives back a part of each surprise before maturity, and more of an earlier one. So the cover there is
 * still a sum of independent steps, but each with loads of its own.
 */
function withRebound(model: EconomyModel, cycle: CreditCycle, bond: HeldBond, level: number, steps: number[]): Outcome {
  const { firm, recovery } = bond;
  const { dt } = model.grid;
  const { retained, scale } = turnover(cycle.settings.regearing, dt);
  const crashes = model.crashes["real-world"];
  const correlation = model.correlation[firm.equity.driver][cycle.firm.equity.driver];
  // What 1 of the cycle, at the start of the step in hand, adds to the cover by maturity.
  let later = 0;
  let mean = level;
  const parts = steps.toReversed().map((left): Part => {
    const [years, back] = [Math.min(dt, left), scale * later];
    later = retained * later + firm.sectorVolatility * cycle.pricePerMove * years;
    mean -= back * cycle.firm.crashExposure * crashes.intensity * crashes.mean * years;
    const withCycle =
      correlation * firm.marketVolatility * cycle.firm.marketVolatility +
      firm.sectorVolatility * cycle.firm.sectorVolatility;
    const variance = firm.volatility ** 2 + 2 * back * withCycle + back ** 2 * cycle.firm.commonVariance;
    return { years, variance: variance * years, exposure: firm.crashExposure + back * cycle.firm.crashExposure };
  });
  const { chance, assets } = belowZero(mean + later * cycle.start, parts, crashes);
  const paid = recovery === undefined ? (1 - firm.bankruptcyCost) * assets : recovery * chance;
  return { defaultProbability: chance, logMeanPayoff: Math.log(Math.max(1 - chance + paid, Number.MIN_VALUE)) };
}

/**
 * P(x < 0) and E[exp(x); x < 0], by inverting x's characteristic function φ with the midpoint rule (Davies 1973):
 * 1/2 − ∫ Im[φ(u)/u] du/π, and ∫ Re[φ(u)/(1 − iu)] du/π.
 */
function belowZero(mean: number, parts: readonly Part[], crashes: Jumps): { chance: number; assets: number } {
  const variance = sum(parts.map((part) => part.variance));
  const ofCrashes = sum(parts.map(({ years, exposure }) => years * jumpVariance(crashesFelt(crashes, exposure))));
  // The rule takes the line for a circle, which must be wide enough for both x and exp(x) to die away.
  const spacing = (2 * Math.PI) / (Math.abs(mean) + 30 + 20 * Math.sqrt(variance + ofCrashes));
  const nodes = Math.min(MOST_NODES, Math.ceil(8 / Math.sqrt(variance) / spacing));
  let [chance, assets] = [0.5, 0];
  for (let node = 0; node < nodes; node++) {
    const u = (node + 0.5) * spacing;
    let [logSize, angle] = [(-u * u * variance) / 2, u * mean];
    for (const { years, exposure } of parts) {
      const [events, size] = [crashes.intensity * years, Math.exp(-((u * exposure * crashes.volatility) ** 2) / 2)];
      logSize += events * (size * Math.cos(u * exposure * crashes.mean) - 1);
      angle += events * size * Math.sin(u * exposure * crashes.mean);
    }
    const weight = (Math.exp(logSize) * spacing) / Math.PI;
    chance -= (weight * Math.sin(angle)) / u;
    assets += (weight * (Math.cos(angle) - u * Math.sin(angle))) / (1 + u * u);
  }
  const within = Math.min(1, Math.max(0, chance));
  return { chance: within, assets: Math.min(within, Math.max(0, assets)) };
}
